// Signs that a specification does not say what its author meant. They are issued through warn().
#pragma once

#include "synth/explain/inquiry.h"

namespace stator::explain {

// Unused and unconstrained variables, and comparisons that their types decide. Linear in time.
void lint(const spec::Spec& spec);

// A missing G, and one that ends before an implication. lint includes it.
void warn_of_scopes(const spec::Spec& spec);

// Assumptions that no trace meets. warn_of_vacuity includes it.
void warn_of_impossible_assumptions(const spec::Spec& spec, Inquiry& inquiry);

// For a realizable specification: assumptions that cannot hold or that the controller can break,
// and guarantees that nothing triggers. `is_thorough` asks more questions for the last.
void warn_of_vacuity(const spec::Spec& spec, Inquiry& inquiry, bool is_thorough);

}  // namespace stator::explain
