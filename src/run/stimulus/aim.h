// Moves the inputs of a step until a formula has a wanted truth, and onto the very edge of its
// comparisons. Connectives are justified as in test pattern generation, and the edge of a
// comparison is found by Newton's method on the difference of its sides, so `x == 1234` takes
// three evaluations and no solver.
#pragma once

#include <functional>
#include <map>

#include "run/stimulus/input.h"
#include "run/stimulus/random.h"
#include "run/stimulus/world.h"

namespace stator::stimulus {

// Something measured on a step, after its inputs were changed.
struct Gauge {
  std::function<Rational(trace::Word* frame)> difference;
  std::function<bool()> is_as_wanted;  // in the step last measured
};

// Puts one of `movable` at or next to a zero of the difference, and others as near as they go.
// Gives the input that did it, or null.
const Input* aim_at_edge(const Gauge& gauge, const InputSet& movable, const Inputs& inputs,
                         Random& random, trace::Word* frame);

class Justifier {
 public:
  // `evaluate` brings `view` up to date with a frame, and `on_edge` hears of each edge found.
  Justifier(const World::View& view, std::function<void(trace::Word*)> evaluate,
            std::function<void(const Input&, const trace::Word*)> on_edge, const Inputs& inputs,
            Random& random);

  // Says whether it succeeded.
  bool force(int slot, bool wanted, trace::Word* frame);
  const InputSet& movable(int slot);

 private:
  bool truth(int slot) const { return view_.evaluator.truths()[slot] != 0; }
  void justify(int slot, bool wanted, trace::Word* frame);
  void justify_connective(const monitor::Instruction& instruction, bool wanted, trace::Word* frame);
  void justify_comparison(int slot, bool wanted, trace::Word* frame);

  const World::View& view_;
  std::function<void(trace::Word*)> evaluate_;
  std::function<void(const Input&, const trace::Word*)> on_edge_;
  const Inputs& inputs_;
  Random& random_;
  std::map<int, InputSet> movable_;
  int effort_ = 0;
};

}  // namespace stator::stimulus
