// A controller on its way from a strategy to logic.
#pragma once

#include "synth/extraction/logic.h"
#include "synth/extraction/minimiser.h"

namespace stator::extraction {

// A signal reads only what has a lower level. State, inputs and atoms have level 0.
namespace level {
constexpr int counter_is_done = 1, observed = 2, scheduler = 3, first_output = 4;
constexpr int counter_runs = 1'000'000, latch = counter_runs + 1;
}  // namespace level

struct Draft {
  struct Latch {
    int signal = 0;  // of its next value
    bool initial = false;
  };

  Draft(timed::Encoding& encoding, arena::Names& names, const bdd& steps)
      : encoding(encoding), names(names), care(steps), minimiser(encoding) {}

  int add_signal(Signal signal);
  int add_function(const bdd& value, int level);  // first tried with the variables that it reads
  void add_latch(int variable, const bdd& next, bool initial);
  // A named signal that others may read. The caller relates its variable to the rest.
  int add_wire(const std::string& name, const Signal& signal);

  // Adds to `care` what a new variable means.
  void relate(int variable, const bdd& relation);

  // Of the latches and the comparators that are read.
  int cost_of_state(const std::set<int>& read) const;

  timed::Encoding& encoding;
  arena::Names& names;
  bdd care;  // holds in every step
  Minimiser minimiser;
  Logic logic;
  std::map<int, Latch> latches;             // by variable
  std::vector<std::pair<Term, int>> wires;  // each with its signal
};

}  // namespace stator::extraction
