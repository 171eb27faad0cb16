#include "synth/driver/plays.h"

#include <cstdlib>
#include <map>

#include "backend/package/package.h"
#include "synth/driver/synthesize.h"
#include "verify/monitor/monitor.h"

namespace stator::small {

namespace {

int any_value(const spec::Variable& variable, Generator& generator) {
  return generator.pick(static_cast<int>(variable.type.lo->get_d()),
                        static_cast<int>(variable.type.hi->get_d()));
}

std::string rows_text(const std::vector<spec::Row>& rows, std::size_t loop_start) {
  std::string text;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    text += i == loop_start ? "\nloop:" : "\n     ";
    for (const Rational& value : rows[i]) text += " " + to_text(value);
  }
  return text;
}

}  // namespace

circuit::Model model_of(const spec::Spec& spec, const circuit::Design& design) {
  return circuit::Model(package::build(spec, design).circuit);
}

testing::AssertionResult meets_specification(const spec::Spec& spec, const circuit::Design& design,
                                             Generator& generator) {
  circuit::Model model = model_of(spec, design);
  for (int play = 0; play < 30; ++play) {
    std::vector<spec::Row> inputs(generator.pick(1, 7));
    for (spec::Row& row : inputs) {
      for (const spec::Variable& one : spec.variables) row.emplace_back(any_value(one, generator));
    }
    const std::size_t stem = generator.pick(0, static_cast<int>(inputs.size()) - 1);
    model.reset();
    std::vector<spec::Row> rows;
    std::map<std::pair<std::size_t, std::string>, std::size_t> seen;
    std::size_t at = 0;
    while (seen.emplace(std::pair(at, model.state()), rows.size()).second) {
      spec::Row& row = rows.emplace_back(inputs[at]);
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (spec.variables[i].role != spec::Role::output) model.set(i, row[i].get_num());
      }
      model.step();
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (spec.variables[i].role == spec::Role::output) row[i] = model.get(i);
      }
      at = at + 1 < inputs.size() ? at + 1 : stem;
    }
    const std::size_t loop_start = seen.at({at, model.state()});
    const monitor::Verdict verdict = monitor::judge(spec, rows, loop_start);
    if (verdict.violation || (model.env_fault() && !verdict.broken_assumption)) {
      return testing::AssertionFailure()
             << (verdict.violation ? verdict.violation->message : "env_fault rose")
             << rows_text(rows, loop_start);
    }
  }
  return testing::AssertionSuccess();
}

testing::AssertionResult opponent_always_wins(const spec::Spec& spec, Generator& generator) {
  for (int play = 0; play < 2; ++play) {
    const auto opponent = synthesis::make_opponent(spec);
    std::vector<spec::Row> rows;
    std::map<std::string, std::size_t> seen;
    while (seen.emplace(opponent->state(), rows.size()).second) {
      spec::Row& row = rows.emplace_back(opponent->inputs());
      for (std::size_t i = 0; i < row.size(); ++i) {
        const spec::Variable& variable = spec.variables[i];
        if (variable.role == spec::Role::output) row[i] = any_value(variable, generator);
      }
      opponent->advance(row);
    }
    const std::size_t loop_start = seen.at(opponent->state());
    if (!monitor::judge(spec, rows, loop_start).violation) {
      return testing::AssertionFailure() << "the opponent lost" << rows_text(rows, loop_start);
    }
  }
  return testing::AssertionSuccess();
}

unsigned seeds(unsigned usual) {
  const char* more = std::getenv("STATOR_SEEDS");
  return more == nullptr ? usual : static_cast<unsigned>(std::stoul(more));
}

}  // namespace stator::small
