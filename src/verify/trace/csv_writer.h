// Traces as CSV: a header of names, and one row for each step.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::trace {

// The column that makes a trace infinite. It is 1 in the last rows, which repeat for ever.
constexpr std::string_view loop_column = "$loop";

enum class Columns { inputs, all };  // hints count as inputs

// Makes lines with the inputs first, then the hints, then the outputs.
class CsvWriter {
 public:
  CsvWriter(const spec::Spec& spec, Columns columns, bool has_loop = false);

  std::string header() const;
  std::string line(const spec::Row& row, bool in_loop = false) const;

 private:
  const spec::Spec& spec_;
  std::vector<std::size_t> variables_;
  bool has_loop_;
};

// A whole file, which `sim --trace` replays. The rows from `loop_start` on repeat for ever.
std::string to_csv(const spec::Spec& spec, const std::vector<spec::Row>& rows,
                   Columns columns = Columns::all, std::optional<std::size_t> loop_start = {});

}  // namespace stator::trace
