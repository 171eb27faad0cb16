// The methods on arenas against the complete engines, on both sides of the bound at which the
// verdict turns, and their circuits against the trace monitor.
#include <gtest/gtest.h>

#include <cstdlib>

#include "backend/circuit/model.h"
#include "backend/lowering/lower.h"
#include "frontend/spec/read.h"
#include "synth/driver/arena_route.h"
#include "synth/driver/decide.h"
#include "synth/provider/assemble.h"
#include "synth/timed/random_blocks.h"
#include "verify/monitor/monitor.h"

namespace stator::blocks {
namespace {

unsigned from_environment(const char* name, unsigned usual) {
  const char* text = std::getenv(name);
  return text == nullptr ? usual : std::atoi(text);
}

std::optional<circuit::Design> by_other_engines(const spec::Spec& spec, bool wants_design) {
  abstraction::Lowering lowering(spec);
  const abstraction::Clauses clauses(lowering);
  const synthesis::Decision decision = synthesis::decide(
      lowering, clauses, wants_design ? synthesis::Wanted::controller : synthesis::Wanted::verdict,
      game::Engine::built_in);
  if (!decision.realizable) return std::nullopt;
  return wants_design ? provider::assemble(lowering, clauses, decision.contributions, {})
                      : circuit::Design{};
}

// Inputs that change now and then, so that windows fill.
std::vector<spec::Row> random_inputs(const spec::Spec& spec, int steps, Generator& generator) {
  std::vector<spec::Row> rows(steps);
  for (const spec::Variable& variable : spec.variables) {
    const int pace = generator.pick(0, 8);
    int value = 0;
    for (spec::Row& row : rows) {
      if (&row == &rows[0] || generator.pick(0, pace) == 0)
        value = generator.pick(0, static_cast<int>(variable.type.hi->get_d()));
      row.emplace_back(value);
    }
  }
  return rows;
}

spec::Row answer(circuit::Model& model, const spec::Spec& spec, spec::Row row) {
  const auto is_output = [&](std::size_t i) {
    return spec.variables[i].role == spec::Role::output;
  };
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!is_output(i)) model.set(i, row[i].get_num());
  }
  model.step();
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (is_output(i)) row[i] = model.get(i);
  }
  return row;
}

// The inputs end in a loop, so the trace does, and liveness is judged too.
void expect_to_meet(const spec::Spec& spec, const circuit::Design& design, Generator& generator) {
  circuit::Model model(lowering::lower(design));
  for (int play = 0; play < 25; ++play) {
    const std::vector<spec::Row> inputs = random_inputs(spec, generator.pick(1, 40), generator);
    const std::size_t stem = generator.pick(0, static_cast<int>(inputs.size()) - 1);
    model.reset();
    std::vector<spec::Row> rows;
    std::map<std::pair<std::size_t, std::string>, std::size_t> seen;
    std::size_t at = 0;
    for (; seen.emplace(std::pair(at, model.state()), rows.size()).second;
         at = at + 1 < inputs.size() ? at + 1 : stem) {
      rows.push_back(answer(model, spec, inputs[at]));
    }
    const monitor::Verdict verdict = monitor::judge(spec, rows, seen.at({at, model.state()}));
    ASSERT_FALSE(verdict.violation) << verdict.violation.value().message;
    ASSERT_FALSE(model.env_fault() && !verdict.broken_assumption);
  }
}

void expect_same_moves(const spec::Spec& spec, const circuit::Design& design,
                       const circuit::Design& reference, Generator& generator) {
  circuit::Model model(lowering::lower(design)), other(lowering::lower(reference));
  int step = 0;
  for (const spec::Row& row : random_inputs(spec, 300, generator)) {
    ASSERT_EQ(answer(model, spec, row), answer(other, spec, row)) << "in step " << step;
    ++step;
  }
}

struct Tally {
  int realizable = 0, unrealizable = 0, undecided = 0;
  std::map<std::string, int> obstacles;
};

// Returns the true verdict.
bool compare(const std::string& text, int deadline, Features features, Generator& generator,
             Tally& tally) {
  SCOPED_TRACE(text + "with D = " + std::to_string(deadline));
  const spec::Spec spec =
      spec::parse_spec(text, "test.ltlt", spec::Format::ltlt, {{"D", std::to_string(deadline)}});
  const synthesis::ArenaAnswer found = synthesis::solve_on_arena(spec, true);
  const auto reference = by_other_engines(spec, features.objective && found.design);
  ++(!found.realizable   ? tally.undecided
     : *found.realizable ? tally.realizable
                         : tally.unrealizable);
  if (!found.realizable)
    ++tally.obstacles[found.obstacle + (reference ? "; realizable" : "; unrealizable")];
  EXPECT_EQ(found.realizable.value_or(reference.has_value()), reference.has_value());
  EXPECT_EQ(synthesis::solve_on_arena(spec, false).realizable.value_or(reference.has_value()),
            reference.has_value());
  if (found.design) expect_to_meet(spec, *found.design, generator);
  if (found.design && reference && features.objective)
    expect_same_moves(spec, *found.design, *reference, generator);
  return reference.has_value();
}

void cross_check(Features features, unsigned seeds) {
  Tally tally;
  const unsigned first = from_environment("STATOR_SEED", 0);
  for (unsigned seed = first;
       seed < first + from_environment("STATOR_SEEDS", seeds) && !testing::Test::HasFailure();
       ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Generator generator(seed, features);
    const std::string text = generator.specification();
    try {
      int too_short = 0, enough = 24;
      if (!compare(text, enough, features, generator, tally)) continue;
      while (enough - too_short > 1 && !testing::Test::HasFailure()) {
        const int middle = (too_short + enough) / 2;
        (compare(text, middle, features, generator, tally) ? enough : too_short) = middle;
      }
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), Status::unknown) << text << error.what();
    }
  }
  std::printf("%d realizable, %d unrealizable, %d undecided\n", tally.realizable,
              tally.unrealizable, tally.undecided);
  for (const auto& [obstacle, count] : tally.obstacles)
    std::printf("%5d %s\n", count, obstacle.c_str());
  EXPECT_GT(tally.realizable, 0);
  EXPECT_GT(tally.realizable + tally.unrealizable, tally.undecided);
}

TEST(Arena, Timers) { cross_check({}, 40); }
TEST(Arena, Liveness) { cross_check({.liveness = true}, 25); }
TEST(Arena, Assumptions) { cross_check({.liveness = true, .assumptions = true}, 25); }
TEST(Arena, Objectives) { cross_check({.objective = true}, 10); }
TEST(Arena, Data) { cross_check({.liveness = true, .data = true}, 6); }
TEST(Arena, DataObjectives) { cross_check({.data = true, .objective = true}, 4); }

}  // namespace
}  // namespace stator::blocks
