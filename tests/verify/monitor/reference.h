// The semantics of the language, written out directly and slowly, to hold the monitor against.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::monitor {

// The value of an expression in one step: of an infinite trace if it has a loop, and else of
// a finite one.
Rational reference_value(const spec::Expr& expr, const std::vector<spec::Row>& rows,
                         std::optional<std::size_t> loop_start, std::size_t step = 0);

}  // namespace stator::monitor
