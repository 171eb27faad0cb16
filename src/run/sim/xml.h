// Text inside XML.
#pragma once

#include <string>
#include <string_view>

namespace stator::sim {

// Safe in an element and in a quoted attribute.
std::string xml_text(std::string_view text);

}  // namespace stator::sim
