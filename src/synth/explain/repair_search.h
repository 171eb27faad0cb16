// What the searches for repairs share.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "synth/explain/repairs.h"

namespace stator::explain {

using Change = std::function<void(spec::Spec&)>;

// The variables of one declaration.
struct Declared {
  std::string name;
  spec::Type type;
  std::vector<int> indices;
};

class RepairSearch {
 public:
  RepairSearch(const spec::Spec& spec, const Conflict& conflict, Inquiry& inquiry);

  // The subject is the conflict alone until this is called.
  void switch_to_whole() { is_whole_ = true; }
  const spec::Spec& subject() const { return is_whole_ ? whole_ : conflict_; }
  const Requirements& parts() const { return parts_; }
  Inquiry& inquiry() { return inquiry_; }

  // The numeric variables of that role that the conflict reads.
  std::vector<Declared> numbers(spec::Role role) const;

  bool works(const Change& change);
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

void try_wider_outputs(RepairSearch& search);  // output_repairs.cpp
void try_longer_deadlines(RepairSearch& search);
void try_narrower_inputs(RepairSearch& search);  // input_repairs.cpp
void try_lasting_assumptions(RepairSearch& search);
void try_input_relation(RepairSearch& search);
void try_fairness(RepairSearch& search);

}  // namespace stator::explain
