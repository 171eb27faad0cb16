// Joins the contributions of the parts into one design over ports and registers of finite width.
#pragma once

#include <vector>

#include "backend/circuit/design.h"
#include "synth/provider/contribution.h"

namespace stator::provider {

// The ports of inputs whose types are infinite.
struct PortFormats {
  int int_width = 32;
  int real_width = 32, real_fraction = 16;
};

// An output that no part computes takes the value of its type that is nearest to zero.
circuit::Design assemble(const abstraction::Lowering& lowering, const abstraction::Clauses& clauses,
                         const std::vector<Contribution>& parts, const PortFormats& formats);

// A function is right only while the assumptions hold, and the type must hold after that.
theory::Term kept_in_type(theory::Term function, theory::Term output);

}  // namespace stator::provider
