#include "synth/registers/port_bits.h"

namespace stator::registers {

using game::Ltl;
using theory::Term;

int port_width(Term variable) {
  if (variable.sort() == theory::Sort::boolean) return 1;
  return bits_for(floor_of(*variable.range().lo), floor_of(*variable.range().hi));
}

Bits as_word(Bits bits, Term variable) {
  if (variable.sort() != theory::Sort::boolean && *variable.range().lo >= 0) {
    bits.push_back(game::ltl_constant(false));
  }
  return bits;
}

Ltl in_range(const Bits& word, Term variable) {
  if (variable.sort() == theory::Sort::boolean) return {};
  const Integer half = power_of_two(static_cast<int>(word.size()) - 1);
  const Term raw =
      theory::variable("$raw", theory::Sort::integer, {Rational(-half), Rational(half - 1)});
  Blaster blaster;
  blaster.define(raw, word);
  return blaster.formula(
      theory::conjunction({less_equal(theory::number(*variable.range().lo), raw),
                           less_equal(raw, theory::number(*variable.range().hi))}));
}

Integer weight_of(Term variable, std::size_t bit, std::size_t width) {
  const bool is_sign =
      bit + 1 == width && variable.sort() != theory::Sort::boolean && *variable.range().lo < 0;
  return (is_sign ? -1 : 1) * power_of_two(static_cast<int>(bit));
}

}  // namespace stator::registers
