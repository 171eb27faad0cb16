// The outcome of the flow, for people, for programs and for the datasheet.
#pragma once

#include <string>

#include "backend/delivery/datasheet.h"
#include "run/fpga/flow.h"
#include "support/json.h"

namespace stator::fpga {

std::string summary(const Job& job, const Outcome& outcome);
Json to_json(const Job& job, const Outcome& outcome);
delivery::Measurement measurement_of(const Job& job, const Outcome& outcome,
                                     const std::string& subject);

// What to say when the clock is missed.
Error timing_error(const Job& job, const Outcome& outcome);

}  // namespace stator::fpga
