// What a controller looks like from outside, and the Verilog phrases that follow from that.
#pragma once

#include <string>
#include <vector>

#include "frontend/spec/spec.h"
#include "support/number.h"

namespace stator::emit {

struct ResetStyle {
  bool asynchronous = false;
  bool active_low = false;

  std::string port() const { return active_low ? "rst_n" : "rst"; }
  std::string asserted() const { return active_low ? "!rst_n" : "rst"; }
  // What follows `always @` in a block that resets.
  std::string events() const {
    if (!asynchronous) return "(posedge clk)";
    return active_low ? "(posedge clk or negedge rst_n)" : "(posedge clk or posedge rst)";
  }
};

// The value of the variable `name` is the number on `port`, divided by `scale`.
struct Port {
  std::string name;
  std::string port;
  spec::Role role = spec::Role::input;
  int width = 1;
  bool is_signed = false;
  Integer scale = 1;

  bool is_output() const { return role == spec::Role::output; }
};

// Besides `ports` the top has clk, reset.port(), step, step_done, env_fault and, if `finite`,
// finished. The name of every other module of a package starts with `top` and an underscore.
struct Interface {
  std::string top;
  std::vector<Port> ports;  // one for each of Spec::variables
  int latency = 0;
  ResetStyle reset;
  bool finite = false;
};

// Gives the top and the ports, whose other fields are set, legal and distinct names. It warns of
// each that is not the specification's own. `top` is the name wished for.
void choose_names(Interface& interface, const spec::Spec& spec);

// The names of the control ports, in every reset style and semantics.
const std::vector<std::string>& control_ports();

// The type of a variable, and how its port encodes it, for a comment.
std::string describe_port(const Port& port, const spec::Variable& variable);

// What stands between `wire` and a name: "", "[7:0] " or "signed [8:0] ".
std::string verilog_type(int width, bool is_signed);

// The low `width` bits of `value` as a sized literal: "1'b1", "8'd64" or "-9'sd40".
std::string verilog_literal(const Integer& value, int width, bool is_signed);

}  // namespace stator::emit
