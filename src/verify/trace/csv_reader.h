// Reads a trace row by row, in constant memory. It takes the file as people and spreadsheets save
// it; what it cannot read exactly is an Error with the line and the column.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"
#include "verify/trace/cell.h"
#include "verify/trace/csv_header.h"
#include "verify/trace/csv_writer.h"
#include "verify/trace/frame.h"
#include "verify/trace/line_reader.h"

namespace stator::trace {

struct CsvStep {
  spec::Row row;  // what was not asked for is 0
  Word flags = 0;
  bool in_loop = false;
};

class CsvReader {
 public:
  // Values must fit the ports of `layout`, or with none those that their types fix. A recorded
  // trace, Columns::all, may leave out the hints that no constraint reads.
  CsvReader(const std::string& path, const spec::Spec& spec, Columns columns,
            const Layout* layout = nullptr);

  bool has(Extra extra) const { return columns_[names_.index_of(extra)].has_value(); }

  bool next(CsvStep& step);  // false at the end; a file with no step is an Error

 private:
  struct Candidate {
    std::string line;
    std::size_t line_number = 0;
    char separator = no_separator;
    std::size_t matches = 0, cells = 0;
  };

  void find_header();
  Candidate best_reading_of(const std::string& line) const;
  void adopt_header(const Candidate& header);
  void note_ignored_columns() const;
  bool next_record();
  Rational read_cell(std::size_t name, const spec::Type& type);
  void check_fit(std::size_t variable, const Rational& value) const;
  [[noreturn]] void fail(const std::string& message, std::size_t column,
                         const std::string& remedy = {}) const;

  const spec::Spec& spec_;
  LineReader lines_;
  ColumnNames names_;
  std::vector<bool> is_wanted_, is_required_;  // by name
  std::vector<std::optional<Port>> ports_;     // by variable

  char separator_ = no_separator;
  std::size_t header_cells_ = 0;
  std::vector<std::optional<std::size_t>> columns_;  // by name
  CellReader cell_reader_;

  std::string record_;
  std::size_t record_line_ = 0;
  std::vector<Cell> cells_;
  std::size_t steps_ = 0;
  bool in_loop_ = false;
};

}  // namespace stator::trace
