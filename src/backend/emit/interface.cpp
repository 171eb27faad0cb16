#include "backend/emit/interface.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/circuit/circuit.h"
#include "backend/emit/names.h"
#include "backend/emit/reserved.h"
#include "support/diagnostic.h"

namespace stator::emit {
namespace {

constexpr std::size_t most_listed_members = 8;
constexpr std::size_t longest_top = 80;  // the names of other modules start with it

// "req[0]" as "req_0", which is no cause for a warning.
std::string without_brackets(std::string name) {
  std::replace(name.begin(), name.end(), '[', '_');
  std::erase(name, ']');
  return name;
}

std::string why_not(const std::string& name) {
  const std::vector<std::string>& controls = control_ports();
  if (std::find(controls.begin(), controls.end(), name) != controls.end()) {
    return "the name of a control port";
  }
  if (is_reserved(name)) return "a reserved word in Verilog, SystemVerilog or C++";
  return is_legal(name) ? "already the name of a port" : "not a name that Verilog tools accept";
}

// Verilator allows no port the name of the monitor's module, or of a class that it makes.
bool clashes_with_port(const std::string& top, const Interface& interface) {
  return std::any_of(interface.ports.begin(), interface.ports.end(), [&](const Port& port) {
    return port.port == top + "_monitor" || port.port == "V" + top ||
           port.port == "V" + top + "_monitor";
  });
}

}  // namespace

const std::vector<std::string>& control_ports() {
  static const std::vector<std::string> names = {"clk",       "rst",       "rst_n",   "step",
                                                 "step_done", "env_fault", "finished"};
  return names;
}

void choose_names(Interface& interface, const spec::Spec& spec) {
  Namer namer;
  for (const std::string& name : control_ports()) namer.reserve(name);
  // Names that need no change come first, so that a changed one never displaces them.
  for (const bool is_element : {false, true}) {
    for (Port& port : interface.ports) {
      const std::string wish = is_element ? without_brackets(port.name) : port.name;
      if (port.port.empty() && is_legal(wish) && namer.reserve(wish)) port.port = wish;
    }
  }
  for (std::size_t i = 0; i < interface.ports.size(); ++i) {
    Port& port = interface.ports[i];
    if (!port.port.empty()) continue;
    const std::string wish = without_brackets(port.name);
    port.port = namer.fresh(is_legal(wish) ? wish + "_" : wish);
    warn(fmt::format("'{}' is {}, so the port of '{}' is '{}'", wish, why_not(wish), port.name,
                     port.port),
         spec.variables[i].place);
  }
  // The top may not have a port's name either.
  const std::string wish = interface.top;
  std::string stem = legal_name(wish).substr(0, longest_top);
  if (stem.ends_with('_')) stem += "top";
  interface.top = namer.reserve(stem) ? stem : namer.fresh(stem + "_top");
  while (clashes_with_port(interface.top, interface)) interface.top = namer.fresh(stem + "_top");
  if (interface.top == wish) return;
  const bool is_awkward = wish.ends_with('_') || wish.size() > longest_top;
  std::string why = is_awkward ? "no good start for the names of modules" : why_not(wish);
  if (clashes_with_port(wish, interface)) why = "too like the name of a port for Verilator";
  warn(fmt::format("'{}' is {}, so the top module is '{}'", wish, why, interface.top), {},
       "choose a name with --name");
}

std::string describe_port(const Port& port, const spec::Variable& variable) {
  std::string text = port.name == port.port ? "" : port.name + ": ";
  if (port.role == spec::Role::hint) text += "hint, ";
  const std::vector<std::string>& members = variable.type.members;
  if (members.empty()) text += variable.type.text;
  for (std::size_t i = 0; i < std::min(members.size(), most_listed_members); ++i) {
    text += fmt::format("{}{} = {}", i == 0 ? "" : ", ", i, members[i]);
  }
  if (members.size() > most_listed_members) text += ", ...";
  if (port.scale != 1) text += ", value = port / " + port.scale.get_str();
  return comment_text(text);
}

std::string verilog_type(int width, bool is_signed) {
  if (width == 1 && !is_signed) return "";
  return fmt::format("{}[{}:0] ", is_signed ? "signed " : "", width - 1);
}

std::string verilog_literal(const Integer& value, int width, bool is_signed) {
  const Integer number = circuit::wrap(value, width, is_signed);
  if (width == 1 && !is_signed) return number == 0 ? "1'b0" : "1'b1";
  const Integer size = abs(number);
  const bool is_long = size >= 1'000'000;
  return fmt::format("{}{}'{}{}{}", number < 0 ? "-" : "", width, is_signed ? "s" : "",
                     is_long ? 'h' : 'd', size.get_str(is_long ? 16 : 10));
}

}  // namespace stator::emit
