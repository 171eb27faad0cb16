// Which values the comparisons of data can take together within one step.
#pragma once

#include "synth/timed/encoding.h"

namespace stator::timed {

// Holds in every step, whatever the registers hold. Atoms that share a wide variable are related
// by listing their valuations. Where there are too many, only pairs are, and the atoms become
// loose.
class AtomRelation {
 public:
  explicit AtomRelation(Encoding& encoding) : encoding_(encoding) {}

  // Over the atoms so far, and the control that they read.
  bdd consistent();

 private:
  bdd relate(const std::vector<int>& atoms);

  Encoding& encoding_;
  std::map<std::vector<int>, bdd> known_;
};

}  // namespace stator::timed
