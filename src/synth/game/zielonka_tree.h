// The Zielonka tree of an acceptance condition (Zielonka, 1998), built as far as it is asked for.
#pragma once

#include <map>
#include <vector>

#include "synth/game/solve.h"

namespace stator::game {

using ColourSet = std::vector<bool>;

Acceptance complement(Acceptance acceptance);

// Whether a run that sees exactly these colours infinitely often is accepted.
bool accepts(const Acceptance& acceptance, const ColourSet& colours);

class ZielonkaTree {
 public:
  struct Node {
    bool accepting = false;
    std::vector<ColourSet> children;  // the maximal subsets with the opposite verdict
  };

  explicit ZielonkaTree(Acceptance acceptance)
      : acceptance_(std::move(acceptance)), rejection_(complement(acceptance_)) {}

  const Node& at(const ColourSet& colours);

 private:
  Acceptance acceptance_;
  Acceptance rejection_;
  std::map<ColourSet, Node> nodes_;
};

}  // namespace stator::game
