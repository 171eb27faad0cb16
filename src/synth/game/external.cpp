// The tools are given a Mealy game over infinite traces and future operators, with plain names.
// Finite traces are encoded after De Giacomo and Vardi (IJCAI 2013), and a Moore game is a Mealy
// game whose inputs come a step late.
#include "synth/game/external.h"

#include <fmt/core.h>

#include <utility>

#include "support/diagnostic.h"
#include "support/files.h"
#include "support/process.h"
#include "support/text.h"
#include "synth/game/controller.h"
#include "synth/game/export.h"
#include "synth/game/model_check.h"
#include "synth/game/reduce.h"

namespace stator::game {
namespace {

const char* tool_name(Engine engine) { return engine == Engine::ltlsynt ? "ltlsynt" : "strix"; }

[[noreturn]] void reject_answer(Engine engine, const std::string& fault) {
  throw Error(Status::failure, fmt::format("{} {}", tool_name(engine), fault), {},
              "leave out --solver to use the built-in engine");
}

// A further output stays true for as long as the finite trace lasts.
Game over_infinite_traces(Game game) {
  const Ltl alive = ltl_signal(static_cast<int>(game.signals.size()));
  game.signals.push_back({"$alive", true});
  const LtlRule rule = [&](Ltl formula, std::vector<Ltl> args) {
    switch (formula.op()) {
      case LtlOp::next:
      case LtlOp::eventually:
      case LtlOp::eventually_within:
      case LtlOp::until: args.back() = args.back() & alive; break;
      case LtlOp::weak_next:
      case LtlOp::always:
      case LtlOp::always_within:
      case LtlOp::release: args.back() = args.back() | !alive; break;
      case LtlOp::weak_until: args[0] = args[0] | !alive; break;
      default: break;
    }
    if (formula.op() == LtlOp::weak_until) args[1] = args[1] & alive;
    return with_args(formula, args);
  };
  const Ltl ends = make_ltl(LtlOp::until, {alive, make_ltl(LtlOp::always, {!alive})});
  game.guarantees = {rewrite({formula_of(game)}, rule)[0], alive, ends};
  game.assumptions.clear();
  game.finite = false;
  return game;
}

// The environment's game: it controls the inputs, and wants the formula false.
Game dual_game(Game game) {
  for (Signal& signal : game.signals) signal.is_output = !signal.is_output;
  game.guarantees = {!formula_of(game)};
  game.assumptions.clear();
  game.moore = !game.moore;
  return game;
}

// What the tool prints, for signals named s0, s1 and so on.
std::string ask_tool(const Game& game, Engine engine, bool cautious) {
  std::map<Ltl, std::string> names;
  std::vector<std::string> inputs;
  std::vector<std::string> outputs;
  for (std::size_t i = 0; i < game.signals.size(); ++i) {
    const std::string& name = names[ltl_signal(static_cast<int>(i))] = fmt::format("s{}", i);
    (game.signals[i].is_output ? outputs : inputs).push_back(name);
  }
  const Ltl formula = substitute({formula_of(game)}, [&](int index) {
    const bool late = game.moore && !game.signals[index].is_output;
    return late ? make_ltl(LtlOp::next, {ltl_signal(index)}) : ltl_signal(index);
  })[0];
  const ScratchFolder folder;
  write_file(folder.path() / "game.ltl", exported_text(formula, names, Dialect::unrolled) + "\n");
  ProcessSpec call{{tool_name(engine), "-F", "game.ltl", "--ins=" + joined(inputs, ","),
                    "--outs=" + joined(outputs, ","), "--aiger"},
                   folder.path(),
                   "",
                   engine == Engine::ltlsynt ? "spot" : "strix"};
  if (cautious) call.arguments.emplace_back("--global-equivalence=no");
  const ProcessResult result = run_process(call);
  if (!result.output.starts_with("REALIZABLE\n") && !result.output.starts_with("UNREALIZABLE")) {
    reject_answer(engine, fmt::format("failed with status {}: {}", result.status,
                                      result.errors.substr(0, result.errors.find('\n'))));
  }
  return result.output;
}

// Gives the ports of the tool's circuit their names, and delays the inputs of a Moore game.
Aig adopt_circuit(Aig circuit, const Game& game, Engine engine) {
  Aig feed;
  std::map<std::string, std::string> output_names;
  for (std::size_t i = 0; i < game.signals.size(); ++i) {
    if (game.signals[i].is_output) output_names[fmt::format("s{}", i)] = game.signals[i].name;
    if (game.signals[i].is_output) continue;
    feed.outputs.push_back({fmt::format("$s{}", i), Aig::input_literal(feed.inputs.size())});
    feed.inputs.push_back(game.signals[i].name);
  }
  for (std::size_t i = 0; game.moore && i < feed.outputs.size(); ++i) {
    feed.latches.push_back({"", std::exchange(feed.outputs[i].value, feed.latch_literal(i))});
  }
  for (std::string& name : circuit.inputs) name.insert(0, "$");
  for (Aig::Latch& latch : circuit.latches) latch.name.clear();
  for (Aig::Output& output : circuit.outputs) {
    if (!output_names.contains(output.name))
      reject_answer(engine, "gave a circuit with other ports");
    output.name = output_names.at(output.name);
  }
  return with_outputs(chain({feed, circuit}), signal_names(game, true));
}

std::optional<Aig> unchecked_controller(const Game& game, Engine engine, bool cautious) {
  const std::string answer = ask_tool(game, engine, cautious);
  if (answer.starts_with("UNREALIZABLE")) return std::nullopt;
  Aig circuit;
  try {
    circuit = parse_aiger(answer.substr(answer.find('\n') + 1));
  } catch (const Error& error) {
    reject_answer(engine, "gave " + error.message());
  }
  return adopt_circuit(circuit, game, engine);
}

// A controller for `judged`, from the tool's answer for `asked`, which may have further outputs.
std::optional<Aig> checked_controller(const Game& asked, const Game& judged, Engine engine) {
  // ltlsynt 2.12 goes wrong at times where it merges equivalent signals, so it gets a second try.
  for (const bool cautious : {false, true}) {
    if (cautious && engine != Engine::ltlsynt) break;
    const std::optional<Aig> found = unchecked_controller(asked, engine, cautious);
    if (!found) return std::nullopt;
    Aig circuit = sweep(with_outputs(*found, signal_names(judged, true)));
    if (controls(circuit, judged)) return circuit;
    log_detail(fmt::format("a circuit from {} fails model checking", tool_name(engine)));
  }
  reject_answer(engine, "gave a circuit that fails model checking");
}

// A circuit that reads all signals, and says when the trace so far is a model.
Aig finish_detector(const Game& game) {
  const BddSession session;
  const Arena arena = build_arena(game);
  Machine machine{{}, arena.latches, {{finished_output, arena.finished}}};
  for (std::size_t i = 0; i < game.signals.size(); ++i) {
    machine.inputs.push_back({game.signals[i].name, arena.signal_variables[i]});
  }
  return to_aig(machine);
}

}  // namespace

std::optional<Aig> external_controller(const Game& game, Engine engine) {
  Game plain = plain_game(game);
  for (std::size_t i = game.signals.size(); i < plain.signals.size(); ++i) {
    plain.signals[i].name.insert(0, "$");
  }
  if (game.finite) plain = over_infinite_traces(plain);

  if (const std::optional<Aig> circuit = checked_controller(plain, game, engine)) {
    return game.finite ? chain({*circuit, finish_detector(game)}) : *circuit;
  }
  const Game dual = dual_game(plain);
  if (!checked_controller(dual, dual, engine)) {
    reject_answer(engine, "said UNREALIZABLE, but gave no winning strategy for the environment");
  }
  return std::nullopt;
}

}  // namespace stator::game
