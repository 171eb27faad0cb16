#include "synth/provider/adaptive.h"

#include <algorithm>
#include <map>

#include "logic/theory/projection.h"
#include "support/limits.h"
#include "synth/abstraction/cover.h"
#include "synth/abstraction/partition.h"
#include "synth/provider/assumptions.h"
#include "synth/provider/deferred_checks.h"
#include "synth/provider/shapes.h"

namespace stator::provider {

using abstraction::compose;
using abstraction::Policy;
using theory::Term;
using theory::Terms;

namespace {

// Fewer sets of one shape are cheaper solved one by one.
constexpr std::size_t min_alike = 4;

struct MoveSet {
  bdd selected;
  Term allowed;
  Term care;  // over inputs; holds whenever it is selected
};

class Steering {
 public:
  Steering(const abstraction::Problem& problem, abstraction::Lowering& lowering, Policy policy)
      : problem_(problem),
        lowering_(lowering),
        policy_(std::move(policy)),
        meaning_(policy_.meaning),
        preferences_(problem.part, lowering),
        monitor_(watch_assumptions(problem, meaning_)),
        wiring_(problem, meaning_) {}

  Contribution run() {
    claim_outputs();
    leave_out_faults();
    find_cases();
    wiring_.select(outputs_, cases_, preferences_.goals());
    drive_boolean_outputs();
    if (problem_.game.finite) wiring_.finish_when(compose(policy_.finished, driven_));
    for (game::Latch& latch : latches_) latch.next = compose(latch.next, driven_);
    settle_doubts();

    bdd care = steps_ & compose(policy_.moves, driven_);
    if (!reads_monitor_) {
      latches_.resize(policy_.latches.size());
      care = bdd_exist(care, game::variable_set(variables_of(monitor_.latches)));
    }
    Contribution result = wiring_.finish(latches_, care);
    result.answers_every_step = true;
    return result;
  }

 private:
  // The provider chooses the outputs of the atoms, and any output that a preference reads.
  void claim_outputs() {
    outputs_ = preferences_.variables();
    std::erase_if(policy_.boolean_outputs, [&](int variable) {
      if (!std::binary_search(outputs_.begin(), outputs_.end(), meaning_.formula(variable))) {
        return false;
      }
      policy_.atoms.push_back(variable);
      return true;
    });
    for (const int atom : policy_.atoms) {
      for (const Term read : variables_of(meaning_.formula(atom))) outputs_.push_back(read);
    }
    std::erase_if(outputs_, [&](Term read) { return !lowering_.is_output(read); });
    outputs_ = abstraction::distinct(outputs_);
    std::sort(outputs_.begin(), outputs_.end(),
              [&](Term a, Term b) { return lowering_.index_of(a) < lowering_.index_of(b); });
    inputs_ = game::variable_set(policy_.inputs);
    atoms_ = game::variable_set(policy_.atoms);
    booleans_ = game::variable_set(policy_.boolean_outputs);
  }

  // Once an assumption is broken, the outputs need only stay inside their types.
  void leave_out_faults() {
    latches_ = policy_.latches;
    latches_.insert(latches_.end(), monitor_.latches.begin(), monitor_.latches.end());
    const bdd inevitable = bdd_forall(monitor_.violated, atoms_ & booleans_);
    reads_monitor_ = inevitable.id() != monitor_.violated.id();
    steps_ = policy_.steps & !inevitable;
    const bdd moves = steps_ & policy_.moves & !monitor_.violated;
    steps_ &= abstraction::states_within(latches_, moves, bddtrue);
  }

