#include "synth/registers/invariants.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "logic/theory/walk.h"
#include "synth/abstraction/partition.h"

namespace stator::registers {

using theory::Op;
using theory::Term;
using theory::Terms;

namespace {

constexpr std::size_t max_bound_constants = 10;

void add_orderings(Terms& candidates, Term a, Term b) {
  candidates.insert(candidates.end(), {less_equal(a, b), less(a, b), less_equal(b, a), less(b, a)});
}

// The constant that a comparison sets a single variable against, if that is what it does.
std::optional<Rational> compared_constant(Term difference) {
  if (difference.op() == Op::variable) return 0;
  if (difference.op() != Op::sum || difference.args().size() != 1) return {};
  return Rational(-difference.value() / difference.coefficients()[0]);
}

}  // namespace

Terms comparisons_in(Term formula) {
  Terms found;
  std::unordered_set<Term> seen;
  for (Terms open = {formula}; !open.empty();) {
    const Term node = open.back();
    open.pop_back();
    if (!seen.insert(node).second) continue;
    if (is_comparison(node)) found.push_back(node);
    open.insert(open.end(), node.args().begin(), node.args().end());
  }
  return found;
}

Terms candidate_invariants(const abstraction::Problem& problem) {
  theory::Substitution later;
  for (const abstraction::Memory& memory : problem.memory) {
    if (memory.next.op() == Op::variable) later[memory.next] = memory.variable;
  }
  Terms candidates;
  std::set<Rational> constants;
  for (const Term signal : problem.signals) {
    for (const Term comparison : comparisons_in(signal)) {
      const Term difference = comparison.args()[0] - comparison.args()[1];
      const std::optional<Rational> constant = compared_constant(difference);
      if (constant && constants.size() < max_bound_constants) constants.insert(*constant);
      const Terms read = variables_of(difference);
      if (std::all_of(read.begin(), read.end(), [&](Term v) { return later.contains(v); })) {
        add_orderings(candidates, substitute(difference, later), theory::number(0));
      }
    }
  }
  for (const abstraction::Memory& memory : problem.memory) {
    if (memory.variable.sort() == theory::Sort::boolean) {
      candidates.insert(candidates.end(), {memory.variable, negation(memory.variable)});
      continue;
    }
    add_orderings(candidates, memory.variable, theory::number(memory.initial));
    for (const Rational& constant : constants) {
      add_orderings(candidates, memory.variable, theory::number(constant));
      if (abstraction::is_finite(memory.variable)) continue;
      // A counter often passes its limit by one step, and its register's width rests on this.
      candidates.push_back(less_equal(memory.variable, theory::number(constant + 1)));
      candidates.push_back(less_equal(theory::number(constant - 1), memory.variable));
    }
  }
  std::erase_if(candidates, [](Term candidate) { return candidate.is_constant(); });
  return abstraction::distinct(candidates);
}

}  // namespace stator::registers
