// Model checking is solving the game in which the circuit's move is the only legal one.
#include "synth/game/model_check.h"

#include <algorithm>
#include <map>

#include "synth/game/play.h"
#include "synth/game/reduce.h"

namespace stator::game {
namespace {

bool reads_inputs_at_once(const Aig& circuit) {
  const std::vector<std::vector<bool>> read = inputs_read(circuit);
  return std::any_of(read.begin(), read.end(), [](const std::vector<bool>& inputs) {
    return std::find(inputs.begin(), inputs.end(), true) != inputs.end();
  });
}

}  // namespace

bool controls(const Aig& circuit, const Game& game) {
  if (game.moore && reads_inputs_at_once(with_outputs(circuit, signal_names(game, true)))) {
    return false;
  }
  const BddSession session;
  // On top: other tools number their states, so only all of the bits together mean anything.
  const std::vector<int> latches = new_variables(static_cast<int>(circuit.latches.size()));
  Board board = build_board(game);
  std::map<std::string, bdd> inputs;
  std::map<std::string, bdd> outputs;
  for (std::size_t i = 0; i < game.signals.size(); ++i) {
    (game.signals[i].is_output ? outputs : inputs)[game.signals[i].name] =
        bdd_ithvar(board.arena.signal_variables[i]);
  }

  std::vector<bdd> nodes{bddfalse};
  for (const std::string& name : circuit.inputs) {
    if (!inputs.contains(name)) return false;
    nodes.push_back(inputs.at(name));
  }
  for (const int variable : latches) nodes.push_back(bdd_ithvar(variable));
  Sifter sifter(board.movable);
  const auto value = [&](Aig::Literal literal) {
    return literal % 2 == 0 ? nodes[literal / 2] : !nodes[literal / 2];
  };
  for (const Aig::Gate& gate : circuit.gates) {
    nodes.push_back(value(gate.left) & value(gate.right));
    sifter.sift_if_grown();
  }
  for (std::size_t i = 0; i < latches.size(); ++i) {
    board.arena.latches.push_back({latches[i], value(circuit.latches[i].next)});
  }
  for (const Aig::Output& output : circuit.outputs) {
    const auto signal = outputs.extract(output.name);
    if (signal) board.legal_moves &= bdd_biimp(signal.mapped(), value(output.value));
  }
  nodes.clear();
  return outputs.empty() && controller_wins(board, sifter);
}

}  // namespace stator::game
