// Checks a trace against a specification, step by step, in exact arithmetic and in memory that does
// not grow with the trace. It reads spec::Spec alone, so a fault of synthesis cannot hide in it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "frontend/spec/spec.h"
#include "verify/monitor/timers.h"
#include "verify/monitor/verdict.h"
#include "verify/trace/frame.h"

namespace stator::monitor {

// The control ports whose flags the steps carry.
struct Watched {
  bool env_fault = false;
  bool finished = false;
};

// A guarantee's failure is the controller's fault only if the assumptions can go on to hold. Where
// a trace ends before that is known, this decides who is blamed.
enum class Doubt {
  blames_controller,   // unless it is the controller that keeps an assumption waiting
  excuses_controller,  // for generated traces, where a longer one can settle the matter
};

class BlameAssignment;

// A copy goes on by itself from the same step. The specification must outlive them all.
class Monitor {
 public:
  explicit Monitor(const spec::Spec& spec, Watched watched = {});  // takes rows
  Monitor(const spec::Spec& spec, const trace::Layout& layout);    // takes a device's frames
  Monitor(const Monitor& other);
  Monitor& operator=(const Monitor& other);
  ~Monitor();

  void step(const spec::Row& row, trace::Word flags = 0);
  void step(const trace::Word* frame);
  void step(const trace::Frames& frames);

  // The steps between these two calls, at least one, repeat for ever. After the second, every
  // requirement is met or broken, and no step may follow.
  void begin_loop();
  void close_loop();

  // Begins another trace. The counts of triggers go on, and timers stay expired.
  void restart();

  std::int64_t horizon() const;  // the furthest that a bounded operator looks ahead
  bool needs_loops() const;      // some faults show on no finite trace

  std::int64_t steps() const;
  bool is_over() const;     // an assumption is broken, or a finite trace has finished
  bool has_failed() const;  // no later step can take the violation away
  Standing standing(std::size_t requirement) const;  // numbered as in Verdict::requirements
  Verdict verdict(Doubt doubt = Doubt::blames_controller) const;  // if the trace ends here
  std::vector<Timer> timers() const;  // steps after a broken assumption expire none

 private:
  std::unique_ptr<BlameAssignment> blame_;
};

// The verdict on a whole trace. The rows from `loop_start` on repeat for ever.
Verdict judge(const spec::Spec& spec, const std::vector<spec::Row>& rows,
              std::optional<std::size_t> loop_start = {});

}  // namespace stator::monitor
