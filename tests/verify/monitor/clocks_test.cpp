// Long bounds, which the monitor follows with clocks.
#include <gtest/gtest.h>

#include <string>

#include "frontend/spec/read.h"
#include "run/stimulus/random.h"
#include "verify/monitor/checklist.h"
#include "verify/monitor/monitor.h"
#include "verify/monitor/reference.h"
#include "verify/monitor/timed_formulas.h"

namespace stator::monitor {
namespace {

using stimulus::Random;

// The same meaning with no long bound, so that plain progression follows it.
spec::ExprPtr unrolled(const spec::ExprPtr& expr) {
  spec::Expr copy = *expr;
  for (spec::ExprPtr& arg : copy.args) arg = unrolled(arg);
  const bool is_some = copy.op == spec::Op::eventually_within;
  if (!is_some && copy.op != spec::Op::always_within) return std::make_shared<spec::Expr>(copy);
  const auto node = [](spec::Op op, std::vector<spec::ExprPtr> args) {
    return std::make_shared<const spec::Expr>(spec::Expr{op, std::move(args), true, true});
  };
  const spec::Op join = is_some ? spec::Op::or_ : spec::Op::and_;
  spec::ExprPtr whole = copy.args[0];
  for (std::int64_t step = copy.to; step-- > 0;) {
    whole = node(is_some ? spec::Op::next : spec::Op::weak_next, {whole});
    whole = node(join, {step >= copy.from ? copy.args[0] : whole, whole});
  }
  return whole;
}

TEST(MonitorClocks, JudgeLassosExactly) {
  Random random(5);
  int held = 0, broken = 0;
  for (int round = 0; round < 400; ++round) {
    const std::string formula = random_timed_requirement(random, 8);
    const spec::Spec spec = spec_over_abc(formula);
    for (int run = 0; run < 3; ++run) {
      const std::vector<spec::Row> rows = random_held_bits(random, 1 + random.below(36), 12);
      const std::size_t loop_start =
          rows.size() - 1 - random.below(std::min<std::size_t>(rows.size(), 14));
      const bool holds = reference_value(*spec.guarantees[0].formula, rows, loop_start) != 0;
      ASSERT_EQ(!judge(spec, rows, loop_start).violation, holds) << formula;
      ++(holds ? held : broken);
    }
  }
  EXPECT_GT(held, 300);
  EXPECT_GT(broken, 300);
}

TEST(MonitorClocks, GiveTheStandingOfPlainProgressionInEveryStep) {
  Random random(6);
  int late = 0;
  for (int round = 0; round < 250; ++round) {
    const std::string formula = random_timed_requirement(random, 8, 2);
    const spec::Spec spec = spec_over_abc(formula);
    const spec::ExprPtr whole = spec.guarantees[0].formula, plain_whole = unrolled(whole);
    Program program;
    Tracker clocked(make_formula(*whole, false, program));
    Tracker plain(make_formula(*plain_whole, false, program));
    Evaluator evaluator(program, nullptr);
    const std::vector<spec::Row> rows = random_held_bits(random, 48, 12);
    for (std::size_t step = 0; step < rows.size(); ++step) {
      evaluator.evaluate(rows[step]);
      const bool foreseen = clocked.would_break(evaluator.truths());
      const bool breaks = plain.step(evaluator.truths());
      ASSERT_EQ(clocked.step(evaluator.truths()), breaks) << formula << " in step " << step;
      ASSERT_EQ(foreseen, breaks) << formula << " in step " << step;
      ASSERT_EQ(clocked.standing(), plain.standing()) << formula << " in step " << step;
      evaluator.advance();
      late += breaks && step > 12 ? 1 : 0;
      if (breaks) break;
    }
  }
  EXPECT_GT(late, 30);
}

// `a` rises in step 1000 and stays high, `b` alternates, and `c` is low. These would take days if a
// step cost as much as the obligations that are pending in it.
TEST(MonitorClocks, FollowAMillionSteps) {
  const trace::Layout layout({{spec::Role::input}, {spec::Role::input}, {spec::Role::output}});
  trace::Frames frames(layout.stride());
  frames.resize(1'002'000);
  for (std::size_t step = 0; step < frames.size(); ++step) {
    frames[step][1] = step >= 1000 ? 1 : 0;
    frames[step][2] = trace::Word(step % 2);
  }
  for (const std::string body :
       {"G[0..T] a -> X[T] c", "G[0..T] a <-> X[T] c", "G[1..T] a && Y X a -> X[T] (c W !a)",
        "G[0..T] a -> F[0..T] c", "a && !b -> G[T..2 * T] c", "a -> X[T] c || X[T] !a",
        "a -> F[T - 9..T] c"}) {
    const spec::Spec spec = spec_over_abc("G (" + body + ")", "const T = 1_000_000;");
    Monitor monitor(spec, layout);
    monitor.step(frames);
    EXPECT_EQ(monitor.verdict().violation.value_or(Breach()).step, 1'001'000) << body;
  }
}

TEST(MonitorClocks, TellWhichTimersExpired) {
  const spec::Spec spec =
      spec_over_abc("G (a -> G[0..9] !c) && G (b -> F[0..3] !b)", "input ok : bool; assume G ok;");
  const auto expired_after = [&](Monitor& monitor, int steps, const spec::Row& row) {
    for (int i = 0; i < steps; ++i) monitor.step(row);
    std::string marks;
    for (const Timer& timer : monitor.timers()) marks += timer.has_expired ? 'x' : '-';
    return marks;
  };
  Monitor monitor(spec);  // rows are {ok, a, b, c}
  EXPECT_EQ(expired_after(monitor, 1, {0, 1, 1, 0}), "--");
  EXPECT_EQ(expired_after(monitor, 20, {1, 0, 1, 0}), "--");
  monitor.restart();
  EXPECT_EQ(expired_after(monitor, 20, {1, 1, 0, 0}), "--");
  EXPECT_EQ(expired_after(monitor, 8, {1, 0, 0, 0}), "--");
  EXPECT_EQ(expired_after(monitor, 3, {1, 0, 1, 0}), "x-");
  EXPECT_EQ(expired_after(monitor, 1, {1, 0, 0, 0}), "xx");
}

}  // namespace
}  // namespace stator::monitor
