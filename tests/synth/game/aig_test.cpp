// Graphs behave the same after a trip through AIGER or ABC.
#include <gtest/gtest.h>

#include "support/diagnostic.h"
#include "synth/game/oracle.h"

namespace stator::game::testing {
namespace {

Aig random_graph(Random& random) {
  Aig aig{{"a", "b", "in[2]"}, std::vector<Aig::Latch>(4)};
  const auto literal = [&]() -> Aig::Literal {
    return random.below(static_cast<int>(aig.gate_literal(aig.gates.size())));
  };
  while (aig.gates.size() < 80) aig.gates.push_back({literal(), literal()});
  for (Aig::Latch& latch : aig.latches) latch.next = literal();
  for (const char* name : {"x", "y", "a name with spaces"})
    aig.outputs.push_back({name, literal()});
  return aig;
}

void expect_same_behaviour(const Aig& original, const Aig& copy, Random& random) {
  ASSERT_EQ(copy.inputs, original.inputs);
  ASSERT_EQ(copy.outputs.back().name, original.outputs.back().name);
  std::vector<bool> original_state(original.latches.size());
  std::vector<bool> copy_state(copy.latches.size());
  for (int step = 0; step < 100; ++step) {
    const Letter inputs = random.lasso(3).letters[0];
    ASSERT_EQ(run_step(copy, inputs, copy_state), run_step(original, inputs, original_state));
  }
}

TEST(Aiger, ReadsWhatItWrites) {
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Aig aig = random_graph(random);
    expect_same_behaviour(aig, parse_aiger(to_aiger(aig)), random);
    expect_same_behaviour(aig, parse_aiger(to_binary_aiger(aig)), random);
  }
}

TEST(Aiger, TakesUnorderedGatesAndLatchesThatResetToTrue) {
  const Aig aig = parse_aiger("aag 4 1 1 1 2\n2\n4 2 1\n8\n8 6 6\n6 4 2\n");
  std::vector<bool> state(1);
  std::string outputs;
  for (const bool input : {true, false, true, true}) {
    outputs += run_step(aig, {input}, state)[0] ? '1' : '0';
  }
  EXPECT_EQ(outputs, "1001");
}

TEST(Aiger, RefusesMalformedFiles) {
  for (const char* text :
       {"", "HOA: v1\n", "aag 1 1 0 1 0\n2\n", "aag 1 1 0 1 0\n2\n6\n", "aig 2 1 0 1 1\n4\n\x80",
        "aag 2 0 0 1 2\n2\n2 4 1\n4 2 1\n", "aag 1 0 1 0 0\n2 2 2\n", "aag 0 0 0 0 0\no0 x\n",
        "aag 4000000000 4000000000 0 0 0\n"}) {
    EXPECT_THROW(parse_aiger(text), Error) << text;
  }
}

TEST(Optimize, ShrinksGraphsAndKeepsTheirBehaviour) {
  std::size_t before = 0;
  std::size_t after = 0;
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const Aig aig = sweep(random_graph(random));
    const Aig smaller = optimize(aig);
    expect_same_behaviour(aig, smaller, random);
    before += aig.gates.size();
    after += smaller.gates.size();
  }
  EXPECT_LT(after, before);
}

}  // namespace
}  // namespace stator::game::testing
