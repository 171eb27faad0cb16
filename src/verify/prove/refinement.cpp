#include "verify/prove/refinement.h"

#include "verify/prove/induction.h"
#include "verify/prove/paths.h"

namespace stator::prove {
namespace {

std::optional<Path> abstract_run(Abstraction& abstraction) {
  const System& system = abstraction.system();
  if (system.target) return find_path(abstraction.graph(), abstraction.set_of(system.target));
  std::vector<bdd> fair;
  for (const Term goal : system.fair) fair.push_back(abstraction.set_of(goal));
  return find_lasso(abstraction.graph(), fair);
}

std::optional<Trace> realise_whole(Abstraction& abstraction, const Path& path) {
  const System& system = abstraction.system();
  Unrolling unrolling(system, Unrolling::Start::reset);
  Terms at_loop;
  for (std::size_t i = 0; i + 1 < path.states.size(); ++i) {
    if (i > 0) unrolling.advance();
    for (const auto& [formula, set] :
         abstraction.claims_of_states(path.states[i], path.states[i + 1])) {
      unrolling.solver().add(unrolling.now(formula));
    }
    if (path.loop_start != i) continue;
    for (const Register& reg : system.registers) at_loop.push_back(unrolling.now(reg.value));
  }
  for (std::size_t i = 0; i < at_loop.size(); ++i) {
    unrolling.solver().add(equal(at_loop[i], unrolling.now(system.registers[i].next)));
  }
  if (!unrolling.solver().check()) return std::nullopt;
  return Trace{unrolling.trace().steps, path.loop_start};
}

}  // namespace

std::optional<Finding> by_diagrams(const System& system, const Terms& tracked) {
  Abstraction abstraction(system, tracked);
  const std::string method = abstraction.has_atoms() ? "refinement" : "diagrams";
  while (const std::optional<Path> path = abstract_run(abstraction)) {
    Trace trace{.loop_start = path->loop_start};
    for (std::size_t i = 0; i + 1 < path->states.size(); ++i) {
      const auto inputs = abstraction.realise(path->states[i], path->states[i + 1]);
      if (inputs) trace.steps.push_back(*inputs);
    }
    if (trace.steps.size() + 1 < path->states.size()) continue;
    if (abstraction.tracks_all_registers()) return Finding{trace, method};
    const std::optional<Trace> whole = realise_whole(abstraction, *path);
    return whole ? std::optional(Finding{whole, method}) : std::nullopt;
  }
  return Finding{{}, method};
}

}  // namespace stator::prove
