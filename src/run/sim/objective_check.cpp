#include "run/sim/objective_check.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/spec/print.h"
#include "run/stimulus/frame_model.h"

namespace stator::sim {

namespace {

monitor::Program compile_objectives(const spec::Spec& spec) {
  monitor::Program program;
  for (const spec::Objective& objective : spec.objectives) {
    program.compile(*objective.term);
    if (objective.when) program.compile(*objective.when);
  }
  return program;
}

}  // namespace

ObjectiveCheck::ObjectiveCheck(const spec::Spec& spec, const trace::Layout& layout,
                               const circuit::Circuit& circuit)
    : spec_(spec),
      layout_(layout),
      program_(compile_objectives(spec)),
      evaluator_(program_, &layout),
      model_(circuit) {
  restart();
}

void ObjectiveCheck::restart() {
  model_.reset();
  evaluator_.reset();
  steps_ = 0;
  is_comparable_ = !spec_.objectives.empty();
  miss_.reset();
}

void ObjectiveCheck::step(const trace::Word* frame) {
  if (!is_comparable_) return;
  expected_.assign(frame, frame + layout_.stride());
  stimulus::step_model(model_, layout_, expected_.data());
  const bool agrees = std::equal(expected_.begin() + 1, expected_.end(), frame + 1);
  if (!agrees && !model_.env_fault()) compare(frame);
  is_comparable_ = agrees && !model_.env_fault() && !model_.finished();
  evaluator_.evaluate(frame);
  evaluator_.advance();
  ++steps_;
}

std::vector<std::optional<Rational>> ObjectiveCheck::scores(const trace::Word* frame) {
  evaluator_.evaluate(frame);
  std::vector<std::optional<Rational>> values;
  for (const spec::Objective& objective : spec_.objectives) {
    values.emplace_back();
    if (objective.when && evaluator_.value(program_.slot_of(*objective.when)) == 0) continue;
    values.back() = evaluator_.value(program_.slot_of(*objective.term));
  }
  return values;
}

void ObjectiveCheck::compare(const trace::Word* frame) {
  const auto given = scores(frame), best = scores(expected_.data());
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!given[i]) continue;
    const spec::Objective& objective = spec_.objectives[i];
    const Rational loss = (*given[i] - *best[i]) * (objective.maximize ? -1 : 1);
    if (abs(loss) <= objective.within.value_or(0)) continue;
    // A move that does better is not an allowed one, which is for the monitor to find.
    if (loss < 0) return;
    miss_ = {.subject = monitor::Subject::objective,
             .label = fmt::format("objective_{}", i + 1),
             .place = objective.place,
             .step = steps_,
             .message = fmt::format("objective '{} {}' is missed at step {}",
                                    objective.maximize ? "maximize" : "minimize",
                                    spec::to_text(*objective.term, spec_), steps_),
             .values = fmt::format("{} gives {}, but {} gives {}",
                                   differing_outputs(frame, expected_.data()), to_text(*given[i]),
                                   differing_outputs(expected_.data(), frame), to_text(*best[i]))};
    return;
  }
}

std::string ObjectiveCheck::differing_outputs(const trace::Word* frame,
                                              const trace::Word* other) const {
  std::string text;
  for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
    const trace::Port& port = layout_.ports()[i];
    if (port.number(frame) == port.number(other)) continue;
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", spec_.variables[i].name,
                        spec::value_text(port.value(frame), spec_.variables[i].type));
  }
  return text;
}

monitor::Verdict ObjectiveCheck::added_to(monitor::Verdict verdict) const {
  const std::optional<monitor::Breach>& fault = verdict.broken_assumption;
  if (miss_ && !verdict.violation && !(fault && fault->step <= miss_->step)) {
    verdict.violation = miss_;
  }
  return verdict;
}

}  // namespace stator::sim
