// The reader of each format. Each is given a Spec with its source, its overrides and its default
// name, and fills in the rest.
#pragma once

#include <string>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::spec {

void read_ltlt(Spec& spec);
void read_tlsf(Spec& spec);
void read_syntheos(Spec& spec);

// The text of an override, as a file for messages to point into.
std::shared_ptr<const SourceFile> override_source(const std::string& name,
                                                  const std::string& value);

// Refuses an override that is not among `known`. `kind` is what the format calls those.
void check_overrides(const Spec& spec, const std::vector<std::string>& known,
                     const std::string& kind);

}  // namespace stator::spec
