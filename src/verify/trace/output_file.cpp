#include "verify/trace/output_file.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>

namespace stator::trace {

namespace fs = std::filesystem;

OutputFile::OutputFile(const std::string& path) : path_(path == "-" ? "standard output" : path) {
  std::error_code ignored;
  if (path == "-") {
    file_ = stdout;
  } else if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)) {
    file_ = std::fopen(path.c_str(), "we");
  } else {
    target_ = fs::weakly_canonical(fs::absolute(path), ignored);
    staging_.emplace(target_.parent_path());
    file_ = std::fopen(draft().c_str(), "we");
  }
  if (file_ == nullptr) fail(Status::bad_input);
}

OutputFile::~OutputFile() {
  if (file_ != stdout) std::fclose(file_);
}

void OutputFile::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail(Status::failure);
}

void OutputFile::commit() {
  if (std::fflush(file_) != 0) fail(Status::failure);
  if (staging_ && std::rename(draft().c_str(), target_.c_str()) != 0) fail(Status::failure);
}

void OutputFile::fail(Status status) const {
  throw Error(status, fmt::format("cannot write {}: {}", path_, std::strerror(errno)));
}

}  // namespace stator::trace
