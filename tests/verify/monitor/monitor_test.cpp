#include "verify/monitor/monitor.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "frontend/spec/read.h"

namespace stator::monitor {
namespace {

using testing::HasSubstr;
using trace::flag::env_fault;
using trace::flag::finished;

// Rows are {x, y}.
spec::Spec spec_over_xy(const std::string& requirements) {
  return spec::parse_spec("input x : int[0..100]; output y : int[0..100];\n" + requirements);
}

Verdict verdict_of(const std::string& requirements, const std::vector<spec::Row>& rows,
                   std::optional<std::size_t> loop_start = {}) {
  return judge(spec_over_xy(requirements), rows, loop_start);
}

// Rows are {x, y, flags}.
std::string port_fault(const std::string& requirements, const std::vector<std::vector<int>>& rows) {
  const spec::Spec spec = spec_over_xy(requirements);
  Monitor monitor(spec, {true, spec.finite});
  for (const std::vector<int>& row : rows) monitor.step({row[0], row[1]}, row[2]);
  return monitor.verdict().violation.value_or(Breach()).message;
}

TEST(Monitor, NamesTheRequirementTheStepAndTheValues) {
  const Breach breach =
      verdict_of("guarantee slew : G y - prev(y) <= x;", {{5, 5}, {5, 9}, {2, 12}})
          .violation.value();
  EXPECT_EQ(breach.message, "guarantee 'slew' is violated at step 2");
  EXPECT_EQ(breach.values, "y = 12, prev(y) = 9, x = 2");
  EXPECT_EQ(breach.place.line(), 2);
}

TEST(Monitor, ReportsADeadlineInTheStepThatMissesIt) {
  const std::vector<spec::Row> rows = {{0, 0}, {1, 0}, {1, 0}, {0, 0}, {0, 0}};
  EXPECT_EQ(verdict_of("guarantee G (x == 1 -> F[0..2] y == 1);", rows).violation->step, 3);
}

TEST(Monitor, LeavesLivenessOpenUntilALoopDecidesIt) {
  const std::string response = "guarantee G (x == 1 -> F y == 1);";
  const Verdict waiting = verdict_of(response, {{1, 0}, {0, 0}});
  EXPECT_FALSE(waiting.violation);
  EXPECT_EQ(waiting.requirements[0].standing, Standing::open);
  EXPECT_EQ(waiting.requirements[0].triggers, 1);
  EXPECT_EQ(verdict_of(response, {{1, 0}, {0, 1}}).requirements[0].standing, Standing::holds);
  EXPECT_TRUE(verdict_of(response, {{1, 0}, {0, 0}}, 1).violation->in_loop);
  EXPECT_EQ(verdict_of(response, {{0, 1}, {1, 0}}, 0).requirements[0].standing, Standing::met);
}

TEST(Monitor, ExcusesAGuaranteeWithOrAfterABrokenAssumption) {
  const std::string text = "assume G x < 50; guarantee G y == x;";
  for (const int first_y : {0, 50}) {
    const Verdict verdict = verdict_of(text, {{50, first_y}, {1, 2}});
    EXPECT_FALSE(verdict.violation);
    EXPECT_EQ(verdict.broken_assumption->step, 0);
    EXPECT_TRUE(verdict.excused);
  }
  EXPECT_EQ(verdict_of(text, {{1, 2}, {50, 50}}).violation->step, 0);
}

TEST(Monitor, ExcusesAGuaranteeOnceTheAssumptionsAreDoomed) {
  const std::string text =
      "assume G (x == 1 -> X x > 5) && G (x == 1 -> X x < 5); guarantee G y == 0;";
  EXPECT_FALSE(verdict_of(text, {{1, 1}, {9, 0}}).violation);
  EXPECT_TRUE(verdict_of(text, {{2, 1}, {1, 0}, {9, 0}}).violation);
}

TEST(Monitor, LetsAControllerWinByBlockingAnAssumption) {
  const std::string text = "assume G F x > y; guarantee G y == 0;";
  EXPECT_FALSE(verdict_of(text, {{5, 100}, {5, 100}}).violation);
  EXPECT_FALSE(verdict_of(text, {{5, 100}}, 0).violation);
  EXPECT_TRUE(verdict_of(text, {{5, 100}, {5, 0}}).violation);
}

TEST(Monitor, ChecksTypesAndConstraints) {
  EXPECT_EQ(verdict_of("assume G x < 5;", {{9, 101}}).violation->subject, Subject::type);
  EXPECT_EQ(verdict_of("guarantee G y == 0;", {{101, 1}}).broken_assumption->label, "x");
  EXPECT_EQ(verdict_of("constrain y >= x;", {{1, 1}, {2, 1}}).violation->subject,
            Subject::constraint);
  EXPECT_TRUE(
      verdict_of("constrain forall w in int: w > x -> w >= y;", {{1, 9}}).requirements.empty());
}

TEST(Monitor, ChecksEnvFault) {
  const std::string text = "assume G x < 50;";
  EXPECT_EQ(port_fault(text, {{1, 0, 0}, {50, 0, env_fault}, {1, 0, env_fault}}), "");
  EXPECT_THAT(port_fault(text, {{1, 0, 0}, {50, 0, 0}}), HasSubstr("env_fault is low at step 1"));
  EXPECT_THAT(port_fault(text, {{50, 0, env_fault}, {1, 0, 0}}), HasSubstr("falls at step 1"));
  EXPECT_THAT(port_fault(text, {{1, 0, env_fault}, {50, 0, env_fault}}),
              HasSubstr("rises at step 0"));
  EXPECT_THAT(port_fault("", {{101, 0, 0}}), HasSubstr("'x' is outside its type"));
}

TEST(Monitor, ChecksFinished) {
  const std::string text = "semantics finite; guarantee G y >= x && F y == 7;";
  EXPECT_EQ(port_fault(text, {{1, 1, 0}, {1, 7, finished}, {5, 0, 0}}), "");
  EXPECT_THAT(port_fault(text, {{1, 1, finished}}), HasSubstr("finished rises at step 0"));
  EXPECT_THAT(port_fault(text, {{1, 7, 0}}), HasSubstr("finished is low at step 0"));
  EXPECT_THAT(verdict_of(text, {{1, 1}}, 0).violation->message, HasSubstr("never finishes"));
  EXPECT_EQ(verdict_of("semantics finite; guarantee X[500] y == 1;", {{1, 1}}, 0).finished, 500);
}

// These would take hours if a step cost as much as the obligations that are pending in it.
TEST(Monitor, FollowsLongDeadlines) {
  const trace::Layout layout({{spec::Role::input, 7}, {spec::Role::output, 7}});
  for (const std::string wait : {"F[0..100000]", "X[100000]", "F[90000..100000]"}) {
    const spec::Spec spec = spec_over_xy("guarantee G (x == 1 -> " + wait + " y == 1);");
    Monitor monitor(spec, layout);
    for (trace::Word step = 0; !monitor.has_failed(); ++step) {
      const trace::Word frame[] = {0, step % 2, 0};
      monitor.step(frame);
    }
    EXPECT_EQ(monitor.verdict().violation->step, 100001) << wait;
  }
}

TEST(Monitor, ACopyGoesOnByItself) {
  const spec::Spec spec = spec_over_xy("guarantee G (x == 1 -> X y == 1);");
  Monitor first(spec);
  first.step({1, 0});
  Monitor second = first;
  first.step({0, 1});
  second.step({0, 0});
  EXPECT_FALSE(first.has_failed());
  EXPECT_TRUE(second.has_failed());
}

}  // namespace
}  // namespace stator::monitor
