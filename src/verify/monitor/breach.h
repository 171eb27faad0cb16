// The wording of failures.
#pragma once

#include <cstdint>
#include <string>

#include "verify/monitor/checklist.h"
#include "verify/monitor/evaluator.h"

namespace stator::monitor {

// `evaluator` holds the step that broke the conjunct.
Breach breach_in_step(const spec::Spec& spec, const Checklist& list, const Conjunct& conjunct,
                      const Evaluator& evaluator, std::int64_t step);

Breach breach_in_loop(const spec::Spec& spec, const Checklist& list, const Conjunct& conjunct,
                      std::int64_t first, std::int64_t last);

// The message is `port`, `what`, the step, and then `why`.
Breach breach_of_port(const std::string& port, const std::string& what, std::int64_t step,
                      const std::string& why);

}  // namespace stator::monitor
