// The temporal skeleton of a requirement, in negation normal form. Its atoms are slots of a
// Program.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "verify/monitor/program.h"

namespace stator::monitor {

// clang-format off
enum class Form {
  truth, falsity,
  atom, negated_atom,  // slot `a`
  both, either,
  delay,               // `a`, `bound` steps from now, which is at least 1
  some_within,         // `a`, now or in one of the next `bound` steps
  all_within,
  until,               // `b`, or `a` and the same again in the next step
  release,             // `b`, and `a` or the same again in the next step
  previous,            // `a`, one step ago
  since,               // `b`, or `a` and the same one step ago
  trigger,             // `b`, and `a` or the same one step ago
};
// clang-format on

struct FormulaNode {
  Form form = Form::truth;
  int a = -1, b = -1;
  // A strong operator is false where it looks beyond an end of the trace, or is put off for ever.
  bool is_strong = false;
  std::int64_t bound = 0;

  bool is_past() const { return form >= Form::previous; }
  auto operator<=>(const FormulaNode& other) const = default;
};

struct Formula {
  std::vector<FormulaNode> nodes;  // operands first
  int root = 0;
  // Each bounded operator that looks two steps ahead or more, after a node that runs its last step.
  std::vector<std::pair<int, const spec::Expr*>> timers;

  bool is_live = false;      // it may be false although no prefix breaks it
  std::int64_t horizon = 0;  // how far its bounded operators look ahead
  int depth = 0;             // of nested temporal operators
  int past_depth = 0;
};

// The formula `expr`, or with `always` the formula G `expr`.
Formula make_formula(const spec::Expr& expr, bool always, Program& program);

// Adds counts of steps, stopping at a number that no trace reaches.
std::int64_t add_steps(std::int64_t a, std::int64_t b);

}  // namespace stator::monitor
