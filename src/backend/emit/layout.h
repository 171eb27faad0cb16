// Lines of generated code, kept within 100 columns.
#pragma once

#include <string>
#include <string_view>

namespace stator::emit {

constexpr std::size_t line_width = 100;

// One statement, on one line if it fits. Otherwise it breaks at each newline in `text`, and where
// that is not enough, at spaces.
std::string statement_lines(std::string_view text, int indent);

// `text` as `//` comments, cut short if it is very long. Nothing if it is empty.
std::string comment_lines(std::string_view text, int indent);

// The same for a formula, whose further lines are indented.
std::string formula_lines(std::string_view text, int indent);

}  // namespace stator::emit
