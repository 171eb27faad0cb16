// Requirements in negation normal form, over terms for all that is known in the current step.
#pragma once

#include <limits>
#include <map>
#include <memory>

#include "synth/abstraction/lower.h"
#include "synth/arena/history.h"

namespace stator::arena {

constexpr std::int64_t for_ever = std::numeric_limits<std::int64_t>::max();

struct Obligation;
using ObligationPtr = std::shared_ptr<const Obligation>;

struct Obligation {
  enum class Form {
    now,  // `term`
    all,
    any,         // of the arguments
    throughout,  // the argument, in every step from `from` to `to` steps ahead
    sometime,    // in one of them; `from` is below `to`
    until,       // the argument, until `term`, which must come
    weak_until,  // which need not
  };

  Form form = Form::now;
  Term term;
  std::vector<ObligationPtr> args;
  std::int64_t from = 0, to = 0;
  std::int64_t horizon = 0;  // the last step that it reads, counted from now
};

ObligationPtr now(Term formula);
ObligationPtr junction(Obligation::Form form, const std::vector<ObligationPtr>& parts);
ObligationPtr within(Obligation::Form form, std::int64_t from, std::int64_t to,
                     const ObligationPtr& body);

class Normaliser {
 public:
  Normaliser(abstraction::Lowering& lowering, History& history)
      : lowering_(lowering), history_(history) {}

  // `expr`, or its negation. Throws OutOfScope for what needs a guess about the future.
  ObligationPtr operator()(const spec::Expr& expr, bool holds);

  // What must hold `steps` steps from now for `obligation` to hold now. It looks back at the steps
  // between (pastification), and means nothing in the first `steps` steps of a trace.
  ObligationPtr postponed(const ObligationPtr& obligation, std::int64_t steps);

  // For an expression that looks at no later step.
  Term present(const spec::Expr& expr);

 private:
  ObligationPtr normalise(const spec::Expr& expr, bool holds);
  ObligationPtr waiting(const ObligationPtr& meanwhile, const ObligationPtr& end, bool is_strong);
  ObligationPtr postponed_window(const Obligation& window, std::int64_t steps);
  Term ago(Term formula, std::int64_t steps);
  Term lowered(const spec::Expr& expr);

  abstraction::Lowering& lowering_;
  History& history_;
  std::size_t adopted_ = 0;
  std::map<std::pair<const spec::Expr*, bool>, ObligationPtr> known_;
  std::map<std::pair<ObligationPtr, std::int64_t>, ObligationPtr> postponed_;
};

}  // namespace stator::arena
