// Which states of the Boolean controller and which cases of the Skolem functions some traces reach,
// as the model runs them. Steps from a fault or a finish on do not count.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "backend/circuit/model.h"
#include "verify/trace/frame.h"

namespace stator::stimulus {

struct Coverage {
  std::map<std::string, std::int64_t> states;               // steps, by the values of the latches
  bool has_more_states = false;                             // than were counted
  std::vector<std::pair<std::string, std::int64_t>> cases;  // steps through each
  std::set<std::pair<std::size_t, bool>> output_bits;  // the values seen on each one-bit output
  // The solver has shown that no other state and no other case can be reached.
  bool is_complete = false;
};

enum class Novelty { none, behaviour, state };  // behaviour: a new transition, case or output bit

class CoverageMeter {
 public:
  CoverageMeter(const circuit::Circuit& circuit, const trace::Layout& layout);

  void restart();
  Novelty step(const trace::Word* frame);  // a new state is the one after the step

  const Coverage& coverage() const { return coverage_; }
  void mark_complete() { coverage_.is_complete = true; }

 private:
  bool is_new(std::size_t feature);

  const trace::Layout& layout_;
  circuit::Model model_;
  Coverage coverage_;
  std::unordered_set<std::size_t> features_;
  std::vector<trace::Word> frame_;
  std::vector<bool> taken_;
  std::string state_;
  bool is_over_ = false;
};

}  // namespace stator::stimulus
