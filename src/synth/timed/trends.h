// What the control can know of wide registers from one step to the next. It is worked out only
// where a strategy cannot be proved with each comparison of data taken as an input.
#pragma once

#include "synth/timed/atoms.h"

namespace stator::timed {

// Adds a flag of state for each comparison that the step before decides, as in predicate
// abstraction. The result says that the flags equal those comparisons. No circuit needs the flags.
bdd track_comparisons(Encoding& encoding);

// A wide register that counts, so that zones can hold it beside the timers.
struct Gauge {
  // How the register changes in the steps where `variable` is true.
  struct Effect {
    enum class Form { set, add, unknown } form = Form::unknown;
    std::int64_t amount = 0;
    bdd when;
    int variable = 0;
  };
  struct Test {
    int variable = 0;  // true if the register is at most `limit`
    std::int64_t limit = 0;
  };

  Term value;
  std::int64_t initial = 0;
  std::int64_t pace = 0;  // the amount that is added while it counts; the least, if there are more
  std::vector<Effect> effects;
  std::vector<Test> tests;
};

struct Gauges {
  std::vector<Gauge> all;
  bdd meaning = bddtrue;  // ties their tests to the atoms
};

// Of the registers that the atoms read, under these functions of the outputs.
Gauges find_gauges(Encoding& encoding, const theory::Substitution& functions);

}  // namespace stator::timed
