// The flags that shape a package, and the `SPEC|DIR` argument of the commands that use one.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "backend/circuit/design.h"
#include "backend/package/package.h"
#include "cli/arguments.h"
#include "support/files.h"

namespace stator::cli {

// Declares --int-width, --real-format, --solver, --pipeline, --interface, --reset and --name.
void add_build_flags(Arguments& arguments, package::BuildFlags& flags);

// package::build, and then the monitor and the delivery files: all that `synth` writes.
package::Package build_delivery(const spec::Spec& spec, const circuit::Design& design,
                                const package::BuildFlags& flags);

// A package on disk. One made from a specification is in a scratch folder that lives as long.
struct OpenPackage {
  package::Package package;
  std::optional<circuit::Design> design;  // if it was synthesized just now
  std::unique_ptr<ScratchFolder> scratch;

  // Synthesizes the stored specification again, with the stored flags, if it has to.
  const circuit::Design& get_design();
};

// Loads a folder, or synthesizes a specification; an unrealizable one throws Status::no.
OpenPackage open_package(const std::string& argument, const spec::Overrides& overrides,
                         const package::BuildFlags& flags);

}  // namespace stator::cli
