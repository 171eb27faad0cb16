// While counters run, each layer of an attractor tends to be the one before with the counters one
// higher. So the last few layers are shifted by 4, 8, 16 steps and so on. That is only a guess, and
// it is kept where one check confirms it: the player can stay within it while some counters fall,
// and they cannot fall for ever.
#include "synth/game/acceleration.h"

#include <algorithm>

#include "logic/bdd/diagrams.h"

namespace stator::game {
namespace {

constexpr std::int64_t recent_rounds = 4;
constexpr std::int64_t shortest_leap = 64;  // any less gains no more than it costs

// The bits of the counter after `steps` undisturbed steps.
std::vector<bdd> counted_down(const Counter& counter, std::int64_t steps) {
  std::vector<bdd> bits;
  bdd borrow = bddfalse;
  for (const int variable : counter.bits) {
    const bdd bit = bdd_ithvar(variable);
    const bool subtracts = (steps & 1) != 0;
    bits.push_back(subtracts ? bdd_biimp(bit, borrow) : bit ^ borrow);
    borrow = subtracts ? bit >> borrow : borrow - bit;
    steps >>= 1;
  }
  for (bdd& bit : bits) bit = steps == 0 ? bit - borrow : bddfalse;
  return bits;
}

// The states that would be in `states` after `steps` steps in which only `ticking` changed.
bdd earlier_by(std::int64_t steps, const std::vector<Counter>& ticking, const bdd& states) {
  Substitution later;
  for (const Counter& counter : ticking) {
    const std::vector<bdd> bits = counted_down(counter, steps);
    for (std::size_t i = 0; i < bits.size(); ++i) later.set(counter.bits[i], bits[i]);
  }
  return later(states);
}

// Trims a guess until the check confirms all of it. One that does not settle soon is given up.
bdd confirmed(Accelerator::Leap guess, const Accelerator::Check& check) {
  for (int trims = 0; trims < recent_rounds; ++trims) {
    const bdd kept = check(guess);
    if (kept == guess.states) return kept;
    guess.states = kept;
  }
  return bddfalse;
}

}  // namespace

bdd Accelerator::counting_steps(const std::vector<Counter>& counters) const {
  const Substitution next(board_.arena.latches);
  bdd none_rises = bddtrue;
  bdd some_runs = bddfalse;
  for (const Counter& counter : counters) {
    const std::vector<bdd> lower = counted_down(counter, 1);
    bdd counts = bddtrue;
    for (std::size_t i = 0; i < lower.size(); ++i) {
      counts &= bdd_biimp(next(bdd_ithvar(counter.bits[i])), lower[i]);
    }
    none_rises &= counts | !next(counter.running());
    some_runs |= counter.running();
  }
  return none_rises & some_runs;
}

std::optional<Accelerator::Leap> Accelerator::extrapolate(const std::vector<Counter>& ticking,
                                                          const bdd& counting, const bdd& outside,
                                                          const Check& check) const {
  bdd gained = bddfalse;
  std::int64_t steps = recent_rounds;
  for (; steps <= std::int64_t{1} << 61; steps *= 2) {
    const bdd layers = recent_ | gained;
    const bdd guess = gained | (outside & earlier_by(steps, ticking, layers));
    const bdd more = confirmed({guess, counting}, check);
    if (implies(more, gained)) break;
    gained |= more;
  }
  if (steps < shortest_leap) return std::nullopt;
  return Leap{gained, counting};
}

// All the counters that the layers read may be running down, or just one of them.
std::optional<Accelerator::Leap> Accelerator::try_leap(const bdd& outside,
                                                       const Check& check) const {
  const std::vector<int> read = support_of(recent_);
  std::vector<Counter> involved = board_.long_counters;
  std::erase_if(involved, [&](const Counter& counter) {
    return std::find_first_of(read.begin(), read.end(), counter.bits.begin(), counter.bits.end()) ==
           read.end();
  });
  if (involved.empty()) return std::nullopt;
  std::optional<Leap> leap = extrapolate(involved, counting_steps(involved), outside, check);
  for (std::size_t i = 0; !leap && involved.size() > 1 && i < involved.size(); ++i) {
    const bdd counting = counting_steps({involved[i]});
    leap = extrapolate(involved, counting, outside, check);
    if (!leap) leap = extrapolate({involved[i]}, counting, outside, check);
  }
  return leap;
}

std::optional<Accelerator::Leap> Accelerator::after_round(const bdd& layer, const bdd& outside,
                                                          const Check& check) {
  if (++rounds_ > next_try_ - recent_rounds) recent_ |= layer;
  if (rounds_ < next_try_) return std::nullopt;
  std::optional<Leap> leap = try_leap(outside, check);
  recent_ = bddfalse;
  // Tries become rare as they fail.
  pause_ = leap ? first_pause : 4 * pause_;
  next_try_ = rounds_ + pause_;
  return leap;
}

}  // namespace stator::game
