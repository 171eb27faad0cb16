// Solves a whole specification on its arena, where timers and registers cost the same whatever
// their constants.
#pragma once

#include <optional>
#include <string>

#include "backend/circuit/design.h"
#include "frontend/spec/spec.h"

namespace stator::synthesis {

struct ArenaAnswer {
  std::optional<bool> realizable;  // nothing: the other routes must decide
  std::optional<circuit::Design> design;
  std::string obstacle;  // why there is no verdict
};

// If not, the other routes suit it better.
bool has_timers_or_registers(const spec::Spec& spec);

ArenaAnswer solve_on_arena(const spec::Spec& spec, bool wants_design);

}  // namespace stator::synthesis
