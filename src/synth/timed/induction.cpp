// Claims that are not inductive alone get help from guessed facts about the outputs, of which those
// that a step does not preserve are dropped until the rest prove each other (Flanagan and Leino's
// Houdini).
#include "synth/timed/induction.h"

#include <algorithm>

#include "logic/theory/solver.h"
#include "logic/theory/walk.h"
#include "support/diagnostic.h"
#include "synth/abstraction/partition.h"
#include "synth/timed/encoding.h"

namespace stator::timed {
namespace {

using theory::conjunction;
using theory::number;

constexpr std::size_t most_constants = 16, most_guesses = 1200;
constexpr int largest_modulus = 1024;

// The wide outputs are multiples of the strides and the moduli that the requirements name.
Terms alignment_guesses(const Terms& outputs, Term requirements) {
  std::set<Integer> moduli;
  for (const Term term : subterms_of(requirements)) {
    if (term.op() == theory::Op::mod) moduli.insert(term.value().get_num());
    for (const Rational& weight : term.coefficients()) moduli.insert(abs(weight.get_num()));
  }
  Terms guesses;
  for (const Term output : outputs) {
    for (const Integer& modulus : moduli) {
      if (is_control(output) || modulus == 1 || modulus > largest_modulus) continue;
      guesses.push_back(equal(mod(output, modulus), number(0)));
    }
  }
  return guesses;
}

// Bounds and order of the wide outputs, and what the requirements compare of them.
Terms order_guesses(const Terms& outputs, Term requirements) {
  Terms guesses;
  std::set<Rational> limits;
  for (const Term term : subterms_of(requirements)) {
    if (!is_comparison(term) || !reads_data(term)) continue;
    if (limits.size() < most_constants) limits.insert(term.args()[1].value());
    const Terms read = variables_of(term);
    if (std::includes(outputs.begin(), outputs.end(), read.begin(), read.end())) {
      guesses.insert(guesses.end(), {term, negation(term)});
    }
  }
  for (const Term output : outputs) {
    if (is_control(output)) continue;
    for (const Rational& limit : limits) {
      guesses.insert(guesses.end(),
                     {less_equal(output, number(limit)), less(number(limit), output)});
    }
    for (const Term other : outputs) {
      if (!is_control(other)) guesses.push_back(less_equal(output, other));
    }
  }
  std::erase_if(guesses, std::mem_fn(&Term::is_constant));
  return abstraction::distinct(guesses);
}

// Each plain guess, also for one value of a control output alone.
Terms guarded_guesses(const Terms& outputs, const Terms& plain) {
  Terms guesses = plain;
  for (const Term output : outputs) {
    if (!is_control(output)) continue;
    for (const Integer& value : arena::values_of(output)) {
      const Term guard = equal(output, theory::constant_of(output.sort(), value));
      for (const Term guess : plain) {
        if (guesses.size() < most_guesses) guesses.push_back(implies(guard, guess));
      }
    }
  }
  return guesses;
}

class Induction {
 public:
  Induction(const Arena& arena, const theory::Substitution& functions, Term context, Term history)
      : expand_(functions) {
    Terms initial, linked;
    for (const arena::Register& stored : arena.registers) {
      initial.push_back(
          equal(stored.value, theory::constant_of(stored.value.sort(), stored.initial)));
      linked.push_back(equal(stored.value, earlier(stored.next)));
    }
    for (const arena::Timer& timer : arena.timers) initial.push_back(negation(timer.running));
    linked.insert(linked.end(), {earlier(context), earlier(history)});
    solver_.add(expand_(context));
    solver_.add(ite(is_first_, conjunction(initial), conjunction(linked)));
  }

  bool proves(const Terms& claims, Terms helpers) {
    solver_.push();
    for (const Term claim : claims) solver_.add(after_first(claim));
    while (!helpers.empty() && solver_.check(unproved(helpers, conjunction(helpers)))) {
      std::erase_if(helpers, [&](Term helper) { return solver_.value(expand_(helper)) == 0; });
    }
    const bool holds = std::none_of(claims.begin(), claims.end(), [&](Term claim) {
      return solver_.check(unproved(helpers, claim));
    });
    solver_.pop();
    return holds;
  }

 private:
  Term earlier(Term term) {
    const Term now = expand_(term);
    for (const Term variable : variables_of(now)) {
      Term& copy = copies_[variable];
      if (!copy) copy = theory::fresh_variable(variable.sort(), variable.range());
    }
    return substitute(now, copies_);
  }

  Term after_first(Term fact) { return theory::disjunction({is_first_, earlier(fact)}); }

  Terms unproved(const Terms& helpers, Term claim) {
    return {after_first(conjunction(helpers)), negation(expand_(claim))};
  }

  arena::Expander expand_;
  theory::Substitution copies_;
  Term is_first_ = theory::fresh_variable(theory::Sort::boolean);
  theory::Solver solver_;
};

}  // namespace

bool holds_by_induction(const Arena& arena, const theory::Substitution& functions, Term context,
                        Term history, const Terms& claims) {
  arena::Expander expand(functions);
  Terms open = claims;
  std::erase_if(open,
                [&](Term claim) { return quickly_satisfiable(negation(expand(claim))) == false; });
  if (open.empty()) return true;
  Induction induction(arena, functions, context, history);

  Terms outputs = arena.outputs, written = claims;
  for (const auto& [output, function] : functions) {
    outputs.push_back(output);
    if (function.sort() == theory::Sort::boolean) written.push_back(function);
  }
  written.push_back(history);
  outputs = abstraction::distinct(outputs);

  Terms guesses = alignment_guesses(outputs, conjunction(written));
  if (induction.proves(open, guesses)) return true;
  log_detail("guessing invariants of the data");
  for (const Term guess : order_guesses(outputs, conjunction(written))) guesses.push_back(guess);
  if (guesses.empty()) return false;
  return induction.proves(open, guesses) ||
         induction.proves(open, guarded_guesses(outputs, guesses));
}

}  // namespace stator::timed
