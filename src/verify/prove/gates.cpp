#include "verify/prove/gates.h"

#include <algorithm>

namespace stator::prove {

Word constant_word(const Integer& value) {
  Word word(bits_for(std::min<Integer>(value, -1), std::max<Integer>(value, 0)));
  for (std::size_t i = 0; i < word.size(); ++i) word[i] = mpz_tstbit(value.get_mpz_t(), i);
  return word;
}

Word resized(Word word, std::size_t width) {
  const Literal sign = word.back();
  word.resize(width, sign);
  return word;
}

Word shifted_left(Word word, std::size_t amount) {
  word.insert(word.begin(), amount, low);
  return word;
}

Literal Gates::leaf(int significance, int family) {
  nodes_.push_back({.significance = significance, .family = family});
  return 2 * (nodes_.size() - 1);
}

Literal Gates::both(Literal a, Literal b) {
  if (a > b) std::swap(a, b);
  if (a == low || a == inverted(b)) return low;
  if (a == high || a == b) return b;
  const auto [entry, is_new] = known_.try_emplace(std::uint64_t{a} << 32U | b, 2 * nodes_.size());
  if (is_new) nodes_.push_back({a, b});
  return entry->second;
}

Literal Gates::choose(Literal condition, Literal then, Literal otherwise) {
  if (then == otherwise) return then;
  const Literal first = both(condition, then);
  return either(first, both(inverted(condition), otherwise));
}

Word Gates::add(const Word& a, const Word& b, bool subtract) {
  Word total = resized(b, a.size());
  Literal carry = subtract ? high : low;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Literal odd = differ(a[i], subtract ? inverted(total[i]) : total[i]);
    total[i] = differ(odd, carry);
    carry = choose(odd, carry, a[i]);
  }
  return total;
}

Word Gates::multiply(const Word& a, const Word& b) {
  Word total(a.size(), low);
  for (std::size_t i = 0; i < b.size(); ++i) {
    total = add(total, choose(b[i], shifted_left(a, i), {low}), i + 1 == b.size());
  }
  return total;
}

Word Gates::divide(const Word& a, const Integer& divisor) {
  const Word by = constant_word(divisor);
  Word rest(by.size() + 1, low);
  Word quotient(a.size());
  for (std::size_t i = a.size(); i-- > 0;) {
    rest.insert(rest.begin(), a[i]);
    rest.pop_back();
    const Word trial = add(rest, by, true);
    quotient[i] = inverted(trial.back());
    rest = choose(quotient[i], trial, rest);
  }
  return quotient;
}

Word Gates::choose(Literal condition, const Word& then, const Word& otherwise) {
  Word result = resized(then, std::max(then.size(), otherwise.size()));
  const Word other = resized(otherwise, result.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = choose(condition, result[i], other[i]);
  }
  return result;
}

Literal Gates::less(const Word& a, const Word& b) {
  return add(resized(a, std::max(a.size(), b.size()) + 1), b, true).back();
}

Literal Gates::equal(const Word& a, const Word& b) {
  const Word left = resized(a, std::max(a.size(), b.size()));
  const Word right = resized(b, left.size());
  Literal same = high;
  for (std::size_t i = 0; i < left.size(); ++i) {
    same = both(same, inverted(differ(left[i], right[i])));
  }
  return same;
}

}  // namespace stator::prove
