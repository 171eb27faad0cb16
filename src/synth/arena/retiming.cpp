#include "synth/arena/retiming.h"

#include <algorithm>

namespace stator::arena {
namespace {

int stored_bits(const Arena& arena) {
  theory::Terms roots;
  for (const auto& [output, function] : arena.functions) roots.push_back(function);
  int bits = 0;
  for (const Term variable : arena.cone_of(roots)) {
    if (arena.find_register(variable) == nullptr || is_control(variable)) continue;
    bits += bits_for(floor_of(*variable.range().lo), floor_of(*variable.range().hi));
  }
  return bits;
}

}  // namespace

void retime(Arena& arena, Names& names) {
  const theory::Substitution next = arena.next_values();
  const theory::Assignment initial = arena.initial_values();
  Arena retimed = arena;
  for (auto& [output, function] : retimed.functions) {
    const theory::Terms read = variables_of(function);
    const auto is_stored = [&](Term variable) { return next.contains(variable); };
    if (is_control(output) || function.args().empty()) continue;
    if (!std::all_of(read.begin(), read.end(), is_stored)) continue;
    const Rational first = evaluate(function, initial);
    if (first < *output.range().lo || first > *output.range().hi) continue;
    const Term value =
        theory::variable(names.fresh(output.name() + "_reg"), output.sort(), output.range());
    // A value outside the type is a fault of the step after, which the game must come to see.
    const Term stored = substitute(function, next);
    const Term inside =
        max(min(stored, theory::number(*output.range().hi)), theory::number(*output.range().lo));
    retimed.registers.push_back({value, inside, first, stored});
    function = value;
  }
  if (stored_bits(retimed) < stored_bits(arena)) arena = std::move(retimed);
}

}  // namespace stator::arena
