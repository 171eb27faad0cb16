#include "run/stimulus/coverage.h"

#include <functional>

#include "run/stimulus/frame_model.h"

namespace stator::stimulus {

namespace {

constexpr std::size_t most_counted_states = 4096, most_features = 16384;

}  // namespace

CoverageMeter::CoverageMeter(const circuit::Circuit& circuit, const trace::Layout& layout)
    : layout_(layout), model_(circuit) {
  for (const std::string& name : model_.cases()) coverage_.cases.emplace_back(name, 0);
  restart();
}

void CoverageMeter::restart() {
  model_.reset();
  state_ = model_.controller_state();
  coverage_.states.try_emplace(state_, 0);
  is_over_ = false;
}

bool CoverageMeter::is_new(std::size_t feature) {
  return features_.size() < most_features && features_.insert(feature).second;
}

Novelty CoverageMeter::step(const trace::Word* frame) {
  if (is_over_) return Novelty::none;
  frame_.assign(frame, frame + layout_.stride());
  step_model(model_, layout_, frame_.data());
  is_over_ = model_.env_fault() || model_.finished();
  if (model_.env_fault()) return Novelty::none;

  if (const auto known = coverage_.states.find(state_); known != coverage_.states.end()) {
    ++known->second;
  }
  const std::size_t from = std::hash<std::string>()(state_) * 31;
  bool is_novel = false;
  taken_.assign(coverage_.cases.size(), false);
  model_.mark_cases(taken_);
  for (std::size_t i = 0; i < taken_.size(); ++i) {
    if (taken_[i]) is_novel |= (++coverage_.cases[i].second == 1) | is_new(from + i);
  }
  for (std::size_t i = 0; i < layout_.ports().size(); ++i) {
    const trace::Port& port = layout_.ports()[i];
    if (!port.is_output() || port.width > 1) continue;
    is_novel |= coverage_.output_bits.insert({i, frame_[port.offset] != 0}).second;
  }
  if (is_over_) return Novelty::none;

  state_ = model_.controller_state();
  is_novel |= is_new(from + std::hash<std::string>()(state_));
  if (!coverage_.states.contains(state_)) {
    coverage_.has_more_states = coverage_.states.size() == most_counted_states;
    if (!coverage_.has_more_states) {
      coverage_.states.emplace(state_, 0);
      return Novelty::state;
    }
  }
  return is_novel ? Novelty::behaviour : Novelty::none;
}

}  // namespace stator::stimulus
