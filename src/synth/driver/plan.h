// Splits a specification into parts with disjoint outputs, each of which is its own game.
//
// If every part wins under some of the assumptions, the whole wins. If a part loses under all the
// assumptions that share variables with it, and none of those reads another part's outputs, the
// whole loses unless the controller can break the other assumptions.
#pragma once

#include <vector>

#include "synth/abstraction/problem.h"

namespace stator::synthesis {

class Plan {
 public:
  Plan(abstraction::Lowering& lowering, const abstraction::Clauses& clauses);

  // Each holds only the assumptions that read its outputs.
  const std::vector<abstraction::Part>& parts() const { return parts_; }
  const abstraction::Part& whole() const { return whole_; }

  // The part under more and more assumptions over inputs; the last has all that bear on it.
  std::vector<abstraction::Part> attempts(std::size_t part) const;

  // Whether an assumption that bears on the part reads another part's outputs.
  bool is_entangled(std::size_t part) const;

  // The assumptions outside `used`, in classes that share no variable.
  std::vector<abstraction::Part> other_assumptions(const abstraction::Part& used) const;

 private:
  std::vector<std::size_t> connected_assumptions(std::size_t part) const;

  const abstraction::Lowering& lowering_;
  const abstraction::Clauses& clauses_;
  abstraction::Part whole_;
  std::vector<abstraction::Part> parts_;
  std::vector<theory::Terms> variables_;  // by part
};

}  // namespace stator::synthesis
