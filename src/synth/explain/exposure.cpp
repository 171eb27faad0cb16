// An assumption is peeled down to what it asks once its triggers have fired: G, X and && are passed
// through, and of a disjunction the alternatives go that are settled before the last outputs are
// chosen. The question is then whether the controller can break what is left.
#include "synth/explain/exposure.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "frontend/spec/builder.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"
#include "synth/abstraction/lower.h"
#include "synth/explain/formulas.h"

namespace stator::explain {

namespace {

using spec::ExprPtr;
using spec::Op;

// Whether, at inputs for which some outputs meet all the assumed invariants, others break `body`.
bool outputs_decide(const ExprPtr& body, const spec::Spec& spec) {
  abstraction::Lowering lowering(spec);
  const theory::Term kept = lowering.term(*body);
  theory::Substitution others;
  for (const theory::Term variable : variables_of(kept)) {
    if (!lowering.is_output(variable)) continue;
    others[variable] = theory::fresh_variable(variable.sort(), variable.range());
  }
  theory::Terms conditions = {kept, negation(substitute(kept, others))};
  for (const ExprPtr& each : invariants(spec.assumptions))
    conditions.push_back(lowering.term(*each));
  return satisfiable(conjunction(conditions));
}

std::vector<ExprPtr> alternatives_of(const ExprPtr& formula) {
  std::vector<ExprPtr> alternatives;
  walk({formula}, [&](const ExprPtr& expr) {
    if (expr->op == Op::or_) return true;
    alternatives.push_back(expr);
    return false;
  });
  for (std::size_t i = 0; i < alternatives.size(); ++i) {
    while (alternatives[i]->op == Op::implies) {
      const ExprPtr implication = alternatives[i];
      alternatives[i] = implication->args[1];
      alternatives.push_back(spec::make_expr(Op::not_, {implication->args[0]}));
    }
  }
  return alternatives;
}

class Exposure {
 public:
  Exposure(const spec::Spec& spec, Inquiry& inquiry) : spec_(spec), inquiry_(inquiry) {}

  bool is_found_in(const ExprPtr& formula) {
    if (!seen_.insert(formula).second || !inquiry_.has_time() || !reads_output(formula)) {
      return false;
    }
    if (!formula->is_temporal) {
      return inquiry_.attempt([&] { return outputs_decide(formula, spec_) ? "yes" : "no"; }) ==
             "yes";
    }
    if (is_passed_through(*formula)) {
      return std::any_of(formula->args.begin(), formula->args.end(),
                         [this](const ExprPtr& arg) { return is_found_in(arg); });
    }
    const std::vector<ExprPtr> open = unsettled(alternatives_of(formula));
    if (open.size() == 1 && open[0] != formula) return is_found_in(open[0]);
    const Requirements response = {{"response", true, spec::make_expr(Op::or_, open)}};
    return inquiry_.breakable(spec_, response) == Answer::yes &&
           inquiry_.satisfiable(spec_, response) == Answer::yes;
  }

 private:
  static constexpr std::int64_t for_ever = std::numeric_limits<std::int64_t>::max();

  static bool is_passed_through(const spec::Expr& expr) {
    return expr.op == Op::and_ || expr.op == Op::always || expr.op == Op::always_within ||
           expr.op == Op::next || expr.op == Op::weak_next ||
           (expr.op == Op::eventually_within && expr.from == expr.to);
  }

  bool reads_output(const ExprPtr& expr) const {
    return reads_role(expr, spec_, spec::Role::output);
  }

  // How many steps ahead it looks.
  std::int64_t horizon(const ExprPtr& expr) {
    if (!expr->is_temporal) return 0;
    if (expr->op >= Op::eventually && expr->op <= Op::release) return for_ever;
    if (const auto known = horizons_.find(expr); known != horizons_.end()) return known->second;
    std::int64_t below = 0;
    for (const ExprPtr& arg : expr->args) below = std::max(below, horizon(arg));
    const std::int64_t own = expr->op == Op::next || expr->op == Op::weak_next ? 1 : expr->to;
    return horizons_[expr] = below == for_ever ? below : below + own;
  }

  // The premise F p, which one step can make true for good.
  bool is_one_off(const ExprPtr& alternative) {
    if (alternative->op != Op::not_ || alternative->args[0]->op != Op::eventually) return false;
    return horizon(alternative->args[0]->args[0]) < for_ever;
  }

  std::vector<ExprPtr> unsettled(std::vector<ExprPtr> alternatives) {
    std::int64_t last = 0;
    for (const ExprPtr& each : alternatives) {
      if (reads_output(each)) last = std::max(last, horizon(each));
    }
    std::erase_if(alternatives, [&](const ExprPtr& each) {
      if (horizon(each) < last) return true;
      return !reads_output(each) && horizon(each) == last && (last < for_ever || is_one_off(each));
    });
    return alternatives;
  }

  const spec::Spec& spec_;
  Inquiry& inquiry_;
  std::set<ExprPtr> seen_;
  std::map<ExprPtr, std::int64_t> horizons_;
};

}  // namespace

bool outputs_can_decide(const ExprPtr& assumption, const spec::Spec& spec, Inquiry& inquiry) {
  return Exposure(spec, inquiry).is_found_in(assumption);
}

}  // namespace stator::explain