  std::vector<MoveSet> find_move_sets() const {
    const bdd allowed = bdd_exist(policy_.moves, booleans_);
    const bdd harmless =
        reads_monitor_ ? bdd_exist(policy_.moves & !monitor_.violated, booleans_) : allowed;
    const bdd state = game::variable_set(variables_of(latches_));
    theory::Solver solver;
    std::vector<MoveSet> sets;
    for (bdd rest = steps_; !game::is_false(rest);) {
      const bdd one_state = bdd_exist(bdd_satoneset(rest, state, bddfalse), inputs_);
      const bdd inputs = bdd_restrict(rest, one_state);
      solver.push();
      const bool occurs = solver.check({meaning_.term(inputs)});
      const bdd point = occurs ? one_state & meaning_.point(policy_.inputs, solver) : bddfalse;
      solver.pop();
      if (!occurs) {
        rest &= !inputs;
        continue;
      }
      const bdd all = bdd_restrict(allowed, point);
      const bdd gentle = bdd_restrict(harmless, point);
      const bdd selected =
          bdd_forall(bdd_biimp(allowed, all) & bdd_biimp(harmless, gentle), atoms_);
      Term relation = meaning_.term(all);
      if (!game::is_false(gentle) && gentle.id() != all.id()) {
        const Term spares = meaning_.term(gentle);
        relation = ite(project(spares, outputs_), spares, relation);
      }
      sets.push_back({selected, relation, meaning_.term(bdd_exist(selected & rest, state))});
      rest &= !selected;
    }
    return sets;
  }

  void find_cases() {
    const std::vector<MoveSet> sets = find_move_sets();
    Terms relations;
    for (const MoveSet& set : sets) relations.push_back(set.allowed);
    for (const Shape& shape : find_shapes(relations)) {
      if (!outputs_.empty() && shape.members.size() >= min_alike && add_shape(shape, sets))
        continue;
      for (const std::size_t i : shape.members) {
        add_case(sets[i].selected, sets[i].allowed, sets[i].care);
      }
    }
  }

  // One case for all the members, with the parameters as words from the controller.
  bool add_shape(const Shape& shape, const std::vector<MoveSet>& sets) {
    const Term relation = theory::conjunction({shape.formula, preferences_.constraint()});
    const theory::Skolem skolem = theory::skolemize(
        {.relation = relation, .outputs = outputs_, .goals = preferences_.goals()});
    if (skolem.fault) return false;
    bdd selected = bddfalse;
    for (std::size_t i = 0; i < shape.members.size(); ++i) {
      const MoveSet& set = sets[shape.members[i]];
      selected |= set.selected;
      const Term solved = abstraction::instantiate(skolem.domain, shape.values[i]);
      const Term unsolved = theory::conjunction({set.care, negation(solved)});
      if (satisfiable(unsolved)) deferred_.push_back({set.selected, unsolved, set.allowed});
    }
    theory::Substitution words;
    for (const Term parameter : shape.parameters) {
      std::vector<bdd> bits(bits_for(0, floor_of(*parameter.range().hi)), bddfalse);
      for (std::size_t i = 0; i < shape.members.size(); ++i) {
        const Integer value = floor_of(shape.values[i].at(parameter));
        for (std::size_t bit = 0; bit < bits.size(); ++bit) {
          if (mpz_tstbit(value.get_mpz_t(), bit) != 0) bits[bit] |= sets[shape.members[i]].selected;
        }
      }
      words[parameter] = wiring_.add_word(outputs_[0].name() + "_limit", bits, selected);
    }
    Terms functions;
    for (const Term function : skolem.functions) functions.push_back(substitute(function, words));
    cases_.push_back(
        {selected, functions, substitute(relation, words), substitute(skolem.domain, words)});
    return true;
  }

  void add_case(const bdd& selected, Term allowed, Term care) {
    theory::SkolemProblem task{theory::conjunction({allowed, preferences_.constraint()}), outputs_,
                               care, preferences_.goals()};
    theory::Skolem skolem = skolemize(task);
    while (skolem.fault) {
      // The objective may be switched off in every step that really selects this set.
      const Term when = task.goals[skolem.fault->goal].when;
      if (when.is_true()) throw preferences_.no_optimum(*skolem.fault);
      deferred_.push_back(
          {selected, theory::conjunction({task.care, when}), allowed, skolem.fault});
      task.goals[skolem.fault->goal] = {theory::number(0)};
      skolem = skolemize(task);
    }
    const Term unsolved = theory::conjunction({care, negation(skolem.domain)});
    if (satisfiable(unsolved)) deferred_.push_back({selected, unsolved, allowed});

    for (Wiring::Case& known : cases_) {
      if (!agree(known.functions, skolem.functions, care)) {
        if (!agree(known.functions, skolem.functions, known.care)) continue;
        known.functions = skolem.functions;
      }
      known.selected |= selected;
      known.relation =
          theory::conjunction({implies(known.care, known.relation), implies(care, task.relation)});
      known.care = theory::disjunction({known.care, care});
      return;
    }
    cases_.push_back({selected, skolem.functions, task.relation, care});
  }

