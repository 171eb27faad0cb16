// A rule that looks back from each step is a rule that looks forward from an earlier one. The body
// of G is put in conjunctive normal form around its windows, and each clause is turned round:
//
//   G (held(p, n) -> q)    G (G[0..n-1] p -> X[n-1] q)
//   G (!q -> held(p, n))   G (!p -> G[0..n-1] q) && G[0..n-2] q
//   G (O[a..b] p -> q)     G (p -> G[a..b] q)
//   G (!q -> O[a..b] p)    G (G[0..b-a] !p -> X[b] q) && G (!O p -> X[a] q) && G[0..a-1] q
#include "frontend/ltlt/ltlt_past.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <vector>

#include "frontend/spec/builder.h"
#include "frontend/spec/tokens.h"

namespace stator::spec {

namespace {

bool is_past_window(const Expr& expr) {
  return (expr.op == Op::once || expr.op == Op::historically) && expr.to > 0;
}

ExprPtr opposite(const ExprPtr& formula) {
  if (formula->op == Op::not_) return formula->args[0];
  return make_expr(Op::not_, {formula}, formula->place);
}

class PastRemover {
 public:
  explicit PastRemover(bool is_finite) : is_finite_(is_finite) {}

  ExprPtr unrolled(const ExprPtr& formula) {
    if (!has_window(formula)) return formula;
    if (const auto found = unrolled_.find(formula); found != unrolled_.end()) return found->second;
    Expr node = *formula;
    for (ExprPtr& arg : node.args) arg = unrolled(arg);
    if (!is_past_window(node)) return unrolled_[formula] = make_expr(std::move(node));
    if (node.to > longest_unrolled_past) {
      throw fault(node.place,
                  fmt::format("looking back more than {} steps is not supported in this position",
                              longest_unrolled_past),
                  "give it an output of its own, as in 'output steady : bool = held(p, n);', and "
                  "read that here");
    }
    return unrolled_[formula] = nested_yesterdays(node);
  }

  ExprPtr requirement(const ExprPtr& formula) {
    if (!has_window(formula)) return formula;
    if (const auto found = turned_.find(formula); found != turned_.end()) return found->second;
    std::vector<ExprPtr> parts;
    if (formula->op == Op::and_) {
      for (const ExprPtr& arg : formula->args) parts.push_back(requirement(arg));
    } else if (formula->op != Op::always || !turn_invariant(*formula, parts)) {
      parts = {unrolled(formula)};
    }
    return turned_[formula] = make_expr(Op::and_, parts, formula->place);
  }

 private:
  struct Literal {
    ExprPtr formula;
    bool is_positive;
  };
  using Clause = std::vector<Literal>;
  using Clauses = std::vector<Clause>;
  static constexpr std::size_t most_work = 20'000;  // in nodes and literals, for one invariant

  bool has_window(const ExprPtr& formula) {
    if (!formula->is_temporal) return false;
    if (const auto found = has_window_.find(formula); found != has_window_.end())
      return found->second;
    const auto inner = [this](const ExprPtr& arg) { return has_window(arg); };
    const bool result =
        is_past_window(*formula) || std::any_of(formula->args.begin(), formula->args.end(), inner);
    return has_window_[formula] = result;
  }

  Clauses either(const Clauses& left, const Clauses& right) {
    Clauses result;
    for (const Clause& a : left) {
      for (const Clause& b : right) {
        work_ += a.size() + b.size();
        if (work_ > most_work) return {};
        Clause& both = result.emplace_back(a);
        both.insert(both.end(), b.begin(), b.end());
      }
    }
    return result;
  }

  static Clauses both(Clauses left, const Clauses& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
  }

  // The result is meaningless once `work_` is past its limit.
  Clauses clauses(const ExprPtr& formula, bool is_positive) {
    if (++work_ > most_work) return {};
    const Op op = formula->op;
    const std::vector<ExprPtr>& args = formula->args;
    const bool is_junction = op == Op::and_ || op == Op::or_ || op == Op::implies;
    if (!has_window(formula) || !(is_junction || op == Op::not_ || op == Op::iff))
      return {{{formula, is_positive}}};
    if (op == Op::not_) return clauses(args[0], !is_positive);
    if (op == Op::iff) {
      return both(either(clauses(args[0], false), clauses(args[1], is_positive)),
                  either(clauses(args[0], true), clauses(args[1], !is_positive)));
    }
    Clauses result = clauses(args[0], is_positive != (op == Op::implies));
    for (std::size_t i = 1; i < args.size(); ++i) {
      const Clauses next = clauses(args[i], is_positive);
      result =
          (op == Op::and_) == is_positive ? both(std::move(result), next) : either(result, next);
    }
    return result;
  }

