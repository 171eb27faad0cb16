#include "verify/monitor/timers.h"

#include <algorithm>
#include <map>

namespace stator::monitor {

namespace {

constexpr std::size_t most_hints = 16;

// Adds the atoms' truths that follow if `index` has this truth.
void add_hints(const Formula& formula, int index, bool truth, std::vector<SlotTruth>& hints) {
  std::vector<int> work = {index};
  for (std::size_t done = 0; done < work.size() && done < 4 * most_hints; ++done) {
    const FormulaNode& node = formula.nodes[work[done]];
    if (node.form == Form::atom || node.form == Form::negated_atom) {
      if (hints.size() < most_hints) hints.push_back({node.a, truth == (node.form == Form::atom)});
    } else if (node.form == (truth ? Form::both : Form::either)) {
      work.insert(work.end(), {node.a, node.b});
    }
  }
}

// The quickest way from the root to a node.
struct Approach {
  int parent = -1;
  std::int64_t delay = -1;  // negative if there is none
};

std::vector<Approach> approaches_in(const Formula& formula) {
  std::vector<Approach> approaches(formula.nodes.size());
  approaches[formula.root].delay = 0;
  for (int i = formula.root; i >= 0; --i) {
    const FormulaNode& node = formula.nodes[i];
    if (approaches[i].delay < 0 || node.form < Form::both) continue;
    const std::int64_t delay =
        add_steps(approaches[i].delay, node.form == Form::delay ? node.bound : 0);
    for (const int operand : {node.a, node.b}) {
      if (operand < 0) continue;
      Approach& known = approaches[operand];
      if (known.delay < 0 || delay < known.delay) known = {i, delay};
    }
  }
  return approaches;
}

Timer timer_at(const Formula& formula, const std::vector<Approach>& approaches, int index) {
  const FormulaNode& node = formula.nodes[index];
  Timer timer{.steps = add_steps(approaches[index].delay, add_steps(node.bound, 1)),
              .is_restarted_by_trigger = node.form == Form::all_within};
  for (int at = index; approaches[at].parent >= 0; at = approaches[at].parent) {
    const FormulaNode& parent = formula.nodes[approaches[at].parent];
    if (parent.form != Form::both && parent.form != Form::either) continue;
    add_hints(formula, parent.a == at ? parent.b : parent.a, parent.form == Form::both,
              timer.trigger);
  }
  if (node.form == Form::all_within) add_hints(formula, node.a, true, timer.waiting);
  return timer;
}

}  // namespace

std::vector<Timer> timers_of(const Formula& formula) {
  if (formula.timers.empty()) return {};
  const std::vector<Approach> approaches = approaches_in(formula);
  std::vector<SlotTruth> unmet_goals;
  for (const FormulaNode& node : formula.nodes) {
    if (node.form == Form::some_within) add_hints(formula, node.a, false, unmet_goals);
  }
  std::vector<Timer> timers;
  std::map<const spec::Expr*, std::size_t> places;
  for (const auto& [node, expr] : formula.timers) {
    if (approaches[node].delay < 0) continue;
    const auto [place, is_new] = places.try_emplace(expr, timers.size());
    if (is_new) {
      Timer& timer = timers.emplace_back(timer_at(formula, approaches, node));
      timer.expr = expr;
      timer.waiting.insert(timer.waiting.end(), unmet_goals.begin(), unmet_goals.end());
    }
    timers[place->second].nodes.push_back(node);
  }
  return timers;
}

}  // namespace stator::monitor
