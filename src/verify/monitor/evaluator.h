// Runs a program on one step after another.
#pragma once

#include <memory>
#include <vector>

#include "verify/monitor/word_plan.h"

namespace stator::monitor {

// The truth of each slot in one step.
struct Truths {
  Truths(const trace::Word* first, std::size_t distance = 1) : words(first), stride(distance) {}
  trace::Word operator[](int slot) const { return words[slot * stride]; }

  const trace::Word* words;
  std::size_t stride;
};

class Evaluator {
 public:
  Evaluator(const Program& program, const trace::Layout* layout);  // with no layout, takes rows

  // Fills the slots. A step may be tried with other values until advance() ends it.
  void evaluate(const trace::Word* frame);
  void evaluate(const spec::Row& row);
  void advance();
  void reset();

  const trace::Word* truths() const { return words_.data(); }  // by slot
  Rational value(int slot) const;
  std::vector<Rational> memory() const;

  bool is_all_words() const { return plan_->is_all_words; }

 private:
  friend class Block;

  void run();
  void run_exactly(int slot);
  void store(int slot, const Rational& value);
  const Rational& operand(int slot, Rational& scratch) const;

  std::shared_ptr<const WordPlan> plan_;
  std::vector<trace::Word> words_;
  std::vector<Rational> fractions_;
  Rational left_, right_;
};

}  // namespace stator::monitor
