// Division by a variable and square roots as restoring arrays: one trial subtraction and one mux
// for each bit of the result. Pipelining can cut between any two rows.
#pragma once

#include "backend/circuit/builder.h"

namespace stator::lowering {

// Rounds down, and gives 0 if the divisor is 0.
circuit::NodeId quotient_array(circuit::Builder& builder, circuit::NodeId dividend,
                               circuit::NodeId divisor);

// The same for numbers that are not negative, but at most 2^width - 1, in only `width` rows.
circuit::NodeId saturated_quotient_array(circuit::Builder& builder, circuit::NodeId dividend,
                                         circuit::NodeId divisor, int width);

// Rounds down, and gives 0 below 0.
circuit::NodeId square_root_array(circuit::Builder& builder, circuit::NodeId radicand);

}  // namespace stator::lowering
