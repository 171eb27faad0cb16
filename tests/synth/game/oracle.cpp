#include "synth/game/oracle.h"

#include <algorithm>
#include <cstdlib>
#include <map>

namespace stator::game::testing {
namespace {

using Truth = std::vector<bool>;  // by position

// Each past operator can take one more turn of the loop to settle.
Trace unrolled(Ltl formula, const Trace& trace) {
  Trace longer = trace;
  for (const Ltl part : subformulas({formula})) {
    if (part.op() < LtlOp::yesterday) continue;
    longer.loop = longer.letters.size();
    longer.letters.insert(longer.letters.end(), trace.letters.begin() + trace.loop,
                          trace.letters.end());
  }
  return longer;
}

// Solves t = stop or (go and X t), with `beyond` as the value past the end or for ever.
Truth until_truth(const Truth& go, const Truth& stop, bool beyond, const Trace& trace) {
  Truth truth(go.size() + 1, beyond);
  for (int round = 0; round < 2; ++round) {
    for (std::size_t i = go.size(); i-- > 0;)
      truth[i] = stop[i] || (go[i] && truth[trace.after(i)]);
  }
  truth.pop_back();
  return truth;
}

bool in_window(const Truth& truth, bool wanted, Ltl window, std::size_t at, const Trace& trace) {
  for (std::int64_t step = 0; step <= window.to() && at < truth.size(); ++step) {
    if (step >= window.from() && truth[at] == wanted) return true;
    at = trace.after(at);
  }
  return false;
}

bool truth_at(Ltl formula, const std::vector<Truth>& args, const Truth& own, const Trace& trace) {
  const std::size_t i = own.size();
  const std::size_t following = trace.after(i);
  const auto here = [&](const Truth& arg) { return arg[i]; };
  switch (formula.op()) {
    case LtlOp::signal: return trace.letters[i][formula.signal()];
    case LtlOp::not_: return !args[0][i];
    case LtlOp::and_: return std::all_of(args.begin(), args.end(), here);
    case LtlOp::or_: return std::any_of(args.begin(), args.end(), here);
    case LtlOp::iff: return args[0][i] == args[1][i];
    case LtlOp::next: return following < args[0].size() && args[0][following];
    case LtlOp::weak_next: return following == args[0].size() || args[0][following];
    case LtlOp::eventually_within: return in_window(args[0], true, formula, i, trace);
    case LtlOp::always_within: return !in_window(args[0], false, formula, i, trace);
    case LtlOp::yesterday: return i > 0 && args[0][i - 1];
    case LtlOp::once: return args[0][i] || (i > 0 && own[i - 1]);
    case LtlOp::historically: return args[0][i] && (i == 0 || own[i - 1]);
    case LtlOp::since: return args[1][i] || (args[0][i] && i > 0 && own[i - 1]);
    default: return formula.op() == LtlOp::true_;
  }
}

Truth truth_of(Ltl formula, std::vector<Truth> args, const Trace& trace) {
  const std::size_t length = trace.letters.size();
  Truth truth;
  switch (formula.op()) {
    case LtlOp::eventually: return until_truth(Truth(length, true), args[0], false, trace);
    case LtlOp::always: return until_truth(args[0], Truth(length, false), true, trace);
    case LtlOp::until: return until_truth(args[0], args[1], false, trace);
    case LtlOp::weak_until: return until_truth(args[0], args[1], true, trace);
    case LtlOp::release:
      for (Truth& arg : args) arg.flip();
      truth = until_truth(args[0], args[1], false, trace);
      truth.flip();
      return truth;
    default:
      while (truth.size() < length) truth.push_back(truth_at(formula, args, truth, trace));
      return truth;
  }
}

}  // namespace

bool holds(Ltl formula, const Trace& trace) {
  const Trace longer = unrolled(formula, trace);
  std::map<Ltl, Truth> truths;
  for (const Ltl part : subformulas({formula})) {
    std::vector<Truth> args;
    for (const Ltl arg : part.args()) args.push_back(truths.at(arg));
    truths[part] = truth_of(part, args, longer);
  }
  return truths.at(formula)[0];
}

bool satisfies(const Game& game, const Trace& trace) {
  const Ltl formula =
      when(make_ltl(LtlOp::and_, game.assumptions), make_ltl(LtlOp::and_, game.guarantees));
  if (!game.finite) return holds(formula, trace);
  Trace prefix;
  for (std::size_t at = 0; prefix.letters.size() < 2 * trace.letters.size(); at = trace.after(at)) {
    prefix.letters.push_back(trace.letters[at]);
    prefix.loop = prefix.letters.size();
    if (holds(formula, prefix)) return true;
  }
  return false;
}

Trace play(const Trace& script, std::vector<bool> state,
           const std::function<void(Letter&, std::vector<bool>&)>& step) {
  Trace trace;
  std::map<std::pair<std::size_t, std::vector<bool>>, std::size_t> seen;
  for (std::size_t at = 0;; at = script.after(at)) {
    const auto [entry, is_new] = seen.emplace(std::pair(at, state), trace.letters.size());
    trace.loop = entry->second;
    if (!is_new) return trace;
    step(trace.letters.emplace_back(script.letters[at]), state);
  }
}

std::vector<bool> run_step(const Aig& aig, const std::vector<bool>& inputs,
                           std::vector<bool>& latches) {
  std::vector<bool> nodes{false};
  nodes.insert(nodes.end(), inputs.begin(), inputs.end());
  nodes.insert(nodes.end(), latches.begin(), latches.end());
  const auto value = [&](Aig::Literal literal) {
    return nodes.at(literal / 2) != (literal % 2 == 1);
  };
  for (const Aig::Gate& gate : aig.gates) nodes.push_back(value(gate.left) && value(gate.right));
  for (std::size_t i = 0; i < latches.size(); ++i) latches[i] = value(aig.latches[i].next);
  std::vector<bool> outputs;
  for (const Aig::Output& output : aig.outputs) outputs.push_back(value(output.value));
  return outputs;
}

Trace run_controller(const Aig& controller, const Game& game, const Trace& script) {
  const auto step = [&](Letter& letter, std::vector<bool>& latches) {
    std::vector<bool> inputs;
    for (std::size_t i = 0; i < game.signals.size(); ++i) {
      if (!game.signals[i].is_output) inputs.push_back(letter[i]);
    }
    const std::vector<bool> outputs = run_step(controller, inputs, latches);
    auto output = outputs.begin();
    for (std::size_t i = 0; i < game.signals.size(); ++i) {
      if (game.signals[i].is_output) letter[i] = *output++;
    }
    letter.insert(letter.end(), output, outputs.end());
  };
  return play(script, std::vector<bool>(controller.latches.size()), step);
}

bool evaluate(bdd function, const Letter& variables) {
  while (function != bddtrue && function != bddfalse) {
    function = variables.at(bdd_var(function)) ? bdd_high(function) : bdd_low(function);
  }
  return function == bddtrue;
}

Letter valuation(const std::vector<int>& signal_variables, const Letter& letter,
                 const Latches& latches, const std::vector<bool>& state) {
  Letter variables(bdd_varnum());
  for (std::size_t i = 0; i < letter.size(); ++i) variables[signal_variables[i]] = letter[i];
  for (std::size_t i = 0; i < latches.size(); ++i) variables[latches[i].variable] = state[i];
  return variables;
}

std::vector<bool> next_state(const Latches& latches, const Letter& variables) {
  std::vector<bool> state;
  for (const Latch& latch : latches) state.push_back(evaluate(latch.next, variables));
  return state;
}

Ltl Random::formula(int signals, int depth) {
  if (depth == 0 || below(8) == 0) {
    const Ltl signal = ltl_signal(below(signals));
    return below(2) == 0 ? signal : !signal;
  }
  constexpr int first = static_cast<int>(LtlOp::not_);
  constexpr int count = static_cast<int>(LtlOp::since) - first + 1;
  const std::vector<LtlOp> common{LtlOp::and_, LtlOp::or_, LtlOp::always, LtlOp::eventually};
  const LtlOp op = below(3) == 0 ? common[below(4)] : static_cast<LtlOp>(first + below(count));
  std::vector<Ltl> args{formula(signals, depth - 1)};
  if (op == LtlOp::and_ || op == LtlOp::or_ || op == LtlOp::iff || op == LtlOp::until ||
      op == LtlOp::weak_until || op == LtlOp::release || op == LtlOp::since) {
    args.push_back(formula(signals, depth - 1));
  }
  const int from = below(4) / 2;
  return make_ltl(op, args, from, from + below(4));
}

Ltl Random::condition(const std::vector<int>& signals, int depth) {
  if (depth == 0) return ltl_signal(signals[below(static_cast<int>(signals.size()))]);
  const Ltl left = condition(signals, depth - 1);
  const Ltl right = condition(signals, depth - 1);
  return below(2) == 0 ? when(left, right) : left | right;
}

Trace Random::lasso(int signals) {
  Trace trace;
  trace.loop = below(6);
  trace.letters.resize(trace.loop + 1 + below(5), Letter(signals));
  for (int signal = 0; signal < signals; ++signal) {
    const int density = 1 + 3 * below(3);
    for (Letter& letter : trace.letters) letter[signal] = below(8) < density;
  }
  return trace;
}

Game Random::game() {
  const auto requirement = [&] {
    const Ltl body = formula(4, 2);
    switch (below(5)) {
      case 0: return always(eventually(body));
      case 1: return always(when(formula(2, 0), body));
      case 2: return same(formula(4, 2), body);
      default: return formula(4, 3);
    }
  };
  Game game = game_of({}, {});
  for (int count = below(3); count > 0; --count) game.assumptions.push_back(requirement());
  for (int count = 1 + below(3); count > 0; --count) game.guarantees.push_back(requirement());
  game.finite = below(4) == 0;
  game.moore = below(4) == 0;
  return game;
}

std::string describe(const Game& game) {
  std::vector<std::string> names;
  for (const Signal& signal : game.signals) names.push_back(signal.name);
  std::string text = std::string(game.finite ? "finite " : "") + (game.moore ? "Moore" : "Mealy");
  for (const Ltl formula : game.assumptions) text += "\nassume " + to_text(formula, names);
  for (const Ltl formula : game.guarantees) text += "\nguarantee " + to_text(formula, names);
  return text;
}

int cases(int usual) {
  const char* const effort = std::getenv("STATOR_EFFORT");
  return effort == nullptr ? usual : usual * std::stoi(effort);
}

Game game_of(const std::vector<Ltl>& assumptions, const std::vector<Ltl>& guarantees) {
  return {{{"a", false}, {"b", false}, {"x", true}, {"y", true}}, assumptions, guarantees};
}

}  // namespace stator::game::testing
