#include "synth/timed/tidy.h"

#include "logic/theory/solver.h"
#include "logic/theory/walk.h"
#include "synth/timed/encoding.h"

namespace stator::timed {

namespace {

bool is_choice(Term term) {
  return term.op() == theory::Op::ite && term.sort() != theory::Sort::boolean;
}

// Roughly, in carry chains.
int delay_of(Term value) {
  int delay = 0;
  for (const Term part : subterms_of(value)) {
    if (part.op() == theory::Op::sum || is_comparison(part)) ++delay;
    if (part.op() == theory::Op::div && mpz_popcount(part.value().get_num_mpz_t()) > 1) delay += 3;
  }
  return delay;
}

// Two limits that are applied one after the other may change places. The one that is ready later
// should come last.
Term with_late_limit_last(Term outer) {
  const Term inner = outer.args()[2];
  if (!is_choice(inner) || delay_of(inner.args()[1]) <= delay_of(outer.args()[1])) return outer;
  const Term base = inner.args()[2];
  if (base.is_constant()) return outer;
  const Term swapped = substitute(inner, {{base, substitute(outer, {{inner, base}})}});
  return quickly_satisfiable(negation(equal(outer, swapped))) == false ? swapped : outer;
}

Term without_idle_tests(Term term) {
  const Term then = term.args()[1], otherwise = term.args()[2];
  Terms tests = conjuncts_of(term.args()[0]);
  for (std::size_t i = tests.size(); tests.size() > 1 && i-- > 0;) {
    if (!reads_data(tests[i])) continue;
    Terms others = tests;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    const Term matters = theory::conjunction(
        {conjunction(others), negation(tests[i]), negation(equal(then, otherwise))});
    if (quickly_satisfiable(matters) == false) tests = others;
  }
  return ite(conjunction(tests), then, otherwise);
}

}  // namespace

Term tidied(Term function) {
  return theory::rewrite(function, [](Term term) {
    if (is_choice(term)) term = without_idle_tests(term);
    return is_choice(term) ? with_late_limit_last(term) : term;
  });
}

}  // namespace stator::timed
