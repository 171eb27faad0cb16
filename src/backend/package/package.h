// A package: the Verilog of a controller, with all that is needed to use it and to check it.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "backend/circuit/circuit.h"
#include "backend/circuit/design.h"
#include "backend/package/manifest.h"
#include "frontend/spec/spec.h"
#include "support/diagnostic.h"

namespace stator::package {

struct Package {
  Manifest manifest;
  spec::Spec spec;
  circuit::Circuit circuit;  // before pipelining, so a circuit::Model answers each step at once

  // Contents by relative path, without manifest.json. After build() these are all the files, and
  // more may be added; after load() they are the manifest's `sources`, as they are on disk.
  std::map<std::string, std::string> files;
  std::filesystem::path folder;  // empty until it is written or loaded
};

// The Verilog, the AIGER file, the C model, the circuit and the specification, in memory. It warns
// of each name that it has to change.
Package build(const spec::Spec& spec, const circuit::Design& design, const BuildFlags& flags = {});

// Puts the package in `folder`, in place of any earlier one, completely or not at all. If a file
// that Stator did not write is in the way, that is an Error with Status::bad_input.
void write(Package& package, const std::filesystem::path& folder);

// A package that is incomplete or inconsistent is an Error with Status::bad_input.
Package load(const std::filesystem::path& folder);

// Adds one file to a package on disk, or replaces one that Stator wrote there.
void update_file(Package& package, const std::string& path, const std::string& contents);

// The manifest's `sources` in order, each with a path that names it well in messages.
std::vector<SourceFile> verilog_sources(const Package& package);

}  // namespace stator::package
