// The synthesizable monitor on long bounds, against the trace monitor.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "backend/circuit/model.h"
#include "backend/lowering/lower.h"
#include "backend/rtl_monitor/flags.h"
#include "verify/monitor/monitor.h"
#include "verify/monitor/timed_formulas.h"

namespace stator::rtl_monitor {
namespace {

constexpr std::size_t violation_port = 3, guarantee_flag = 1;

Flags flags_of(const spec::Spec& spec) {
  return make_flags(spec, {{"a", "a"}, {"b", "b"}, {"c", "c", spec::Role::output}});
}

// The first step that the circuit blames, or -1.
std::int64_t first_alarm(const circuit::Circuit& circuit, const std::vector<spec::Row>& rows) {
  circuit::Model model(circuit);
  for (std::int64_t step = 0; step <= std::ssize(rows); ++step) {
    for (std::size_t i = 0; i < 3 && step < std::ssize(rows); ++i) {
      model.set(i, rows[step][i].get_num());
    }
    model.step();
    if (model.get(violation_port) != 0) return step - 1;
  }
  return -1;
}

std::int64_t first_violation(const spec::Spec& spec, const std::vector<spec::Row>& rows) {
  const std::optional<monitor::Breach> breach = monitor::judge(spec, rows).violation;
  return breach ? breach->step : -1;
}

TEST(TimedWatch, GivesNoFalseAlarmAndMissesOnlyWhatItSays) {
  stimulus::Random random(7);
  int exact = 0, caught = 0;
  for (int round = 0; round < 200; ++round) {
    const std::string formula = monitor::random_timed_requirement(random, round % 2 == 0 ? 17 : 33);
    const spec::Spec spec = monitor::spec_over_abc(formula);
    const Flags flags = flags_of(spec);
    const circuit::Circuit circuit = lowering::lower(flags.design);
    const bool is_exact = flags.legend[guarantee_flag].find('(') == std::string::npos;
    const std::int64_t horizon = monitor::Monitor(spec).horizon();
    for (int run = 0; run < 3; ++run) {
      const std::vector<spec::Row> rows = monitor::random_held_bits(random, 160, 40);
      const std::int64_t alarm = first_alarm(circuit, rows), due = first_violation(spec, rows);
      ASSERT_TRUE(alarm < 0 || (due >= 0 && due <= alarm)) << formula;
      caught += alarm >= 0 ? 1 : 0;
      if (!is_exact || due < 0 || due + horizon >= std::ssize(rows)) continue;
      ASSERT_TRUE(alarm >= 0 && alarm <= due + horizon) << formula;
      ++exact;
    }
  }
  EXPECT_GT(exact, 50);
  EXPECT_GT(caught, 150);
}

TEST(TimedWatch, FollowsEveryStepOfOneTrigger) {
  for (const std::string body : {"a -> X[50] !c", "a -> G[40..50] !c", "a -> F[40..50] b"}) {
    const spec::Spec spec = monitor::spec_over_abc("G (" + body + ")");
    const Flags flags = flags_of(spec);
    EXPECT_THAT(flags.legend[guarantee_flag], testing::HasSubstr("a trigger returns within"));
    const circuit::Circuit circuit = lowering::lower(flags.design);
    for (int pulse = 35; pulse < 65; ++pulse) {
      std::vector<spec::Row> rows(80, {0, 0, 0});
      for (int step = 3; step < 8; ++step) rows[step][0] = 1;
      rows[pulse] = {0, 1, 1};
      EXPECT_EQ(first_alarm(circuit, rows), first_violation(spec, rows)) << body << " " << pulse;
    }
  }
}

TEST(TimedWatch, ARunLengthIsOneCounter) {
  const auto counters = [](const std::string& body) {
    const Flags flags = flags_of(monitor::spec_over_abc("G (" + body + ")", "const T = 1000000;"));
    EXPECT_LT(flags.design.registers.size(), 8) << body;
    return std::ranges::count_if(flags.design.registers, [](const auto& each) {
      return each.variable.sort() == theory::Sort::integer;
    });
  };
  EXPECT_EQ(counters("G[0..T] a -> X[T] c"), 1);
  EXPECT_EQ(counters("a -> X[T] !c && G[T / 2..T - 1] c && G[T / 4..T / 2 - 1] !c"), 2);
}

}  // namespace
}  // namespace stator::rtl_monitor
