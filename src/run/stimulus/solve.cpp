#include "run/stimulus/solve.h"

#include <algorithm>
#include <map>

#include "logic/theory/walk.h"

namespace stator::stimulus {

namespace {

using monitor::Code;
using theory::Term;

class SlotTerms {
 public:
  SlotTerms(const World::View& view, const Inputs& inputs) : view_(view) {
    for (const Input& input : inputs) {
      values_[input.variable] = theory::scaled(ratio(1, input.port.scale), unknown_of(input));
    }
  }

  Term operator()(int slot) {
    if (const auto found = terms_.find(slot); found != terms_.end()) return found->second;
    const Term term = translate(slot);
    return terms_[slot] = term;
  }

 private:
  Term translate(int slot) {
    const monitor::Instruction& instruction = view_.program->instructions()[slot];
    if (instruction.code == Code::variable && values_.contains(instruction.a)) {
      const Term value = values_[instruction.a];
      return instruction.is_truth ? theory::equal(value, theory::number(1)) : value;
    }
    if (instruction.code <= Code::memory) {
      const Rational value = view_.evaluator.value(slot);
      return instruction.is_truth ? theory::truth(value != 0) : theory::number(value);
    }
    const Term a = (*this)(instruction.a), b = instruction.b < 0 ? a : (*this)(instruction.b);
    const bool of_truths = a.sort() == theory::Sort::boolean;
    switch (instruction.code) {
      case Code::add: return a + b;
      case Code::subtract: return a - b;
      case Code::multiply: return a * b;
      case Code::min: return of_truths ? theory::conjunction({a, b}) : theory::min(a, b);
      case Code::max: return of_truths ? theory::disjunction({a, b}) : theory::max(a, b);
      case Code::floor_div: return theory::floor(theory::scaled(1 / b.value(), a));
      case Code::modulo: return a - b * theory::floor(theory::scaled(1 / b.value(), a));
      case Code::abs: return theory::abs(a);
      case Code::select: return theory::ite((*this)(instruction.c), a, b);
      case Code::equal: return theory::equal(a, b);
      case Code::not_equal: return theory::negation(theory::equal(a, b));
      case Code::less: return theory::less(a, b);
      default: return of_truths ? theory::implies(a, b) : theory::less_equal(a, b);
    }
  }

  const World::View& view_;
  std::map<int, Term> values_, terms_;
};

}  // namespace

Term unknown_of(const Input& input) {
  return theory::variable("port" + std::to_string(input.variable), theory::Sort::integer,
                          {Rational(input.lo), Rational(input.hi)});
}

void read_inputs(theory::Solver& solver, const Inputs& inputs, trace::Word* frame) {
  for (const Input& input : inputs) {
    input.port.set_number(frame, input.clamp(floor_of(solver.value(unknown_of(input)))));
  }
}

bool solve_for(const std::vector<std::pair<int, bool>>& goals, const World::View& view,
               const Inputs& inputs, trace::Word* frame) {
  SlotTerms terms(view, inputs);
  theory::Terms parts;
  for (const auto& [slot, wanted] : goals) {
    parts.push_back(wanted ? terms(slot) : theory::negation(terms(slot)));
  }
  const Term goal = theory::conjunction(parts);
  if (goal.is_constant()) return goal.is_true();
  // Z3 can overrun any limit on products, and stimulus is not worth a wait.
  if (std::ranges::any_of(theory::subterms_of(goal), theory::is_nonlinear)) return false;
  try {
    theory::Solver solver(theory::Solver::Effort::light);
    solver.add(goal);
    if (!solver.check()) return false;
    read_inputs(solver, inputs, frame);
    return true;
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    return false;
  }
}

}  // namespace stator::stimulus
