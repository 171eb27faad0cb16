#include "verify/trace/csv_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <set>

namespace stator::trace {

namespace {

constexpr std::size_t most_lines_above_header = 200;
constexpr std::size_t most_lines_in_record = 100;

void mark_variables(const spec::Expr& expr, std::vector<bool>& marks,
                    std::set<const spec::Expr*>& seen) {
  if (!seen.insert(&expr).second) return;
  if (expr.op == spec::Op::variable) marks[expr.index] = true;
  for (const spec::ExprPtr& arg : expr.args) mark_variables(*arg, marks, seen);
}

std::string quoted_list(const std::vector<std::string>& names) {
  constexpr std::size_t most = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
    text += fmt::format("{}'{}'", i == 0 ? "" : ", ", names[i].substr(0, 60));
  }
  return names.size() > most ? fmt::format("{} and {} more", text, names.size() - most) : text;
}

bool has_digit(const std::string& text) {
  return text.find_first_of("0123456789") != std::string::npos;
}

bool is_blank_cell(const Cell& cell) { return plain_cell(cell.text).empty(); }

}  // namespace

CsvReader::CsvReader(const std::string& path, const spec::Spec& spec, Columns columns,
                     const Layout* layout)
    : spec_(spec),
      lines_(path),
      names_(spec),
      is_wanted_(names_.size(), columns == Columns::all),
      is_required_(names_.size()),
      columns_(names_.size()) {
  std::set<const spec::Expr*> seen;
  if (columns == Columns::all) {
    for (const spec::Requirement& constraint : spec.constraints) {
      mark_variables(*constraint.formula, is_required_, seen);
    }
  }
  for (std::size_t i = 0; i < spec.variables.size(); ++i) {
    const spec::Variable& variable = spec.variables[i];
    const spec::Role optional = columns == Columns::all ? spec::Role::hint : spec::Role::output;
    if (variable.role != optional) is_required_[i] = is_wanted_[i] = true;
    ports_.push_back(layout != nullptr ? layout->ports()[i] : port_of_type(variable.type));
  }
  is_wanted_[names_.index_of(Extra::loop)] = true;
  if (!spec.finite) is_wanted_[names_.index_of(Extra::finished)] = false;
  find_header();
}

// The header is the first line that names all that is required, so titles above it are skipped.
void CsvReader::find_header() {
  const std::size_t required = std::count(is_required_.begin(), is_required_.end(), true);
  std::optional<Candidate> best;
  for (std::string line; lines_.line_number() < most_lines_above_header && lines_.next(line);) {
    if (plain_cell(line).empty()) continue;
    const Candidate reading = best_reading_of(line);
    if (!best || reading.matches > best->matches) best = reading;
    if (reading.matches == required) break;
  }
  if (!best) {
    throw Error(Status::bad_input, lines_.path() + " is empty", {},
                "a trace has a header of names, and then one row for each step");
  }
  adopt_header(*best);
}

CsvReader::Candidate CsvReader::best_reading_of(const std::string& line) const {
  std::optional<Candidate> best;
  std::vector<Cell> cells;
  // A title in words must not pass for a header of names between spaces.
  const auto is_all_names = [&](const std::vector<std::vector<std::size_t>>& found) {
    std::size_t named = std::count_if(cells.begin(), cells.end(), is_blank_cell);
    for (const auto& columns : found) named += columns.size();
    return named == cells.size();
  };
  for (const char separator : {no_separator, ',', ';', '\t', '|', ' '}) {
    split_record(line, separator, cells);
    const auto found = names_.match(cells);
    if (separator == ' ' && !is_all_names(found)) continue;
    Candidate reading{line, lines_.line_number(), separator, 0, cells.size()};
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (is_required_[i] && !found[i].empty()) ++reading.matches;
    }
    const bool splits_more = best && best->cells == 1 && reading.cells > 1 && separator != ' ';
    if (!best || reading.matches > best->matches ||
        (reading.matches == best->matches && splits_more)) {
      best = reading;
    }
  }
  return *best;
}

void CsvReader::adopt_header(const Candidate& header) {
  record_ = header.line;
  record_line_ = header.line_number;
  separator_ = header.separator;
  header_cells_ = header.cells;
  cell_reader_ = CellReader(separator_ == ';' ? ',' : '.');
  split_record(record_, separator_, cells_);

  const auto found = names_.match(cells_);
  std::vector<std::string> missing;
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (!is_wanted_[i]) continue;
    if (found[i].size() > 1) {
      fail(fmt::format("columns {} and {} are both '{}'", found[i][0] + 1, found[i][1] + 1,
                       names_[i]),
           found[i][1], "rename or remove one");
    }
    if (!found[i].empty()) columns_[i] = found[i][0];
    if (found[i].empty() && is_required_[i]) missing.push_back(names_[i]);
  }
  if (!missing.empty()) {
    const bool is_spaced = cells_.size() == 1 && plain_cell(record_).find(' ') != std::string::npos;
    fail("the header has no column for " + quoted_list(missing), cells_.size(),
         is_spaced ? "spaces part the columns only if each is a variable; use commas or tabs"
                   : "name each column after its variable, with no unit");
  }
  note_ignored_columns();
}

