#include "synth/driver/route.h"

#include <fmt/core.h>

#include "logic/theory/allowance.h"
#include "support/limits.h"
#include "synth/abstraction/abstraction.h"
#include "synth/provider/adaptive.h"
#include "synth/provider/assumptions.h"
#include "synth/provider/bit_adaptive.h"
#include "synth/provider/choose.h"
#include "synth/provider/external.h"
#include "synth/registers/word_game.h"

namespace stator::synthesis {

using abstraction::Problem;

namespace {

constexpr std::size_t max_control_states = 5000;
// Rounds of a word-level fixpoint before it is given up, or the game over bits takes over.
constexpr int unbounded_patience = 200, brief_patience = 96, long_patience = 1600;
// The game over bits takes over sooner where it is small, and where no circuit is wanted.
constexpr int tiny_bits = 24, few_bits = 80;
constexpr std::uint64_t work_for_verdict = 6'000, work_for_circuit = 24'000,
                        work_for_many = 400'000;

class Router {
 public:
  Router(const Problem& problem, abstraction::Lowering& lowering, Wanted wanted,
         game::Engine engine)
      : problem_(problem),
        lowering_(lowering),
        wanted_(wanted),
        engine_(engine),
        is_adaptive_(wanted == Wanted::controller && problem.part.is_adaptive()) {}

  Answer run() {
    if (problem_.is_boolean() && !is_adaptive_ && wanted_ != Wanted::adversary) return boolean();
    if (problem_.memory.empty()) return abstracted();
    // Free previous values may cost moves, and objectives range over all of them.
    if (!is_adaptive_) {
      try {
        if (Answer answer = abstracted(); answer.realizable && !answer.failure) return answer;
      } catch (const Error& error) {
        if (error.status() != Status::unknown) throw;
      }
    }
    return across_time();
  }

 private:
  template <typename Build>
  Answer yes(const Build& build) const {
    Answer answer{.realizable = true};
    try {
      if (wanted_ == Wanted::controller) answer.contribution = build();
    } catch (const Error& error) {
      answer.failure = error;
    }
    return answer;
  }

  Answer boolean() const {
    const Stage stage("solving the game");
    const game::Synthesis result = synthesize(problem_.game, {wanted_ == Wanted::verdict, engine_});
    if (!result.realizable) return {};
    return yes([&] { return provider::boolean_contribution(problem_, result.controller); });
  }

  Answer abstracted() const {
    const Stage stage("abstraction");
    std::optional<abstraction::Abstraction> abstraction(problem_);
    const bool steers =
        is_adaptive_ || (wanted_ == Wanted::controller &&
                         provider::can_break_assumptions(problem_, abstraction->structure().atoms));
    const bool counters = wanted_ == Wanted::adversary && problem_.memory.empty();
    if (!abstraction->solve({.every_move = steers, .counter_strategy = counters})) {
      return counters ? Answer{.adversary = abstraction->adversary()} : Answer{};
    }
    return yes([&] {
      if (steers) return steer(abstraction->policy());
      if (engine_ == game::Engine::built_in) return provider::choose(*abstraction);
      const provider::ChoiceGame choices(*abstraction);
      abstraction.reset();
      return choices.solve(engine_);
    });
  }

  provider::Contribution steer(const abstraction::Policy& policy) const {
    if (engine_ != game::Engine::built_in) {
      note("the built-in engine solves this part: --solver gives one move, and it needs them all");
    }
    return provider::steer(problem_, lowering_, policy);
  }

  // Words first, since they give arithmetic and bits give tables.
  Answer across_time() const {
    const Stage stage("solving the game over previous values");
    const theory::Terms preferred = is_adaptive_ ? preferences().variables() : theory::Terms{};
    const std::optional<int> bits = registers::count_bits(problem_, preferred);
    if (!bits) return word_level(unbounded_patience, work_for_many);
    if (*bits <= tiny_bits) {
      Answer answer = bit_level({}, wanted_ == Wanted::adversary ? wanted_ : Wanted::verdict);
      if (!answer.realizable || wanted_ != Wanted::controller) return answer;
    }
    std::string cause;
    try {
      if (*bits > few_bits) return word_level(long_patience, work_for_many);
      Answer answer = word_level(
          brief_patience, wanted_ == Wanted::controller ? work_for_circuit : work_for_verdict);
      ensure(answer.realizable || *bits > tiny_bits, "the games over bits and words disagree");
      return answer;
    } catch (const Error& error) {
      if (error.status() != Status::unknown) throw;
      log_detail(fmt::format("{}; going on with a game over {} bits", error.message(), *bits));
      cause = error.message();
    }
    Answer answer = bit_level(preferred, wanted_);
    if (answer.realizable && wanted_ == Wanted::controller) {
      warn(fmt::format(
               "some outputs are built as tables over {} bits instead of as arithmetic, since {}",
               *bits, cause),
           {},
           "the circuit is right but may be large; narrower types or simpler objectives make it "
           "smaller");
    }
    return answer;
  }

  Answer word_level(int patience, std::uint64_t work) const {
    registers::WordGame game(problem_, max_control_states, work);
    const std::optional<bool> realizable = game.solve(patience, work, is_adaptive_);
    if (!realizable) {
      std::string names;
      for (const auto& memory : problem_.memory)
        abstraction::add_label(names, memory.variable.name());
      throw Error(Status::unknown, fmt::format("the winning values of {} do not settle", names), {},
                  "give the variables bounded types, with which the question is always decided");
    }
    if (!*realizable) {
      return wanted_ == Wanted::adversary ? Answer{.adversary = game.adversary()} : Answer{};
    }
    Answer answer;
    const auto build = [&] { answer = yes([&] { return steer(game.policy()); }); };
    if (!theory::within_allowance(work, build)) {
      throw Error(Status::unknown, "it is realizable, but no short functions were found", {},
                  "give the variables bounded types, or simplify the objectives");
    }
    return answer;
  }

  Answer bit_level(const theory::Terms& preferred, Wanted wanted) const {
    registers::BitProblem bits = registers::blast(problem_, preferred);
    const game::BddSession session;
    const game::Solution solution = game::solve(bits.problem.game, wanted == Wanted::adversary);
    if (solution.realizable) {
      if (wanted != Wanted::controller) return {.realizable = true};
      return yes([&] { return provider::steer_bits(bits, solution, preferences()); });
    }
    if (wanted != Wanted::adversary) return {};
    abstraction::Meaning meaning(bits.problem, solution.signal_variables);
    Answer answer{.adversary = {meaning.add_latches(solution.latches, "$state")}};
    answer.adversary.moves = meaning.term(solution.moves);
    return answer;
  }

  provider::Preferences preferences() const { return {problem_.part, lowering_}; }

  const Problem& problem_;
  abstraction::Lowering& lowering_;
  Wanted wanted_;
  game::Engine engine_;
  bool is_adaptive_;
};

}  // namespace

Answer solve_problem(const Problem& problem, abstraction::Lowering& lowering, Wanted wanted,
                     game::Engine engine) {
  return Router(problem, lowering, wanted, engine).run();
}

}  // namespace stator::synthesis
