// Follows every conjunct of a specification, and decides whose fault a failure is.
//
// The specification is an implication, so a guarantee that fails is at first only a suspect. It
// becomes a violation once the assumptions are known to be able to hold for ever: there are none,
// or they hold if the inputs stay as they are, or they hold on the trace's own loop. An env_fault
// that rises with no broken assumption is a suspect in the same way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "verify/monitor/block.h"
#include "verify/monitor/checklist.h"
#include "verify/monitor/evaluator.h"
#include "verify/monitor/monitor.h"

namespace stator::monitor {

class BlameAssignment {
 public:
  // A step is a frame or a row, as the constructor was told.
  struct Step {
    const trace::Word* frame = nullptr;
    const spec::Row* row = nullptr;
    trace::Word flags = 0;
    bool has_broken_tracker = false;  // the trackers have taken this step already, and one broke
  };

  BlameAssignment(const spec::Spec& spec, const trace::Layout* layout, Watched watched);

  void step(const Step& step);
  void step(const trace::Frames& frames);
  void begin_loop();
  void close_loop();
  void restart();

  const std::vector<Conjunct>& conjuncts() const { return list_.conjuncts; }
  bool is_finite() const { return spec_->finite; }
  std::int64_t steps() const { return run_.given_steps.value_or(run_.steps); }
  bool is_over() const { return run_.broken_assumption || run_.finished; }
  bool has_failed() const { return run_.violation.has_value(); }
  Standing standing(std::size_t requirement) const;
  Verdict verdict(Doubt doubt) const;
  std::vector<Timer> timers() const;

 private:
  struct Loop {
    std::int64_t start = 0;
    std::vector<std::vector<trace::Word>> frames;
    std::vector<spec::Row> rows;
    std::vector<trace::Word> flags;
    std::vector<Rational> memory;  // before its latest turn
    LoopTruths truths;             // in that turn
  };
  struct Run {
    std::int64_t steps = 0;
    std::optional<std::int64_t> given_steps;  // once the loop is being repeated
    std::vector<bool> broken, has_rested;     // by conjunct; rests count from the suspect on
    std::optional<Breach> violation, broken_assumption, suspect, excused, stray_hint;
    std::optional<Breach> fault_cause;  // the first breach for which env_fault must rise
    std::optional<std::int64_t> finished;
    bool fault_has_risen = false, is_out_of_range = false;
    std::optional<Loop> loop;
    bool is_closed = false;
  };

  void take(const Step& step);
  bool advance_conjuncts();
  void note_breaks();
  void note_break(std::size_t index, Breach breach);
  void blame_environment(const Conjunct& conjunct, const Breach& breach);
  void suspect(Breach breach);
  void blame_controller(const Breach& breach);
  void check_ports(trace::Word flags);
  void check_finish(trace::Word flags);
  void note_rests();

  bool is_routine() const;
  std::size_t take_block(const trace::Frames& frames, std::size_t first, std::size_t count);

  void remember(const Step& step);
  void repeat_loop();
  void close_finite_loop();
  void close_infinite_loop();
  bool assumptions_hold_if_repeated(const Step& step) const;
  bool is_blamed_at_the_end(Doubt doubt) const;

  Standing standing_of(std::size_t conjunct) const;
  bool all_hold(Subject subject) const;

  const spec::Spec* spec_;
  Watched watched_;
  std::size_t stride_;
  Checklist list_;
  Evaluator evaluator_;
  Block block_;
  std::vector<int> invariant_slots_;
  std::vector<std::size_t> tracked_;
  std::vector<std::vector<std::size_t>> conjuncts_of_;  // by requirement
  std::vector<std::int64_t> triggers_;                  // by premise
  Run run_;
};

}  // namespace stator::monitor
