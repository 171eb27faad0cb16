// Checks that a lowered design computes what its terms mean.
#pragma once

#include <gtest/gtest.h>

#include "backend/lowering/lower.h"
#include "backend/lowering/random_design.h"

namespace stator::test {

inline void expect_same_meaning(const circuit::Design& design, int steps, unsigned seed = 1) {
  circuit::Model model(lowering::lower(design));
  Reference reference(design);
  Dice dice(seed);
  for (int step = 0; step < steps; ++step) {
    const Numbers inputs = random_inputs(design, dice, false);
    ASSERT_EQ(text_of(step_model(model, design, inputs)), text_of(reference.step(inputs)))
        << "seed " << seed << ", step " << step;
  }
}

// For all values of one or two inputs.
inline void expect_exact(const theory::Terms& inputs, const theory::Terms& functions) {
  circuit::Design design;
  for (const theory::Term input : inputs) add_port(design, input);
  for (const theory::Term function : functions) {
    add_output(design, "y" + std::to_string(design.ports.size()), function);
  }
  circuit::Model model(lowering::lower(design));
  const circuit::Interval first = lowering::plain_range(inputs[0]);
  const circuit::Interval second =
      inputs.size() > 1 ? lowering::plain_range(inputs[1]) : circuit::Interval();
  Numbers numbers(design.ports.size() + 2);
  for (numbers[0] = first.lo; numbers[0] <= first.hi; ++numbers[0]) {
    for (numbers[1] = second.lo; numbers[1] <= second.hi; ++numbers[1]) {
      const Numbers answer = step_model(model, design, numbers);
      theory::Evaluator value(
          [&](theory::Term variable) { return numbers[variable == inputs[0] ? 0 : 1]; });
      for (std::size_t i = 0; i < functions.size(); ++i) {
        ASSERT_EQ(answer[inputs.size() + i], value(functions[i]))
            << to_text(functions[i]) << " at " << numbers[0] << ", " << numbers[1];
      }
    }
  }
}

}  // namespace stator::test
