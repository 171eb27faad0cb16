// Plays in which the environment only holds its inputs still. They need no strategy, and the steps
// that wait for a timer are skipped, so their cost does not depend on the bounds.
#pragma once

#include <optional>

#include "synth/explain/inquiry.h"
#include "synth/explain/play.h"

namespace stator::explain {

// Inputs that defeat every controller if they never change. Only a few are tried.
std::optional<spec::Row> find_winning_held_inputs(const spec::Spec& spec, Inquiry& inquiry);

// Against such inputs. Nothing unless it comes to a dead end.
std::optional<Play> play_against_held_inputs(const spec::Spec& spec, spec::Row row);

}  // namespace stator::explain
