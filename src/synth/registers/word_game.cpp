#include "synth/registers/word_game.h"

#include <fmt/core.h>

#include "logic/theory/allowance.h"
#include "logic/theory/projection.h"

namespace stator::registers {

using abstraction::Policy;
using theory::Term;

namespace {

constexpr int first_patience = 12;
constexpr std::uint64_t work_per_node = 100;

// Which child of a tree node has its turn: a counter that moves on once a step has a colour that
// the child lacks.
class Turns {
 public:
  Turns(const game::Arena& arena, game::Latches& latches) : arena_(arena), latches_(latches) {}

  bdd is_turn_of(const ColourTree* tree, std::size_t child) {
    std::vector<int>& bits = counters_[tree];
    if (bits.empty()) add_counter(*tree, bits);
    return equals(bits, child);
  }

 private:
  static bdd equals(const std::vector<int>& bits, std::size_t value) {
    bdd result = bddtrue;
    for (std::size_t i = 0; i < bits.size(); ++i) {
      result &= game::literal_of(bits[i], ((value >> i) & 1) != 0);
    }
    return result;
  }

  void add_counter(const ColourTree& tree, std::vector<int>& bits) {
    const std::size_t count = tree.children.size();
    while (std::size_t{1} << bits.size() < count) bits.push_back(game::new_variable());
    std::vector<bdd> next(bits.size(), bddfalse);
    for (std::size_t child = 0; child < count; ++child) {
      bdd served = bddfalse;
      for (std::size_t colour = 0; colour < arena_.colours.size(); ++colour) {
        if (((tree.children[child].colours >> colour) & 1) == 0) served |= arena_.colours[colour];
      }
      for (std::size_t i = 0; i < bits.size(); ++i) {
        if (((child >> i) & 1) != 0) next[i] |= equals(bits, child) & !served;
        if (((((child + 1) % count) >> i) & 1) != 0) next[i] |= equals(bits, child) & served;
      }
    }
    for (std::size_t i = 0; i < bits.size(); ++i) latches_.push_back({bits[i], next[i]});
  }

  const game::Arena& arena_;
  game::Latches& latches_;
  std::map<const ColourTree*, std::vector<int>> counters_;
};

}  // namespace

WordGame::WordGame(const abstraction::Problem& problem, std::size_t max_nodes, std::uint64_t work)
    : problem_(problem), predecessors_(graph_) {
  const auto build = [&] { graph_ = build_control_graph(problem, max_nodes); };
  if (!theory::within_allowance(work, build)) {
    throw Error(Status::unknown, "the game over previous values has too many control states", {},
                "shorten the deadlines that meet 'prev', or use bounded types");
  }
}

bool WordGame::claim(Player claimant, int patience) {
  claim_ = solve_for(claimant, patience, predecessors_);
  claimant_ = claimant;
  patience_ = patience;
  const bool wins = evaluate(claim_.region.at(0), graph_.start) != 0;
  log_detail(fmt::format(
      "word-level game: {} control states, patience {}, {} predecessors, work {}: {} {}",
      graph_.nodes.size(), patience, predecessors_.work(), theory::work_done(),
      claimant == controller ? "the controller" : "the environment",
      wins ? "wins" : (claim_.is_exact ? "loses" : "may lose")));
  return wins;
}

std::optional<bool> WordGame::solve(int max_patience, std::uint64_t work, bool every_move) {
  std::optional<bool> realizable;
  theory::within_allowance(work + work_per_node * graph_.nodes.size(), [&] {
    for (int patience = first_patience; !realizable && patience <= max_patience; patience *= 2) {
      if (claim(controller, patience)) {
        if (claim_.is_exact || !every_move) realizable = true;
      } else if (claim_.is_exact || claim(environment, patience)) {
        realizable = false;
      }
    }
  });
  return realizable;
}

Policy WordGame::encode(const std::function<Term(const Rule&)>& moves_of) {
  Policy policy{graph_.meaning, graph_.arena.latches, bddfalse, bddfalse, graph_.arena.finished};
  for (std::size_t i = 0; i < problem_.signals.size(); ++i) {
    (problem_.game.signals[i].is_output ? policy.atoms : policy.inputs)
        .push_back(graph_.arena.signal_variables[i]);
  }
  std::map<Term, bdd> functions;
  const auto function_for = [&](Term formula, std::vector<int>& kind) {
    if (formula.is_constant()) return formula.is_true() ? bddtrue : bddfalse;
    const auto [entry, is_new] = functions.try_emplace(formula);
    if (is_new) entry->second = bdd_ithvar(kind.emplace_back(policy.meaning.add(formula)));
    return entry->second;
  };
  Turns turns(graph_.arena, policy.latches);
  bdd later = bddfalse;  // the states that a later rule serves
  for (auto rule = claim_.rules.rbegin(); rule != claim_.rules.rend(); ++rule) {
    const Node& node = graph_.nodes[rule->node];
    bdd states = node.states;
    for (const auto& [tree, child] : rule->turns) states &= turns.is_turn_of(tree, child);
    const bdd region = function_for(rule->region, policy.inputs);
    policy.steps |= states & region & function_for(node.invariant, policy.inputs);
    // The last rule of a state need not test its region.
    const bdd applies = states & (region | !later);
    policy.moves = bdd_ite(applies, function_for(moves_of(*rule), policy.atoms), policy.moves);
    later |= states;
  }
  return policy;
}

Policy WordGame::policy() {
  return encode([](const Rule& rule) { return rule.steps; });
}

abstraction::Adversary WordGame::adversary() {
  if (claimant_ != environment)
    ensure(claim(environment, patience_), "an exact game has no winner");
  Policy policy =
      encode([&](const Rule& rule) { return negation(project(rule.steps, graph_.outputs)); });
  abstraction::Adversary result{policy.meaning.add_latches(policy.latches, "$state")};
  result.state.insert(result.state.end(), problem_.memory.begin(), problem_.memory.end());
  result.moves = policy.meaning.term(policy.moves);
  return result;
}

}  // namespace stator::registers