void CsvReader::note_ignored_columns() const {
  const std::set<std::optional<std::size_t>> used(columns_.begin(), columns_.end());
  std::vector<std::string> ignored;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (!used.contains(i) && !is_blank_cell(cells_[i]))
      ignored.push_back(plain_cell(cells_[i].text));
  }
  if (ignored.empty()) return;
  note(fmt::format("ignoring the column{} {} of {}", ignored.size() == 1 ? "" : "s",
                   quoted_list(ignored), lines_.path()));
}

// Skips empty rows and comments.
bool CsvReader::next_record() {
  while (lines_.next(record_)) {
    record_line_ = lines_.line_number();
    const bool is_comment = record_ == "#" || record_.starts_with("# ");
    if (is_comment) continue;
    for (std::string more; !split_record(record_, separator_, cells_); record_ += '\n' + more) {
      if (lines_.line_number() - record_line_ == most_lines_in_record || !lines_.next(more)) {
        fail("this quote is never closed", cells_.size() - 1);
      }
    }
    if (!std::all_of(cells_.begin(), cells_.end(), is_blank_cell)) return true;
  }
  return false;
}

bool CsvReader::next(CsvStep& step) {
  if (!next_record()) {
    if (steps_ > 0) return false;
    throw Error(Status::bad_input, lines_.path() + " has a header but no steps");
  }
  for (std::size_t i = header_cells_; i < cells_.size(); ++i) {
    if (is_blank_cell(cells_[i])) continue;
    fail(fmt::format("this row has more cells than the header's {}", header_cells_), i,
         separator_ == ',' ? "with decimal commas, separate the cells by semicolons" : "");
  }
  step.row.resize(spec_.variables.size());
  for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
    if (columns_[i]) step.row[i] = read_cell(i, spec_.variables[i].type);
  }
  const auto is_set = [&](Extra extra) {
    const std::size_t name = names_.index_of(extra);
    if (!columns_[name]) return false;
    const bool is_omitted =
        *columns_[name] >= cells_.size() || is_blank_cell(cells_[*columns_[name]]);
    return !(extra == Extra::loop && is_omitted) && read_cell(name, spec::Type()) != 0;
  };
  step.flags = (is_set(Extra::env_fault) ? flag::env_fault : 0) |
               (is_set(Extra::finished) ? flag::finished : 0);
  step.in_loop = is_set(Extra::loop);
  if (in_loop_ && !step.in_loop) {
    fail("this row comes after the loop, which never ends", *columns_[names_.index_of(Extra::loop)],
         "mark every row from the loop's first to the last of the file");
  }
  in_loop_ = step.in_loop;
  ++steps_;
  return true;
}

Rational CsvReader::read_cell(std::size_t name, const spec::Type& type) {
  const std::size_t column = *columns_[name];
  const std::string_view text = column < cells_.size() ? cells_[column].text : std::string_view();
  try {
    Rational value = cell_reader_.read(text, type);
    if (name < ports_.size()) check_fit(name, value);
    return value;
  } catch (const BadCell& fault) {
    const std::string shown = plain_cell(text).substr(0, 60);
    fail(fmt::format("row {}, column '{}': {} {}", record_line_, names_[name],
                     shown.empty() ? "the cell" : "'" + shown + "'", fault.what()),
         column, steps_ == 0 && !has_digit(record_) ? "if this row holds units, remove it" : "");
  }
}

void CsvReader::check_fit(std::size_t variable, const Rational& value) const {
  if (ports_[variable]) {
    port_number(value, *ports_[variable]);
  } else if (spec_.variables[variable].type.kind == spec::Kind::integer && !is_integer(value)) {
    throw BadCell("is not a whole number, and is never rounded");
  }
}

// Only this record is in memory, so empty lines stand in for those above it.
void CsvReader::fail(const std::string& message, std::size_t column,
                     const std::string& remedy) const {
  const std::size_t above = record_line_ - 1;
  const auto file = std::make_shared<const SourceFile>(
      SourceFile{lines_.path(), std::string(above, '\n') + record_ + '\n'});
  const Cell cell = column < cells_.size() ? cells_[column] : Cell{.offset = record_.size()};
  throw Error(Status::bad_input, message, {file, above + cell.offset, cell.length}, remedy);
}

}  // namespace stator::trace
