// A specification taken apart into the conjuncts that are checked in each step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "verify/monitor/program.h"
#include "verify/monitor/timers.h"
#include "verify/monitor/tracker.h"
#include "verify/monitor/verdict.h"

namespace stator::monitor {

struct Conjunct {
  Subject subject = Subject::guarantee;
  std::size_t owner = 0;             // a requirement, or for a type a variable
  const spec::Expr* expr = nullptr;  // null for a type
  bool is_assumed = false;           // an assumption, or the type of an input or a hint
  bool reads_outputs = false;

  // An invariant is a slot that must always hold. Anything else has a tracker.
  int slot = -1;
  int value_slot = -1;  // of a type's variable
  std::optional<Tracker> tracker;

  bool is_live() const { return tracker && tracker->formula().is_live; }
  std::int64_t horizon() const { return tracker ? tracker->formula().horizon : 0; }
};

// The left side of an implication under G.
struct Premise {
  std::size_t requirement = 0;
  int slot = 0;
};

struct Checklist {
  Program program;
  std::vector<RequirementState> requirements;
  std::vector<Conjunct> conjuncts;  // types first, then assumptions
  std::vector<Premise> premises;
  std::vector<Timer> timers;
};

// Leaves out the types that the ports of `layout`, if given, cannot break.
Checklist make_checklist(const spec::Spec& spec, const trace::Layout* layout);
Checklist make_assumption_checklist(const spec::Spec& spec);

// The variables and `prev` terms in an expression, each once.
std::vector<const spec::Expr*> leaves_of(const spec::Expr& expr);
bool has_quantifier(const spec::Expr& expr);

}  // namespace stator::monitor
