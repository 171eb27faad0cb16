// Temporal formulas as circuits, in the manner of temporal testers (Pnueli and Zaks, "On the merits
// of temporal testers"). Each subformula has a signal that says whether it is demanded in this
// step, and passes demands on to its operands, now or through a register. A deadline is a counter:
// the oldest demand is the one that matters for F[..], and the newest for G[..]. Where a formula
// leaves a choice, a free variable makes it.
#pragma once

#include "verify/testers/normal_form.h"

namespace stator::testers {

// An infinite trace satisfies the formula exactly if, for some choices, `consistent` always holds
// and each of `fair` holds again and again. A finite one does exactly if, for some choices,
// `consistent` always holds and `may_end` holds in its last step.
struct Tableau {
  Term consistent;
  Terms fair;
  Term may_end;
  Term is_discharged;       // nothing is demanded of later steps
  bool is_cosafety = true;  // so every trace that satisfies it can come to be discharged
};

Tableau make_tableau(const Scene& scene, const Conjunct& conjunct, bool is_negated = false);

// A tableau without choices or fairness. `broken` never holds on a trace that satisfies the
// formula.
struct Watch {
  Term broken;
  bool is_live = false;     // something may be put off for ever, which no step shows
  bool is_partial = false;  // a demand that needs a choice, or too long a memory, is dropped

  bool is_exact() const { return !is_live && !is_partial; }
};

// A delay that can overlap itself costs a register a step, and one above 4,096 steps is dropped.
Watch make_watch(const Scene& scene, const Conjunct& conjunct);

}  // namespace stator::testers
