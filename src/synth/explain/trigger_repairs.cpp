// Repairs that keep the triggers of the conflicting guarantees apart. Each is an assumption.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "frontend/spec/builder.h"
#include "frontend/spec/print.h"
#include "synth/explain/deadlines.h"
#include "synth/explain/formulas.h"
#include "synth/explain/repair_search.h"

namespace stator::explain {

namespace {

using spec::ExprPtr;
using spec::make_expr;
using spec::Op;

constexpr std::size_t most_triggers = 4;

// Of each G (p -> ...), the conjuncts of p that this step's inputs decide.
std::vector<ExprPtr> input_triggers(const Requirements& parts, const spec::Spec& spec) {
  std::vector<ExprPtr> triggers;
  std::set<std::string> seen;
  for (const spec::Requirement& part : parts) {
    for (const ExprPtr& rule : conjuncts(part.formula)) {
      if (rule->op != Op::always || rule->args[0]->op != Op::implies) continue;
      std::vector<ExprPtr> factors = conjuncts(rule->args[0]->args[0]);
      std::erase_if(factors, [&](const ExprPtr& factor) {
        return factor->is_temporal || spec::is_constant(factor) ||
               reads_role(factor, spec, spec::Role::output);
      });
      if (factors.empty() || triggers.size() == most_triggers) continue;
      const ExprPtr trigger = make_expr(Op::and_, factors);
      if (seen.insert(to_text(*trigger, spec)).second) triggers.push_back(trigger);
    }
  }
  return triggers;
}

// `second` does not hold up to `steps` steps after `first`.
ExprPtr kept_apart(const ExprPtr& first, const ExprPtr& second, std::int64_t steps) {
  if (steps == 0) {
    return make_expr(Op::always, {make_expr(Op::not_, {make_expr(Op::and_, {first, second})})});
  }
  const ExprPtr quiet = make_expr(spec::Expr{.op = Op::always_within,
                                             .args = {make_expr(Op::not_, {second})},
                                             .from = first == second ? 1 : 0,
                                             .to = steps});
  return make_expr(Op::always, {make_expr(Op::implies, {first, quiet})});
}

// An assumption that rules a trigger out altogether is no repair.
bool leaves_triggers(RepairSearch& search, const ExprPtr& assumption,
                     const std::vector<ExprPtr>& triggers) {
  Requirements context = search.subject().assumptions;
  context.push_back({"apart", true, assumption});
  for (const ExprPtr& trigger : triggers) {
    context.push_back({"trigger", true, make_expr(Op::eventually, {trigger})});
  }
  return search.inquiry().satisfiable(search.subject(), context) == Answer::yes;
}

bool record_apart(RepairSearch& search, const ExprPtr& first, const ExprPtr& second,
                  std::int64_t steps) {
  const ExprPtr assumption = kept_apart(first, second, steps);
  return leaves_triggers(search, assumption, {first, second}) &&
         search.record(
             {"assumption",
              first == second ? "keep the trigger from recurring:" : "keep the triggers apart:",
              fmt::format("assume {};", to_text(*assumption, search.subject()))},
             assuming(assumption));
}

}  // namespace

void try_spaced_triggers(RepairSearch& search) {
  const auto suffices = [](const Repair& each) {
    return each.is_complete || each.kind == "assumption";
  };
  if (std::ranges::any_of(search.repairs(), suffices)) return;
  const std::vector<ExprPtr> triggers = input_triggers(search.parts(), search.subject());
  for (std::size_t i = 0; i < triggers.size(); ++i) {
    for (std::size_t k = i + 1; k < triggers.size(); ++k) {
      if (!search.works(assuming(kept_apart(triggers[i], triggers[k], 0)))) continue;
      if (record_apart(search, triggers[i], triggers[k], 0)) return;
    }
  }
  const std::int64_t longest = 2 + sum_of_bounds(search.subject());
  for (const ExprPtr& first : triggers) {
    for (const ExprPtr& second : triggers) {
      const std::optional<Integer> steps = least_that_works(longest, [&](const Integer& n) {
        return search.works(assuming(kept_apart(first, second, n.get_si())));
      });
      if (steps && record_apart(search, first, second, steps->get_si())) return;
    }
  }
}

}  // namespace stator::explain
