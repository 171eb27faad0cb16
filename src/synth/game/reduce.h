// Smaller games that answer for a larger one, found by looking at its formulas alone.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "synth/game/game.h"

namespace stator::game {

// All assumptions -> all guarantees.
Ltl formula_of(const Game& game);

// The names of the outputs, or else of the inputs.
std::vector<std::string> signal_names(const Game& game, bool outputs);

// Replaces each signal that only ever helps, or only ever harms, by the value that its owner would
// choose, and returns the outputs so fixed. With `for_circuit` it spares what a circuit must still
// heed: the outputs that assumptions read, and the inputs of a finite game.
std::map<std::string, bool> fix_monotone_signals(Game& game, bool for_circuit);

// `game` with these requirements, and only the signals that they read.
Game restricted(const Game& game, const std::vector<Ltl>& assumptions,
                const std::vector<Ltl>& guarantees);

// Guarantees with outputs of their own, under the assumptions that bear on them. Controllers for
// all parts together control the game.
struct Part {
  std::vector<Ltl> assumptions, guarantees;
  bool has_all_assumptions = false;  // then the game is lost if the part is
};
std::vector<Part> split(const Game& game);

// Long bounds made short or infinite, whichever tilts the game as asked. Nothing if there are none.
enum class Bias { easier, harder };
std::optional<Game> without_long_bounds(const Game& game, Bias bias);

}  // namespace stator::game
