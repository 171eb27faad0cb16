#include "verify/monitor/block.h"

#include <algorithm>

#include "verify/monitor/word_kernel.h"

namespace stator::monitor {

void Block::fill(const Evaluator& evaluator, const trace::Frames& frames, std::size_t first,
                 std::size_t count) {
  const WordPlan& plan = *evaluator.plan_;
  if (words_.empty()) {
    for (const trace::Word word : plan.initial) words_.insert(words_.end(), capacity, word);
  }
  const std::size_t stride = frames.stride();
  for (const auto [to, from] : plan.loads) {
    const trace::Word* source = frames[first] + from;
    trace::Word* target = writable(to);
    for (std::size_t step = 0; step < count; ++step) target[step] = source[step * stride];
  }
  for (const auto [to, from] : plan.word_memory) writable(to)[0] = evaluator.words_[to];

  for (auto operation = plan.operations.begin(); operation != plan.operations.end(); ++operation) {
    const bool is_feedback = operation->code == Code::memory && operation->b > operation->to;
    if (!is_feedback) {
      run(*operation, 0, count);
      continue;
    }
    // A past operator reads its own last value, so its few operations go step by step.
    const auto head = operation;
    while (operation->to != head->b) ++operation;
    for (std::size_t step = 0; step < count; ++step) {
      for (auto each = head; each <= operation; ++each) run(*each, step, step + 1);
    }
  }
}

void Block::run(const WordPlan::Operation& operation, std::size_t first, std::size_t end) {
  const trace::Word *a = column(operation.a), *b = column(operation.b), *c = column(operation.c);
  trace::Word* result = writable(operation.to);
  if (operation.code == Code::memory) {
    for (std::size_t step = std::max<std::size_t>(first, 1); step < end; ++step) {
      result[step] = a[step - 1];
    }
    return;
  }
  with_kernel(operation.code, [=](const auto& kernel) {
    for (std::size_t step = first; step < end; ++step) {
      result[step] = kernel(a[step], b[step], c[step]);
    }
  });
}

void Block::skip(Evaluator& evaluator, std::size_t steps) const {
  if (steps == 0) return;
  for (const auto [to, from] : evaluator.plan_->word_memory) {
    evaluator.words_[to] = column(from)[steps - 1];
  }
}

}  // namespace stator::monitor
