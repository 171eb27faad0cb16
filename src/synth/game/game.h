// A Boolean game, and its solution in one call. solve.h has the steps, for callers that need more
// than one controller.
#pragma once

#include <string>
#include <vector>

#include "logic/aig/aig.h"
#include "synth/game/ltl.h"

namespace stator::game {

struct Signal {
  std::string name;
  bool is_output = false;
};

struct Game {
  std::vector<Signal> signals;
  std::vector<Ltl> assumptions, guarantees;  // all assumptions -> all guarantees
  bool finite = false;
  bool moore = false;

  // Rules of every step, with no temporal operator. The environment must meet the first, which is
  // satisfiable and reads inputs only. The controller must meet the second, whatever the
  // assumptions do, and loses where it cannot.
  Ltl legal_inputs;
  Ltl legal_moves;

  // Keep the signals in this order in decision diagrams, each `yesterday` of one beside it.
  bool fixed_order = false;
};

enum class Engine { built_in, ltlsynt, strix };

struct SynthesisOptions {
  bool verdict_only = false;
  Engine engine = Engine::built_in;
};

struct Synthesis {
  bool realizable = false;
  // Optimised, with the game's inputs and outputs by name and in order. Under finite semantics a
  // last output, "$finished", says that the trace up to this step satisfies the specification.
  Aig controller;
};

// For games whose rules are both true. The result is the same on every run.
Synthesis synthesize(const Game& game, const SynthesisOptions& options = {});

// An equi-realizable TLSF file. The rules become an assumption and a guarantee, and past operators
// become further outputs.
std::string to_tlsf(const Game& game, const std::string& title, const std::string& description);

}  // namespace stator::game
