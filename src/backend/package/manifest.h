// manifest.json: what a package holds, and how it was built.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backend/emit/interface.h"
#include "frontend/spec/spec.h"
#include "synth/driver/synthesize.h"

namespace stator::package {

constexpr const char* manifest_name = "manifest.json";
constexpr int format_version = 1;
constexpr int max_pipeline = 64;
constexpr int max_input_width = 256;

enum class Bus { plain, axis };

struct BuildFlags {
  synthesis::Options synthesis;  // --int-width, --real-format and --solver
  int pipeline = 0;
  Bus bus = Bus::plain;  // --interface
  emit::ResetStyle reset;
  std::string name;  // of the top, if not the specification's
};

// Paths are relative to the package's folder, and stay inside it.
struct Manifest : emit::Interface {
  std::vector<std::string> sources;  // all the Verilog that `top` needs
  std::string aiger;
  std::string c_model;
  std::string circuit;

  std::string specification;
  spec::Format specification_format = spec::Format::ltlt;
  spec::Overrides overrides;
  std::vector<std::string> imports;  // the copy of each of spec::Spec::imports
  BuildFlags flags;

  std::vector<std::string> files;  // all that Stator wrote, and so may replace
};

std::string to_json(const Manifest& manifest);

// Checks every field. `path` names the file in errors, which have Status::bad_input.
Manifest parse_manifest(const std::string& text, const std::string& path);

// The `files` of a manifest of any version, even one that is wrong elsewhere. Nothing if Stator
// did not write it.
std::optional<std::vector<std::string>> listed_files(const std::string& text);

// Whether a path is relative, and leads only down.
bool is_inner_path(const std::string& path);

// The words for flags' values, the same in the manifest as on the command line.
std::string to_text(Bus bus);                 // plain, axis
std::string to_text(emit::ResetStyle reset);  // sync, async, sync-low, async-low
std::string to_text(game::Engine engine);     // built-in, ltlsynt, strix
std::optional<Bus> bus_named(const std::string& word);
std::optional<emit::ResetStyle> reset_named(const std::string& word);
std::optional<game::Engine> engine_named(const std::string& word);

}  // namespace stator::package
