#include "verify/monitor/evaluator.h"

#include <algorithm>

#include "verify/monitor/word_kernel.h"

namespace stator::monitor {

using trace::Word;

Evaluator::Evaluator(const Program& program, const trace::Layout* layout)
    : plan_(std::make_shared<const WordPlan>(plan_words(program, layout))) {
  for (const Instruction& instruction : plan_->instructions) {
    fractions_.push_back(instruction.value);
  }
  reset();
}

void Evaluator::reset() {
  words_ = plan_->initial;
  for (const auto [to, from] : plan_->exact_memory) fractions_[to] = plan_->instructions[to].value;
}

void Evaluator::evaluate(const Word* frame) {
  for (const auto [to, from] : plan_->loads) words_[to] = frame[from];
  for (const int slot : plan_->exact_loads) {
    store(slot, plan_->ports[plan_->instructions[slot].a].value(frame));
  }
  run();
}

void Evaluator::evaluate(const spec::Row& row) {
  for (const int slot : plan_->exact_loads) store(slot, row[plan_->instructions[slot].a]);
  run();
}

void Evaluator::advance() {
  // A fraction may remember a word, but no word remembers a fraction.
  for (const auto [to, from] : plan_->exact_memory) fractions_[to] = operand(from, left_);
  for (const auto [to, from] : plan_->word_memory) words_[to] = words_[from];
}

void Evaluator::run() {
  Word* const words = words_.data();
  for (const WordPlan::Operation& operation : plan_->operations) {
    if (operation.is_exact) {
      run_exactly(operation.to);
      continue;
    }
    with_kernel(operation.code, [&](const auto& kernel) {
      words[operation.to] = kernel(words[operation.a], words[operation.b], words[operation.c]);
    });
  }
}

void Evaluator::run_exactly(int slot) {
  const Instruction& instruction = plan_->instructions[slot];
  const Rational& a = operand(instruction.a, left_);
  const Rational& b = instruction.b < 0 ? a : operand(instruction.b, right_);
  Rational& result = fractions_[slot];
  switch (instruction.code) {
    case Code::add: result = a + b; break;
    case Code::subtract: result = a - b; break;
    case Code::multiply: result = a * b; break;
    case Code::min: result = std::min(a, b); break;
    case Code::max: result = std::max(a, b); break;
    case Code::floor_div: result = floor_of(a / b); break;
    case Code::modulo: result = a - b * floor_of(a / b); break;
    case Code::abs: result = abs(a); break;
    case Code::select: result = words_[instruction.c] != 0 ? a : b; break;
    case Code::equal: words_[slot] = a == b; break;
    case Code::not_equal: words_[slot] = a != b; break;
    case Code::less: words_[slot] = a < b; break;
    case Code::less_equal: words_[slot] = a <= b; break;
    default: break;
  }
}

void Evaluator::store(int slot, const Rational& value) {
  if (plan_->instructions[slot].is_truth) {
    words_[slot] = value != 0;
  } else {
    fractions_[slot] = value;
  }
}

const Rational& Evaluator::operand(int slot, Rational& scratch) const {
  const std::optional<Integer>& scale = plan_->scales[slot];
  if (!scale || plan_->instructions[slot].code == Code::constant) return fractions_[slot];
  scratch = words_[slot];
  if (*scale != 1) scratch /= *scale;
  return scratch;
}

Rational Evaluator::value(int slot) const {
  Rational scratch;
  return operand(slot, scratch);
}

std::vector<Rational> Evaluator::memory() const {
  std::vector<Rational> values;
  for (const auto [to, from] : plan_->word_memory) values.push_back(value(to));
  for (const auto [to, from] : plan_->exact_memory) values.push_back(value(to));
  return values;
}

}  // namespace stator::monitor
