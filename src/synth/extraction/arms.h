// A control output as Boolean signals.
#pragma once

#include "synth/extraction/minimiser.h"

namespace stator::extraction {

// The value of the first arm whose signal holds, or else `otherwise`. A number that takes many
// values has an arm for each bit instead, and is the sum of those that hold and `otherwise`.
struct Arms {
  struct Arm {
    Signal signal;
    theory::Term value;
    std::string name;
  };
  std::vector<Arm> arms;
  theory::Term otherwise;
  bool is_sum = false;
  bool stays_in_type = false;  // whatever the signals are

  theory::Term value(const theory::Terms& signals) const;
};

Arms arms_of(theory::Term output, const bdd& steps, timed::Encoding& encoding);

}  // namespace stator::extraction
