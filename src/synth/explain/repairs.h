// Small changes that make a specification realizable. Each is reported only after the synthesizer
// has accepted the changed specification, and never if it works by making the assumptions fail.
#pragma once

#include <string>
#include <vector>

#include "synth/explain/conflict.h"

namespace stator::explain {

struct Repair {
  std::string kind;         // wider_output, narrower_input, assumption, longer_deadline or mealy
  std::string advice;       // as in "widen the output y from int<8> to"
  std::string change;       // text for the file, as in "int<9>"
  std::string subject;      // the variable or the guarantee to change, if there is one
  bool is_complete = true;  // false if it repairs only this conflict, and another may remain
  bool is_least = false;    // of a deadline: one step less was shown not to work
};

std::vector<Repair> find_repairs(const spec::Spec& spec, const Conflict& conflict,
                                 Inquiry& inquiry);

std::string to_text(const std::vector<Repair>& repairs, bool was_hurried);
Json to_json(const std::vector<Repair>& repairs);

}  // namespace stator::explain
