// Markdown in which the user's text stays text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stator::delivery {

// A code span on one line, cut short if it is very long.
std::string code_span(std::string_view text);

using Cells = std::vector<std::string>;
std::string table_row(const Cells& cells);
std::string table_head(const Cells& titles);

}  // namespace stator::delivery
