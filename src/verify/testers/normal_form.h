// Requirements in negation normal form, over terms for all that is known in the current step.
#pragma once

#include <cstdint>
#include <vector>

#include "verify/testers/values.h"

namespace stator::testers {

// The formula `expr` or its negation, in the first step or in every step.
struct Conjunct {
  const spec::Expr* expr = nullptr;
  bool is_positive = true;
  bool is_always = false;
};

// Splits at `&&`, also under G. What has no temporal operator stays in one piece.
std::vector<Conjunct> conjuncts_of(const spec::Expr& formula);

// clang-format off
enum class Form {
  now,          // `term`
  all, any,     // of `term` and the arguments
  delay,        // the argument, `bound` steps from now
  some_within,  // the argument, now or in one of the next `bound` steps
  all_within,
  until,        // the second argument, or the first and the same again in the next step
  release,      // the argument, and `term` or the same again in the next step
};
// clang-format on

struct Formula {
  Form form = Form::now;
  Term term;
  std::vector<int> args;   // earlier formulas
  bool is_strong = false;  // false if the trace ends first, or if it is put off for ever
  std::int64_t bound = 0;  // at least 1
};

// A past operator may need the truth of a future formula, so that is guessed and then checked.
struct Guess {
  Term variable;
  int if_true = 0, if_false = 0;
};

struct NormalForm {
  std::vector<Formula> formulas;
  std::vector<Guess> guesses;
  int root = 0;
};

// Of the conjunct's formula, without the G that `is_always` stands for.
NormalForm normal_form(const Scene& scene, const spec::Expr& expr, bool is_positive);

}  // namespace stator::testers
