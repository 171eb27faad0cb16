// Choices that change how long a game takes to solve, and never who wins it.
#pragma once

namespace stator::game {

// How a relation between one step and the next is kept.
enum class StepMemory {
  fewest_latches,
  obligations,  // what the next step owes
  signals,      // what this step's signals were
};

// How the signals are first ordered in decision diagrams.
enum class Ordering {
  hubs_first,  // by their ties, and each after the much busier signals that it meets
  by_ties,
  as_read,  // as the formulas first mention them
};

struct Tactic {
  StepMemory memory = StepMemory::fewest_latches;
  Ordering ordering = Ordering::hubs_first;
  bool explores = false;  // forwards from the initial state, before any fixpoint
};

}  // namespace stator::game
