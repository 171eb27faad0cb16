// The way from a game to its automaton: past operators become registers, the rest is translated
// over draft variables, and the result is copied into its final order.
#include "synth/game/board.h"

#include <algorithm>
#include <set>

#include "synth/game/colours.h"
#include "synth/game/layout.h"
#include "synth/game/order.h"
#include "synth/game/pastification.h"

namespace stator::game {
namespace {

class BoardBuilder {
 public:
  BoardBuilder(const Game& game, const Tactic& tactic)
      : game_(game), formulas_(game.finite), translator_(formulas_, registers_) {
    const std::vector<Formula> parts = draft_formulas(tactic.ordering);
    rules_ = {parts[2]->leaf, parts[3]->leaf};
    board_ = {.finite = game.finite,
              .moore = game.moore,
              .is_safety = !game.finite && !parts[0]->has_until && !parts[1]->has_until};
    const std::vector<Formula> sides =
        with_hindsight({parts[0], parts[1]}, formulas_, registers_, tactic.memory, false);
    assumed_ = translator_.translate(sides[0]);
    guaranteed_ = translator_.translate(sides[1]);
    root_ = translator_.any({assumed_ ^ 1, guaranteed_});
  }

  Board build() {
    place_variables();
    for (std::size_t i = 0; i < game_.signals.size(); ++i) {
      const int variable = final_variable(draft_variables_[i]);
      board_.arena.signal_variables.push_back(variable);
      (game_.signals[i].is_output ? board_.outputs : board_.inputs).push_back(variable);
    }
    board_.legal_inputs = copy_(rules_.first);
    board_.legal_moves = copy_(rules_.second);
    for (const int variable : latches_) {
      board_.arena.latches.push_back(
          {final_variable(variable), next_value(registers_.at(variable), copy_)});
      const Register& latch = registers_.at(variable);
      if (latch.is_flag && !is_true(latch.terms[0])) board_.flagged |= copy_(bdd_ithvar(variable));
    }
    for (const Counter& counter : registers_.counters()) add_counter(counter);
    game_.finite ? accept_prefixes() : accept_runs();
    return board_;
  }

 private:
  // The assumption, the guarantee and the two rules. Each signal and register gets a draft
  // variable, and one beside it for its previous value.
  std::vector<Formula> draft_formulas(Ordering ordering) {
    const int signal_count = static_cast<int>(game_.signals.size());
    PastFree source = remove_past(
        {make_ltl(LtlOp::and_, game_.assumptions), make_ltl(LtlOp::and_, game_.guarantees),
         game_.legal_inputs, game_.legal_moves},
        signal_count);
    const std::vector<int> order = signal_order(
        source, signal_count, game_.fixed_order ? std::nullopt : std::optional(ordering));
    const std::vector<int> variables = new_variables(2 * static_cast<int>(order.size()));
    draft_variables_.resize(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) {
      draft_variables_[order[i]] = variables[2 * i + 1];
      registers_.reserve_shadow(variables[2 * i + 1], variables[2 * i]);
      skeleton_.push_back({variables[2 * i], variables[2 * i + 1]});
    }
    const std::vector<Formula> nexts = formulas_.from_ltl(source.registers, draft_variables_);
    for (std::size_t i = 0; i < nexts.size(); ++i) {
      registers_.define(draft_variables_[signal_count + i], nexts[i]->leaf);
    }
    return formulas_.from_ltl(source.formulas, draft_variables_);
  }

  void add_counter(Counter counter) {
    if (!is_latch(counter.bits.back())) return;
    for (int& bit : counter.bits) bit = final_variable(bit);
    board_.states &= counter.in_range();
    if (counter.is_long()) board_.long_counters.push_back(counter);
  }

  // The sets that the root condition mentions.
  std::vector<bdd> root_sets() const {
    const std::vector<ConditionNode>& nodes = translator_.nodes();
    std::vector<bool> used(nodes.size());
    used[root_ / 2] = true;
    std::vector<bdd> sets{rules_.first, rules_.second};
    for (std::size_t i = nodes.size(); i-- > 0;) {
      if (!used[i]) continue;
      sets.push_back(nodes[i].set);
      for (const Condition part : nodes[i].parts) used[part / 2] = true;
    }
    return sets;
  }

