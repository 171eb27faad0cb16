#include "verify/prove/induction.h"

#include "logic/theory/walk.h"

namespace stator::prove {
namespace {

Term another(Term variable) { return theory::fresh_variable(variable.sort(), variable.range()); }

}  // namespace

Unrolling::Unrolling(const System& system, Start start) : system_(system) {
  if (start == Start::reset) {
    for (const Register& reg : system.registers) {
      frame_.set(reg.value, theory::constant_of(reg.value.sort(), reg.initial));
    }
  }
  enter_step();
}

void Unrolling::enter_step() {
  Terms& inputs = inputs_.emplace_back();
  for (const Term input : system_.inputs) {
    inputs.push_back(inputs_.size() == 1 ? input : another(input));
    frame_.set(input, inputs.back());
  }
  solver_.add(frame_(system_.constraint));
}

void Unrolling::advance() {
  Replacer following;
  for (const Register& reg : system_.registers) {
    const Term next = frame_(reg.next);
    const Term stored = next.args().empty() ? next : another(reg.value);
    solver_.add(equal(stored, next));
    following.set(reg.value, stored);
  }
  frame_ = std::move(following);
  enter_step();
}

Trace Unrolling::trace() {
  Trace found;
  for (const Terms& inputs : inputs_) {
    theory::Assignment& step = found.steps.emplace_back();
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      step[system_.inputs[i]] = solver_.value(inputs[i]);
    }
  }
  return found;
}

std::optional<Finding> by_induction(const System& system, int depth) {
  const LoopCloser closer(system);
  const System& finite = closer.system();
  Unrolling base(finite, Unrolling::Start::reset);
  Unrolling step(finite, Unrolling::Start::anywhere);
  for (int k = 0;; ++k) {
    if (!step.solver().check({step.now(finite.target)})) return Finding{{}, "induction"};
    if (base.solver().check({base.now(finite.target)})) {
      return Finding{closer.original(base.trace()), "unrolling"};
    }
    if (k == depth) return std::nullopt;
    for (Unrolling* unrolling : {&base, &step}) {
      unrolling->solver().add(negation(unrolling->now(finite.target)));
      unrolling->advance();
    }
  }
}

}  // namespace stator::prove
