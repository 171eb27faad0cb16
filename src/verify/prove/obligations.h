// All that has to be shown about a design, each as a run that must not exist.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "verify/prove/lifted_design.h"
#include "verify/testers/values.h"

namespace stator::prove {

// The design with observers around it.
struct World {
  World(const spec::Spec& spec, const emit::Interface& interface, Cycle step);
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  testers::Machine machine;
  Cycle step;
  testers::Scene scene;
  std::vector<Property> assumptions;  // the infinite runs that keep each conjunct
  // Empty, or more runs that are cheaper to follow: a long delay there ignores overlapping demands.
  std::vector<Property> lenient_assumptions;
  bool has_exact_assumptions = true;  // else a delay is too long for `assumptions`
};

struct Obligation {
  std::string claim;    // as in "guarantee cutoff"; several obligations may share one
  std::string failure;  // what such a run shows, as in "guarantee 'cutoff' is violated"
  Place place;
  const World* world = nullptr;
  Property property;
  bool is_assuming = false;    // the run counts only if it can go on and keep the assumptions
  bool shows_in_trace = true;  // the steps alone show it, with no idle cycle or second input
  bool is_optional = false;    // it is claimed only if a brief search shows it, and never fails
};

class Obligations {
 public:
  // `rival`, which may be null, is a design that this one must match in the objectives.
  Obligations(LiftedDesign& design, LiftedDesign* rival, const spec::Spec& spec,
              const emit::Interface& interface);

  const std::vector<Obligation>& all() const { return all_; }

 private:
  enum class Inputs { legal, any_hint, any, any_other };
  Terms port_variables(Inputs inputs) const;

  void add_definedness(World& world);
  void add_idle_cycles(World& world, const Cycle& idle);
  void add_output_types(World& world);
  void add_range_faults(World& world);
  void add_moore_outputs(World& world, const Cycle& other);

  void add_assumptions(World& world);
  void add_requirement(World& world, Obligation obligation);
  void add_guarantees(World& world);
  void add_constraints(World& world);
  void add_assumption_faults(World& world);
  void add_finishing(World& world);
  void add_objectives(World& world, LiftedDesign* rival);

  LiftedDesign& design_;
  const spec::Spec& spec_;
  const emit::Interface& interface_;
  std::deque<World> worlds_;
  Property assumed_;  // under finite semantics: the traces that keep all assumptions
  Term is_running_ = theory::truth(true);
  std::vector<Obligation> all_;
};

}  // namespace stator::prove