  void place_variables() {
    latches_ = registers_.needed_by(root_sets());
    // A flag that refutes everything needs no latch: the step that would set it is unsafe.
    for (const int flag : translator_.refuting_flags(root_)) {
      std::erase(latches_, flag);
      copy_.set(flag, bddfalse);
    }
    const std::set<int> signals(draft_variables_.begin(),
                                draft_variables_.begin() + game_.signals.size());
    for (std::vector<int>& group : skeleton_) {
      std::erase_if(group, [&](int draft) { return !signals.contains(draft) && !is_latch(draft); });
    }
    const std::vector<std::vector<int>> groups = lay_out(skeleton_, registers_, latches_);

    int count = spare_count();
    for (const std::vector<int>& group : groups) count += static_cast<int>(group.size());
    const std::vector<int> variables = new_variables(count);
    auto next = variables.begin() + spare_count();
    board_.spare_variables.assign(variables.begin(), next);
    for (const std::vector<int>& group : groups) {
      if (!game_.fixed_order) board_.movable.emplace_back(next, next + group.size());
      for (const int draft : group) copy_.set(draft, bdd_ithvar(*next++));
    }
  }

  int spare_count() const {
    constexpr std::ptrdiff_t most = 24;
    const std::ptrdiff_t goals = std::count_if(
        translator_.nodes().begin(), translator_.nodes().end(),
        [](const ConditionNode& node) { return node.kind == ConditionNode::Kind::recurs; });
    return static_cast<int>(std::min(most, goals + 1));
  }

  bool is_latch(int draft) const {
    return std::binary_search(latches_.begin(), latches_.end(), draft);
  }

  int final_variable(int draft) const { return bdd_var(copy_(bdd_ithvar(draft))); }

  bdd refuted(Condition condition) const {
    std::vector<bdd> refutations;
    if (root_ / 2 == Translator::truth) return bddfalse;
    for (const int flag : translator_.refuting_flags(condition)) {
      refutations.push_back(next_value(registers_.at(flag), copy_));
    }
    return disjunction(refutations);
  }

  void accept_runs() {
    colour(translator_.nodes(), root_, copy_, board_.arena);
    board_.arena.safe = !refuted(root_);
    if (assumed_ == Translator::truth) return;
    if (!is_true(board_.arena.safe)) return;
    board_.assumption_broken = refuted(assumed_);
    board_.guarantee_broken = refuted(guaranteed_);
    for (const int flag : translator_.refuting_flags(assumed_)) {
      if (is_latch(flag)) board_.won |= copy_(bdd_ithvar(flag));
    }
  }

  void accept_prefixes() {
    Arena& arena = board_.arena;
    arena.finished = final_steps(translator_.nodes(), root_, copy_);
    const int done = board_.spare_variables.back();
    board_.spare_variables.pop_back();
    board_.won = bdd_ithvar(done);
    arena.latches.push_back({done, board_.won | arena.finished});
    arena.colours = {arena.latches.back().next};
    arena.acceptance = {Acceptance::Kind::infinitely_often, 0};
  }

  const Game& game_;
  Formulas formulas_;
  Registers registers_;
  Translator translator_;
  std::vector<int> draft_variables_;  // of the signals, then of the registers of past operators
  std::vector<std::vector<int>> skeleton_;
  std::pair<bdd, bdd> rules_;
  Condition assumed_ = 0, guaranteed_ = 0, root_ = 0;
  std::vector<int> latches_;  // draft variables, sorted
  Substitution copy_;
  Board board_;
};

}  // namespace

Board build_board(const Game& game, const Tactic& tactic) {
  return BoardBuilder(game, tactic).build();
}

// Once the game is won, the other latches stop, which leaves a caller fewer states to enumerate.
Arena build_arena(const Game& game) {
  Board board = build_board(game);
  if (game.finite) return board.arena;
  const bdd wins = Substitution(board.arena.latches)(board.won);
  const std::vector<int> flags = support_of(board.won);
  for (Latch& latch : board.arena.latches) {
    if (!std::binary_search(flags.begin(), flags.end(), latch.variable)) latch.next -= wins;
  }
  return board.arena;
}

}  // namespace stator::game
