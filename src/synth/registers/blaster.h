// Integer arithmetic as Boolean formulas over bits.
#pragma once

#include <unordered_map>
#include <vector>

#include "logic/theory/term.h"
#include "synth/game/ltl.h"

namespace stator::registers {

using Bits = std::vector<game::Ltl>;  // two's complement, least significant first

class Blaster {
 public:
  void define(theory::Term variable, const Bits& bits) { words_[variable] = bits; }

  game::Ltl formula(theory::Term term);
  Bits word(theory::Term term);  // of an integer term; as wide as its range, with a sign

 private:
  game::Ltl formula_anew(theory::Term term);
  Bits word_anew(theory::Term term);
  game::Ltl is_less(theory::Term a, theory::Term b);
  Bits divide(theory::Term term);

  std::unordered_map<theory::Term, Bits> words_;  // a formula is a word of one bit
};

Bits constant_bits(const Integer& value, std::size_t width);

}  // namespace stator::registers
