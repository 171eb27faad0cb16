// Each rewrite, on the smallest design that needs it: what it saves, and that the meaning stays.
#include <algorithm>

#include "backend/lowering/expectations.h"

namespace stator::test {
namespace {

using circuit::Design, circuit::Op;
using theory::number, theory::Term;

int count_of(const Design& design, std::initializer_list<Op> ops) {
  const circuit::Circuit circuit = lowering::lower(design);
  return static_cast<int>(std::count_if(
      circuit.nodes.begin(), circuit.nodes.end(),
      [&](auto& node) { return std::find(ops.begin(), ops.end(), node.op) != ops.end(); }));
}

int carry_chains(const Design& design) {
  return count_of(design, {Op::add, Op::subtract, Op::less});
}

TEST(Quality, ABudgetTakesOneCarryChainForEachGrant) {
  Design design;
  Term left = add_port(design, word("budget", 0, 4095));
  for (const std::string index : {"0", "1", "2"}) {
    const Term need = add_port(design, word("need" + index, 0, 4095));
    left = left - add_port(design, word("grant" + index, 0, 4095), min(need, left));
  }
  EXPECT_EQ(carry_chains(design), 3);
  expect_same_meaning(design, 300);
}

TEST(Quality, ASaturatingCounterIsOneAdder) {
  Design design;
  const Term top = number(0xFFFF'FFFF), last = word("last", 0, 0xFFFF'FFFF);
  const Term tick = add_port(design, flag("tick"));
  const Term count = add_output(design, "count", ite(tick, min(last + number(1), top), last));
  design.registers.push_back({last, count, 0xFFFF'FFF0});
  EXPECT_EQ(carry_chains(design), 1);
  EXPECT_EQ(count_of(design, {Op::mux}), 0);
  expect_same_meaning(design, 100);
}

TEST(Quality, DivisionsShareTheirQuotients) {
  Design design;
  const Term t = add_port(design, word("t", 0, 65535));
  const Term minutes = t - div(scaled(59, t) + number(59), 60);
  add_output(design, "hours", div(t, 3600));
  add_port(design, word("minutes", 0, 59), minutes - scaled(60, div(t, 3600)));
  add_port(design, word("seconds", 0, 59), t - scaled(60, minutes));
  EXPECT_LE(carry_chains(design), 6);
  expect_same_meaning(design, 1000);
}

TEST(Quality, ATreeOfChoicesTakesOneMuxForEachDistinctValue) {
  Design design;
  const Term a = add_port(design, word("a", 0, 255)), b = add_port(design, word("b", 0, 255));
  const Term p = add_port(design, flag("p")), q = add_port(design, flag("q"));
  const Term r = add_port(design, flag("r")), zero = number(0);
  add_output(design, "y", ite(p, ite(q, zero, a), ite(r, ite(q, b, zero), min(a, b))));
  const circuit::Circuit circuit = lowering::lower(design);
  const auto is_word_mux = [](const auto& node) { return node.op == Op::mux && node.width > 1; };
  EXPECT_EQ(std::count_if(circuit.nodes.begin(), circuit.nodes.end(), is_word_mux), 2);
  expect_same_meaning(design, 200);
}

TEST(Quality, ACappedQuotientHasARowForEachBitOfTheCap) {
  Design design;
  const Term watts = add_port(design, word("watts", 0, 0xFF'FFFF));
  add_output(design, "amps",
             min(quotient(watts, add_port(design, word("volts", 1, 4095))), number(255)));
  EXPECT_LE(carry_chains(design), 8 + 2);
  expect_same_meaning(design, 1000);
}

TEST(Quality, ARegisterIsAsNarrowAsItsValues) {
  Design design;
  const Term last = word("last", 0, 65535), x = add_port(design, word("x", 0, 255));
  design.registers.push_back({last, add_output(design, "y", min(last + x, number(48))), 3});
  const circuit::Circuit circuit = lowering::lower(design);
  EXPECT_EQ(circuit.nodes[circuit.registers[0].value].width, 6);
  expect_same_meaning(design, 100);
}

TEST(Quality, AClampToTheTypeIsItsOwnGuard) {
  Design design;
  const Term a = add_port(design, word("a", 0, 10000)), b = add_port(design, word("b", -20, 25));
  add_port(design, word("y", 0, 10000), min(max(a + b, number(0)), number(10000)));
  EXPECT_EQ(count_of(design, {Op::mux}), 2);
  expect_same_meaning(design, 300);
}

TEST(Quality, AnOutputIsGuardedOnlyIfAFaultCanReachItsBounds) {
  const auto nodes = [](Term x, Term function, int most) {
    Design design;
    add_port(design, x);
    add_port(design, word("y", 0, most), function);
    return count_of(design, {Op::mux, Op::and_});
  };
  const auto is_guarded = [&](Term x, Term function) {
    return nodes(x, function, 100) > nodes(x, function, 127);
  };
  const Term partial = word("x", 0, 200), full = word("x", 0, 255);
  EXPECT_TRUE(is_guarded(partial, div(partial, 2)));
  EXPECT_FALSE(is_guarded(partial, min(partial, number(90))));
  EXPECT_FALSE(is_guarded(full, div(full, 3)));
}

TEST(Quality, CasesThatDifferInAConstantShareTheirOperations) {
  Design design;
  const Term x = add_port(design, word("x", 0, 4095)),
             most = add_port(design, word("most", 0, 4095));
  Term cases = min(most, min(x, number(300)));
  for (const int limit : {250, 0, 150, 100}) {
    const Term selected = add_port(design, flag("in_case_" + std::to_string(limit)));
    cases = ite(selected, min(most, min(x, number(limit))), cases);
  }
  add_output(design, "y", cases);
  EXPECT_EQ(carry_chains(design), 2);
  expect_same_meaning(design, 500);
}

TEST(Quality, ArmsShareAMultiplier) {
  Design design;
  const Term a = add_port(design, word("a", 0, 255)), b = add_port(design, word("b", -128, 127));
  const Term c = add_port(design, word("c", 0, 255));
  add_output(design, "y", ite(add_port(design, flag("first")), a * b, c * c));
  EXPECT_EQ(count_of(design, {Op::multiply}), 1);
  expect_same_meaning(design, 300);
}

TEST(Quality, AWordOfBitsIsWiring) {
  Design design;
  Term bits = add_port(design, word("low", 0, 3));
  for (const int weight : {32, 4, -64, 16, 8}) {
    const Term bit = add_port(design, flag("bit" + std::to_string(weight)));
    bits = bits + ite(bit, number(weight), number(0));
  }
  add_output(design, "y", bits);
  EXPECT_EQ(count_of(design, {Op::add, Op::subtract, Op::mux}), 0);
  expect_same_meaning(design, 300);
}

TEST(Quality, ADeadBandIsOneAdder) {
  const Term x = word("x", -2048, 2047), gap = number(20);
  const Term moved = ite(less_equal(x, gap), min(x + gap, number(0)), x - gap);
  Design design;
  add_port(design, x);
  add_output(design, "y", moved);
  EXPECT_EQ(count_of(design, {Op::add, Op::subtract}), 1);
  expect_exact({x}, {moved});
}

TEST(Quality, AWrappingCounterIsOneAdder) {
  Design design;
  add_output(design, "y", mod(add_port(design, word("x", 0, 59999)) + number(1), 60000));
  EXPECT_LE(count_of(design, {Op::add, Op::subtract}), 1);
  expect_same_meaning(design, 200);
}

TEST(Quality, ShortTermsShareOneLongAdder) {
  Design design;
  const auto one_if = [&](const char* name) {
    return ite(add_port(design, flag(name)), number(1), number(0));
  };
  const Term x = add_port(design, word("x", 0, 65535)), up = one_if("up"), down = one_if("down");
  add_output(design, "y", x + up - down + number(3));
  const circuit::Circuit circuit = lowering::lower(design);
  const auto is_long_adder = [](const auto& node) {
    return (node.op == Op::add || node.op == Op::subtract) && node.width > 8;
  };
  EXPECT_EQ(std::count_if(circuit.nodes.begin(), circuit.nodes.end(), is_long_adder), 1);
  expect_same_meaning(design, 200);
}

TEST(Quality, TheGreatestOfEightIsThreeComparatorsDeep) {
  Design design;
  Term most = add_port(design, word("x", 0, 4095));
  for (int i = 1; i < 8; ++i)
    most = max(most, add_port(design, word("x" + std::to_string(i), 0, 4095)));
  add_output(design, "y", most);
  std::vector<int> depths;
  for (const circuit::Node& node : lowering::lower(design).nodes) {
    int depth = 0;
    for (const circuit::NodeId arg : node.args) depth = std::max(depth, depths[arg]);
    depths.push_back(depth + (node.op == Op::less ? 1 : 0));
  }
  EXPECT_EQ(*std::max_element(depths.begin(), depths.end()), 3);
  expect_same_meaning(design, 200);
}

}  // namespace
}  // namespace stator::test
