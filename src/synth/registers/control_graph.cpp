#include "synth/registers/control_graph.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "logic/theory/projection.h"
#include "synth/abstraction/partition.h"
#include "synth/registers/invariants.h"

namespace stator::registers {

using game::Acceptance;
using theory::Term;
using theory::Terms;

namespace {

// The states from which every step, for ever, lies in `steps`.
bdd always_within(const bdd& steps, const game::Arena& arena) {
  const bdd signals = game::variable_set(arena.signal_variables);
  for (bdd states = bddtrue;;) {
    const bdd fewer =
        bdd_appall(steps, abstraction::after_step(states, arena.latches), bddop_and, signals);
    if (fewer.id() == states.id()) return states;
    states = fewer;
  }
}

// The states from which `condition` has this value on every trace, because its colours are settled.
bdd settled(const Acceptance& condition, bool value, const game::Arena& arena) {
  if (condition.kind == Acceptance::Kind::all || condition.kind == Acceptance::Kind::any) {
    const bool needs_all = (condition.kind == Acceptance::Kind::all) == value;
    bdd result = needs_all ? bddtrue : bddfalse;
    for (const Acceptance& part : condition.parts) {
      const bdd states = settled(part, value, arena);
      result = needs_all ? result & states : result | states;
    }
    return result;
  }
  const bdd& colour = arena.colours[condition.colour];
  const bool is_seen = (condition.kind == Acceptance::Kind::infinitely_often) == value;
  return always_within(is_seen ? colour : !colour, arena);
}

class Explorer {
 public:
  Explorer(const abstraction::Problem& problem, ControlGraph& graph, std::size_t max_nodes)
      : graph_(graph),
        arena_(graph.arena),
        max_nodes_(max_nodes),
        candidates_(candidate_invariants(problem)),
        won_(settled(arena_.acceptance, true, arena_) & always_within(arena_.safe, arena_)),
        viable_(arena_.safe & !abstraction::after_step(settled(arena_.acceptance, false, arena_),
                                                       arena_.latches)),
        wins_(abstraction::after_step(won_, arena_.latches)) {
    variables_ = graph.inputs;
    variables_.insert(variables_.end(), graph.outputs.begin(), graph.outputs.end());
    for (const auto& [variable, value] : graph.start) variables_.push_back(variable);
  }

  void run() {
    const bdd initial = game::initial_state(arena_.latches);
    weaken(node_for(game::is_false(initial & won_) ? initial : won_), graph_.start);
    while (!open_.empty()) {
      const std::size_t index = *open_.begin();
      open_.erase(open_.begin());
      if (!graph_.nodes[index].is_won) explore(index);
    }
    for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
      Node& node = graph_.nodes[i];
      node.invariant = node.is_won ? theory::truth(true) : simplify(conjunction(facts_[i]));
    }
  }

 private:
  std::size_t node_for(const bdd& states) {
    const auto [entry, is_new] = indices_.emplace(states.id(), graph_.nodes.size());
    if (!is_new) return entry->second;
    if (graph_.nodes.size() == max_nodes_) {
      throw Error(
          Status::unknown,
          fmt::format("the game over previous values has more than {} control states", max_nodes_),
          {}, "shorten the deadlines that meet 'prev', or use bounded types");
    }
    graph_.nodes.push_back({.states = states, .is_won = states.id() == won_.id()});
    facts_.push_back(graph_.nodes.back().is_won ? Terms{} : candidates_);
    open_.insert(entry->second);
    return entry->second;
  }

  void weaken(std::size_t index, const theory::Assignment& memory) {
    const auto fails = [&](Term fact) { return evaluate(fact, memory) == 0; };
    if (std::erase_if(facts_[index], fails) > 0) open_.insert(index);
  }

  // Passes the step in the solver's model on to the invariant of `target`.
  void follow_model(std::size_t target) {
    const theory::Assignment values = solver_.model(variables_);
    theory::Assignment after;
    for (const auto& [variable, next] : graph_.next) after[variable] = evaluate(next, values);
    weaken(target, after);
  }

