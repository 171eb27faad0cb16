// What the monitor computes, as a design: every pin of the controller is an input of it.
#pragma once

#include <string>
#include <vector>

#include "backend/circuit/design.h"
#include "backend/emit/interface.h"
#include "frontend/spec/spec.h"

namespace stator::rtl_monitor {

// The ports are those of the specification, then `finished` under finite semantics, and then the
// outputs: `violation`, `assumption_broken` and one for each of `legend`. Each output is a
// register.
struct Flags {
  circuit::Design design;
  std::vector<std::string> legend;  // what each flag stands for, and what of it is not watched
};

Flags make_flags(const spec::Spec& spec, const std::vector<emit::Port>& ports);

}  // namespace stator::rtl_monitor
