#include "verify/prove/predicates.h"

#include <algorithm>

#include "logic/theory/walk.h"

namespace stator::prove {
namespace {

constexpr std::size_t most_predicates = 12;

Terms predicates_of(const System& system, const Terms& data) {
  const auto is_data = [&](Term variable) { return std::ranges::count(data, variable) > 0; };
  Replacer kept;
  for (const Register& reg : system.registers) {
    if (is_data(reg.value) && std::ranges::count(system.inputs, reg.next) > 0) {
      kept.set(reg.next, reg.value);
    }
  }
  theory::Dependence reads_data(data);
  Terms predicates;
  for (const Term term : subterms_of(system)) {
    if (!is_comparison(term) || !reads_data(term) || predicates.size() == most_predicates) continue;
    const Term predicate = kept(term);
    if (predicate.is_constant() || std::ranges::count(predicates, predicate) > 0) continue;
    if (std::ranges::all_of(theory::variables_of(predicate), is_data))
      predicates.push_back(predicate);
  }
  return predicates;
}

}  // namespace

System with_predicates(const System& system, const Terms& data) {
  Replacer after;
  for (const Register& reg : system.registers) after.set(reg.value, reg.next);
  theory::Evaluator at_first = theory::evaluator_at(Run(system.registers).state());
  System result = system;
  for (const Term predicate : predicates_of(system, data)) {
    const Term holds = theory::fresh_variable(theory::Sort::boolean);
    result.registers.push_back({holds, after(predicate), at_first(predicate)});
    result.constraint = theory::conjunction({result.constraint, iff(holds, predicate)});
  }
  return result;
}

}  // namespace stator::prove
