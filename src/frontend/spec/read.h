// Reading specifications. Faults in them are Errors with Status::bad_input.
#pragma once

#include <string>

#include "frontend/spec/spec.h"

namespace stator::spec {

// Chooses the format by the file's ending; "-" is .ltlt on standard input.
Spec read_spec(const std::string& path, const Overrides& overrides = {});

// `path` is used in messages, and its stem is the default name. If `imports` is not empty, it
// stands in for the files that the text imports.
Spec parse_spec(const std::string& text, const std::string& path = "test.ltlt",
                Format format = Format::ltlt, const Overrides& overrides = {},
                const Imports& imports = {});

}  // namespace stator::spec
