#include "synth/explain/witness.h"

#include <algorithm>
#include <random>
#include <set>

#include "synth/explain/formulas.h"
#include "verify/monitor/monitor.h"

namespace stator::explain {

namespace {

constexpr std::size_t witness_work = 20'000;  // nodes and variables, times attempts
constexpr std::size_t least_witness_attempts = 4, most_witness_attempts = 200;
constexpr std::size_t most_landmarks = 64;

// The ends of the type, and the values at and next to the landmarks.
std::vector<Rational> values_to_try(const spec::Type& type, const std::set<Rational>& landmarks) {
  if (type.kind == spec::Kind::boolean) return {0, 1};
  std::set<Rational> values;
  for (const Rational& landmark : landmarks) {
    for (const int offset : {-1, 0, 1}) {
      const Rational value = ratio(floor_of(landmark * type.scale) + offset, type.scale);
      values.insert(std::min(type.hi.value_or(value), std::max(type.lo.value_or(value), value)));
    }
  }
  if (type.lo) values.insert(*type.lo);
  if (type.hi) values.insert(*type.hi);
  return {values.begin(), values.end()};
}

class LassoSampler {
 public:
  LassoSampler(const spec::Spec& spec, const std::set<Rational>& landmarks) {
    for (const spec::Variable& variable : spec.variables) {
      values_.push_back(values_to_try(variable.type, landmarks));
    }
  }

  // A step changes only some of the values, since assumptions often ask for that.
  monitor::Verdict run(monitor::Monitor& monitor) {
    monitor.restart();
    spec::Row row(values_.size());
    const std::size_t stem = below(4), steps = stem + 1 + below(2), rarity = 1 + below(3);
    for (std::size_t step = 0; step < steps; ++step) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (step == 0 || below(rarity) == 0) row[i] = values_[i][below(values_[i].size())];
      }
      if (step == stem) monitor.begin_loop();
      monitor.step(row);
    }
    monitor.close_loop();
    return monitor.verdict();
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }

  std::vector<std::vector<Rational>> values_;
  std::mt19937_64 random_{1};
};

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

  std::set<Rational> landmarks = {0};
  std::size_t size = 1 + spec.variables.size();
  walk(formulas_of(question.guarantees), [&](const spec::ExprPtr& expr) {
    ++size;
    if (expr->op == spec::Op::constant && landmarks.size() < most_landmarks) {
      landmarks.insert(expr->value);
    }
    return true;
  });
  LassoSampler sampler(question, landmarks);
  monitor::Monitor monitor(question);
  const auto is_met = [](const monitor::RequirementState& each) {
    return each.standing == monitor::Standing::met;
  };
  std::size_t left = std::clamp(witness_work / size, least_witness_attempts, most_witness_attempts);
  try {
    for (; left > 0 && std::find(found.begin(), found.end(), false) != found.end(); --left) {
      const monitor::Verdict verdict = sampler.run(monitor);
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
