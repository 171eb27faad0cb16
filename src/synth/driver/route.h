// Solves one problem by the cheapest method that is right for it.
#pragma once

#include <optional>

#include "synth/abstraction/policy.h"
#include "synth/provider/contribution.h"

namespace stator::synthesis {

// What is wanted besides the verdict.
enum class Wanted { verdict, controller, adversary };

struct Answer {
  bool realizable = false;
  provider::Contribution contribution;
  abstraction::Adversary adversary;
  // Why there is no controller although it is realizable. Another part may yet be unrealizable,
  // which is then the thing to report.
  std::optional<Error> failure;
};

Answer solve_problem(const abstraction::Problem& problem, abstraction::Lowering& lowering,
                     Wanted wanted, game::Engine engine);

}  // namespace stator::synthesis