  void explore(std::size_t index) {
    const bdd state = graph_.nodes[index].states;
    solver_.push();
    solver_.add(conjunction(facts_[index]));
    bdd rest = bdd_restrict(viable_, state);
    for (const Edge& edge : graph_.nodes[index].edges) rest &= !edge.guard;
    while (solver_.check({graph_.meaning.term(rest)})) {
      const Edge edge = edge_at(state, graph_.meaning.point(arena_.signal_variables, solver_));
      follow_model(edge.target);
      graph_.nodes[index].edges.push_back(edge);
      rest &= !edge.guard;
    }
    for (const Edge& edge : graph_.nodes[index].edges) {
      const Term guard = graph_.meaning.term(edge.guard);
      while (solver_.check(
          {guard, negation(substitute(conjunction(facts_[edge.target]), graph_.next))})) {
        follow_model(edge.target);
      }
    }
    solver_.pop();
  }

  // All steps from `state` that have the same effect as the one with these signals.
  Edge edge_at(const bdd& state, const bdd& signals) {
    Edge edge{bdd_restrict(viable_, state)};
    const auto fix = [&](const bdd& function) {
      const bdd here = bdd_restrict(function, state);
      const bool value = game::is_true(bdd_restrict(here, signals));
      edge.guard &= value ? here : !here;
      return value;
    };
    if (fix(wins_)) {
      edge.target = node_for(won_);
      return edge;
    }
    bdd target = bddtrue;
    for (const game::Latch& latch : arena_.latches) {
      target &= game::literal_of(latch.variable, fix(latch.next));
    }
    for (std::size_t i = 0; i < arena_.colours.size(); ++i) {
      if (fix(arena_.colours[i])) edge.colours |= Colours{1} << i;
    }
    edge.target = node_for(target);
    return edge;
  }

  ControlGraph& graph_;
  const game::Arena& arena_;
  std::size_t max_nodes_;
  Terms candidates_;
  bdd won_;     // states
  bdd viable_;  // steps that do not lose at once
  bdd wins_;    // steps into `won_`
  Terms variables_;
  theory::Solver solver_;
  std::map<int, std::size_t> indices_;  // by the id of a node's states
  std::vector<Terms> facts_;            // by node: the candidates not yet refuted
  std::set<std::size_t> open_;
};

}  // namespace

ControlGraph build_control_graph(const abstraction::Problem& problem, std::size_t max_nodes) {
  ControlGraph graph{game::build_arena(problem.game)};
  if (graph.arena.colours.size() > 64) {
    throw Error(Status::unknown, "the game over previous values has more than 64 liveness goals");
  }
  graph.meaning = abstraction::Meaning(problem, graph.arena.signal_variables);
  Terms variables;
  for (const Term signal : problem.signals) {
    for (const Term read : problem.lowering->dependencies(signal)) variables.push_back(read);
  }
  for (const Term read : abstraction::distinct(variables)) {
    if (const abstraction::Memory* memory = problem.lowering->find_memory(read)) {
      graph.next[read] = memory->next;
      graph.start[read] = memory->initial;
    } else {
      (problem.lowering->is_output(read) ? graph.outputs : graph.inputs).push_back(read);
    }
  }
  Explorer(problem, graph, max_nodes).run();
  return graph;
}

// Tarjan's algorithm.
std::vector<std::vector<std::size_t>> components_bottom_up(const ControlGraph& graph) {
  constexpr std::size_t done = SIZE_MAX;
  std::vector<std::vector<std::size_t>> components;
  std::vector<std::size_t> depth(graph.nodes.size());  // on the stack, from 1; 0 if unvisited
  std::vector<std::size_t> stack;
  const std::function<std::size_t(std::size_t)> visit = [&](std::size_t node) {
    if (depth[node] != 0) return depth[node];
    stack.push_back(node);
    std::size_t lowest = depth[node] = stack.size();
    for (const Edge& edge : graph.nodes[node].edges) lowest = std::min(lowest, visit(edge.target));
    if (lowest < depth[node]) return lowest;
    components.emplace_back(stack.rbegin(), stack.rend() - static_cast<std::ptrdiff_t>(lowest - 1));
    stack.resize(lowest - 1);
    for (const std::size_t member : components.back()) depth[member] = done;
    return done;
  };
  visit(0);
  return components;
}

}  // namespace stator::registers
