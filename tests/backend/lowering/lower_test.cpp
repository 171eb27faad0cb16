#include "backend/lowering/lower.h"

#include <gtest/gtest.h>

#include "backend/lowering/confine.h"
#include "backend/lowering/expectations.h"
#include "backend/lowering/random_design.h"
#include "backend/lowering/recipes.h"

namespace stator::test {
namespace {

using circuit::Design;
using circuit::Op;
using theory::number;
using theory::Term;

TEST(Lowering, RandomDesignsKeepTheirMeaning) {
  for (unsigned seed = 0; seed < 240 && !HasFailure(); ++seed) {
    const int widest = seed % 12 == 0 ? 256 : seed % 4 == 0 ? 64 : seed % 2 == 0 ? 12 : 4;
    expect_same_meaning(DesignMaker(seed, widest).make(), 60, seed);
  }
}

TEST(Lowering, AfterAFaultOutputsStayInTheirTypes) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    const Design design = DesignMaker(seed, 3 + seed % 6).make();
    circuit::Model model(lowering::lower(design));
    Dice dice(seed);
    bool faulted = false;
    for (int step = 0; step < 100; ++step) {
      const Numbers numbers = step_model(model, design, random_inputs(design, dice, true));
      for (std::size_t i = 0; i < design.ports.size(); ++i) {
        const bool fits =
            lowering::plain_range(design.ports[i].variable).contains({numbers[i], numbers[i]});
        ASSERT_TRUE(fits || design.ports[i].role != spec::Role::output) << "seed " << seed;
        faulted = faulted || !fits;
      }
      ASSERT_TRUE(!faulted || model.env_fault()) << "seed " << seed;
    }
  }
}

TEST(Lowering, AHintOutsideItsTypeActsAsOneInsideIt) {
  for (const Term hint : {word("w", 0, 100), word("w", -20, 75), word("w", 3, 100'000)}) {
    Design design;
    add_port(design, hint);
    design.ports[0].role = spec::Role::hint;
    add_port(design, word("y", -1'000'000, 1'000'000), hint);
    circuit::Model model(lowering::lower(design));
    const circuit::Interval range = lowering::plain_range(hint);
    Dice dice(1);
    for (int step = 0; step < 500; ++step) {
      model.reset();
      const Numbers numbers = step_model(model, design, random_inputs(design, dice, true));
      const bool fits = range.contains({numbers[0], numbers[0]});
      ASSERT_TRUE(fits ? numbers[1] == numbers[0] : range.contains({numbers[1], numbers[1]}));
      ASSERT_EQ(model.env_fault(), !fits);
    }
  }
}

TEST(Lowering, ConfiningChangesOnlyValuesOutsideTheRange) {
  for (const bool is_signed : {false, true}) {
    const circuit::Interval all = circuit::interval_of(5, is_signed);
    for (Integer lo = all.lo; lo < all.hi; ++lo) {
      for (Integer hi = lo + 1; hi <= all.hi; ++hi) {
        circuit::Builder builder;
        const circuit::NodeId x = builder.leaf(Op::input, 5, is_signed, all, "x");
        const circuit::NodeId y = lowering::confine(builder, x, {lo, hi});
        circuit::Model model(
            {.nodes = builder.take_nodes(), .ports = {{"x", spec::Role::input, x}}});
        for (Integer value = all.lo; value <= all.hi; ++value) {
          model.set(0, value);
          model.step();
          const Integer result = model.value(y);
          ASSERT_TRUE(lo <= value && value <= hi ? result == value : lo <= result && result <= hi)
              << value << " in " << lo << ".." << hi << " gives " << result;
        }
      }
    }
  }
}

TEST(Lowering, RemaindersOfFewPeriodsAreExact) {
  for (int lo = -12; lo <= 6; ++lo) {
    for (int span = 1; span <= 12; ++span) {
      const Term x = word("x", lo, lo + span);
      expect_exact({x}, {mod(x, 5), mod(x + number(1), 6)});
    }
  }
}

TEST(Lowering, ComparesWithEveryConstant) {
  for (const Term x : {word("x", -128, 127), word("x", 0, 255), word("x", -3, 200),
                       word("x", -250, -7), word("x", 129, 300)}) {
    theory::Terms tests;
    for (int bound = -250; bound <= 300; ++bound) tests.push_back(less(x, number(bound)));
    std::erase_if(tests, [](Term test) { return test.is_constant(); });
    expect_exact({x}, tests);
  }
}

TEST(Lowering, DividesAndMultipliesByEveryConstant) {
  for (const Term x : {word("x", 0, 511), word("x", -256, 255), word("x", 1000, 1100)}) {
    theory::Terms functions;
    for (int by = 2; by <= 130; ++by) {
      functions.insert(functions.end(), {div(x, by), mod(x, by), scaled(by * 7 - 400, x)});
    }
    expect_exact({x}, functions);
  }
}

TEST(Lowering, ReciprocalsAreExactAroundEveryKindOfMultiple) {
  Dice dice(1);
  for (int round = 0; round < 200; ++round) {
    const circuit::Interval range = circuit::interval_of(8 + dice.below(120), dice.one_in(2));
    const Integer divisor = dice.edgy({3, range.hi}) | 1;
    const lowering::Reciprocal by = lowering::reciprocal_of(divisor, range);
    for (int i = 0; i < 100; ++i) {
      const Integer x = floor_div(dice.edgy(range), divisor) * divisor - dice.below(2);
      if (!range.contains({x, x})) continue;
      ASSERT_EQ(Integer((x * by.factor + by.offset) >> by.shift), floor_div(x, divisor));
    }
  }
}

TEST(Lowering, RestoringArraysAreExact) {
  for (const Term a : {word("a", 0, 100), word("a", -64, 63), word("a", -9, -1)}) {
    for (const Term b : {word("b", 0, 16), word("b", -8, 7), word("b", 3, 9), word("b", -1, 0)}) {
      expect_exact({a, b}, {quotient(a, b), square_root(a * b)});
      for (const Term cap : {number(7), number(10), b})
        expect_exact({a, b}, {min(quotient(a, b), cap)});
    }
  }
}

}  // namespace
}  // namespace stator::test
