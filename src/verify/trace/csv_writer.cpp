#include "verify/trace/csv_writer.h"

#include "frontend/spec/print.h"

namespace stator::trace {

namespace {

// Turns "a,b," into a line. A step with no columns still needs a row that is not blank.
std::string end_line(std::string cells, std::string_view if_empty) {
  if (cells.empty()) return std::string(if_empty) + '\n';
  cells.back() = '\n';
  return cells;
}

}  // namespace

CsvWriter::CsvWriter(const spec::Spec& spec, Columns columns, bool has_loop)
    : spec_(spec), has_loop_(has_loop) {
  for (const spec::Role role : {spec::Role::input, spec::Role::hint, spec::Role::output}) {
    if (role == spec::Role::output && columns == Columns::inputs) continue;
    for (std::size_t i = 0; i < spec.variables.size(); ++i) {
      if (spec.variables[i].role == role) variables_.push_back(i);
    }
  }
}

std::string CsvWriter::header() const {
  std::string cells;
  for (const std::size_t i : variables_) cells += spec_.variables[i].name + ',';
  if (has_loop_) cells += std::string(loop_column) + ',';
  return end_line(std::move(cells), loop_column);
}

std::string CsvWriter::line(const spec::Row& row, bool in_loop) const {
  std::string cells;
  for (const std::size_t i : variables_) {
    cells += spec::value_text(row[i], spec_.variables[i].type);
    cells += ',';
  }
  if (has_loop_) cells += in_loop ? "1," : "0,";
  return end_line(std::move(cells), "0");
}

std::string to_csv(const spec::Spec& spec, const std::vector<spec::Row>& rows, Columns columns,
                   std::optional<std::size_t> loop_start) {
  const CsvWriter writer(spec, columns, loop_start.has_value());
  std::string text = writer.header();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    text += writer.line(rows[i], loop_start && i >= *loop_start);
  }
  return text;
}

}  // namespace stator::trace
