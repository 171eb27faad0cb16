#include "synth/provider/doubts.h"

namespace stator::provider {

using theory::Term;

void settle(const std::vector<Doubt>& doubts, const ClosedLoop& loop,
            const abstraction::Meaning& meaning, const Preferences& preferences,
            const abstraction::Lowering& lowering) {
  const auto error_at = [&](const Doubt& doubt, Reached reached) {
    if (doubt.fault) return preferences.no_optimum(*doubt.fault);
    const Term wanted = theory::conjunction({doubt.allowed, preferences.constraint()});
    for (const Term read : variables_of(wanted)) {
      if (!lowering.is_output(read)) reached.values.emplace(read, abstraction::default_value(read));
    }
    return preferences.unmet(doubt.allowed, reached.values, reached.step);
  };
  theory::Terms targets;
  for (const Doubt& doubt : doubts) {
    targets.push_back(theory::conjunction({doubt.inputs, meaning.term(doubt.selected)}));
  }
  std::optional<Reached> reached;
  try {
    reached = reach(loop, disjunction(targets));
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    const Error doubt = error_at(doubts[0], {find_model(doubts[0].inputs).value()});
    throw Error(Status::unknown, doubt.message() + ", and whether that can happen is undecided",
                doubt.place(), "weaken it so that it can be met there too");
  }
  if (!reached) return;
  for (std::size_t i = 0; i < doubts.size(); ++i) {
    if (satisfiable(abstraction::instantiate(targets[i], reached->values))) {
      throw error_at(doubts[i], *reached);
    }
  }
  ensure(false, "a reachable step belongs to no doubt");
}

}  // namespace stator::provider
