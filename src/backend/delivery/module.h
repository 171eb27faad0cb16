// A Verilog module from outside, for the files that declare or instantiate it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "backend/package/package.h"

namespace stator::delivery {

struct Pin {
  std::string name;
  bool is_output = false;
  int width = 1;
  bool is_signed = false;
  std::string comment;
};

struct Module {
  std::string name;
  std::vector<Pin> pins;  // clk and the reset come first
};

Module controller_module(const package::Package& package);

// From `module` to the end of the list of ports.
std::string declaration(const Module& module);

// Expressions by the names of pins. A pin with none is joined to the signal of its own name.
using Connections = std::map<std::string, std::string>;
std::string instance(const Module& module, const std::string& name, const Connections& connections);

// Joins the reset, in whatever style, to an active-high signal.
void connect_reset(Connections& connections, emit::ResetStyle reset, const std::string& signal);

// Joins env_fault to bit 0 of a vector and, if there is such a port, finished to bit 1.
void connect_flags(Connections& connections, const std::string& vector);
int flag_count(const emit::Interface& interface);

}  // namespace stator::delivery
