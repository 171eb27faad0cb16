// The words that Verilog, SystemVerilog, C, C++ and Verilator keep for themselves.
#pragma once

#include <string_view>

namespace stator::emit {

// Whether one of them gives the word a meaning of its own. With a final underscore it has none.
bool is_reserved(std::string_view word);

// Whether one of them keeps all the words that start as this one does.
bool has_reserved_start(std::string_view word);

}  // namespace stator::emit
