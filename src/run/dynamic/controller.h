// A design run step by step, with a solver in the place of each provider's functions.
#pragma once

#include <deque>
#include <unordered_map>

#include "run/dynamic/provider.h"

namespace stator::dynamic {

class Controller {
 public:
  struct Flags {
    bool env_fault = false, finished = false;
  };
  struct Statistics {
    std::size_t steps = 0, calls = 0;
    double solver_seconds = 0;  // of processor time
  };

  // `design` must outlive it. The seed steers the solver's arbitrary decisions.
  Controller(const circuit::Design& design, unsigned seed);

  void reset();

  // Has the number on each port: reads those of the inputs, and sets those of the outputs.
  Flags step(std::vector<Integer>& numbers);

  const Statistics& statistics() const { return statistics_; }

 private:
  Rational value_of(theory::Term variable);
  bool holds(game::Aig::Literal literal);
  void provide(std::size_t provider);
  void advance();

  const circuit::Design& design_;
  std::vector<std::deque<ChoiceSolver>> solvers_;                    // by provider and choice
  std::unordered_map<theory::Term, std::size_t> providers_, ports_;  // of each output's variable
  std::unordered_map<theory::Term, game::Aig::Literal> wires_;

  theory::Assignment registers_;
  std::vector<bool> latches_;
  Flags flags_;
  Statistics statistics_;

  // Of this step, each found when it is first needed.
  theory::Assignment known_;
  std::vector<std::optional<bool>> nodes_;
  theory::Evaluator values_{{}};
};

}  // namespace stator::dynamic
