// The two translations of terms, to integers and to bits, keep their values.
#include <gtest/gtest.h>

#include <random>

#include "synth/abstraction/scaling.h"
#include "synth/registers/blaster.h"

namespace stator::abstraction {
namespace {

using theory::Term;

Term random_term(std::mt19937& random, const theory::Terms& leaves, int depth) {
  const auto small = [&] { return static_cast<int>(random() % 7) + 1; };
  if (depth == 0) return leaves[random() % leaves.size()] - theory::number(ratio(small(), small()));
  const Term a = random_term(random, leaves, depth - 1);
  const Term b = random_term(random, leaves, depth - 1);
  switch (random() % 8) {
    case 0: return scaled(ratio(small() - 4, small()), a) + b;
    case 1: return a * b;
    case 2: return div(a, small());
    case 3: return mod(a, small());
    case 4: return min(a, b);
    case 5: return max(abs(a), b);
    case 6: return ite(less(a, b), a, -b);
    default: return ite(equal(floor(a), floor(b)), theory::number(3), b);
  }
}

Term ranged(const char* name, theory::Sort sort, int lo, int hi) {
  return theory::variable(name, sort, {Rational(lo), Rational(hi)});
}

TEST(Arithmetic, ScaledAndBlastedTermsKeepTheirValues) {
  const Term real = ranged("r", theory::Sort::real, -4, 4);
  const Term quarters = ranged("r", theory::Sort::integer, -16, 16);
  const Term whole = ranged("n", theory::Sort::integer, -3, 12);
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    const Term term = random_term(random, {real, whole}, 1 + round % 3);
    const int q = static_cast<int>(random() % 33) - 16;
    const int n = static_cast<int>(random() % 16) - 3;
    SCOPED_TRACE(to_text(term) + " at " + std::to_string(q) + "/4, " + std::to_string(n));

    Scaler scaler;
    scaler.define(real, {quarters, 4});
    const Scaled value = scaler(term);
    ASSERT_EQ(value.numerator.sort(), theory::Sort::integer);
    const Rational numerator = evaluate(value.numerator, {{quarters, q}, {whole, n}});
    ASSERT_EQ(numerator / value.denominator, evaluate(term, {{real, ratio(q, 4)}, {whole, n}}));

    registers::Blaster blaster;
    blaster.define(quarters, registers::constant_bits(q, 6));
    blaster.define(whole, registers::constant_bits(n, 5));
    const registers::Bits bits = blaster.word(value.numerator);
    ASSERT_EQ(bits, registers::constant_bits(numerator.get_num(), bits.size()));
  }
}

}  // namespace
}  // namespace stator::abstraction
