#include "run/stimulus/world.h"

#include <algorithm>
#include <span>
#include <utility>

#include "run/stimulus/frame_model.h"

namespace stator::stimulus {

namespace {

World::View view_of(const monitor::Program& program, const trace::Layout& layout) {
  return {std::make_shared<const monitor::Program>(program), monitor::Evaluator(program, &layout)};
}

}  // namespace

World::World(const spec::Spec& spec, const trace::Layout& layout, const circuit::Circuit& circuit)
    : World(layout, circuit, monitor::make_assumption_checklist(spec),
            monitor::make_checklist(spec, &layout)) {}

World::World(const trace::Layout& layout, const circuit::Circuit& circuit,
             monitor::Checklist assumed, monitor::Checklist everything)
    : layout_(&layout),
      scratch_(std::make_shared<Scratch>(Scratch{circuit::Model(circuit)})),
      first_state_(scratch_->model.state()),
      assumptions_(std::move(assumed.conjuncts)),
      assumed_(view_of(assumed.program, layout)),
      everything_(view_of(everything.program, layout)) {
  has_dead_ends_ = !assumed_.evaluator.memory().empty();
  for (const monitor::Conjunct& conjunct : assumptions_) {
    assumes_of_outputs_ |= conjunct.reads_outputs;
    has_dead_ends_ |= conjunct.reads_outputs || conjunct.tracker;
  }
  restart();
}

void World::restart() {
  model_state_ = first_state_;
  assumed_.evaluator.reset();
  everything_.evaluator.reset();
  for (monitor::Conjunct& conjunct : assumptions_) {
    if (conjunct.tracker) conjunct.tracker->reset();
  }
  last_.assign(layout_->stride(), 0);
  is_watching_ = true;
}

// A frame that was just answered, and has not changed since, is common.
void World::try_model(trace::Word* frame) {
  Scratch& last = *scratch_;
  const std::span<const trace::Word> words(frame, layout_->stride());
  if (std::ranges::equal(words, last.frame) && last.state == model_state_) return;
  last.model.restore(model_state_);
  step_model(last.model, *layout_, frame);
  last.state = model_state_;
  last.frame.assign(words.begin(), words.end());
}

void World::try_assumptions(trace::Word* frame) {
  if (assumes_of_outputs_) try_model(frame);
  assumed_.evaluator.evaluate(frame);
}

void World::try_everything(trace::Word* frame) {
  try_model(frame);
  everything_.evaluator.evaluate(frame);
}

void World::try_inputs(trace::Word* frame) { everything_.evaluator.evaluate(frame); }

bool World::breaks(std::size_t assumption) {
  monitor::Conjunct& conjunct = assumptions_[assumption];
  const trace::Word* truths = assumed_.evaluator.truths();
  return conjunct.tracker ? conjunct.tracker->would_break(truths) : truths[conjunct.slot] == 0;
}

void World::take(trace::Word* frame, bool was_just_tried) {
  if (!was_just_tried && !assumptions_.empty()) try_assumptions(frame);
  if (is_watching_) {
    try_everything(frame);
    everything_.evaluator.advance();
  }
  if (is_watching_ || assumes_of_outputs_) model_state_ = model().state();
  if (has_dead_ends_) {
    for (monitor::Conjunct& conjunct : assumptions_) {
      if (conjunct.tracker) conjunct.tracker->step(assumed_.evaluator.truths());
    }
    assumed_.evaluator.advance();
  }
  for (std::size_t i = 0; i < last_.size(); ++i) last_[i] = frame[i];
}

}  // namespace stator::stimulus
