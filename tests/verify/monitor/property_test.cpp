// Random formulas on random traces, against the direct semantics.
#include <gtest/gtest.h>

#include <string>

#include "frontend/spec/read.h"
#include "run/stimulus/random.h"
#include "verify/monitor/evaluator.h"
#include "verify/monitor/monitor.h"
#include "verify/monitor/reference.h"

namespace stator::monitor {
namespace {

using stimulus::Random;
using Words = std::vector<std::string>;

std::string random_formula(Random& random, int depth) {
  if (depth == 0 || random.one_in(8)) {
    return random.pick(Words{"a", "b", "c", "!a", "prev(b)", "prev(prev(c), true)"});
  }
  const std::string first = "(" + random_formula(random, depth - 1) + ")";
  if (random.one_in(2)) {
    return random.pick(Words{"!", "X", "WX", "F", "G", "G", "Y", "O", "H", "X[3]", "X[9]",
                             "F[0..2]", "F[1..4]", "G[0..3]", "G[2..3]", "F[8..10]", "G[8..9]"}) +
           first;
  }
  const std::string second = "(" + random_formula(random, depth - 1) + ")";
  if (random.one_in(12))
    return "(" + random_formula(random, depth - 1) + ") ? " + first + " : " + second;
  return first + random.pick(Words{"&&", "||", "->", "<->", "U", "W", "R", "S"}) + second;
}

std::vector<spec::Row> random_bits(Random& random, std::size_t steps) {
  std::vector<spec::Row> rows(steps);
  const int bias = 2 + random.below(4);
  for (spec::Row& row : rows) {
    for (int i = 0; i < 3; ++i) row.emplace_back(random.one_in(bias) == (i == 0) ? 1 : 0);
  }
  return rows;
}

spec::Spec spec_of_formula(const std::string& preamble, const std::string& formula) {
  return spec::parse_spec(preamble + "input a, b : bool; output c : bool; guarantee " + formula +
                          ";");
}

std::string without_weak_next(std::string text) {
  for (std::size_t at = 0; (at = text.find("WX", at)) != std::string::npos;) text.erase(at, 1);
  return text;
}

TEST(MonitorProperty, JudgesLassosExactly) {
  Random random(1);
  int held = 0, broken = 0;
  for (int round = 0; round < 500; ++round) {
    std::string formula = random_formula(random, 4);
    if (round % 2 == 0) formula = "G (" + formula + ")";
    const spec::Spec spec = spec_of_formula("", without_weak_next(formula));
    for (int run = 0; run < 3; ++run) {
      const std::vector<spec::Row> rows = random_bits(random, 1 + random.below(14));
      const std::size_t loop_start =
          rows.size() - 1 - random.below(std::min<std::size_t>(rows.size(), 4));
      const bool holds = reference_value(*spec.guarantees[0].formula, rows, loop_start) != 0;
      ASSERT_EQ(!judge(spec, rows, loop_start).violation, holds) << formula;
      const Standing early = judge(spec, rows).requirements[0].standing;
      ASSERT_NE(early, holds ? Standing::broken : Standing::met) << formula;
      ++(holds ? held : broken);
    }
  }
  EXPECT_GT(held, 300);
  EXPECT_GT(broken, 300);
}

TEST(MonitorProperty, FinishesAtTheFirstSatisfyingPrefix) {
  Random random(2);
  int late = 0;
  for (int round = 0; round < 600; ++round) {
    const std::string formula = "X X true && (" + random_formula(random, 4) + ")";
    const spec::Spec spec = spec_of_formula("semantics finite;", formula);
    const std::vector<spec::Row> rows = random_bits(random, 16);
    std::optional<std::int64_t> expected;
    for (std::size_t end = rows.size(); end > 0; --end) {
      const std::vector<spec::Row> prefix(rows.begin(), rows.begin() + end);
      if (reference_value(*spec.guarantees[0].formula, prefix, std::nullopt) != 0)
        expected = end - 1;
    }
    ASSERT_EQ(judge(spec, rows).finished, expected) << formula;
    late += expected > 2 ? 1 : 0;
  }
  EXPECT_GT(late, 20);
}

std::string described(const Verdict& verdict) {
  std::string text = std::to_string(verdict.steps);
  for (const auto& breach : {verdict.violation, verdict.broken_assumption, verdict.excused}) {
    text += breach ? breach->message + breach->values : "-";
  }
  for (const RequirementState& each : verdict.requirements) {
    text += to_text(each.standing) + std::to_string(each.triggers.value_or(-1));
  }
  return text;
}

// The premise is rare, so that blocks of steps pass before something breaks.
TEST(MonitorProperty, BlocksAndSingleStepsAgree) {
  const trace::Layout layout({{spec::Role::input},
                              {spec::Role::input},
                              {spec::Role::output},
                              {spec::Role::input, 10, false, 4}});
  Random random(4);
  int late = 0;
  for (int round = 0; round < 300; ++round) {
    const std::string text =
        "input a, b : bool; output c : bool; input n : ufixed<10,2>;"
        "assume G (n > 0 || " +
        random_formula(random, 2) +
        ");"
        "guarantee G (prev(prev(n), 0.1) + prev(n) < 40 -> (" +
        random_formula(random, 3) +
        "));"
        "guarantee G ((a S n > 200) && O b -> n > 0.5);";
    const spec::Spec spec = spec::parse_spec(without_weak_next(text));
    trace::Frames frames(layout.stride());
    frames.resize(500);
    Monitor singly(spec, layout), in_blocks(spec, layout);
    for (std::size_t i = 0; i < frames.size(); ++i) {
      for (const trace::Port& port : layout.ports()) port.set_number(frames[i], random.bits());
      frames[i][0] = random.one_in(5000) ? trace::flag::env_fault : 0;
      singly.step(frames[i]);
    }
    in_blocks.step(frames.slice(0, 200));
    in_blocks.step(frames.slice(200, 500));
    ASSERT_EQ(described(in_blocks.verdict()), described(singly.verdict())) << text;
    late += singly.verdict().violation.value_or(Breach()).step > 128 ? 1 : 0;
  }
  EXPECT_GT(late, 30);
}

std::string random_term(Random& random, int depth) {
  if (depth == 0) return random.pick(Words{"n", "w", "f", "h", "n", "w", "f", "3", "0.1", "(-7)"});
  const std::string a = random_term(random, depth - 1),
                    b = random_term(random, random.below(depth));
  return random.pick(Words{"(" + a + " + " + b + ")", "(" + a + " - " + b + ")",
                           "(" + a + " * " + b + ")", "(" + a + " / -3)", "(" + a + " div 7)",
                           "(" + a + " % 5)", "abs(" + a + ")", "(-" + a + ")",
                           "min(" + a + ", " + b + ")", "max(" + a + ", " + b + ")",
                           "prev(" + a + ")", "(" + a + " < " + b + " ? n : " + b + ")"});
}

// The ports straddle the size of a word, so that both kinds of arithmetic meet in one term.
TEST(MonitorProperty, WordsAndFractionsAgree) {
  const trace::Layout layout({{spec::Role::input, 8, true},
                              {spec::Role::input, 62, true},
                              {spec::Role::input, 30, false, 16},
                              {spec::Role::input, 64, false},
                              {spec::Role::output}});
  Random random(3);
  for (int round = 0; round < 500; ++round) {
    const std::string term = random_term(random, 3);
    const spec::Spec spec = spec::parse_spec(
        "input n : int<8>; input w : int<62>; input f : ufixed<30,4>; input h : uint<64>;"
        "output y : real; minimize y + " +
        term + ";");
    const spec::Expr& expr = *spec.objectives[0].term;
    Program program;
    const int slot = program.compile(expr);
    Evaluator of_frames(program, &layout), of_rows(program, nullptr);
    std::vector<spec::Row> rows;
    std::vector<trace::Word> frame(layout.stride());
    for (int step = 0; step < 6; ++step) {
      for (const trace::Port& port : layout.ports()) {
        const Integer any = random.between(port.lowest(), port.highest());
        port.set_number(frame.data(), random.pick<Integer>({port.lowest(), port.highest(), any}));
      }
      rows.push_back(layout.row(frame.data()));
      of_frames.evaluate(frame.data());
      of_rows.evaluate(rows.back());
      const Rational expected = reference_value(expr, rows, std::nullopt, step);
      ASSERT_EQ(of_frames.value(slot), expected) << term;
      ASSERT_EQ(of_rows.value(slot), expected) << term;
      of_frames.advance();
      of_rows.advance();
    }
  }
}

}  // namespace
}  // namespace stator::monitor
