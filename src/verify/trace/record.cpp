#include "verify/trace/record.h"

#include <algorithm>

namespace stator::trace {

namespace {

// Reads from an opening quote to after the closing one. Two quotes stand for one.
bool read_quoted(std::string_view record, std::size_t& at, std::string& text) {
  const char quote = record[at++];
  while (at < record.size()) {
    const char c = record[at++];
    if (c == quote && (at == record.size() || record[at++] != quote)) {
      if (record[at - 1] != quote) --at;
      return true;
    }
    text += c;
  }
  return false;
}

}  // namespace

bool split_record(std::string_view record, char separator, std::vector<Cell>& cells) {
  const auto is_blank = [&](char c) { return c == ' ' || (c == '\t' && separator != '\t'); };
  const auto separates = [&](char c) { return c == separator || (separator == ' ' && c == '\t'); };
  cells.clear();
  for (std::size_t at = 0; at <= record.size(); ++at) {
    while (at < record.size() && is_blank(record[at])) ++at;
    Cell& cell = cells.emplace_back(Cell{.offset = at});
    const std::string_view rest = record.substr(at);
    const bool is_quoted = rest.starts_with('"') ||
                           (rest.starts_with('\'') && rest.find('\'', 1) != std::string_view::npos);
    if (is_quoted && !read_quoted(record, at, cell.text)) return false;
    const std::size_t end =
        std::find_if(record.begin() + at, record.end(), separates) - record.begin();
    cell.text += record.substr(at, end - at);
    cell.length = end - cell.offset;
    at = end;
  }
  return true;
}

}  // namespace stator::trace
