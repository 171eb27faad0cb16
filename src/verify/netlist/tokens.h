// The words and signs of a Verilog file.
#pragma once

#include <string_view>
#include <vector>

#include "support/diagnostic.h"

namespace stator::netlist {

struct Token {
  enum class Kind { name, keyword, number, sign, end };
  Kind kind = Kind::end;
  std::string_view text;  // a part of the file's
};

// The last is of the kind `end`. Comments, directives and attributes that change the meaning for no
// tool are left out. Any other of them is refused, and so are strings and escaped names.
std::vector<Token> tokens_of(const SourceFile& source);

// An Error with Status::unknown at `piece` of the file's text.
Error refusal(const SourceFile& source, std::string_view piece, const std::string& what);

}  // namespace stator::netlist
