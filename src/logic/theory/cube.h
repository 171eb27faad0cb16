// Cubes: conjunctions of literals. Large formulas are never expanded; a model picks one cube of
// them at a time.
#pragma once

#include "logic/theory/linear.h"
#include "logic/theory/walk.h"

namespace stator::theory {

// The terms to look into. All others are kept whole.
using Focus = std::function<bool(Term)>;

// `form <op> 0`. Over the integers it is never strict.
struct Constraint {
  Linear form;
  Op op = Op::less_equal;

  Term term() const;
};

Term atom_of(Term literal);
bool is_constraint(Term literal);  // a comparison or its negation, but no disequality
Constraint constraint_of(Term literal);

// A min, max, abs or conditional number as `condition ? then : otherwise`.
struct Branches {
  Term condition, then, otherwise;
};
bool is_piecewise(Term term);
Branches branches_of(Term piecewise);

// The comparison split on a piecewise number within it that is in focus; null if there is none.
Term split_cases(Term literal, const Focus& focus);

// An equivalent formula whose comparisons are simpler in what is in focus: inequalities for an
// equation, and one piecewise number or rounding fewer. Null if there is nothing to do. With
// `prefers_convex`, `max(a, b) <= c` becomes `a <= c && b <= c` rather than two cases.
Term unfold(Term literal, const Focus& focus, bool prefers_convex = true);

enum class Disequalities { split, kept };

// Literals that hold at `point` and imply `formula`, which holds there. Those in focus are Boolean
// variables and inequalities that cannot be unfolded.
Terms implicant(Term formula, Evaluator& point, const Focus& focus,
                Disequalities disequalities = Disequalities::split);

// The same conjunction with only the tightest bounds on each sum, and equations where they meet.
Terms merge_bounds(const Terms& conjuncts);

// That `value` lies in the range of `variable`.
Term in_range(Term variable, Term value);

}  // namespace stator::theory
