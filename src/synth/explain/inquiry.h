// Every explanation comes from asking the synthesizer about changed copies of a specification.
// A copy can be far harder than the original, so each question runs in a process, against a clock.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "frontend/spec/spec.h"
#include "support/process.h"

namespace stator::explain {

enum class Answer { yes, no, unknown };

class Inquiry {
 public:
  // All questions together take at most `seconds`, and one takes at most `share` of that.
  explicit Inquiry(double seconds, double share = 1);

  Answer realizable(const spec::Spec& spec);

  // Whether one trace, of inputs and outputs alike, meets all of `formulas`.
  Answer satisfiable(const spec::Spec& spec, const std::vector<spec::Requirement>& formulas);

  // Whether the controller can keep the assumptions from holding.
  Answer breakable(const spec::Spec& spec, const std::vector<spec::Requirement>& assumptions);

  // Nothing if the job runs out of time, or meets a question that cannot be decided.
  std::optional<std::string> attempt(const Job& job);

  bool has_time() const;
  int timeouts() const { return timeouts_; }
  bool was_hurried() const { return timeouts_ > 0; }  // the clock has cut some question short
  const std::string& last_doubt() const { return last_doubt_; }  // why one was undecided

 private:
  double deadline_, longest_;
  std::string last_doubt_;
  int timeouts_ = 0;
};

using Requirements = std::vector<spec::Requirement>;

struct Core {
  Requirements members;
  bool is_minimal = true;  // false if the removal of some member could not be decided
};

// A subset that `suffices`, in the same order, from which no member can be taken. The whole must
// suffice, the empty set must not, and adding members must never hurt.
Core minimal_core(Requirements whole, const std::function<Answer(const Requirements&)>& suffices);

Answer opposite(Answer answer);

}  // namespace stator::explain
