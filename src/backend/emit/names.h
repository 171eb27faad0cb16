// Identifiers that Verilog, SystemVerilog, Verilator's C++ and C all accept.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

namespace stator::emit {

// Whether `name` may be written as it is: well formed, of a sane length and not reserved.
bool is_legal(std::string_view name);

// A legal name that resembles `text`: "req[0]" gives "req_0", and "wire" gives "wire_".
std::string legal_name(std::string_view text);

// The names of one scope.
class Namer {
 public:
  // Takes exactly this name. False if it was taken before.
  bool reserve(const std::string& name);
  // Takes legal_name(text), or if need be that with a number after it.
  std::string fresh(std::string_view text);

 private:
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, int> last_number_;
};

// `text` made safe after `//` and inside `/* */`, in Verilog and in C: one line of printable ASCII
// that no tool takes for a directive.
std::string comment_text(std::string_view text);

}  // namespace stator::emit
