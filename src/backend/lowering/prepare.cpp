#include "backend/lowering/prepare.h"

#include <algorithm>

#include "backend/lowering/choices.h"
#include "backend/lowering/rewrite.h"

namespace stator::lowering {
namespace {

using circuit::Design;
using circuit::DesignPort;
using theory::Term;

// Each round lets the registers that read narrowed ones narrow in turn.
constexpr int most_narrowing_rounds = 4;

std::vector<Term*> roots_of(Design& design) {
  std::vector<Term*> roots;
  for (DesignPort& port : design.ports) {
    if (port.role == spec::Role::output) roots.push_back(&port.function);
  }
  for (circuit::DesignRegister& reg : design.registers) roots.push_back(&reg.next);
  for (circuit::Predicate& predicate : design.controller_inputs)
    roots.push_back(&predicate.formula);
  for (Term* control : {&design.assumption_broken, &design.finished}) {
    if (*control) roots.push_back(control);
  }
  return roots;
}

// Puts the function of an output in place of its variable, so that rewrites see through it. That
// takes a function that is always in range: else the port has only its low bits.
void inline_outputs(Design& design, RangeProver& prover) {
  std::unordered_map<Term, Term> functions;
  for (const DesignPort& port : design.ports) {
    if (port.role == spec::Role::output && port.variable.sort() == theory::Sort::integer) {
      functions.emplace(port.variable, port.function);
    }
  }
  const auto unchanged = [](Term term) { return term; };
  TermMap map(design.names, unchanged, [&](Term term) {
    const auto found = functions.find(term);
    if (found == functions.end()) return term;
    const Term function = map(found->second);
    const circuit::Interval range = plain_range(term);
    const bool fits =
        prover.is_at_least(function, range.lo) && prover.is_at_most(function, range.hi);
    return fits ? function : term;
  });
  for (Term* root : roots_of(design)) *root = map(*root);
}

// A variable for the register with fewer bits, if they hold its initial value and all next ones.
Term narrower_variable(const circuit::DesignRegister& reg, RangeProver& prover) {
  if (reg.variable.sort() == theory::Sort::boolean) return {};
  const circuit::Interval declared = plain_range(reg.variable), next = prover.range(reg.next);
  const Integer lo = std::min(next.lo, reg.initial), hi = std::max(next.hi, reg.initial);
  const int width = bits_for(lo, hi);
  if (width >= bits_for(declared.lo, declared.hi)) return {};
  const circuit::Interval all = circuit::interval_of(width, lo < 0);
  return theory::variable(
      reg.variable.name(), theory::Sort::integer,
      {Rational(std::max(all.lo, declared.lo)), Rational(std::min(all.hi, declared.hi))});
}

bool narrow_registers(Design& design, RangeProver& prover) {
  std::unordered_map<Term, Term> narrowed;
  for (circuit::DesignRegister& reg : design.registers) {
    if (const Term variable = narrower_variable(reg, prover)) {
      narrowed.emplace(reg.variable, variable);
      reg.variable = variable;
    }
  }
  if (narrowed.empty()) return false;
  TermMap map(design.names, std::identity(), [&](Term term) {
    const auto found = narrowed.find(term);
    return found == narrowed.end() ? term : found->second;
  });
  for (Term* root : roots_of(design)) *root = map(*root);
  return true;
}

}  // namespace

theory::Terms prepare(Design& design, RangeProver& prover) {
  inline_outputs(design, prover);
  for (int round = 0; round < most_narrowing_rounds; ++round) {
    if (!narrow_registers(design, prover)) break;
  }
  const std::vector<Term*> places = roots_of(design);
  theory::Terms roots;
  for (const Term* place : places) roots.push_back(*place);
  roots = simplify(roots, design.names);
  const Sharing sharing(roots);
  TermMap share(
      design.names, [&](Term term) { return share_adders(term, sharing, prover); },
      std::identity());
  for (std::size_t i = 0; i < roots.size(); ++i) *places[i] = roots[i] = share(roots[i]);
  return roots;
}

}  // namespace stator::lowering
