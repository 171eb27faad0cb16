// Built files, kept under a digest of all that they were built from.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "support/diagnostic.h"

namespace stator::sim {

// Builds in the empty folder that it is given, and names the file that is the result.
using Recipe = std::function<std::filesystem::path(const std::filesystem::path& folder)>;

// The path of the result, which is built only if it is missing. It appears whole or not at all, and
// of parallel runs one builds it while the others wait. A result that is unused for 30 days goes.
std::filesystem::path cached(const std::string& kind, const std::vector<std::string>& ingredients,
                             const Recipe& recipe);

// A text that changes when the program is replaced. A missing program is an Error.
std::string program_stamp(const std::string& program, const std::string& package);

// Writes Verilog files under names that no tool can misread, and gives those names.
std::vector<std::string> stage_sources(const std::vector<SourceFile>& sources,
                                       const std::filesystem::path& folder);

// The error for Verilog that a simulator rejected, with the user's paths in its `output`.
Error rejection(const std::string& simulator, std::string output,
                const std::vector<SourceFile>& sources);

}  // namespace stator::sim
