// Each clause gets a latch, or a counter if it is a timer. The automaton of a recurrence formula is
// weak: a run fails only by staying among clauses that have no `unless`. A single such clause is
// one goal, to be left infinitely often; a cycle of several takes the breakpoint construction of
// Miyano and Hayashi (1984).
#include "synth/game/tracker.h"

#include <algorithm>

#include "logic/bdd/diagrams.h"

namespace stator::game {
namespace {

using Component = std::vector<std::size_t>;

// Tarjan's strongly connected components, each before those that it reaches.
class ComponentSearch {
 public:
  explicit ComponentSearch(const std::vector<Clause>& clauses)
      : clauses_(clauses), rank_(clauses.size()) {
    for (std::size_t i = clauses.size(); i-- > 0;) visit(i);
    std::reverse(components.begin(), components.end());
  }

  std::vector<Component> components;

 private:
  std::size_t visit(std::size_t clause) {
    if (rank_[clause] != 0) return rank_[clause];
    stack_.push_back(clause);
    const std::size_t own = rank_[clause] = stack_.size();
    std::size_t lowest = own;
    for (const Clause::Edge& edge : clauses_[clause].edges) {
      lowest = std::min(lowest, visit(edge.target));
    }
    if (lowest == own) {
      components.emplace_back(stack_.begin() + own - 1, stack_.end());
      for (const std::size_t member : components.back()) rank_[member] = clauses_.size() + 1;
      stack_.resize(own - 1);
    }
    return lowest;
  }

  const std::vector<Clause>& clauses_;
  std::vector<std::size_t> rank_;  // the height on the stack
  std::vector<std::size_t> stack_;
};

class TrackerBuilder {
 public:
  TrackerBuilder(const std::vector<Clause>& clauses, Formulas& formulas, Registers& registers,
                 bool until_done)
      : clauses_(clauses),
        formulas_(formulas),
        registers_(registers),
        until_done_(until_done),
        states_(clauses.size()) {}

  Tracker build() {
    for (const Component& component : ComponentSearch(clauses_).components) {
      if (component.size() == 1 && is_false(self_loop(component[0]))) {
        add_transient(component[0]);
      } else {
        add_cycle(component);
      }
    }
    return tracker_;
  }

 private:
  struct State {
    std::vector<bdd> triggers;  // the steps that make it due in the next
    bdd due;
    bool once = true;      // it is due in one step at most
    bool endless = false;  // it can be triggered again and again
  };

  bdd self_loop(std::size_t clause) const {
    for (const Clause::Edge& edge : clauses_[clause].edges) {
      if (edge.target == clause) return edge.guard;
    }
    return bddfalse;
  }

  static bdd context_of(const Clause& clause) {
    bdd context = variable_set(support_of(clause.violation));
    for (const Clause::Edge& edge : clause.edges) context &= variable_set(support_of(edge.guard));
    return context;
  }

  // Records what follows from the clause being due.
  void activate(std::size_t index) {
    const Clause& clause = clauses_[index];
    const State& state = states_[index];
    tracker_.violations.push_back(state.due & clause.violation);
    if (formulas_.finite()) {
      const bool timed = clause.timer != Clause::Timer::none;
      const Formula now = timed ? clause.formula->args[0] : clause.formula;
      tracker_.unmet.push_back(state.due - formulas_.at_end(now));
    }
    if (until_done_) tracker_.unsettled.push_back(state.due);
    for (const Clause::Edge& edge : clause.edges) {
      State& target = states_[edge.target];
      target.once &= state.once && target.triggers.empty();
      target.endless |= state.endless;
      target.triggers.push_back(state.due & edge.guard);
    }
  }

  void add_transient(std::size_t index) {
    constexpr std::size_t few_triggers = 4;
    const Clause& clause = clauses_[index];
    State& state = states_[index];
    if (clause.timer != Clause::Timer::none) {
      add_timer(clause, state);
    } else if (state.triggers.size() <= few_triggers) {
      state.due = registers_.yesterday(disjunction(state.triggers), context_of(clause));
    } else {
      const int latch = registers_.add();
      registers_[latch] = {state.triggers, false, context_of(clause)};
      state.due = bdd_ithvar(latch);
    }
    if (clause.initial) {
      state.due |= !registers_.started();
      state.once = state.triggers.empty();
    }
    activate(index);
  }

