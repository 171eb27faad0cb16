// The datasheet's account of the Boolean controller.
#pragma once

#include <string>

#include "backend/circuit/design.h"
#include "backend/package/package.h"

namespace stator::delivery {

// Its size and, where it is small, a Mermaid diagram with a legend. The diagram holds identifiers
// alone, and the specification's text is in the legend.
std::string controller_section(const package::Package& package, const circuit::Design& design);

}  // namespace stator::delivery
