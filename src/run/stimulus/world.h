// The trace so far, as the stimulus sees it: what the assumptions still ask for, and what the model
// would answer. A step can be tried before it is taken, and a copy is a point to come back to.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "backend/circuit/model.h"
#include "verify/monitor/checklist.h"
#include "verify/monitor/evaluator.h"
#include "verify/trace/frame.h"

namespace stator::stimulus {

class World {
 public:
  // Some of the specification's atoms, with their values in the step last tried.
  struct View {
    std::shared_ptr<const monitor::Program> program;
    monitor::Evaluator evaluator;
  };

  World(const spec::Spec& spec, const trace::Layout& layout, const circuit::Circuit& circuit);

  void restart();
  // Saves time from here to the next restart: only the assumptions are followed.
  void stop_watching() { is_watching_ = false; }
  bool is_watching() const { return is_watching_; }

  void try_model(trace::Word* frame);
  void try_assumptions(trace::Word* frame);
  void try_everything(trace::Word* frame);  // on a stale past, unless watching
  void try_inputs(trace::Word* frame);      // the same, but what reads outputs is not valid
  bool breaks(std::size_t assumption);      // in the step last given to try_assumptions()
  void take(trace::Word* frame, bool was_just_tried);

  const std::vector<monitor::Conjunct>& assumptions() const { return assumptions_; }
  const View& assumed() const { return assumed_; }
  const View& everything() const { return everything_; }
  const circuit::Model& model() const { return scratch_->model; }
  const trace::Word* last_step() const { return last_.data(); }

  // Whether some steps that break no assumption may leave no way to go on.
  bool has_dead_ends() const { return has_dead_ends_; }

 private:
  // The model, which copies share, with the step that it last took and the state before that.
  struct Scratch {
    circuit::Model model;
    std::string state;
    std::vector<trace::Word> frame;
  };

  World(const trace::Layout& layout, const circuit::Circuit& circuit, monitor::Checklist assumed,
        monitor::Checklist everything);

  const trace::Layout* layout_;
  std::shared_ptr<Scratch> scratch_;
  std::string first_state_, model_state_;
  std::vector<monitor::Conjunct> assumptions_;
  View assumed_, everything_;
  std::vector<trace::Word> last_;
  bool assumes_of_outputs_ = false, has_dead_ends_ = false, is_watching_ = true;
};

}  // namespace stator::stimulus
