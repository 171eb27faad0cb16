// Decides, from the ranges of the ports, which slots of a program always fit in a machine word as a
// multiple of some 1 / scale. Those are computed in words, and the others as exact fractions.
#pragma once

#include <optional>
#include <vector>

#include "verify/monitor/program.h"
#include "verify/trace/frame.h"

namespace stator::monitor {

struct WordPlan {
  // Words are numbered as the program's slots, and rescaled copies follow.
  // One of Code::memory only marks its place in the order: it remembers word `a`, for slot `b`.
  struct Operation {
    Code code;
    bool is_exact;  // run the instruction of slot `to` on fractions instead
    int to, a, b, c;
  };
  struct Move {
    int to, from;
  };

  std::vector<Instruction> instructions;
  std::vector<trace::Port> ports;              // none if the steps are rows
  std::vector<std::optional<Integer>> scales;  // by slot; none if it is a fraction

  std::vector<trace::Word> initial;  // constants, and memory in the first step
  std::vector<Move> loads;           // from a frame
  std::vector<int> exact_loads;      // the slots of the other variables
  std::vector<Operation> operations;
  std::vector<Move> word_memory, exact_memory;  // outermost first, so they can be made in place
  bool is_all_words = false;
};

WordPlan plan_words(const Program& program, const trace::Layout* layout);

}  // namespace stator::monitor
