#include "synth/provider/reachability.h"

#include <fmt/core.h>

#include "logic/theory/projection.h"
#include "logic/theory/solver.h"

namespace stator::provider {

using theory::Term;
using theory::Terms;

namespace {

constexpr std::size_t few_backward_steps = 24, max_backward_steps = 1100;

Term without_inputs(Term formula, const theory::Assignment& state) {
  Terms inputs = variables_of(formula);
  std::erase_if(inputs, [&](Term read) { return state.contains(read); });
  return project(formula, inputs);
}

// Runs from the start through `layers`, last to first; each is a set of steps.
Reached replay(const ClosedLoop& loop, const Terms& layers, theory::Assignment state) {
  theory::Solver solver;
  for (std::size_t i = layers.size(); i-- > 0;) {
    ensure(solver.check({abstraction::instantiate(layers[i], state)}), "a path breaks off");
    theory::Assignment values = state;
    values.merge(solver.model(variables_of(layers[i])));
    if (i == 0) return {values, static_cast<int>(layers.size()) - 1};
    for (const abstraction::Memory& memory : loop.state) {
      values.merge(solver.model(variables_of(memory.next)));
      state[memory.variable] = evaluate(memory.next, values);
    }
  }
  return {};
}

std::optional<Reached> reach_backward(const ClosedLoop& loop, Term target, std::size_t max_steps) {
  theory::Assignment start;
  theory::Substitution next;
  Terms steps = {loop.goes_on};
  for (const abstraction::Memory& memory : loop.state) {
    start[memory.variable] = memory.initial;
    next[memory.variable] = memory.next;
    // A step from a state that cannot occur may leave the range, which the terms take for granted.
    if (memory.variable.sort() == theory::Sort::boolean) continue;
    const theory::Range& range = memory.variable.range();
    if (range.lo) steps.push_back(less_equal(theory::number(*range.lo), memory.next));
    if (range.hi) steps.push_back(less_equal(memory.next, theory::number(*range.hi)));
  }
  theory::Solver unseen;
  for (Terms layers = {target}; layers.size() <= max_steps;) {
    const Term states = without_inputs(layers.back(), start);
    if (evaluate(states, start) != 0) return replay(loop, layers, start);
    if (!unseen.check({states})) return {};
    unseen.add(negation(states));
    layers.push_back(theory::conjunction({conjunction(steps), substitute(states, next)}));
  }
  throw Error(Status::unknown, fmt::format("not within {} steps", max_steps));
}

}  // namespace

std::optional<Reached> reach(const ClosedLoop& loop, Term target) {
  for (const bool by_bits : {false, true}) {
    try {
      return by_bits ? reach_by_bits(loop, target)
                     : reach_backward(loop, target, few_backward_steps);
    } catch (const Error& error) {
      if (error.status() != Status::unknown) throw;
    }
  }
  return reach_backward(loop, target, max_backward_steps);
}

}  // namespace stator::provider
