// The whole way for a Boolean game: reduce it, split it, solve each part, and join the circuits.
#include "support/diagnostic.h"
#include "synth/game/controller.h"
#include "synth/game/external.h"
#include "synth/game/game.h"
#include "synth/game/portfolio.h"
#include "synth/game/reduce.h"

namespace stator::game {
namespace {

// A controller, which is empty if only the verdict is wanted, or nothing if there is none.
using Answer = std::optional<Aig>;

Answer answer_part(const Game& game, bool verdict_only) {
  if (const std::optional<Game> harder = without_long_bounds(game, Bias::harder)) {
    // The `finished` output of a harder game would rise too late.
    if (verdict_only || !game.finite) {
      if (Answer answer = solve_by_portfolio(*harder, verdict_only)) return answer;
    }
    const std::optional<Game> easier = without_long_bounds(game, Bias::easier);
    if (easier && !solve_by_portfolio(*easier, true)) return std::nullopt;
  }
  return solve_by_portfolio(game, verdict_only);
}

Answer answer_in_parts(const Game& game, bool verdict_only) {
  const std::vector<Part> parts = split(game);
  std::vector<Aig> circuits;
  for (const Part& part : parts) {
    const Answer answer =
        answer_part(restricted(game, part.assumptions, part.guarantees), verdict_only);
    if (answer) {
      circuits.push_back(*answer);
      continue;
    }
    // The other assumptions may yet save it: they can be unsatisfiable, or at the outputs' mercy.
    if (part.has_all_assumptions) return std::nullopt;
    if (parts.size() > 1 &&
        !answer_part(restricted(game, game.assumptions, part.guarantees), true)) {
      return std::nullopt;
    }
    return answer_part(restricted(game, game.assumptions, game.guarantees), verdict_only);
  }
  return merge(circuits);
}

Answer answer_built_in(Game game, bool verdict_only) {
  Aig constants;
  for (const auto& [name, value] : fix_monotone_signals(game, !verdict_only)) {
    constants.outputs.push_back({name, value ? 1U : 0U});
  }
  const Answer answer = answer_in_parts(game, verdict_only);
  return answer ? Answer(merge({constants, *answer})) : std::nullopt;
}

}  // namespace

Synthesis synthesize(const Game& game, const SynthesisOptions& options) {
  ensure(game.legal_inputs == Ltl() && game.legal_moves == Ltl(), "synthesize takes no rules");
  const Answer answer = options.engine == Engine::built_in
                            ? answer_built_in(game, options.verdict_only)
                            : external_controller(game, options.engine);
  if (!answer || options.verdict_only) return {answer.has_value(), {}};
  std::vector<std::string> outputs = signal_names(game, true);
  if (game.finite) outputs.emplace_back(finished_output);
  const Aig ports{signal_names(game, false)};
  return {true, optimize(with_outputs(merge({ports, *answer}), outputs))};
}

}  // namespace stator::game
