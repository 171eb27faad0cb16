#include "synth/explain/position.h"

#include <algorithm>
#include <utility>

#include "logic/theory/solver.h"
#include "logic/theory/walk.h"
#include "synth/explain/formulas.h"

namespace stator::explain {

using theory::Term;
using theory::Terms;

Position::Position(const spec::Spec& spec)
    : spec_(spec), obligations_(spec), state_(obligations_.start()) {
  for (const int index : variables_read(formulas_of(spec.guarantees))) {
    if (spec.variables[index].role == spec::Role::output) outputs_.push_back(index);
  }
}

void Position::restart() {
  state_ = obligations_.start();
  history_.clear();
  idle_steps_ = 0;
}

void Position::replay(const Position& other) {
  for (const Stretch& stretch : other.history_) {
    for (std::int64_t left = stretch.steps; left > 0;) {
      advance(stretch.row);
      const std::int64_t skipped = std::min(left - 1, idle_steps_);
      wait(skipped);
      left -= 1 + skipped;
    }
  }
  see(other.seen_);
}

theory::Substitution Position::values_in(const spec::Row& row, bool with_outputs) {
  const abstraction::Lowering& lowering = obligations_.lowering();
  theory::Substitution values;
  for (const auto& [variable, value] : lowering.assignment(row)) {
    if (!with_outputs && lowering.is_output(variable)) continue;
    values[variable] = abstraction::constant_like(variable, value);
  }
  return values;
}

void Position::see(const spec::Row& row) {
  seen_ = row;
  open_ = obligations_.step(state_, values_in(row, false));
}

void Position::advance(const spec::Row& row) {
  if (is_idle(row)) return wait(1);
  Obligations::State next = obligations_.step(state_, values_in(row, true));
  idle_steps_ = obligations_.idle_steps(state_, next);
  state_ = std::move(next);
  if (history_.empty() || history_.back().row != row) history_.push_back({row});
  ++history_.back().steps;
}

void Position::wait(std::int64_t steps) {
  idle_steps_ -= steps;
  state_.steps += steps;
  history_.back().steps += steps;
}

const std::optional<theory::Assignment>& Position::model_of(Term condition) {
  if (const auto known = models_.find(condition); known != models_.end()) return known->second;
  return models_[condition] = find_model(condition);
}

Terms Position::demands_in(const Obligations::State& state, const std::string& hurried) {
  const Terms& owed = state.owed;
  Terms demands;
  for (std::size_t i = 0; i < owed.size(); ++i) {
    demands.push_back(spec_.guarantees[i].label == hurried
                          ? obligations_.eager_demand(owed[i], state.steps)
                          : obligations_.least_demand(owed[i]));
  }
  return demands;
}

bool Position::has_answer() { return model_of(conjunction(demands_in(open_))).has_value(); }

spec::Row Position::answer(const spec::Row& row, std::optional<std::size_t> first) {
  Term goal = conjunction(demands_in(open_));
  const auto wish = [&](Term more) {
    const Term both = theory::conjunction({goal, more});
    if (model_of(both)) goal = both;
  };
  for (std::size_t i = 0; first && i < open_.owed.size(); ++i) {
    wish(obligations_.eager_demand(open_.owed[(*first + i) % open_.owed.size()], open_.steps));
  }
  const abstraction::Lowering& lowering = obligations_.lowering();
  theory::Assignment values = lowering.assignment(row);
  if (evaluate(goal, values) != 0) return row;
  for (const Term output : variables_of(goal)) {
    wish(equal(output, abstraction::constant_like(output, values.at(output))));
  }
  for (const auto& [output, value] : model_of(goal).value()) values[output] = value;
  return lowering.row(values);
}

std::optional<std::vector<spec::Row>> Position::with_hindsight(std::vector<spec::Row> rows) {
  Obligations::State state = obligations_.start();
  std::vector<Terms> unknowns;  // by step, and then as `outputs_`
  for (const spec::Row& row : rows) {
    theory::Substitution values = values_in(row, false);
    unknowns.emplace_back();
    for (const int index : outputs_) {
      const Term output = obligations_.lowering().variables()[index];
      values[output] = theory::fresh_variable(output.sort(), output.range());
      unknowns.back().push_back(values[output]);
    }
    state = obligations_.step(state, values);
  }
  theory::Solver solver;
  solver.add(conjunction(demands_in(state)));
  if (!solver.check()) return std::nullopt;
  for (std::size_t step = 0; step < rows.size(); ++step) {
    for (std::size_t i = 0; i < outputs_.size(); ++i) {
      rows[step][outputs_[i]] =
          solver.value(unknowns[step][i]) / spec_.variables[outputs_[i]].type.scale;
    }
  }
  return rows;
}

}  // namespace stator::explain
