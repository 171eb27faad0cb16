#include "synth/explain/witness.h"

#include <algorithm>

#include "synth/explain/formulas.h"
#include "synth/explain/row_sampler.h"
#include "verify/monitor/monitor.h"

namespace stator::explain {

namespace {

constexpr std::size_t witness_work = 20'000;  // nodes and variables, times attempts
constexpr std::size_t least_witness_attempts = 4, most_witness_attempts = 200;

// A step changes only some of the values, since assumptions often ask for that.
monitor::Verdict judge_random_lasso(monitor::Monitor& monitor, RowSampler& sampler) {
  monitor.restart();
  spec::Row row;
  const std::size_t stem = sampler.below(4), steps = stem + 1 + sampler.below(2);
  const std::size_t rarity = 1 + sampler.below(3);
  for (std::size_t step = 0; step < steps; ++step) {
    sampler.redraw(row, rarity);
    if (step == stem) monitor.begin_loop();
    monitor.step(row);
  }
  monitor.close_loop();
  return monitor.verdict();
}

}  // namespace

std::vector<bool> find_witnesses(const spec::Spec& spec,
                                 const std::vector<spec::Requirement>& context,
                                 const std::vector<spec::ExprPtr>& goals) {
  std::vector<bool> found(goals.size());
  if (spec.finite) return found;
  // With every variable an input, a value outside its type is a broken assumption too.
  spec::Spec question{.variables = spec.variables, .guarantees = context};
  for (spec::Variable& variable : question.variables) variable.role = spec::Role::input;
  for (const spec::ExprPtr& goal : goals) question.guarantees.push_back({.formula = goal});

  const std::vector<spec::ExprPtr> formulas = formulas_of(question.guarantees);
  std::size_t size = 1 + spec.variables.size();
  walk(formulas, [&](const spec::ExprPtr&) { return ++size < witness_work; });
  RowSampler sampler(question, formulas);
  monitor::Monitor monitor(question);
  const auto is_met = [](const monitor::RequirementState& each) {
    return each.standing == monitor::Standing::met;
  };
  std::size_t left = std::clamp(witness_work / size, least_witness_attempts, most_witness_attempts);
  try {
    for (; left > 0 && std::find(found.begin(), found.end(), false) != found.end(); --left) {
      const monitor::Verdict verdict = judge_random_lasso(monitor, sampler);
      const auto first_goal = verdict.requirements.begin() + std::ssize(context);
      if (verdict.broken_assumption) continue;
      if (!std::all_of(verdict.requirements.begin(), first_goal, is_met)) continue;
      for (std::ptrdiff_t i = 0; i < std::ssize(goals); ++i) {
        if (is_met(first_goal[i])) found[i] = true;
      }
    }
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
  }
  return found;
}

}  // namespace stator::explain
