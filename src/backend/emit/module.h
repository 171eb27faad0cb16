// The frame of a Verilog module: its file, its ports and its instances.
#pragma once

#include <string>
#include <vector>

namespace stator::emit {

struct ModulePort {
  std::string declaration;  // up to the name
  std::string name;
  std::string comment;
};

// `comment` is already comment lines.
std::string module_file(const std::string& name, const std::string& comment,
                        const std::vector<ModulePort>& ports, const std::string& body);

// Each port is connected to the signal of its own name.
std::string instance(const std::string& module, const std::string& name,
                     const std::vector<ModulePort>& ports);

// Paragraphs of a module's body, with a blank line before each that is not empty.
std::string paragraphs(const std::vector<std::string>& parts);

}  // namespace stator::emit
