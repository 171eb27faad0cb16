// The operations of a program on machine words.
#pragma once

#include "verify/monitor/program.h"
#include "verify/trace/frame.h"

namespace stator::monitor {

// Calls `use` with the function of the operands a, b and c that `code` stands for, if it has one.
template <class Use>
void with_kernel(Code code, const Use& use) {
  using trace::Word;
  switch (code) {
    case Code::add: return use([](Word a, Word b, Word) { return a + b; });
    case Code::subtract: return use([](Word a, Word b, Word) { return a - b; });
    case Code::multiply: return use([](Word a, Word b, Word) { return a * b; });
    case Code::min: return use([](Word a, Word b, Word) { return a < b ? a : b; });
    case Code::max: return use([](Word a, Word b, Word) { return a < b ? b : a; });
    case Code::floor_div: return use([](Word a, Word b, Word) { return a / b - (a % b < 0); });
    case Code::modulo: return use([](Word a, Word b, Word) { return a % b + (a % b < 0 ? b : 0); });
    case Code::abs: return use([](Word a, Word, Word) { return a < 0 ? -a : a; });
    case Code::select: return use([](Word a, Word b, Word c) { return b ^ ((a ^ b) & -c); });
    case Code::equal: return use([](Word a, Word b, Word) { return Word{a == b}; });
    case Code::not_equal: return use([](Word a, Word b, Word) { return Word{a != b}; });
    case Code::less: return use([](Word a, Word b, Word) { return Word{a < b}; });
    case Code::less_equal: return use([](Word a, Word b, Word) { return Word{a <= b}; });
    default: return;
  }
}

}  // namespace stator::monitor
