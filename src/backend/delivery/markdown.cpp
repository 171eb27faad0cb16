#include "backend/delivery/markdown.h"

#include "support/text.h"

namespace stator::delivery {

std::string code_span(std::string_view text) {
  constexpr std::size_t longest_span = 600;
  std::string inner;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool continues_character = (byte & 0xC0) == 0x80;
    if (inner.size() >= longest_span && !continues_character) {
      inner += " ...";
      break;
    }
    // A backslash could undo the escape of a bar in a table, and a backtick end the span.
    if (c == '\\') {
      inner += '/';
    } else if (c == '`') {
      inner += '\'';
    } else {
      inner += byte < ' ' || byte == 0x7F ? ' ' : c;
    }
  }
  return trimmed(inner).empty() ? "" : "`" + std::string(trimmed(inner)) + "`";
}

std::string table_row(const Cells& cells) {
  std::string row = "|";
  for (const std::string& cell : cells) {
    row += ' ';
    for (const char c : cell) row += c == '|' ? "\\|" : std::string(1, c);
    row += " |";
  }
  return row + '\n';
}

std::string table_head(const Cells& titles) {
  return table_row(titles) + table_row(Cells(titles.size(), "---"));
}

}  // namespace stator::delivery
