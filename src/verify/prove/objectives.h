// The objectives. Which moves are allowed is the winning region of a game, which the proof does
// not solve. It shows two things that need no game: that no move which keeps the requirements in
// its own step is better, and that the Verilog does no worse than a rival with the same past.
#pragma once

#include "verify/prove/obligations.h"

namespace stator::prove {

class OptimalityCheck {
 public:
  // Adds registers to the world.
  explicit OptimalityCheck(World& world);

  // Such a run is no fault, since the better move may lose later. Nothing if some output has
  // values that its port has not.
  std::optional<Obligation> against_any_move() const;

  // `rival` is a cycle of another design, over the same inputs. One obligation for each objective.
  std::vector<Obligation> against(const Cycle& rival);

 private:
  struct Score {
    Term value;  // lower is better
    Term counts;
    Rational tolerance;
  };

  Term with_outputs(Term term, const Terms& numbers) const;
  // For each objective, whether it is the first to tell the moves apart, and prefers this one.
  Terms is_better(const Terms& numbers) const;

  World& world_;
  Terms move_;  // the inputs, and a variable for each output
  Term is_safe_;
  std::vector<Score> scores_;
};

}  // namespace stator::prove
