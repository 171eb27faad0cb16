// Seeded inputs that keep the assumptions. Most steps come from the drivers or from a pool of
// earlier aimed steps, which takes nanoseconds; early in each trace many are aimed afresh. A step
// that would break an assumption is repaired, and from a dead end the generator backs out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "run/stimulus/directed.h"
#include "run/stimulus/random_driver.h"

namespace stator::stimulus {

class Generator {
 public:
  // `horizon` is the longest wait in the specification, which some manners outlast.
  Generator(const spec::Spec& spec, const trace::Layout& layout, const circuit::Circuit& circuit,
            std::int64_t horizon, std::uint64_t seed, Domain domain = Domain::legal);
  Generator(const Generator&) = delete;
  Generator& operator=(const Generator&) = delete;

  // Begins a new trace, with these steps already taken.
  void restart(const trace::Frames& taken);

  void suggest(const std::vector<Integer>& numbers);  // as values for any input that they fit
  void aim_next_step() { must_aim_ = true; }
  // Until release(), the next step tries to start the timer, and all later ones are the same, as
  // far as the assumptions allow. Attempts count from 0.
  void hold_for(const monitor::Timer& timer, int attempt);
  void release() { held_.resize(0); }

  // Each appends to `frames`. With `is_obliging` it also serves the assumptions that are waiting.
  void extend(trace::Frames& frames, std::size_t count, bool is_obliging = false);
  void break_assumption(
      trace::Frames& frames);  // one step that breaks a range or an assumption, if it can

  const Inputs& inputs() const { return inputs_; }
  Random& random() { return random_; }

 private:
  void coast(trace::Frames& frames, std::size_t count);
  void extend_freely(trace::Frames& frames, std::size_t count);
  void extend_with_retreats(trace::Frames& frames, std::size_t count);
  void replay(trace::Frames& frames, std::size_t first);
  void begin_phase();
  void take_held(trace::Word* frame);
  void propose(trace::Word* frame);
  void aim(trace::Word* frame);
  void hold_back(const trace::Word* before, trace::Word* frame);
  bool find_broken(trace::Word* frame);
  bool keep_assumptions(trace::Word* frame);
  void repair(std::size_t assumption, int round, trace::Word* frame);
  void serve(const monitor::Conjunct& assumption, bool wanted, trace::Word* frame);
  bool solve_assumptions(trace::Word* frame);
  void note_edge(const Input& input, const trace::Word* frame);

  Domain domain_;
  Random random_;
  Inputs inputs_;
  std::vector<RandomDriver> drivers_;
  World world_;
  DirectedStimulus directed_;
  Justifier keeper_;
  std::vector<InputSet> movable_;  // by assumption
  trace::Frames pool_;
  trace::Frames held_;              // the steps to come, of which the last repeats
  bool is_hold_suspended_ = false;  // for the rest of a stretch that met a dead end
  std::int64_t horizon_;

  // In the present phase, one step in so many is aimed or from the pool; 0 is none.
  std::int64_t phase_left_ = 0;
  std::uint64_t aim_rarity_ = 0, pool_rarity_ = 0;
  bool phase_obliges_ = false, is_obliging_ = false, must_aim_ = false;

  std::vector<std::size_t> broken_;  // assumptions, in the step being repaired
  std::size_t steps_ = 0;            // of this trace
  bool is_free_;                     // an assumption is broken already
  bool has_met_dead_end_ = false;
  int iteration_limit_;
  int solver_calls_ = 0;
};

}  // namespace stator::stimulus
