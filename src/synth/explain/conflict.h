// The guarantees that make a specification unrealizable. The assumptions all stay.
#pragma once

#include <string>

#include "support/json.h"
#include "synth/explain/inquiry.h"

namespace stator::explain {

struct Conflict {
  Core guarantees;
  Requirements parts;  // those of their conjuncts that suffice, each with its guarantee's label
};

// For an unrealizable specification. Its `parts` are the guarantees whole.
Conflict find_conflict(const spec::Spec& spec, Inquiry& inquiry);

// Leaves out the conjuncts, such as instances of a `forall`, that take no part.
void narrow(Conflict& conflict, const spec::Spec& spec, Inquiry& inquiry);

// With only these guarantees, and with no objectives or constraints.
spec::Spec restricted(const spec::Spec& spec, const Requirements& guarantees);

std::string to_text(const Conflict& conflict, const spec::Spec& spec);
Json to_json(const Conflict& conflict, const spec::Spec& spec);  // members for a command's result

}  // namespace stator::explain
