// Variables of bounded types as the bits of their ports.
#pragma once

#include "synth/registers/blaster.h"

namespace stator::registers {

int port_width(theory::Term variable);
Integer weight_of(theory::Term variable, std::size_t bit, std::size_t width);

// The bits of a port as a word, which always has a sign.
Bits as_word(Bits bits, theory::Term variable);

// That a word is inside the range of `variable`, which the variable's own terms take for granted.
game::Ltl in_range(const Bits& word, theory::Term variable);

}  // namespace stator::registers
