// What the searches for cures share.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "synth/explain/cures.h"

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

  // The patient is the conflict alone until this is called.
  void admit_whole() { is_whole_ = true; }
  const spec::Spec& patient() const { return is_whole_ ? whole_ : conflict_; }
  const Requirements& parts() const { return parts_; }
  Inquiry& inquiry() { return inquiry_; }

  // The numeric variables of that role that the conflict reads.
  std::vector<Declared> numbers(spec::Role role) const;

  bool works(const Change& change);
  // Records a change that works, unless the controller could then break the assumptions.
  bool prescribe(Cure cure, const Change& change);
  const std::vector<Cure>& cures() const { return cures_; }

 private:
  spec::Spec whole_, conflict_;
  Requirements parts_;
  Inquiry& inquiry_;
  bool is_whole_ = false;
  std::vector<Cure> cures_;
};

// The least n in 1..most that `works`, which is taken to be monotone. Whatever is returned was
// tried.
std::optional<Integer> least_that_works(const Integer& most,
                                        const std::function<bool(const Integer&)>& works);

void try_wider_outputs(RepairSearch& repairs);  // output_cures.cpp
void try_longer_deadlines(RepairSearch& repairs);
void try_narrower_inputs(RepairSearch& repairs);  // input_cures.cpp
void try_lasting_assumptions(RepairSearch& repairs);
void try_input_relation(RepairSearch& repairs);
void try_fairness(RepairSearch& repairs);

}  // namespace stator::explain
