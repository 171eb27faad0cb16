// What the searches for repairs share.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "synth/explain/repairs.h"

namespace stator::explain {

using Change = std::function<void(spec::Spec&)>;

Change assuming(const spec::ExprPtr& formula);

// The variables of one declaration.
struct Declared {
  std::string name;
  spec::Type type;
  std::vector<int> indices;
};

class RepairSearch {
 public:
  RepairSearch(const spec::Spec& spec, const Conflict& conflict, Inquiry& inquiry);

  // The subject is at first the conflict alone. This gives the setting that it replaces.
  bool set_whole(bool is_whole) { return std::exchange(is_whole_, is_whole); }
  const spec::Spec& whole() const { return whole_; }
  const spec::Spec& subject() const { return is_whole_ ? whole_ : conflict_; }
  const Requirements& parts() const { return parts_; }
  Inquiry& inquiry() { return inquiry_; }

  // The numeric variables of that role that the conflict reads.
  std::vector<Declared> numbers(spec::Role role) const;

  Answer ask(const Change& change);  // whether the changed subject is realizable
  bool works(const Change& change) { return ask(change) == Answer::yes; }
  // Records a change that works, unless the controller could then break the assumptions.
  bool record(Repair repair, const Change& change);
  const std::vector<Repair>& repairs() const { return repairs_; }

 private:
  spec::Spec whole_, conflict_;
  Requirements parts_;
  Inquiry& inquiry_;
  bool is_whole_ = false;
  std::vector<Repair> repairs_;
};

// The least n in 1..most that `works`, which is taken to be monotone. Whatever is returned was
// tried.
std::optional<Integer> least_that_works(const Integer& most,
                                        const std::function<bool(const Integer&)>& works);

void try_wider_outputs(RepairSearch& search);     // output_repairs.cpp
void try_longer_deadlines(RepairSearch& search);  // deadline_repairs.cpp
void try_spaced_triggers(RepairSearch& search);   // trigger_repairs.cpp
void try_narrower_inputs(RepairSearch& search);   // input_repairs.cpp
void try_lasting_assumptions(RepairSearch& search);
void try_input_relation(RepairSearch& search);
void try_fairness(RepairSearch& search);

}  // namespace stator::explain
