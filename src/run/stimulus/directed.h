// Aims steps at what random values miss: each truth of each part of the specification, and the edge
// of each comparison in the specification and in the circuit.
#pragma once

#include <functional>
#include <vector>

#include "backend/circuit/circuit.h"
#include "run/stimulus/aim.h"

namespace stator::stimulus {

class DirectedStimulus {
 public:
  using EdgeListener = std::function<void(const Input&, const trace::Word*)>;
  DirectedStimulus(World& world, const circuit::Circuit& circuit, const Inputs& inputs,
                   Random& random, const EdgeListener& on_edge);

  // Moves the frame's inputs towards the next target, and says whether it hit. Every target has
  // its turn.
  bool aim(trace::Word* frame);
  // The same for one slot of the specification's program.
  bool force(int slot, bool wanted, trace::Word* frame);

 private:
  struct Target {
    int slot = -1;  // of the specification's program, or else:
    circuit::NodeId left = circuit::no_node, right = circuit::no_node;
    InputSet movable;
    bool wanted = false;
    int misses = 0;  // until the first hit
    bool was_hit = false;
  };

  void add_formulas();
  void add_comparators(const circuit::Circuit& circuit);
  void try_step(trace::Word* frame);
  bool aim_at_formula(Target& target, trace::Word* frame);
  bool aim_at_comparator(const Target& target, trace::Word* frame);

  World& world_;
  const Inputs& inputs_;
  Random& random_;
  EdgeListener on_edge_;
  Justifier justifier_;
  std::vector<Target> targets_;
  std::vector<bool> reads_only_inputs_;  // by slot
  std::size_t next_ = 0;
  int solver_calls_ = 0;
  bool needs_outputs_ = true;  // for the formula being aimed at
};

}  // namespace stator::stimulus
