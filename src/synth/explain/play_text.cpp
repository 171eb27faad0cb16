// A play as a table and as JSON.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "frontend/spec/print.h"
#include "synth/explain/formulas.h"
#include "synth/explain/play.h"

namespace stator::explain {

namespace {

constexpr std::int64_t most_listed_steps = 250'000;

using TableLine = std::vector<std::string>;

bool is_unanswered(const Play& play, std::size_t step, const spec::Variable& variable) {
  return play.ending == Play::Ending::dead_end && step + 1 == play.rows.size() &&
         variable.role == spec::Role::output;
}

TableLine cells_of(const Play& play, std::size_t step, const std::vector<int>& shown,
                   const spec::Spec& spec) {
  TableLine cells;
  for (const int index : shown) {
    const spec::Variable& variable = spec.variables[index];
    cells.push_back(is_unanswered(play, step, variable)
                        ? "?"
                        : spec::value_text(play.rows[step][index], variable.type));
  }
  return cells;
}

// A run of equal steps takes one line, and a long table loses its middle.
std::vector<TableLine> table_lines(const Play& play, const std::vector<int>& shown,
                                   const spec::Spec& spec) {
  std::vector<TableLine> lines = {{"step"}};
  for (const int index : shown) lines[0].push_back(spec.variables[index].name);
  for (std::size_t step = 0, end = 0; step < play.rows.size(); step = end) {
    TableLine line = cells_of(play, step, shown, spec);
    for (end = step + 1; end < play.rows.size() && end != play.loop_start; ++end) {
      if (cells_of(play, end, shown, spec) != line) break;
    }
    const std::int64_t first = play.step_of(step), last = play.step_of(end) - 1;
    line.insert(line.begin(),
                first == last ? std::to_string(first) : fmt::format("{}..{}", first, last));
    lines.push_back(std::move(line));
  }
  constexpr std::ptrdiff_t kept = 10;
  if (std::ssize(lines) > 2 * kept + 4) {
    *lines.erase(lines.begin() + 1 + kept, lines.end() - kept - 1) =
        TableLine(shown.size() + 1, ":");
  }
  return lines;
}

std::string play_table(const Play& play, const spec::Spec& spec) {
  const std::vector<int> shown = shown_variables(spec);
  const std::vector<TableLine> lines = table_lines(play, shown, spec);
  std::vector<std::size_t> widths(shown.size() + 1);
  for (const TableLine& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], line[i].size());
  }
  const auto inputs = std::count_if(shown.begin(), shown.end(), [&](int index) {
    return spec.variables[index].role != spec::Role::output;
  });
  std::string text;
  for (const TableLine& line : lines) {
    for (std::ptrdiff_t i = 0; i < std::ssize(line); ++i) {
      text += fmt::format("{}{:>{}}", i == 1 || i == inputs + 1 ? " | " : "  ", line[i], widths[i]);
    }
    text += "\n";
  }
  return text;
}

std::string indented_reasons(const Play& play) {
  std::string text;
  for (const std::string& reason : play.reasons) text += "  " + reason + "\n";
  return text;
}

std::string dead_end_text(const Play& play) {
  std::string text = fmt::format("In step {} no outputs work:\n", play.reason_step);
  text += indented_reasons(play);
  if (play.rows.size() == 1) return text;
  if (play.holds_inputs) return text + "Other outputs lose too, if these inputs never change.\n";
  if (play.shortfall > 0) {
    text += fmt::format(
        "The outputs shown come closest: if the inputs stayed, they would need a deadline {} "
        "step{} longer.\n",
        play.shortfall, play.shortfall == 1 ? "" : "s");
  }
  return text + (play.defeats_all
                     ? "No other outputs in the earlier steps get through these inputs either.\n"
                     : "Other outputs in the earlier steps lose too, to other inputs: try them "
                       "with --play.\n");
}

