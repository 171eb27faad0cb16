// What the guarantees ask of one step's outputs, in words.
#pragma once

#include <string>
#include <vector>

#include "synth/explain/position.h"

namespace stator::explain {

// Lines such as "'cutoff' needs power == 0".
std::vector<std::string> demands_at(Position& position);

// Those that contradict each other, and the types that take part; empty if the step has an answer.
// The guarantees with the label `hurried` may not put off what they await.
std::vector<std::string> obstacle_at(Position& position, const std::string& hurried = {});

}  // namespace stator::explain
