// Requirements as conjunctions of small clauses. Splitting `G (p -> a && X b)` into an invariant
// and a response keeps the invariant out of the temporal game, and lets clauses over different
// outputs go to different games.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "synth/abstraction/lower.h"
#include "synth/game/ltl.h"

namespace stator::abstraction {

// Numbers the formulas that stand as the signals of Boolean LTL.
class SignalTable {
 public:
  game::Ltl signal(theory::Term formula);  // a formula and its negation share a signal
  const theory::Terms& terms() const { return terms_; }

 private:
  theory::Terms terms_;
  std::unordered_map<theory::Term, int> indices_;
};

// Replaces the signals of formulas, and remembers what it has done.
class SignalRewriter {
 public:
  explicit SignalRewriter(std::function<game::Ltl(int)> replace) : replace_(std::move(replace)) {}
  game::Ltl operator()(game::Ltl formula);

 private:
  std::function<game::Ltl(int)> replace_;
  std::unordered_map<game::Ltl, game::Ltl> known_;
};

// The signals of a formula, in order of first occurrence.
std::vector<int> signals_of(game::Ltl formula);

struct Clause {
  game::Ltl formula;  // over Clauses::leaves()
  std::string label;
  theory::Terms variables;  // all that it depends on, memory included
  theory::Terms outputs;    // those of them that are outputs
};

class Clauses {
 public:
  explicit Clauses(Lowering& lowering);

  const std::vector<Clause>& assumptions() const { return assumptions_; }
  const std::vector<Clause>& guarantees() const { return guarantees_; }
  const theory::Terms& leaves() const { return table_.terms(); }  // with no temporal operator

  // No variable is a number. The clauses are then the requirements as written, since the Boolean
  // engine does its own splitting.
  bool is_boolean() const { return is_boolean_; }

 private:
  using Formulas = std::vector<game::Ltl>;

  std::vector<Clause> read(const std::vector<spec::Requirement>& requirements);
  game::Ltl whole(const spec::Expr& expr);
  game::Ltl translate(const spec::Expr& expr);
  Formulas split(const spec::Expr& expr, bool holds);
  Formulas split_temporal(const spec::Expr& expr, bool holds);
  Formulas split_disjunction(const std::vector<std::pair<const spec::Expr*, bool>>& parts);
  Formulas split_term(theory::Term formula);
  game::Ltl either(game::Ltl a, game::Ltl b);
  theory::Terms outputs_of(game::Ltl formula) const;

  Lowering& lowering_;
  bool is_boolean_;
  SignalTable table_;
  std::unordered_map<const spec::Expr*, game::Ltl> translated_;
  std::map<std::pair<const spec::Expr*, bool>, Formulas> split_;
  std::vector<Clause> assumptions_, guarantees_;
};

}  // namespace stator::abstraction
