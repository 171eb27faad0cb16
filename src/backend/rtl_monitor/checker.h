// The synthesizable monitor: a Verilog module that watches the pins of a controller, and raises a
// flag when a safety requirement breaks. It is made from the specification and the ports alone, so
// it can watch any RTL that has those ports.
#pragma once

#include <string>

#include "backend/emit/interface.h"
#include "frontend/spec/spec.h"

namespace stator::rtl_monitor {

// In a package, as in "monitor/heater_monitor.v". The module has the name of the file.
std::string monitor_path(const std::string& top);

std::string write_monitor(const spec::Spec& spec, const emit::Interface& controller);

}  // namespace stator::rtl_monitor
