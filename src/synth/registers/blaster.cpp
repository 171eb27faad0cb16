#include "synth/registers/blaster.h"

#include <algorithm>

#include "support/diagnostic.h"

namespace stator::registers {

using game::Ltl;
using game::LtlOp;
using theory::Op;
using theory::Term;

namespace {

std::size_t signed_width(const Rational& lo, const Rational& hi) {
  return bits_for(std::min(floor_of(lo), Integer(-1)), std::max(ceil_of(hi), Integer(0)));
}

std::size_t signed_width(Term term) { return signed_width(*term.range().lo, *term.range().hi); }

Bits resized(Bits bits, std::size_t width) {
  bits.resize(width, Ltl(bits.back()));
  return bits;
}

Ltl differ(Ltl a, Ltl b) { return !make_ltl(LtlOp::iff, {a, b}); }

Bits select_bits(Ltl condition, const Bits& then, const Bits& otherwise) {
  Bits bits;
  for (std::size_t i = 0; i < then.size(); ++i) {
    bits.push_back((condition & then[i]) | ((!condition) & otherwise[i]));
  }
  return bits;
}

// The sum or difference of words of one width, wrapping.
Bits add_bits(const Bits& a, const Bits& b, bool subtract = false) {
  Bits bits;
  Ltl carry = game::ltl_constant(subtract);
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Ltl addend = subtract ? !b[i] : b[i];
    const Ltl half = differ(a[i], addend);
    bits.push_back(differ(half, carry));
    carry = (a[i] & addend) | (half & carry);
  }
  return bits;
}

Bits multiply_bits(const Bits& a, const Bits& b) {
  Bits product = constant_bits(0, a.size());
  for (std::size_t shift = 0; shift < b.size(); ++shift) {
    if (b[shift].op() == LtlOp::false_) continue;
    Bits row = constant_bits(0, a.size());
    for (std::size_t i = shift; i < a.size(); ++i) row[i] = a[i - shift] & b[shift];
    product = add_bits(product, row);
  }
  return product;
}

}  // namespace

Bits constant_bits(const Integer& value, std::size_t width) {
  Bits bits;
  for (std::size_t i = 0; i < width; ++i) {
    bits.push_back(game::ltl_constant(mpz_tstbit(value.get_mpz_t(), i) != 0));
  }
  return bits;
}

Ltl Blaster::formula(Term term) {
  if (const auto known = words_.find(term); known != words_.end()) return known->second[0];
  return (words_[term] = {formula_anew(term)})[0];
}

Bits Blaster::word(Term term) {
  if (const auto known = words_.find(term); known != words_.end()) return known->second;
  return words_[term] = word_anew(term);
}

Ltl Blaster::is_less(Term a, Term b) {
  const std::size_t width = std::max(word(a).size(), word(b).size()) + 1;
  return add_bits(resized(word(a), width), resized(word(b), width), true).back();
}

Ltl Blaster::formula_anew(Term term) {
  const theory::Terms& a = term.args();
  switch (term.op()) {
    case Op::constant: return game::ltl_constant(term.is_true());
    case Op::less: return is_less(a[0], a[1]);
    case Op::less_equal: return !is_less(a[1], a[0]);
    case Op::equal: return !(is_less(a[0], a[1]) | is_less(a[1], a[0]));
    default: break;
  }
  Bits parts;
  for (const Term arg : a) parts.push_back(formula(arg));
  switch (term.op()) {
    case Op::not_: return !parts[0];
    case Op::and_: return make_ltl(LtlOp::and_, parts);
    case Op::or_: return make_ltl(LtlOp::or_, parts);
    case Op::iff: return make_ltl(LtlOp::iff, parts);
    case Op::ite: return select_bits(parts[0], {parts[1]}, {parts[2]})[0];
    default: throw Error(Status::unknown, "cannot express " + to_text(term) + " in bits");
  }
}

// Restoring division, after a multiple of the divisor has made the dividend non-negative.
Bits Blaster::divide(Term term) {
  const Integer divisor = term.value().get_num();
  const Term dividend = term.args()[0];
  const Integer offset = floor_div(floor_of(*dividend.range().lo), divisor);
  const std::size_t width = std::max(word(dividend).size(), signed_width(0, divisor)) + 2;
  const Bits shifted =
      add_bits(resized(word(dividend), width), constant_bits(offset * divisor, width), true);
  Bits rest = constant_bits(0, signed_width(0, 2 * divisor));
  Bits quotient(width);
  for (std::size_t i = width; i-- > 0;) {
    rest.pop_back();
    rest.insert(rest.begin(), shifted[i]);
    const Bits less = add_bits(rest, constant_bits(divisor, rest.size()), true);
    quotient[i] = !less.back();
    rest = select_bits(quotient[i], less, rest);
  }
  return term.op() == Op::mod ? rest : add_bits(quotient, constant_bits(offset, width));
}

Bits Blaster::word_anew(Term term) {
  const std::size_t width = signed_width(term);
  const theory::Terms& a = term.args();
  const auto arg = [&](std::size_t i) { return resized(word(a[i]), width); };
  switch (term.op()) {
    case Op::constant: return constant_bits(term.value().get_num(), width);
    case Op::sum: {
      Bits total = constant_bits(term.value().get_num(), width);
      for (std::size_t i = 0; i < a.size(); ++i) {
        const Integer weight = term.coefficients()[i].get_num();
        total =
            add_bits(total, multiply_bits(arg(i), constant_bits(abs(weight), width)), weight < 0);
      }
      return total;
    }
    case Op::product: return multiply_bits(arg(0), arg(1));
    case Op::div:
    case Op::mod: return resized(divide(term), width);
    case Op::ite: return select_bits(formula(a[0]), arg(1), arg(2));
    case Op::min: return select_bits(is_less(a[0], a[1]), arg(0), arg(1));
    case Op::max: return select_bits(is_less(a[0], a[1]), arg(1), arg(0));
    case Op::abs:
      return select_bits(word(a[0]).back(), add_bits(constant_bits(0, width), arg(0), true),
                         arg(0));
    default: throw Error(Status::unknown, "cannot express " + to_text(term) + " in bits");
  }
}

}  // namespace stator::registers
