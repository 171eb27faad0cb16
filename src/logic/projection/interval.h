// Values within guarded bounds, as chains of min, max and multiplexers. Each is right wherever the
// bounds leave a value at all, and is null where the bounds do not lend themselves to it.
#pragma once

#include "logic/projection/bounds.h"

namespace stator::projection {

using namespace theory;

// The same interval wherever `care` holds, in as few bounds as are found.
Bounds with_fewer_bounds(Bounds bounds, Term care);

Term least_value(const Bounds& bounds);
Term greatest_value(const Bounds& bounds);
Term closest_value(const Bounds& bounds, Term target);  // `target` is of the variable's sort

// Never null if the bounds have no guards.
Term any_value(const Bounds& bounds);

}  // namespace stator::projection
