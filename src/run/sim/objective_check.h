// Whether a device's outputs are as good as the objectives ask. No trace shows which other moves
// were allowed, so the model is the witness: in the first step in which the two differ they have
// the same past, and the device is at fault if the specification's own terms rank it lower.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "backend/circuit/model.h"
#include "verify/monitor/evaluator.h"
#include "verify/monitor/verdict.h"

namespace stator::sim {

class ObjectiveCheck {
 public:
  ObjectiveCheck(const spec::Spec& spec, const trace::Layout& layout,
                 const circuit::Circuit& circuit);

  void restart();
  void step(const trace::Word* frame);
  bool has_failed() const { return miss_.has_value(); }

  // Makes a missed objective the violation, unless there is one or the environment broke first.
  monitor::Verdict added_to(monitor::Verdict verdict) const;

 private:
  std::vector<std::optional<Rational>> scores(const trace::Word* frame);  // none: `when` is false
  void compare(const trace::Word* frame);
  std::string differing_outputs(const trace::Word* frame, const trace::Word* other) const;

  const spec::Spec& spec_;
  const trace::Layout& layout_;
  monitor::Program program_;
  monitor::Evaluator evaluator_;
  circuit::Model model_;
  std::vector<trace::Word> expected_;
  std::int64_t steps_ = 0;
  bool is_comparable_ = false;
  std::optional<monitor::Breach> miss_;
};

}  // namespace stator::sim
