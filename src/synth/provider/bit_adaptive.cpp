#include "synth/provider/bit_adaptive.h"

#include <map>

#include "synth/abstraction/cover.h"
#include "synth/abstraction/scaling.h"
#include "synth/provider/assumptions.h"
#include "synth/registers/port_bits.h"

namespace stator::provider {

using abstraction::compose;
using registers::weight_of;
using theory::Term;

namespace {

class BitSteering {
 public:
  BitSteering(registers::BitProblem& bits, const game::Solution& solution,
              const Preferences& preferences)
      : bits_(bits),
        problem_(bits.problem),
        solution_(solution),
        preferences_(preferences),
        meaning_(problem_, solution.signal_variables),
        legal_inputs_(meaning_.function(problem_.game.legal_inputs)),
        allowed_(solution.moves & meaning_.function(problem_.game.legal_moves)),
        latches_(solution.latches) {
    for (int i = 0; i < static_cast<int>(problem_.signals.size()); ++i) {
      if (problem_.game.signals[i].is_output) outputs_.push_back(meaning_.variable(i));
    }
    output_set_ = game::variable_set(outputs_);
  }

  Contribution run() {
    if (problem_.part.is_adaptive()) spare_assumptions();
    const bdd constraint = function_of(preferences_.constraint());
    bdd moves = sparing(allowed_, !constraint, output_set_);
    for (const theory::Goal& goal : preferences_.goals()) moves = minimize(moves, goal);

    bdd steps = legal_inputs_ & bdd_exist(moves, output_set_);
    const std::vector<bdd> functions = game::determinize(moves, outputs_, steps);
    for (std::size_t i = 0; i < outputs_.size(); ++i) driven_[outputs_[i]] = functions[i];
    for (game::Latch& latch : latches_) latch.next = compose(latch.next, driven_);
    steps &= !compose(violated_, driven_);
    if (const bdd unmet = steps & !compose(constraint, driven_); !game::is_false(unmet)) {
      report(unmet & game::reachable_states(latches_, steps));
    }
    return wire(legal_inputs_ & abstraction::states_within(latches_, steps, bddtrue));
  }

 private:
  bdd function_of(Term formula) {
    return meaning_.function(bits_.blaster.formula(scaler_.integer(formula)));
  }

  void spare_assumptions() {
    const game::SafetyMonitor monitor = watch_assumptions(problem_, meaning_);
    latches_.insert(latches_.end(), monitor.latches.begin(), monitor.latches.end());
    violated_ = monitor.violated;
    allowed_ = sparing(allowed_, violated_, output_set_);
  }

  // Prefers the sign of the cost set, and then each lower bit clear.
  bdd minimize(bdd moves, const theory::Goal& goal) {
    const bdd when = function_of(goal.when);
    const registers::Bits cost = bits_.blaster.word(scaler_(goal.cost).numerator);
    for (std::size_t i = cost.size(); i-- > 0;) {
      const bdd bit = meaning_.function(cost[i]);
      moves = sparing(moves, when & (i + 1 == cost.size() ? !bit : bit), output_set_);
    }
    return moves;
  }

  void report(const bdd& unmet) const {
    if (game::is_false(unmet)) return;
    const bdd step = bdd_exist(bdd_fullsatone(unmet), output_set_);
    theory::Assignment values;
    for (const auto& [variable, signals] : bits_.signals) {
      if (problem_.lowering->is_output(variable)) continue;
      for (std::size_t i = 0; i < signals.size(); ++i) {
        const bdd bit = compose(bdd_ithvar(meaning_.variable(signals[i])), driven_);
        values[variable] += game::is_false(step & bit) ? 0 : weight_of(variable, i, signals.size());
      }
    }
    throw preferences_.unmet(meaning_.term(bdd_restrict(allowed_, step)), values, 0);
  }

  Contribution wire(const bdd& care) const {
    Wiring wiring(problem_, meaning_);
    for (const auto& [variable, signals] : bits_.signals) {
      if (!problem_.lowering->is_output(variable)) continue;
      theory::Terms parts;
      for (std::size_t i = 0; i < signals.size(); ++i) {
        const bdd& function = driven_.at(meaning_.variable(signals[i]));
        if (variable.sort() == theory::Sort::boolean) {
          wiring.drive(variable, function);
          continue;
        }
        const Term bit = wiring.add_wire(problem_.game.signals[signals[i]].name, function);
        parts.push_back(
            ite(bit, theory::number(weight_of(variable, i, signals.size())), theory::number(0)));
      }
      if (parts.empty()) continue;
      wiring.select({variable},
                    {{bddtrue, {sum(parts)}, equal(variable, sum(parts)), theory::truth(true)}},
                    {});
    }
    if (problem_.game.finite) wiring.finish_when(compose(solution_.finished, driven_));
    return wiring.finish(latches_, care);
  }

  registers::BitProblem& bits_;
  const abstraction::Problem& problem_;
  const game::Solution& solution_;
  const Preferences& preferences_;
  abstraction::Meaning meaning_;
  abstraction::Scaler scaler_;
  bdd legal_inputs_, allowed_;
  bdd violated_ = bddfalse;
  game::Latches latches_;
  std::vector<int> outputs_;
  bdd output_set_;
  std::map<int, bdd> driven_;
};

}  // namespace

Contribution steer_bits(registers::BitProblem& bits, const game::Solution& solution,
                        const Preferences& preferences) {
  return BitSteering(bits, solution, preferences).run();
}

}  // namespace stator::provider
