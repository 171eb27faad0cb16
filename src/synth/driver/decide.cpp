#include "synth/driver/decide.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace stator::synthesis {

using abstraction::Part;

namespace {

class Decider {
 public:
  Decider(abstraction::Lowering& lowering, const abstraction::Clauses& clauses, Wanted wanted,
          game::Engine engine)
      : lowering_(lowering),
        clauses_(clauses),
        plan_(lowering, clauses),
        wanted_(wanted),
        engine_(engine) {}

  Decision run() {
    const std::size_t count = plan_.parts().size();
    log_detail(fmt::format("{} independent part{}", count, count == 1 ? "" : "s"));
    for (std::size_t part = 0; part < count; ++part) {
      const bool steers = wanted_ == Wanted::controller && plan_.parts()[part].is_adaptive();
      if (steers && plan_.is_entangled(part)) return in_one_piece();
    }
    Decision decision{.realizable = true};
    std::optional<Error> undecided;
    std::optional<Error> failure;
    for (const std::size_t part : easiest_first()) {
      Answer answer;
      try {
        answer = solve_part(part);
      } catch (const Error& error) {
        if (error.status() != Status::unknown) throw;
        if (!undecided) undecided = error;
        continue;
      }
      if (!answer.realizable) return after_loss(part, answer);
      if (!failure) failure = answer.failure;
      decision.contributions.push_back(std::move(answer.contribution));
    }
    if (undecided) throw Error(*undecided);
    if (failure) throw Error(*failure);
    return decision;
  }

 private:
  // A part over previous values may run for long, while another is plainly unrealizable.
  std::vector<std::size_t> easiest_first() const {
    std::vector<std::size_t> order(plan_.parts().size());
    std::iota(order.begin(), order.end(), 0);
    const auto has_memory = [&](std::size_t guarantee) {
      const theory::Terms& read = clauses_.guarantees()[guarantee].variables;
      return std::any_of(read.begin(), read.end(),
                         [&](theory::Term variable) { return lowering_.find_memory(variable); });
    };
    std::stable_partition(order.begin(), order.end(), [&](std::size_t part) {
      const std::vector<std::size_t>& guarantees = plan_.parts()[part].guarantees;
      return std::none_of(guarantees.begin(), guarantees.end(), has_memory);
    });
    return order;
  }

  Answer solve(const Part& part, bool wins_by_assumptions_alone = false) {
    abstraction::Problem problem = make_problem(lowering_, clauses_, part);
    if (wins_by_assumptions_alone) problem.game.guarantees = {game::ltl_constant(false)};
    const bool needs_no_controller = wins_by_assumptions_alone && wanted_ == Wanted::controller;
    return solve_problem(problem, lowering_, needs_no_controller ? Wanted::verdict : wanted_,
                         engine_);
  }

  Answer solve_part(std::size_t part) {
    Answer answer;
    for (const Part& attempt : plan_.attempts(part)) {
      answer = solve(attempt);
      if (answer.realizable) break;
    }
    return answer;
  }

  // The environment beats one part. It beats the whole if it can keep the other assumptions too.
  Decision after_loss(std::size_t part, const Answer& loss) {
    if (plan_.is_entangled(part)) return in_one_piece();
    Decision decision{.adversaries = {loss.adversary}};
    for (const Part& others : plan_.other_assumptions(plan_.attempts(part).back())) {
      const Answer answer = solve(others, true);
      if (answer.realizable) return in_one_piece();
      decision.adversaries.push_back(answer.adversary);
    }
    return decision;
  }

  Decision in_one_piece() {
    log_detail("the assumptions tie the parts together");
    const Answer answer = solve(plan_.whole());
    if (answer.failure) throw Error(*answer.failure);
    return {answer.realizable, {answer.contribution}, {answer.adversary}};
  }

  abstraction::Lowering& lowering_;
  const abstraction::Clauses& clauses_;
  Plan plan_;
  Wanted wanted_;
  game::Engine engine_;
};

}  // namespace

Decision decide(abstraction::Lowering& lowering, const abstraction::Clauses& clauses, Wanted wanted,
                game::Engine engine) {
  return Decider(lowering, clauses, wanted, engine).run();
}

}  // namespace stator::synthesis