  static bool agree(const Terms& a, const Terms& b, Term care) {
    Terms same;
    for (std::size_t i = 0; i < a.size(); ++i) same.push_back(equal(a[i], b[i]));
    return valid(implies(care, conjunction(same)));
  }

  void drive_boolean_outputs() {
    const bdd moves =
        reads_monitor_ ? sparing(policy_.moves, monitor_.violated, booleans_) : policy_.moves;
    bdd care = steps_ & bdd_exist(moves, booleans_);
    if (!reads_monitor_) {
      care = bdd_exist(care, game::variable_set(variables_of(monitor_.latches)));
    }
    const std::vector<bdd> functions = game::determinize(moves, policy_.boolean_outputs, care);
    for (std::size_t i = 0; i < functions.size(); ++i) {
      driven_[policy_.boolean_outputs[i]] = functions[i];
      wiring_.drive(meaning_.formula(policy_.boolean_outputs[i]), functions[i]);
    }
  }

  // The controller as it will run, with every output replaced by what computes it.
  ClosedLoop close_loop(const Terms& targets) {
    ClosedLoop loop{meaning_.add_latches(latches_, "$state")};
    theory::Substitution outputs;
    const theory::Substitution wires = wiring_.wires();
    for (const auto& [output, function] : wiring_.so_far().functions) {
      outputs[output] = substitute(function, wires);
    }
    // A Boolean output may read the provider's outputs, so this takes two passes.
    const auto close = [&](Term term) { return substitute(substitute(term, outputs), outputs); };
    loop.goes_on = close(meaning_.term(steps_ & !monitor_.violated));
    Terms read = targets;
    read.push_back(loop.goes_on);
    for (const auto& [output, function] : outputs) read.push_back(function);
    for (const abstraction::Memory& latch : loop.state) read.push_back(latch.next);
    Terms variables;
    for (const Term term : read) {
      for (const Term variable : lowering_.dependencies(term)) variables.push_back(variable);
    }
    for (const Term variable : abstraction::distinct(variables)) {
      if (const auto* memory = lowering_.find_memory(variable)) loop.state.push_back(*memory);
    }
    for (abstraction::Memory& memory : loop.state) memory.next = close(memory.next);
    return loop;
  }

  void settle_doubts() {
    if (deferred_.empty()) return;
    Terms inputs;
    for (const DeferredCheck& check : deferred_) inputs.push_back(check.inputs);
    const ClosedLoop loop = close_loop(inputs);
    for (DeferredCheck& check : deferred_) check.selected &= steps_;
    settle(deferred_, loop, meaning_, preferences_, lowering_);
  }

  const abstraction::Problem& problem_;
  const abstraction::Lowering& lowering_;
  Policy policy_;
  abstraction::Meaning& meaning_;
  Preferences preferences_;
  game::SafetyMonitor monitor_;
  Wiring wiring_;

  Terms outputs_;  // of the provider
  bdd inputs_, atoms_, booleans_;
  game::Latches latches_;  // the policy's, then the monitor's
  bool reads_monitor_ = false;
  bdd steps_;
  std::vector<Wiring::Case> cases_;
  std::vector<DeferredCheck> deferred_;
  std::map<int, bdd> driven_;  // the Boolean outputs' functions
};

}  // namespace

Contribution steer(const abstraction::Problem& problem, abstraction::Lowering& lowering,
                   Policy policy) {
  const Stage stage("Skolem functions");
  return Steering(problem, lowering, std::move(policy)).run();
}

}  // namespace stator::provider