  bool turn_invariant(const Expr& always, std::vector<ExprPtr>& parts) {
    work_ = 0;
    place_ = always.place;
    const Clauses all = clauses(always.args[0], true);
    if (work_ > most_work) return false;
    for (const Clause& clause : all) turn_clause(clause, parts);
    return true;
  }

  static ExprPtr formula_of(const Literal& literal) {
    return literal.is_positive ? literal.formula : opposite(literal.formula);
  }

  static bool is_held_premise(const Literal& window) {
    return window.formula->op == Op::historically && !window.is_positive;
  }

  // The longest window leads. Others are turned with it only if it is a premise `held`, since that
  // makes the clause true until all their steps exist; else they are unrolled.
  void turn_clause(const Clause& clause, std::vector<ExprPtr>& parts) {
    const auto rank = [](const Literal& each) {
      return is_past_window(*each.formula) ? 2 * each.formula->to + (is_held_premise(each) ? 1 : 0)
                                           : 0;
    };
    const Literal& lead = *std::max_element(clause.begin(), clause.end(),
                                            [&](auto& a, auto& b) { return rank(a) < rank(b); });
    Clause windows;
    std::vector<ExprPtr> others;
    for (const Literal& each : clause) {
      if (is_past_window(*each.formula) && (&each == &lead || is_held_premise(lead))) {
        windows.push_back(each);
      } else {
        others.push_back(unrolled(formula_of(each)));
      }
    }
    const ExprPtr rest = make_expr(Op::or_, others, place_);
    if (windows.empty()) return parts.push_back(make_expr(Op::always, {rest}, place_));
    const Expr& window = *lead.formula;
    if (is_held_premise(lead)) {
      return parts.push_back(rule(premise_from(windows, window.to), after(window.to, rest)));
    }
    const ExprPtr p = unrolled(window.args[0]);
    if (window.op == Op::historically) {
      parts.push_back(rule(opposite(p), during(0, window.to, rest)));
      parts.push_back(during(0, window.to - 1, rest));
    } else if (!lead.is_positive) {
      parts.push_back(rule(p, window.from == window.to ? after(window.to, rest)
                                                       : during(window.from, window.to, rest)));
    } else {
      parts.push_back(rule(premise_from(windows, window.to), after(window.to, rest)));
      const ExprPtr never = opposite(make_expr(Op::once, {p}, place_));
      if (window.from < window.to) parts.push_back(rule(never, after(window.from, rest)));
      if (window.from > 0) parts.push_back(during(0, window.from - 1, rest));
    }
  }

  // That each of the literals is false `distance` steps from now, when all their steps exist.
  ExprPtr premise_from(const Clause& windows, std::int64_t distance) {
    std::vector<ExprPtr> parts;
    for (const auto& [window, is_positive] : windows) {
      const ExprPtr p = unrolled(window->args[0]);
      const bool is_held = window->op == Op::historically;
      const ExprPtr steady =
          during(distance - window->to, distance - window->from, is_held ? p : opposite(p));
      parts.push_back(is_held == is_positive ? opposite(steady) : steady);
    }
    return make_expr(Op::and_, parts, place_);
  }

  ExprPtr rule(const ExprPtr& premise, const ExprPtr& conclusion) const {
    return make_expr(Op::always, {make_expr(Op::implies, {premise, conclusion}, place_)}, place_);
  }

  ExprPtr future(Op op, std::int64_t from, std::int64_t to, const ExprPtr& p) const {
    if (to == 0) return p;
    return make_expr(Expr{.op = op, .args = {p}, .from = from, .to = to, .place = place_});
  }

  ExprPtr during(std::int64_t from, std::int64_t to, const ExprPtr& p) const {
    return future(Op::always_within, from, to, p);
  }

  // Nothing is asked of a step past the end of a finite trace.
  ExprPtr after(std::int64_t steps, const ExprPtr& p) const {
    return future(is_finite_ ? Op::always_within : Op::eventually_within, steps, steps, p);
  }

  bool is_finite_;
  Place place_;
  std::size_t work_ = 0;
  std::map<ExprPtr, bool> has_window_;
  std::map<ExprPtr, ExprPtr> unrolled_, turned_;
};

}  // namespace

ExprPtr nested_yesterdays(const Expr& window) {
  const ExprPtr& p = window.args[0];
  ExprPtr result = p;
  for (std::int64_t back = window.to - 1; back >= 0; --back) {
    result = make_expr(Op::yesterday, {result}, window.place);
    if (back < window.from) continue;
    result = make_expr(window.op == Op::once ? Op::or_ : Op::and_, {p, result}, window.place);
  }
  return result;
}

ExprPtr with_past_unrolled(const ExprPtr& formula) { return PastRemover(false).unrolled(formula); }

ExprPtr without_bounded_past(const ExprPtr& requirement, bool is_finite) {
  return PastRemover(is_finite).requirement(requirement);
}

}  // namespace stator::spec
