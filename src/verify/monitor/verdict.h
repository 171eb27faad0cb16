// What the monitor has found out about a trace. Steps count from 0.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::monitor {

enum class Standing {
  holds,   // so far, and nothing is owed
  open,    // so far, but something has still to happen
  met,     // whatever follows
  broken,  // whatever follows
};

enum class Subject {
  assumption,
  guarantee,
  constraint,
  type,       // of a variable: an input's is an assumption, and an output's always holds
  port,       // env_fault, finished or step_done
  objective,  // found by `sim` and `hil`, which have a model to compare with
};

struct RequirementState {
  Subject subject = Subject::guarantee;
  std::string label;
  Place place;
  Standing standing = Standing::holds;
  // For the form G (premise -> ...), the steps in which the premise held; of several, the rarest.
  std::optional<std::int64_t> triggers;
};

// A requirement's failure.
struct Breach {
  Subject subject = Subject::guarantee;
  std::string label;
  Place place;
  std::int64_t step = 0;
  bool in_loop = false;  // no one step breaks it, but the loop that starts at `step` does
  std::string message;   // one line, with the label and the step
  std::string values;    // as in "temp = 95, power = 3"
};

struct Verdict {
  std::int64_t steps = 0;
  // The assumptions, the guarantees and the constraints with no quantifier, each in file order.
  std::vector<RequirementState> requirements;
  std::optional<Breach> violation;          // the first fault of the controller
  std::optional<Breach> broken_assumption;  // the first fault of the environment
  std::optional<Breach> excused;            // a failed guarantee that the assumptions answer for
  std::optional<Breach> stray_hint;  // outside its type, which excuses constraints but no guarantee
  // Under finite semantics, the first step at which the trace satisfies the specification.
  std::optional<std::int64_t> finished;
  // The violation counts only if the assumptions can go on to hold, which the trace does not show.
  bool is_presumed = false;
};

const char* to_text(Standing standing);
const char* to_text(Subject subject);

}  // namespace stator::monitor
