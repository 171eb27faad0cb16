// One record of a CSV file, split into cells.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace stator::trace {

struct Cell {
  std::string text;                    // without its quotes
  std::size_t offset = 0, length = 0;  // in the record
};

// Stands for a separator in a file of one column.
constexpr char no_separator = '\n';

// A space as the separator means any run of blanks. Gives false if a quote is still open at the
// end.
bool split_record(std::string_view record, char separator, std::vector<Cell>& cells);

}  // namespace stator::trace
