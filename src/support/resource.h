// The files of hdl_templates/, sim/ and stdlib/, compiled in so that a program needs no data files.
#pragma once

#include <map>
#include <string_view>

namespace stator {

// Contents by path from the project's root, such as "sim/runtime.h".
const std::map<std::string_view, std::string_view>& resources();

}  // namespace stator
