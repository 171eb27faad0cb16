// Formula progression with the outputs left open. What a guarantee still asks is a Boolean
// combination of obligations, each "this subformula holds from the next step on". Putting in a
// step's inputs turns it into a condition on that step's outputs, which a solver can meet or
// refute.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <unordered_map>
#include <vector>

#include "frontend/spec/spec.h"
#include "synth/abstraction/lower.h"

namespace stator::explain {

class Obligations {
 public:
  static constexpr std::int64_t for_ever = std::numeric_limits<std::int64_t>::max();

  // What is carried from one step to the next. The values may be terms over unknowns.
  struct State {
    theory::Terms owed;                              // by guarantee
    theory::Substitution memory;                     // of `prev`
    std::map<const spec::Expr*, theory::Term> past;  // by past operator; absent in the first step
    std::int64_t steps = 0;                          // that have been taken
  };

  explicit Obligations(const spec::Spec& spec);  // which must outlive it

  abstraction::Lowering& lowering() { return lowering_; }
  State start();

  // `values` gives terms for some variables of the lowering, and the others stay open.
  State step(const State& state, const theory::Substitution& values);

  // What must hold for `owed` not to be lost, however kindly the future turns out.
  theory::Term least_demand(theory::Term owed);
  // The same, if nothing that has to happen eventually may be put off.
  theory::Term eager_demand(theory::Term owed, std::int64_t steps);

  // If a step has led from `before` to `after`: how many more with the same values would change
  // nothing but `steps`. That may be `for_ever`.
  std::int64_t idle_steps(const State& before, const State& after) const;

 private:
  struct Promise {
    const spec::Expr* expr = nullptr;
    // The steps that a bounded operator has run, up to 2. From then on it is known by its start,
    // so that waiting does not change it.
    std::int64_t age = 0;
    bool is_strong = false;  // it cannot be put off for ever
    bool is_fresh = false;   // the operand of a next, which nothing has yet put off
    std::int64_t start = 0;

    std::int64_t age_after(std::int64_t steps) const { return age < 2 ? age : steps - start; }
    auto operator<=>(const Promise&) const = default;
  };
  class Unfolding;

  theory::Term variable_for(const Promise& promise);
  theory::Term without_subsumed(theory::Term owed, std::int64_t steps) const;
  theory::Term demand(theory::Term owed, bool is_eager, std::int64_t steps);

  const spec::Spec& spec_;
  abstraction::Lowering lowering_;
  std::vector<const spec::Expr*> past_operators_;
  std::map<Promise, theory::Term> variables_;
  std::unordered_map<theory::Term, Promise> promises_;
};

}  // namespace stator::explain
