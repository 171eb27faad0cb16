// Builds a Verilog design and a C++ harness with Verilator, once: results are cached by content,
// and parallel runs share the cache safely. No makefile and no shell is involved.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "support/diagnostic.h"

namespace stator::sim {

struct VerilatorJob {
  std::string top;
  std::vector<SourceFile> sources;  // Verilog; a path serves only to name the file in messages
  std::vector<SourceFile> headers;  // C++, which the harness may include by file name
  // C++17. Whatever the top's name, its class is `Vtop`, from "Vtop.h". Give it a VerilatedContext
  // on which threads(1) was called. An error of Verilator's runtime is a std::runtime_error.
  std::string harness;
  std::vector<std::string> flags;  // more for Verilator, such as "-GBAUD=4"
  // A shared object, whose symbols are hidden by default; else a program, with main().
  bool is_library = false;
};

// The path of the result. Verilog that does not compile is Status::bad_input.
std::filesystem::path verilate(const VerilatorJob& job);

}  // namespace stator::sim
