// Future formulas in negation normal form, with decision diagrams for what holds in one step. This
// is the form that automata are built from.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "synth/game/machine.h"

namespace stator::game {

struct FormulaNode;
using Formula = const FormulaNode*;

struct FormulaNode {
  enum class Kind {
    leaf,
    all,
    any,
    next,        // `bound` steps on
    within,      // F[0..bound]
    throughout,  // G[0..bound]
    until,       // F is `true until`
    unless,      // weak until; G is `unless false`
  };
  Kind kind = Kind::leaf;
  std::vector<Formula> args;
  std::int64_t bound = 0;
  bool weak = false;  // a `next` that holds past the end of a finite trace
  bdd leaf;

  int id = 0;
  bool has_until = false;    // if not, a safety formula
  bool has_unless = false;   // if not, a co-safety formula
  bool recurrence = true;    // no `unless` inside an `until`
  bool persistence = true;   // no `until` inside an `unless`
  std::int64_t horizon = 0;  // of a bounded formula: how far it looks ahead

  bool is(Kind other) const { return kind == other; }
  bool is_bounded() const { return !has_until && !has_unless; }
  bool is_constant(bool value) const { return is(Kind::leaf) && leaf.id() == (value ? 1 : 0); }
  bool is_eventually() const { return is(Kind::until) && args[0]->is_constant(true); }
  bool is_always() const { return is(Kind::unless) && args[1]->is_constant(false); }
  bool is_infinitely_often() const { return is_always() && args[0]->is_eventually(); }
  // G F or F G, which no prefix affects.
  bool is_limit() const {
    return is_infinitely_often() || (is_eventually() && args[1]->is_always());
  }
};
using FormulaKind = FormulaNode::Kind;

struct ByCreation {
  bool operator()(Formula a, Formula b) const { return a->id < b->id; }
};
template <typename Value>
using FormulaMap = std::map<Formula, Value, ByCreation>;

// Makes, simplifies and owns formulas. Equal structure is equal identity.
class Formulas {
 public:
  explicit Formulas(bool finite) : finite_(finite) {}
  bool finite() const { return finite_; }

  Formula leaf(const bdd& condition);
  Formula constant(bool value) { return leaf(value ? bddtrue : bddfalse); }
  Formula all(const std::vector<Formula>& args) { return junction(FormulaKind::all, args); }
  Formula any(const std::vector<Formula>& args) { return junction(FormulaKind::any, args); }
  Formula next(Formula a, std::int64_t steps, bool weak = false);
  Formula window(FormulaKind kind, Formula a, std::int64_t bound);  // within or throughout
  Formula until(Formula a, Formula b);
  Formula unless(Formula a, Formula b);
  Formula eventually(Formula a) { return until(constant(true), a); }
  Formula always(Formula a) { return unless(a, constant(false)); }
  Formula negate(Formula formula);

  // The operator of `formula` on the images of its operands.
  Formula map(Formula formula, const std::function<Formula(Formula)>& image);

  // Formulas whose conjunction is `formula`, split as far as G and X allow.
  std::vector<Formula> conjuncts(Formula formula);

  // What `formula` means in the last step of a finite trace.
  bdd at_end(Formula formula);

  // For formulas with no past operator; `variables` has one for each signal.
  std::vector<Formula> from_ltl(const std::vector<Ltl>& formulas,
                                const std::vector<int>& variables);

 private:
  Formula intern(FormulaNode node);
  Formula junction(FormulaKind kind, const std::vector<Formula>& args);
  std::vector<Formula> merge_alike(FormulaKind kind, const std::vector<Formula>& args);
  Formula in_last_step(Formula formula);
  Formula from_operator(Ltl formula, const std::vector<Formula>& args);

  using Key = std::tuple<FormulaKind, std::int64_t, bool, std::vector<int>>;
  bool finite_;
  std::deque<FormulaNode> nodes_;
  std::map<Key, Formula> interned_;
  FormulaMap<Formula> negations_;
  FormulaMap<bdd> ends_;
};

// Each subformula once, before its operands.
std::vector<Formula> subformulas(Formula formula);

}  // namespace stator::game
