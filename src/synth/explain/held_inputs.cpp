#include "synth/explain/held_inputs.h"

#include <algorithm>
#include <map>
#include <utility>

#include "frontend/spec/builder.h"
#include "synth/explain/formulas.h"
#include "synth/explain/reasons.h"
#include "synth/explain/row_sampler.h"
#include "verify/monitor/evaluator.h"

namespace stator::explain {

namespace {

constexpr int held_input_samples = 256;
constexpr std::size_t most_held_candidates = 8, most_held_rows = 1'000;

// One row for each valuation found of the conditions on inputs. Those that meet most come first,
// since a condition is more often a trigger than a release.
std::vector<spec::Row> candidate_inputs(const spec::Spec& spec) {
  std::vector<spec::ExprPtr> roots = formulas_of(spec.guarantees);
  for (const spec::Requirement& each : spec.assumptions) roots.push_back(each.formula);
  monitor::Program program;
  std::vector<int> conditions;
  walk(roots, [&](const spec::ExprPtr& expr) {
    if (expr->is_temporal || reads_role(expr, spec, spec::Role::output)) return true;
    if (expr->is_boolean) conditions.push_back(program.compile(*expr));
    return false;
  });
  monitor::Evaluator evaluator(program, nullptr);
  RowSampler sampler(spec, roots);
  std::map<std::pair<int, std::vector<bool>>, spec::Row> by_valuation;
  spec::Row row;
  for (int sample = 0; sample < held_input_samples; ++sample) {
    sampler.redraw(row, 1);
    evaluator.evaluate(row);
    std::vector<bool> truths;
    truths.reserve(conditions.size());
    for (const int slot : conditions) truths.push_back(evaluator.truths()[slot] != 0);
    by_valuation.try_emplace({int(std::ranges::count(truths, false)), truths}, row);
  }
  std::vector<spec::Row> candidates;
  for (const auto& [valuation, each] : by_valuation) {
    if (candidates.size() < most_held_candidates) candidates.push_back(each);
  }
  return candidates;
}

spec::Spec with_inputs_held(spec::Spec spec, const spec::Row& row) {
  for (const int index : shown_variables(spec)) {
    if (spec.variables[index].role == spec::Role::output) continue;
    spec::ExprPtr held = spec::make_variable(spec, index);
    if (!held->is_boolean) {
      held = make_expr(spec::Op::equal, {held, spec::make_number(row[index])});
    } else if (row[index] == 0) {
      held = make_expr(spec::Op::not_, {held});
    }
    spec.assumptions.push_back({"held", true, make_expr(spec::Op::always, {held})});
  }
  return spec;
}

}  // namespace

// If the controller still loses, these inputs also keep the assumptions against it.
std::optional<spec::Row> find_winning_held_inputs(const spec::Spec& spec, Inquiry& inquiry) {
  if (spec.finite || spec.moore) return std::nullopt;
  for (const spec::Row& row : candidate_inputs(spec)) {
    const Answer answer = inquiry.realizable(with_inputs_held(spec, row));
    if (answer == Answer::no) return row;
    if (answer == Answer::unknown) break;
  }
  return std::nullopt;
}

std::optional<Play> play_against_held_inputs(const spec::Spec& spec, spec::Row row) {
  Position position(spec);
  Play play{.holds_inputs = true};
  for (std::int64_t step = 0; play.rows.size() < most_held_rows; ++step) {
    play.step_numbers.push_back(step);
    position.see(row);
    if (!position.has_answer()) {
      play.ending = Play::Ending::dead_end;
      play.reasons = obstacle_at(position);
      play.reason_step = step;
      play.rows.push_back(row);
      return play;
    }
    row = position.answer(row, play.rows.size());
    position.advance(row);
    play.rows.push_back(row);
    if (position.idle_steps() == Obligations::for_ever) break;
    step += position.idle_steps();
    position.wait(position.idle_steps());
  }
  return std::nullopt;
}

}  // namespace stator::explain
