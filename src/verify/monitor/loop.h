// The exact truth of a formula's parts on steps that repeat for ever, by fixpoints over the loop
// (Markey and Schnoebelen, "Model checking a path", 2003).
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "verify/monitor/progression.h"

namespace stator::monitor {

// For each step of a loop, the truth of each slot.
using LoopTruths = std::vector<std::vector<bool>>;

class LoopValues {
 public:
  // `pending` are those before the loop's first step, which is step 0 here.
  LoopValues(const Formula& formula, const Residuals& residuals, const ResidualFormulas& pending,
             const LoopTruths& loop);

  // `clock` is the value of the residual's clock in step 0.
  bool satisfies(Residual residual, std::int64_t clock = 0) const;

 private:
  using Column = std::vector<bool>;

  Column evaluate(const FormulaNode& node, const LoopTruths& loop, Residual remembered) const;
  Column window(const FormulaNode& node) const;
  Column future_fixpoint(const FormulaNode& node) const;
  Column past_scan(const FormulaNode& node, bool before) const;
  bool unfold(const FormulaNode& node, std::size_t step, bool again) const;
  bool occurs_by(int node, bool truth, std::int64_t last) const;
  std::size_t position(std::int64_t step) const;

  const Formula& formula_;
  const Residuals& residuals_;
  // Each past operator needs one more turn of the loop to settle. The last turn repeats.
  std::size_t period_, length_;
  std::vector<Column> columns_;
  std::vector<std::size_t> first_changes_;  // by node; `length_` if its column is constant
};

}  // namespace stator::monitor
