#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "backend/circuit/pipeline.h"
#include "backend/circuit/split.h"
#include "backend/circuit/text.h"
#include "backend/lowering/lower.h"
#include "backend/lowering/random_design.h"

namespace stator::test {
namespace {

using circuit::Design;
using circuit::Model;

std::vector<Numbers> random_run(const Design& design, unsigned seed, int steps) {
  Dice dice(seed);
  std::vector<Numbers> run;
  run.reserve(steps);
  for (int step = 0; step < steps; ++step) run.push_back(random_inputs(design, dice, step > 20));
  return run;
}

// y = min(prev(y) + x, 1000)
Design accumulator() {
  Design design;
  const theory::Term x = add_port(design, word("x", 0, 15)), last = word("last", 0, 1000);
  design.registers.push_back(
      {last, add_output(design, "y", min(last + x, theory::number(1000))), 0});
  return design;
}

TEST(Pipeline, GivesTheSameOutputsLater) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Design design = DesignMaker(seed, seed % 3 == 0 ? 70 : 10).make();
    const circuit::Circuit plain = lowering::lower(design);
    const int latency = 1 + static_cast<int>(seed % 5);
    Model now(plain), later(circuit::pipeline(plain, latency).circuit);
    std::vector<Numbers> answers;
    for (const Numbers& inputs : random_run(design, seed, 40)) {
      answers.push_back(step_model(now, design, inputs));
      const Numbers delayed = step_model(later, design, inputs);
      if (static_cast<int>(answers.size()) <= latency) continue;
      const Numbers& expected = answers[answers.size() - 1 - latency];
      for (std::size_t i = 0; i < delayed.size(); ++i) {
        if (i < design.ports.size() && !design.ports[i].function) continue;
        ASSERT_EQ(delayed[i], expected[i]) << "seed " << seed << ", port " << i;
      }
    }
  }
}

TEST(Pipeline, SplittingKeepsEveryValue) {
  int splits = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Design design = DesignMaker(seed, 20 + 2 * static_cast<int>(seed)).make();
    circuit::Circuit circuit = lowering::lower(design);
    Model whole(circuit);
    for (int round = 0; round < 2; ++round) {
      std::vector<circuit::NodeId> all(circuit.nodes.size());
      std::iota(all.begin(), all.end(), 0);
      splits += circuit::split(circuit, all) ? 1 : 0;
    }
    Model halved(circuit);
    for (const Numbers& inputs : random_run(design, seed, 60)) {
      ASSERT_EQ(step_model(halved, design, inputs), step_model(whole, design, inputs)) << seed;
    }
  }
  EXPECT_GT(splits, 40);
}

TEST(Pipeline, SplitsAProductOnlyIfThereAreStagesForIt) {
  Design design;
  const theory::Term a = add_port(design, word("a", 0, 65535));
  add_output(design, "y", a * add_port(design, word("b", -32768, 32767)));
  const auto products = [&](int latency) {
    const auto nodes = circuit::pipeline(lowering::lower(design), latency).circuit.nodes;
    return std::count_if(nodes.begin(), nodes.end(),
                         [](const auto& node) { return node.op == circuit::Op::multiply; });
  };
  EXPECT_EQ(products(0), 1);
  EXPECT_GT(products(3), 1);
}

TEST(Pipeline, DelaysTheNarrowerSideOfAnOperation) {
  Design design;
  const theory::Term slow = add_port(design, flag("slow"));
  add_output(design, "y", ite(slow, theory::number(1000), theory::number(3333)));
  const circuit::Circuit staged = circuit::pipeline(lowering::lower(design), 4).circuit;
  for (const circuit::Register& reg : staged.registers) EXPECT_EQ(staged.nodes[reg.value].width, 1);
  EXPECT_EQ(staged.registers.size(), 8);
}

TEST(Pipeline, NamesTheLoopThatBoundsTheClock) {
  EXPECT_EQ(circuit::pipeline(lowering::lower(accumulator()), 3).slowest_loop,
            std::vector<std::string>{"last"});
  Design delay;
  const theory::Term x = add_port(delay, word("x", 0, 999)), last = word("last", 0, 999);
  delay.registers.push_back({last, x, 0});
  add_output(delay, "y", abs(x - last));
  EXPECT_TRUE(circuit::pipeline(lowering::lower(delay), 3).slowest_loop.empty());
}

TEST(Model, ResumesFromASavedState) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Design design = DesignMaker(seed, seed % 2 == 0 ? 6 : 100).make();
    const circuit::Circuit circuit = lowering::lower(design);
    Model model(circuit), other(circuit);
    const std::string start = model.state();
    for (const Numbers& inputs : random_run(design, seed, 30)) {
      other.reset();
      ASSERT_EQ(other.state(), start);
      other.restore(model.state());
      ASSERT_EQ(step_model(other, design, inputs), step_model(model, design, inputs));
    }
  }
}

TEST(Model, ExchangesWords) {
  Design design;
  add_output(design, "y", -add_port(design, word("x", 0, power_of_two(64) - 1)));
  Model model(lowering::lower(design));
  std::vector<std::int64_t> words = {-1};
  model.set_words(0, words);
  model.step();
  words.resize(3);
  model.get_words(1, words);
  EXPECT_EQ(words, (std::vector<std::int64_t>{1, -1, -1}));
}

TEST(Model, MarksTheCasesThatOutputsComeThrough) {
  Design design;
  const theory::Term a = add_port(design, flag("a")), b = add_port(design, flag("b"));
  add_output(design, "y", ite(a, theory::number(5), ite(b, theory::number(6), theory::number(9))));
  Model model(lowering::lower(design));
  EXPECT_EQ(model.cases(), (std::vector<std::string>{"y: a", "y: !(a)", "y: b", "y: !(b)"}));
  std::vector<bool> taken;
  model.set(0, 1);
  model.step();
  model.mark_cases(taken);
  EXPECT_EQ(taken, (std::vector<bool>{true, false, false, false}));
  model.set(0, 0);
  model.step();
  model.mark_cases(taken);
  EXPECT_EQ(taken, (std::vector<bool>{true, true, false, true}));
}

TEST(CircuitText, ReadsBackWhatItWrote) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const std::string text = to_text(lowering::lower(DesignMaker(seed, 70).make()));
    EXPECT_EQ(to_text(circuit::parse_circuit(text, "test.circuit")), text);
  }
}

TEST(CircuitText, DamageIsAnErrorOrStillRuns) {
  const std::string text = to_text(lowering::lower(accumulator()));
  Dice dice(1);
  int refused = 0;
  for (int round = 0; round < 2000; ++round) {
    std::string damaged = text;
    damaged[dice.below(text.size())] = dice.pick<char>({'0', '1', '7', '-', ' ', '"', 'x'});
    if (dice.one_in(10)) damaged.resize(dice.below(text.size()));
    try {
      Model(circuit::parse_circuit(damaged, "test.circuit")).step();
    } catch (const Error& error) {
      ASSERT_EQ(error.status(), Status::bad_input);
      ++refused;
    }
  }
  EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace stator::test
