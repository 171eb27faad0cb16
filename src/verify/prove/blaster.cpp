#include "verify/prove/blaster.h"

#include <algorithm>

#include "logic/theory/range.h"
#include "support/diagnostic.h"

namespace stator::prove {
namespace {

using theory::Op;
using theory::Sort;

constexpr int steering_bits = 4;

Integer least(Term term) { return ceil_of(term.range().lo.value_or(0)); }
Integer greatest(Term term) { return floor_of(term.range().hi.value_or(0)); }

std::size_t width_of(Term term) {
  return std::max(constant_word(least(term)).size(), constant_word(greatest(term)).size());
}

// Numbers that are compared or copied are of one family. Narrow families tend to steer the rest, so
// they get the lowest numbers, and the narrowest come before the Booleans.
std::unordered_map<Term, int> families_of(const System& system, const Terms& tracked) {
  std::unordered_map<Term, Term> leaders;
  for (const Term variable : tracked) {
    if (variable.sort() != Sort::boolean) leaders[variable] = variable;
  }
  const auto leader_of = [&](Term member) {
    while (leaders[member] != member) member = leaders[member] = leaders[leaders[member]];
    return member;
  };
  const auto is_narrower = [](Term a, Term b) {
    return std::pair(bits_of(a), a) < std::pair(bits_of(b), b);
  };
  const auto join = [&](Terms parts) {
    std::erase_if(parts, [&](Term part) { return !leaders.contains(part); });
    for (const Term part : parts) {
      const auto [lesser, greater] =
          std::minmax({leader_of(parts[0]), leader_of(part)}, is_narrower);
      leaders[lesser] = greater;
    }
  };
  for (const Term term : subterms_of(system)) {
    if (is_comparison(term)) join(ingredients_of(term));
  }
  for (const Register& reg : system.registers) {
    if (!leaders.contains(reg.value)) continue;
    Terms parts = ingredients_of(reg.next);
    parts.push_back(reg.value);
    join(parts);
  }
  Terms order = tracked;
  std::erase_if(order, [](Term variable) { return variable.sort() == Sort::boolean; });
  std::sort(order.begin(), order.end(), is_narrower);
  std::unordered_map<Term, int> families;
  for (const Term variable : order) {
    families[variable] =
        std::lower_bound(order.begin(), order.end(), leader_of(variable), is_narrower) -
        order.begin();
    if (bits_of(leader_of(variable)) <= steering_bits) families[variable] -= std::ssize(order) + 1;
  }
  return families;
}

}  // namespace

bool has_bits(Term variable) {
  return variable.sort() != Sort::real && is_bounded(variable.range());
}

int bits_of(Term variable) { return bits_for(least(variable), greatest(variable)); }

Terms ingredients_of(Term number) {
  Terms found;
  std::unordered_set<Term> seen;
  for (Terms pending = number.args().empty() ? Terms{number} : number.args(); !pending.empty();) {
    const Term part = pending.back();
    pending.pop_back();
    if (!seen.insert(part).second) continue;
    if (part.op() == Op::variable || part.sort() == Sort::boolean) {
      found.push_back(part);
    } else {
      pending.insert(pending.end(), part.args().begin(), part.args().end());
    }
  }
  return found;
}

Blaster::Blaster(const System& system, const Terms& tracked)
    : tracked_(tracked.begin(), tracked.end()),
      reads_tracked_(tracked),
      families_(families_of(system, tracked)) {
  for (const Term term : system.terms()) formula(term);
  for (const Register& reg : system.registers) {
    if (is_tracked(reg.value)) add_latches(reg);
  }
  constraint_ = formula(system.constraint);
  for (const Term variable : tracked) {
    if (variable.sort() == Sort::boolean) {
      formula(variable);
      continue;
    }
    const Literal is_below = gates_.less(word(variable), constant_word(least(variable)));
    const Literal is_above = gates_.less(constant_word(greatest(variable)), word(variable));
    constraint_ = gates_.both(constraint_, inverted(gates_.either(is_below, is_above)));
  }
}

void Blaster::add_latches(const Register& reg) {
  if (reg.value.sort() == Sort::boolean) {
    latches_.push_back({formula(reg.value), formula(reg.next), reg.initial != 0});
    return;
  }
  const Word& bits = word(reg.value);
  const Word next = resized(word(reg.next), bits.size());
  const Word initial = resized(constant_word(reg.initial.get_num()), bits.size());
  for (std::size_t i = 0; i < bits.size(); ++i) {
    if (bits[i] != low) latches_.push_back({bits[i], next[i], initial[i] == high});
  }
}

Rational Blaster::value(Term term, const std::function<bool(Literal)>& holds) {
  if (term.sort() == Sort::boolean) return holds(formula(term)) ? 1 : 0;
  const Word& bits = word(term);
  Integer total = holds(bits.back()) ? -1 : 0;
  for (std::size_t i = bits.size() - 1; i-- > 0;) total = 2 * total + (holds(bits[i]) ? 1 : 0);
  return total;
}

bool Blaster::is_exact(Term number) {
  if (number.op() == Op::variable) return is_tracked(number);
  if (const auto found = exact_.find(number); found != exact_.end()) return found->second;
  const auto fits = [&](Term arg) { return arg.sort() == Sort::boolean || is_exact(arg); };
  const bool answer = std::all_of(number.args().begin(), number.args().end(), fits);
  return exact_[number] = answer;
}

Literal Blaster::formula(Term term) {
  if (term.is_constant()) return term.is_true() ? high : low;
  if (term.op() == Op::not_) return inverted(formula(term.args()[0]));
  if (const auto found = formulas_.find(term); found != formulas_.end()) return found->second;
  if (!reads_tracked_(term) || !is_exact(term)) {
    atoms_.push_back(term);
    return formulas_[term] = gates_.leaf();
  }
  const Literal made = make_formula(term);
  return formulas_[term] = made;
}

Literal Blaster::make_formula(Term term) {
  if (term.op() == Op::variable) return gates_.leaf();
  if (is_comparison(term)) {
    const Word& left = word(term.args()[0]);
    const Word& right = word(term.args()[1]);
    if (term.op() == Op::equal) return gates_.equal(left, right);
    return term.op() == Op::less ? gates_.less(left, right) : inverted(gates_.less(right, left));
  }
  std::vector<Literal> args;
  for (const Term arg : term.args()) args.push_back(formula(arg));
  if (term.op() == Op::iff) return inverted(gates_.differ(args[0], args[1]));
  if (term.op() == Op::ite) return gates_.choose(args[0], args[1], args[2]);
  ensure(term.op() == Op::and_ || term.op() == Op::or_, "a quantifier has no gates");
  Literal total = args[0];
  for (const Literal arg : args) {
    total = term.op() == Op::and_ ? gates_.both(total, arg) : gates_.either(total, arg);
  }
  return total;
}

// Each word is as wide as its range needs, so arithmetic modulo that width is exact.
const Word& Blaster::word(Term term) {
  if (const auto found = words_.find(term); found != words_.end()) return found->second;
  ensure(term.sort() == Sort::integer && is_bounded(term.range()), "a number has no bits");
  const std::size_t width = width_of(term);
  Word bits = resized(make_word(term, width), width);
  if (least(term) >= 0) bits.back() = low;
  return words_[term] = std::move(bits);
}

Word Blaster::make_word(Term term, std::size_t width) {
  if (term.is_constant()) return constant_word(term.value().get_num());
  if (term.op() == Op::variable) return make_variable(term, width);
  if (term.op() == Op::sum) return make_sum(term, width);
  if (term.op() == Op::div) return make_quotient(term);
  if (term.op() == Op::mod) return word(expand_remainder(term));
  const Terms& args = term.args();
  const Word& last = word(args.back());
  if (term.op() == Op::ite) {
    const Word& then = word(args[1]);
    return gates_.choose(formula(args[0]), then, last);
  }
  if (term.op() == Op::abs) {
    return gates_.choose(last.back(), gates_.add(Word(width, low), last, true), last);
  }
  const Word& first = word(args[0]);
  if (term.op() == Op::product) return gates_.multiply(resized(first, width), last);
  ensure(term.op() == Op::min || term.op() == Op::max, "an operation has no gates");
  const Literal is_less = gates_.less(first, last);
  return gates_.choose(term.op() == Op::min ? is_less : inverted(is_less), first, last);
}

Word Blaster::make_variable(Term term, std::size_t width) {
  ensure(is_tracked(term), "a variable has no bits");
  Word bits(width, low);
  for (std::size_t i = 0; i < width - (least(term) >= 0 ? 1 : 0); ++i)
    bits[i] = gates_.leaf(i, families_.at(term));
  return bits;
}

// Each weight is taken in its non-adjacent form, which has the fewest digits.
Word Blaster::make_sum(Term term, std::size_t width) {
  Word total = resized(constant_word(term.value().get_num()), width);
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    const Word& part = word(term.args()[i]);
    Integer weight = term.coefficients()[i].get_num();
    for (std::size_t shift = 0; shift < width && weight != 0; ++shift, weight /= 2) {
      if (weight % 2 == 0) continue;
      const bool subtracts = floor_mod(weight, 4) == 3;
      total = gates_.add(total, shifted_left(part, shift), subtracts);
      weight += subtracts ? 1 : -1;
    }
  }
  return total;
}

Word Blaster::make_quotient(Term term) {
  const Term dividend = term.args()[0];
  const Integer divisor = term.value().get_num();
  if (const int zeros = mpz_scan1(divisor.get_mpz_t(), 0); divisor == power_of_two(zeros)) {
    const Word bits = resized(word(dividend), word(dividend).size() + zeros);
    return {bits.begin() + zeros, bits.end()};
  }
  const Integer offset = floor_div(least(dividend), divisor);
  const Word quotient = gates_.divide(word(dividend - theory::number(offset * divisor)), divisor);
  return gates_.add(resized(quotient, width_of(term)), constant_word(offset));
}

}  // namespace stator::prove
