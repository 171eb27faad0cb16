#include "synth/provider/deferred_checks.h"

namespace stator::provider {

using theory::Term;

void settle(const std::vector<DeferredCheck>& checks, const ClosedLoop& loop,
            const abstraction::Meaning& meaning, const Preferences& preferences,
            const abstraction::Lowering& lowering) {
  const auto error_at = [&](const DeferredCheck& check, Reached reached) {
    if (check.fault) return preferences.no_optimum(*check.fault);
    const Term wanted = theory::conjunction({check.allowed, preferences.constraint()});
    for (const Term read : variables_of(wanted)) {
      if (!lowering.is_output(read)) reached.values.emplace(read, abstraction::default_value(read));
    }
    return preferences.unmet(check.allowed, reached.values, reached.step);
  };
  theory::Terms targets;
  for (const DeferredCheck& check : checks) {
    targets.push_back(theory::conjunction({check.inputs, meaning.term(check.selected)}));
  }
  std::optional<Reached> reached;
  try {
    reached = reach(loop, disjunction(targets));
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    const Error check = error_at(checks[0], {find_model(checks[0].inputs).value()});
    throw Error(Status::unknown, check.message() + ", and whether that can happen is undecided",
                check.place(), "weaken it so that it can be met there too");
  }
  if (!reached) return;
  for (std::size_t i = 0; i < checks.size(); ++i) {
    if (satisfiable(abstraction::instantiate(targets[i], reached->values))) {
      throw error_at(checks[i], *reached);
    }
  }
  ensure(false, "a reachable step belongs to no check");
}

}  // namespace stator::provider