  void add_timer(const Clause& clause, State& state) {
    const bdd trigger = disjunction(state.triggers);
    if (clause.timer == Clause::Timer::delay) return add_delay(clause.formula, trigger, state);
    const Counter counter = registers_.add_counter(clause.formula->bound + 1);
    state.due = counter.running();
    state.once = false;
    if (clause.timer == Clause::Timer::window) return registers_.drive(counter, trigger);
    // The oldest open request has the earliest deadline, and one response serves them all.
    const bdd response = clause.formula->args[0]->leaf;
    registers_.drive(counter, trigger - (state.due - response), response);
    tracker_.violations.push_back(counter.expiring() - response);
  }

  // A delay must remember every trigger, unless what it delays makes most of them redundant.
  void add_delay(Formula delay, const bdd& trigger, State& state) {
    const std::int64_t steps = delay->bound + 1;
    const Formula body = delay->args[0];
    const bool first_suffices = state.once || body->is_always();
    // Every trigger that both counters miss lies between two that they catch, which are at most
    // twice the delay apart; so their windows cover its window.
    const bool ends_suffice = body->is(FormulaKind::throughout) && body->bound >= 2 * steps;
    std::vector<bdd> waiting;
    if (first_suffices || ends_suffice) {
      for (int i = 0; i < (first_suffices ? 1 : 2); ++i) {
        const Counter counter = registers_.add_counter(steps);
        waiting.push_back(counter.running() - counter.expiring());
        registers_.drive(counter, i == 0 ? trigger - waiting.back() : trigger);
        state.due |= counter.expiring();
      }
    } else {
      check_latch_count(steps);
      state.due = registers_.yesterday(trigger);
      for (std::int64_t i = 1; i < steps; ++i) {
        waiting.push_back(state.due);
        state.due = registers_.yesterday(state.due);
      }
    }
    if (formulas_.finite() && !delay->weak) tracker_.unmet.push_back(disjunction(waiting));
    if (until_done_) tracker_.unsettled.push_back(disjunction(waiting));
  }

  // A clause that is due for ever from the first step or the second needs no latch of its own.
  bool add_permanent(std::size_t index) {
    State& state = states_[index];
    if (!is_true(self_loop(index))) return false;
    const auto at_start = [&](const bdd& trigger) {
      return implies(!registers_.started(), trigger);
    };
    if (clauses_[index].initial) {
      state.due = bddtrue;
    } else if (std::any_of(state.triggers.begin(), state.triggers.end(), at_start)) {
      state.due = registers_.started();
    }
    return !is_false(state.due);
  }

  void add_cycle(const Component& component) {
    const bool may_stay = clauses_[component[0]].formula->has_unless;
    const bool endless = std::any_of(component.begin(), component.end(),
                                     [&](std::size_t index) { return states_[index].endless; });
    const bool permanent = component.size() == 1 && add_permanent(component[0]);
    std::vector<int> latches;
    for (const std::size_t index : component) {
      states_[index].once = false;
      states_[index].endless = endless || may_stay;
      if (permanent) continue;
      latches.push_back(registers_.add());
      states_[index].due = literal_of(latches.back(), !clauses_[index].initial);
    }
    for (const std::size_t index : component) activate(index);
    for (std::size_t i = 0; i < latches.size(); ++i) {
      const Clause& clause = clauses_[component[i]];
      registers_[latches[i]] = {states_[component[i]].triggers, clause.initial, context_of(clause)};
    }
    if (may_stay || formulas_.finite()) return;
    if (!endless) {
      for (const std::size_t index : component) tracker_.unsettled.push_back(states_[index].due);
    } else if (component.size() == 1) {
      tracker_.goals.push_back(!(states_[component[0]].due & self_loop(component[0])));
    } else {
      add_breakpoint(component);
    }
  }

  // Follows the runs that were in the cycle at the last breakpoint, until all have left it.
  void add_breakpoint(const Component& component) {
    std::map<std::size_t, int> followed;
    bdd breakpoint = bddtrue;
    for (const std::size_t index : component) {
      followed[index] = registers_.add();
      breakpoint -= bdd_ithvar(followed[index]);
    }
    for (const auto& [index, latch] : followed) {
      const bdd source = bdd_ite(breakpoint, states_[index].due, bdd_ithvar(latch));
      for (const Clause::Edge& edge : clauses_[index].edges) {
        if (!followed.contains(edge.target)) continue;
        registers_[followed.at(edge.target)].terms.push_back(source & edge.guard);
      }
    }
    tracker_.goals.push_back(breakpoint);
  }

  const std::vector<Clause>& clauses_;
  Formulas& formulas_;
  Registers& registers_;
  bool until_done_;
  std::vector<State> states_;
  Tracker tracker_;
};

}  // namespace

Tracker track(const std::vector<Clause>& clauses, Formulas& formulas, Registers& registers,
              bool until_done) {
  return TrackerBuilder(clauses, formulas, registers, until_done).build();
}

}  // namespace stator::game
