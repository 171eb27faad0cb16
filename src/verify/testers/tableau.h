// Temporal formulas as circuits, in the manner of temporal testers (Pnueli and Zaks, "On the merits
// of temporal testers"). Each subformula has a signal that says whether it is demanded in this
// step, and passes demands on to its operands, now or through a register. A deadline is a counter:
// the oldest demand is the one that matters for F[..], and the newest for G[..]. Where a formula
// leaves a choice, a free variable makes it.
#pragma once

#include <optional>

#include "verify/testers/normal_form.h"

namespace stator::testers {

constexpr std::int64_t longest_delay = 4096;  // that gets a register for each step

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

// The same for the formula itself, but a delay above `longest` steps is one counter, which ignores
// a demand while it runs. So every trace that satisfies the formula satisfies this too. Nothing if
// there is no such delay.
std::optional<Tableau> make_lenient_tableau(const Scene& scene, const Conjunct& conjunct,
                                            std::int64_t longest);

// A tableau without choices or fairness. `broken` never holds on a trace that satisfies the
// formula.
struct Watch {
  Term broken;
  bool is_live = false;     // something may be put off for ever, which no step shows
  bool is_partial = false;  // a demand that needs a choice, or too long a memory, is dropped

  bool is_exact() const { return !is_live && !is_partial; }
};

// A delay that can overlap itself costs a register a step, and one above `longest` is dropped.
Watch make_watch(const Scene& scene, const Conjunct& conjunct,
                 std::int64_t longest = longest_delay);

}  // namespace stator::testers
