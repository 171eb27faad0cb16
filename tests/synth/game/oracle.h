// The meaning of formulas on given traces, and random formulas and traces. It shares nothing with
// the engine but the formulas.
#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "synth/game/game.h"
#include "synth/game/machine.h"

namespace stator::game::testing {

using Letter = std::vector<bool>;  // a value for each signal, or for each variable

// After its last letter it goes on at `loop`; with `loop` at the end it is finite.
struct Trace {
  std::vector<Letter> letters;
  std::size_t loop = 0;

  std::size_t after(std::size_t position) const {
    return position + 1 < letters.size() ? position + 1 : loop;
  }
};

bool holds(Ltl formula, const Trace& trace);

// Whether the trace is a model of the game's formula or, if the game is finite, has one as a
// prefix.
bool satisfies(const Game& game, const Trace& trace);

// Lets `step` complete each letter of `script` and update its state, until both repeat.
Trace play(const Trace& script, std::vector<bool> state,
           const std::function<void(Letter&, std::vector<bool>&)>& step);

// The outputs for one step; `latches` advance.
std::vector<bool> run_step(const Aig& aig, const std::vector<bool>& inputs,
                           std::vector<bool>& latches);

// `script` with the outputs that `controller` gives, and then its further outputs.
Trace run_controller(const Aig& controller, const Game& game, const Trace& script);

bool evaluate(bdd function, const Letter& variables);

// The values of all variables, given those of the signals and the latches.
Letter valuation(const std::vector<int>& signal_variables, const Letter& letter,
                 const Latches& latches, const std::vector<bool>& state);
std::vector<bool> next_state(const Latches& latches, const Letter& variables);

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  int below(int bound) { return static_cast<int>(engine_() % bound); }
  Ltl formula(int signals, int depth);
  Ltl condition(const std::vector<int>& signals, int depth);
  Trace lasso(int signals);
  Game game();  // the signals are a, b, x, y; the last two are outputs

 private:
  std::mt19937 engine_;
};

std::string describe(const Game& game);

// Cases to run for a property: `usual`, times $STATOR_EFFORT if that is set.
int cases(int usual);

inline Ltl next(Ltl a) { return make_ltl(LtlOp::next, {a}); }
inline Ltl always(Ltl a) { return make_ltl(LtlOp::always, {a}); }
inline Ltl eventually(Ltl a) { return make_ltl(LtlOp::eventually, {a}); }
inline Ltl when(Ltl a, Ltl b) { return (!a) | b; }
inline Ltl same(Ltl a, Ltl b) { return make_ltl(LtlOp::iff, {a, b}); }
inline Ltl within(std::int64_t from, std::int64_t to, Ltl a) {
  return make_ltl(LtlOp::eventually_within, {a}, from, to);
}
inline Ltl throughout(std::int64_t from, std::int64_t to, Ltl a) {
  return make_ltl(LtlOp::always_within, {a}, from, to);
}

// Inputs a and b, and outputs x and y.
struct Signals {
  Ltl a = ltl_signal(0), b = ltl_signal(1), x = ltl_signal(2), y = ltl_signal(3);
};
Game game_of(const std::vector<Ltl>& assumptions, const std::vector<Ltl>& guarantees);

}  // namespace stator::game::testing
