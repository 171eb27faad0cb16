// The Boolean abstraction of a whole specification, for other tools to read.
#include <fmt/core.h>

#include <set>

#include "support/limits.h"
#include "synth/abstraction/abstraction.h"
#include "synth/driver/plan.h"
#include "synth/driver/synthesize.h"

namespace stator::synthesis {

namespace {

// Names the signals that are not variables, and returns a line about each.
std::string name_signals(game::Game& game, const abstraction::Problem& problem) {
  std::set<std::string> taken;
  for (const game::Signal& signal : game.signals) taken.insert(signal.name);
  std::map<std::string, int> counts;
  std::string legend;
  for (std::size_t i = 0; i < game.signals.size(); ++i) {
    game::Signal& signal = game.signals[i];
    if (!signal.name.starts_with('$')) continue;
    const bool is_formula = i < problem.signals.size();
    const std::string stem = !is_formula ? "reaction" : (signal.is_output ? "s" : "e");
    do {
      signal.name = stem + std::to_string(counts[stem]++);
    } while (taken.contains(signal.name));
    legend += fmt::format("// {}: {}\n", signal.name,
                          is_formula ? to_text(problem.signals[i])
                                     : "a bit of the number of the environment's reaction");
  }
  return legend;
}

}  // namespace

std::string abstract(const spec::Spec& spec) {
  const Stage stage("abstraction");
  abstraction::Lowering lowering(spec);
  const abstraction::Clauses clauses(lowering);
  const abstraction::Problem problem =
      make_problem(lowering, clauses, Plan(lowering, clauses).whole());
  abstraction::Abstraction abstraction(problem);
  const bool is_complete = problem.memory.empty() && abstraction.learn_all_reactions();
  if (!is_complete && !abstraction.solve({}) && !problem.memory.empty()) {
    throw Error(Status::unknown,
                "the verdict depends on previous values, which the Boolean abstraction leaves free",
                {}, "'stator check' decides it without that abstraction");
  }
  game::Game game = abstraction.reactions().game();
  const std::string legend = name_signals(game, problem);
  return legend + to_tlsf(game, spec.name,
                          is_complete ? "Boolean abstraction, with every minimal reaction"
                                      : "Boolean abstraction, with the reactions that decide it");
}

}  // namespace stator::synthesis
