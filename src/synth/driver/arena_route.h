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

// It has long bounds or registers, or an assumption that an honest controller must not exploit.
bool suits_arena(const spec::Spec& spec);

ArenaAnswer solve_on_arena(const spec::Spec& spec, bool wants_design);

}  // namespace stator::synthesis
