// Runs a program on many steps at once, one operation at a time, as a column store does. That
// takes the interpreter's branches out of the steps. It needs every value to fit a machine word.
#pragma once

#include <cstddef>
#include <vector>

#include "verify/monitor/evaluator.h"

namespace stator::monitor {

class Block {
 public:
  static constexpr std::size_t capacity = 128;

  // Evaluates `count` frames, which follow the steps that `evaluator` has taken.
  void fill(const Evaluator& evaluator, const trace::Frames& frames, std::size_t first,
            std::size_t count);

  const trace::Word* column(int slot) const { return &words_[slot * capacity]; }
  Truths truths(std::size_t step) const { return {&words_[step], capacity}; }

  // Gives `evaluator` the memory that it would have after the block's first `steps` steps.
  void skip(Evaluator& evaluator, std::size_t steps) const;

 private:
  trace::Word* writable(int slot) { return &words_[slot * capacity]; }
  void run(const WordPlan::Operation& operation, std::size_t first, std::size_t end);

  std::vector<trace::Word> words_;
};

}  // namespace stator::monitor
