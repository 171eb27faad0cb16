// A strategy leaves much freedom, and a circuit needs little of its state. So the moves are first
// narrowed until they ignore as many latches as they can, and only then made functions. Each search
// for don't-cares has a budget, because a larger circuit is better than none.
#include "synth/game/controller.h"

#include <algorithm>

#include "logic/bdd/diagrams.h"
#include "synth/game/encoding.h"

namespace stator::game {
namespace {

class CircuitMaker {
 public:
  CircuitMaker(const Game& game, const Board& board, const Solution& solution)
      : game_(game),
        board_(board),
        solution_(solution),
        outputs_(variable_set(board.outputs)),
        budget_(least_budget + work_done() / 4) {
    if (!game.finite) forfeits_ = bdd_forall(Substitution(solution.latches)(board.won), outputs_);
  }

  Aig make() {
    // Whatever follows the end of a finite game, or a broken assumption, asks nothing of outputs.
    const bdd states =
        reachable_or(solution_.latches, solution_.moves - ending(), solution_.winning);
    run_within(4 * budget_, [&] {
      bdd fewer_states = states;
      const bdd moves = forgetful(solution_.moves, fewer_states);
      if (moves != solution_.moves) try_moves(moves, fewer_states);
    });
    improve([&] { try_moves(solution_.moves, states); });
    return best_.value();
  }

 private:
  static constexpr std::int64_t least_budget = 600'000;
  static constexpr int deepest = 1200;  // steps of a search for reachable states

  // The first circuit may take as long as it needs.
  void improve(const std::function<void()>& task) {
    if (best_) {
      run_within(budget_, task);
    } else {
      task();
    }
  }

  void consider(const Machine& machine) {
    const auto cost = [](const Aig& aig) { return aig.gates.size() + aig.latches.size(); };
    Aig circuit = to_aig(machine);
    if (!best_ || cost(circuit) < cost(*best_)) best_ = std::move(circuit);
  }

  void try_moves(const bdd& moves, const bdd& states) {
    const std::vector<bdd> functions = determinize(moves, board_.outputs, deciding(states));
    // A finite game's circuit runs on after the end, and must go on telling whether it is one.
    bdd occurring = game_.finite ? bddtrue : states;
    run_within(budget_, [&] {
      const Machine machine = composed(functions, occurring);
      consider(machine);
      if (const std::optional<Machine> compact = renumbered(machine)) consider(*compact);
    });
    improve([&] { consider(wired(functions, occurring)); });
  }

  bdd ending() const { return game_.finite ? solution_.finished : forfeits_; }

  // The steps from `states` in which the outputs matter.
  bdd deciding(const bdd& states) const {
    const bdd steps = states - forfeits_;
    return game_.moore ? bdd_exist(steps, variable_set(board_.inputs)) : steps;
  }

  bdd reachable_or(const Latches& latches, const bdd& moves, const bdd& fallback) const {
    std::optional<bdd> reached;
    run_within(budget_, [&] { reached = reachable_states(latches, moves, deepest); });
    return reached.value_or(fallback);
  }

  // Some of `moves` that read fewer latches. `states` shrinks to what they reach.
  bdd forgetful(bdd moves, bdd& states) const {
    for (bool narrowed = true; narrowed;) {
      narrowed = false;
      const bdd care = deciding(states);
      const std::vector<int> read = support_of(moves);
      bdd allowed = care >> moves;
      for (const Latch& latch : solution_.latches) {
        if (!std::binary_search(read.begin(), read.end(), latch.variable)) continue;
        count_pass(allowed);
        const bdd regardless = bdd_forall(allowed, bdd_ithvar(latch.variable));
        if (!is_true(bdd_exist(regardless, outputs_))) continue;
        narrowed |= intersects(care, allowed - regardless);
        allowed = regardless;
      }
      if (!narrowed) break;
      moves &= allowed;
      states = reachable_or(solution_.latches, moves - ending(), states);
    }
    return moves;
  }

  // `value` gives each output's function from its variable.
  Machine with_ports(const Substitution& value) const {
    Machine machine;
    for (const Latch& latch : solution_.latches) {
      machine.latches.push_back({latch.variable, value(latch.next)});
    }
    for (std::size_t i = 0; i < game_.signals.size(); ++i) {
      const int variable = solution_.signal_variables[i];
      if (game_.signals[i].is_output) {
        machine.outputs.push_back({game_.signals[i].name, value(bdd_ithvar(variable))});
      } else {
        machine.inputs.push_back({game_.signals[i].name, variable});
      }
    }
    if (game_.finite) machine.outputs.push_back({finished_output, value(solution_.finished)});
    return machine;
  }

  // The latches read inputs and latches alone. `states` shrinks to what the machine reaches.
  Machine composed(const std::vector<bdd>& functions, bdd& states) const {
    Substitution chosen;
    for (std::size_t i = 0; i < functions.size(); ++i) chosen.set(board_.outputs[i], functions[i]);
    Machine machine = with_ports(chosen);
    run_within(budget_ / 2, [&] {
      states = reachable_states(machine.latches, !forfeits_, deepest).value_or(states);
    });
    machine.care = states - forfeits_;
    return machine;
  }

  // The latches read the outputs, as the automaton does, so they stay as small as they are there.
  Machine wired(const std::vector<bdd>& functions, const bdd& states) const {
    Machine machine = with_ports(Substitution());
    for (std::size_t i = 0; i < functions.size(); ++i) {
      machine.wires.push_back({board_.outputs[i], functions[i]});
    }
    machine.care = states - forfeits_;
    run_within(budget_ / 4, [&] {
      std::vector<bdd> facts{machine.care};
      for (const Machine::Wire& wire : machine.wires) {
        facts.push_back(bdd_biimp(bdd_ithvar(wire.variable), wire.function));
      }
      machine.care = conjunction(facts);
    });
    return machine;
  }

  const Game& game_;
  const Board& board_;
  const Solution& solution_;
  bdd outputs_;
  std::int64_t budget_;
  std::optional<Aig> best_;
  bdd forfeits_;  // the steps in which the environment breaks an assumption, whatever the outputs
};

}  // namespace

Aig controller_circuit(const Game& game, const Board& board, const Solution& solution) {
  return CircuitMaker(game, board, solution).make();
}

}  // namespace stator::game
