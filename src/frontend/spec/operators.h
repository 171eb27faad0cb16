// How .ltlt spells each operator. The other formats spell those that they have the same way.
#pragma once

#include <string_view>

#include "frontend/spec/spec.h"

namespace stator::spec {

Op infix_operator(std::string_view spelling);
Op prefix_operator(std::string_view spelling);
std::string_view spelling_of(Op op);

}  // namespace stator::spec
