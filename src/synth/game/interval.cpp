#include "synth/game/interval.h"

#include <algorithm>
#include <iterator>

#include "logic/bdd/diagrams.h"

namespace stator::game {
namespace {

class CoverSearch {
 public:
  explicit CoverSearch(std::size_t most_cubes) : most_cubes_(most_cubes) {}

  std::optional<Cover> run(const Interval& interval) {
    const bdd function = cover(interval.on, interval.off);
    if (cubes_.size() > most_cubes_) return std::nullopt;
    return Cover{cubes_, function};
  }

 private:
  static bdd branch(const bdd& f, int variable, bool value) {
    if (is_constant(f) || bdd_var(f) != variable) return f;
    return value ? bdd_high(f) : bdd_low(f);
  }

  bdd cover_under(int literal, const bdd& on, const bdd& off) {
    path_.push_back(literal);
    const bdd covered = cover(on, off);
    path_.pop_back();
    return covered;
  }

  bdd cover(const bdd& on, const bdd& off) {
    if (is_false(on) || cubes_.size() > most_cubes_) return bddfalse;
    if (is_false(off)) {
      cubes_.push_back(path_);
      return bddtrue;
    }
    const int top =
        bdd_level2var(std::min(bdd_var2level(bdd_var(on)), bdd_var2level(bdd_var(off))));
    const Interval low{branch(on, top, false), branch(off, top, false)};
    const Interval high{branch(on, top, true), branch(off, top, true)};
    const bdd when_low = cover_under(2 * top + 1, low.on & high.off, low.off);
    const bdd when_high = cover_under(2 * top, high.on & low.off, high.off);
    if (cubes_.size() > most_cubes_) return bddfalse;
    const bdd regardless = cover((low.on - when_low) | (high.on - when_high), low.off | high.off);
    return bdd_ite(bdd_ithvar(top), when_high, when_low) | regardless;
  }

  std::size_t most_cubes_;
  Cube path_;
  std::vector<Cube> cubes_;
};

}  // namespace

Interval interval_of(const bdd& function, const bdd& care) {
  const std::vector<int> read = support_of(function);
  const std::vector<int> constrained = support_of(care);
  std::vector<int> others;
  std::set_difference(constrained.begin(), constrained.end(), read.begin(), read.end(),
                      std::back_inserter(others));
  const bdd relevant = bdd_exist(care, variable_set(others));
  return {relevant & function, relevant - function};
}

Interval without_variables(Interval interval, const std::vector<int>& variables) {
  for (const int variable : variables) {
    count_pass(interval.on);
    count_pass(interval.off);
    const bdd on = bdd_exist(interval.on, bdd_ithvar(variable));
    if (intersects(on, interval.off)) continue;
    interval = {on, bdd_exist(interval.off, bdd_ithvar(variable))};
  }
  return interval;
}

bdd small_function(const Interval& interval) {
  constexpr std::size_t few_cubes = 32;
  std::vector<bdd> candidates{bdd_simplify(interval.on, interval.on | interval.off), interval.on,
                              !interval.off};
  if (const auto cover = irredundant_cover(interval, few_cubes)) {
    candidates.push_back(cover->function);
  }
  if (const auto cover = irredundant_cover({interval.off, interval.on}, few_cubes)) {
    candidates.push_back(!cover->function);
  }
  return *std::min_element(candidates.begin(), candidates.end(), [](const bdd& a, const bdd& b) {
    return bdd_nodecount(a) < bdd_nodecount(b);
  });
}

std::optional<Cover> irredundant_cover(const Interval& interval, std::size_t most_cubes) {
  return CoverSearch(most_cubes).run(interval);
}

}  // namespace stator::game