std::string loop_text(const Play& play) {
  const std::size_t last = play.rows.size() - 1;
  std::string text = play.loop_start == last
                         ? fmt::format("Step {} repeats for ever", last)
                         : fmt::format("Steps {} to {} repeat for ever", play.loop_start, last);
  text += play.starved.empty() ? ", and the trace never satisfies the specification.\n"
                               : fmt::format(", and '{}' is never met.\n", play.starved);
  if (play.reasons.empty()) return text;
  return text + fmt::format("In step {} no outputs meet it:\n", play.reason_step) +
         indented_reasons(play);
}

// Empty unless the variable has moved one way throughout the second half, towards an end of its
// type.
std::string drift_text(const Play& play, int index, const spec::Variable& variable) {
  const std::size_t last = play.rows.size() - 1, middle = last / 2;
  const Rational &value = play.rows[last][index], change = value - play.rows[middle][index];
  if (change == 0 || variable.type.kind == spec::Kind::boolean) return "";
  for (std::size_t step = middle; step < last; ++step) {
    if ((play.rows[step + 1][index] - play.rows[step][index]) * change < 0) return "";
  }
  const std::string text =
      fmt::format("{} keeps {}", variable.name, change > 0 ? "rising" : "falling");
  const std::optional<Rational>& end = change > 0 ? variable.type.hi : variable.type.lo;
  if (!end) return text + ".\n";
  const Integer step = last + 1 + floor_of((*end - value) * (last - middle) / change);
  return text + fmt::format(": at this rate it would leave {} in step {}.\n", variable.type.text,
                            step.get_str());
}

std::string unfinished_text(const Play& play, const spec::Spec& spec) {
  std::string text =
      fmt::format("The play neither ends nor repeats within {} steps.\n", play.rows.size());
  for (const int index : shown_variables(spec)) {
    text += drift_text(play, index, spec.variables[index]);
  }
  return text;
}

}  // namespace

std::vector<int> shown_variables(const spec::Spec& spec) {
  const std::vector<int> promised = variables_read(formulas_of(spec.guarantees));
  std::set<int> shown(promised.begin(), promised.end());
  for (const spec::Requirement& assumption : spec.assumptions) {
    for (const spec::ExprPtr& part : conjuncts(assumption.formula)) {
      const std::vector<int> read = variables_read({part});
      if (std::find_first_of(read.begin(), read.end(), promised.begin(), promised.end()) !=
          read.end()) {
        shown.insert(read.begin(), read.end());
      }
    }
  }
  std::vector<int> ordered(shown.begin(), shown.end());
  std::stable_partition(ordered.begin(), ordered.end(), [&](int index) {
    return spec.variables[index].role != spec::Role::output;
  });
  return ordered;
}

std::string to_text(const Play& play, const spec::Spec& spec) {
  const std::string table = "The environment wins like this:\n" + play_table(play, spec);
  if (play.ending == Play::Ending::dead_end) return table + dead_end_text(play);
  if (play.ending == Play::Ending::loop) return table + loop_text(play);
  return table + unfinished_text(play, spec);
}

Json to_json(const Play& play, const spec::Spec& spec) {
  const bool lists_all = play.step_of(play.rows.size()) <= most_listed_steps;
  std::vector<Json> steps, step_numbers;
  for (std::size_t step = 0; step < play.rows.size(); ++step) {
    Json values = Json::object();
    for (std::size_t i = 0; i < spec.variables.size(); ++i) {
      const spec::Variable& variable = spec.variables[i];
      if (is_unanswered(play, step, variable)) continue;
      values.set(variable.name, spec::value_text(play.rows[step][i], variable.type));
    }
    steps.resize(steps.size() + (lists_all ? play.step_of(step + 1) - play.step_of(step) : 1),
                 values);
    if (!lists_all) step_numbers.emplace_back(play.step_of(step));
  }
  const bool is_loop = play.ending == Play::Ending::loop;
  const bool is_dead_end = play.ending == Play::Ending::dead_end;
  return Json()
      .set("steps", steps)
      .set("step_numbers", lists_all ? Json() : Json(step_numbers))
      .set("ending", is_loop       ? "loop"
                     : is_dead_end ? "dead_end"
                                   : "unfinished")
      .set("loop_start", is_loop ? Json(play.loop_start) : Json())
      .set("reasons", play.reasons)
      .set("defeats_all_outputs", play.defeats_all);
}

}  // namespace stator::explain
