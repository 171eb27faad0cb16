#include "verify/trace/line_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "support/diagnostic.h"

namespace stator::trace {

namespace {

constexpr std::size_t read_block_size = std::size_t{1} << 16;
constexpr std::size_t longest_trace_line = std::size_t{1} << 24;

int leave_open(std::FILE* /*file*/) { return 0; }

Error unreadable(const std::string& path) {
  return {Status::bad_input, fmt::format("cannot read {}: {}", path, std::strerror(errno))};
}

}  // namespace

LineReader::LineReader(const std::string& path)
    : path_(path == "-" ? "<stdin>" : path),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"),
            path == "-" ? leave_open : std::fclose) {
  if (!file_) throw unreadable(path_);
  read_block();
  if (raw_.starts_with("PK\3\4") || raw_.starts_with("\xD0\xCF\x11\xE0")) {
    throw Error(Status::bad_input, path_ + " is a workbook or an archive, not text", {},
                "save the sheet as CSV");
  }
  encoding_ = detect_encoding(raw_);
  raw_.erase(0, encoding_.mark);
}

bool LineReader::read_block() {
  const std::size_t before = raw_.size();
  raw_.resize(before + read_block_size);
  raw_.resize(before + std::fread(&raw_[before], 1, read_block_size, file_.get()));
  if (std::ferror(file_.get()) != 0) throw unreadable(path_);
  return raw_.size() > before;
}

// A surrogate pair can be part of no name and no number, so each half becomes U+FFFD.
void LineReader::decode_units() {
  std::size_t i = 0;
  for (; i + encoding_.unit <= raw_.size(); i += encoding_.unit) {
    char32_t code = 0;
    for (std::size_t k = 0; k < encoding_.unit; ++k) {
      code = code << 8 | static_cast<unsigned char>(
                             raw_[i + (encoding_.is_big_endian ? k : encoding_.unit - 1 - k)]);
    }
    append_utf8(text_, code > 0xFFFF || (code >= 0xD800 && code <= 0xDFFF) ? 0xFFFD : code);
  }
  raw_.erase(0, i);
}

bool LineReader::refill() {
  text_.clear();
  at_ = 0;
  if (raw_.size() < encoding_.unit && !read_block()) return false;
  if (encoding_.unit == 1) {
    text_.swap(raw_);
  } else {
    decode_units();
  }
  return true;
}

bool LineReader::next(std::string& line) {
  line.clear();
  for (bool has_ended = false; !has_ended;) {
    if (at_ == text_.size()) {
      if (refill()) continue;
      if (line.empty()) return false;
      break;
    }
    if (std::exchange(after_return_, false) && text_[at_] == '\n') ++at_;
    const auto end = std::find_if(text_.begin() + at_, text_.end(),
                                  [](char c) { return c == '\n' || c == '\r'; });
    line.append(text_.begin() + at_, end);
    has_ended = end != text_.end();
    after_return_ = has_ended && *end == '\r';
    at_ = end - text_.begin() + (has_ended ? 1 : 0);
    if (line.size() > longest_trace_line) {
      throw Error(Status::bad_input,
                  fmt::format("line {} of {} is longer than 16 MiB", line_number_ + 1, path_));
    }
  }
  ++line_number_;
  if (std::any_of(line.begin(), line.end(), [](char c) { return (c & 0x80) != 0; })) {
    line = repair_utf8(line);
  }
  return true;
}

}  // namespace stator::trace
