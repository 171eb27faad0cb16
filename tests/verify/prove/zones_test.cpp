// Zones against sets of points, and the zone method against decision diagrams of all bits.
#include "verify/prove/zones.h"

#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <map>
#include <set>

#include "logic/theory/walk.h"
#include "verify/prove/dice.h"
#include "verify/prove/refinement.h"
#include "verify/prove/search.h"
#include "verify/prove/zone.h"

namespace stator::prove {
namespace {

using theory::conjunction;
using theory::disjunction;
using theory::number;
using Point = std::array<Bound, 4>;

std::set<Point> points_of(const Zone& zone) {
  std::set<Point> points;
  for (int code = 0; code < 11 * 11 * 11; ++code) {
    const Point point{0, code % 11 - 3, code / 11 % 11 - 3, code / 121 - 3};
    bool is_inside = true;
    for (int i = 0; i < 16; ++i)
      is_inside &= point[i / 4] - point[i % 4] <= zone.bound(i / 4, i % 4);
    if (is_inside) points.insert(point);
  }
  return points;
}

TEST(Zone, AgreesWithSetsOfPoints) {
  Dice dice;
  const Zone box({{0, 0}, {0, 4}, {-1, 3}, {0, 4}});
  Zone other = box;
  for (int round = 0; round < 200; ++round) {
    Zone zone = box;
    std::set<Point> points = points_of(box);
    for (int cut = 0; cut < 3 && !points.empty(); ++cut) {
      const int i = dice.below(4), j = dice.below(4), most = dice.below(6) - 2;
      std::erase_if(points, [&](const Point& point) { return point[i] - point[j] > most; });
      ASSERT_EQ(zone.constrain(i, j, most), !points.empty());
    }
    if (points.empty()) continue;
    ASSERT_EQ(points_of(zone), points);
    ASSERT_EQ(other.includes(zone), std::ranges::includes(points_of(other), points));
    other = zone;

    const Bound shift = dice.below(5) - 2;
    const std::vector<Update> updates{
        {}, {dice.below(4), {shift, shift}}, {dice.below(4), {1, 1}}, {0, {1, 2}}};
    std::set<Point> moved;
    for (const Point& point : points) {
      for (const Bound any : {1, 2}) {
        moved.insert({0, point[updates[1].source] + shift, point[updates[2].source] + 1, any});
      }
    }
    ASSERT_EQ(points_of(zone.after(updates)), moved);
  }
}

// A few phases that end on timers and inputs. The timers count up or down, and hold, wrap or
// restart.
class RandomTimers {
 public:
  explicit RandomTimers(Dice& dice) : dice_(dice) {
    for (const Term timer : timers_) {
      const Term top = number(15);
      const Term one = number(1);
      const Term other = timers_[timer == timers_[0] ? 1 : 0];
      const Term counted = dice.pick<Term>(
          {min(timer + one, top), mod(timer + one, 16),
           ite(equal(timer, limit()), timer, min(timer + one, top)), max(timer - one, number(0)),
           min(timer + ite(condition(), one, number(0)), top)});
      const Term loaded = dice.pick<Term>({number(0), number(0), number(0), limit(), other, data_});
      machine_.define({timer, ite(conjunction({condition(), condition()}), loaded, counted)});
    }
    Term next = phase_;
    for (int from = 0; from < 4; ++from) {
      const Term ends = dice.pick<Term>({expiry(), expiry(), disjunction({expiry(), condition()})});
      next = ite(conjunction({equal(phase_, number(from)), ends}),
                 number((from + 1 + dice.below(4) / 3) % 4), next);
    }
    machine_.define({phase_, next});
    machine_.define({flag_, condition()});
    waits_ = conjunction({negation(equal(phase_, number(dice.below(4)))),
                          dice.pick<Term>({theory::truth(true), condition()})});
  }

  System waiting_for(int steps) const {
    testers::Machine machine = machine_;
    const Term age = word("age", 127);
    machine.define({age, ite(waits_, min(age + number(1), number(127)), number(0))});
    return make_system(machine, {.target = equal(age, number(steps))});
  }

  System waiting_for_ever() const {
    testers::Machine machine = machine_;
    const Term has_begun = machine.once(theory::variable("begins", theory::Sort::boolean));
    return make_system(machine,
                       {implies(has_begun, waits_), {}, {has_begun, disjunction({ask_, flag_})}});
  }

 private:
  static Term word(const char* name, int most) {
    return theory::variable(name, theory::Sort::integer, {Rational(0), Rational(most)});
  }

  Term limit() { return number(2 + dice_.below(13)); }

  Term expiry() {
    const Term timer = dice_.pick(timers_);
    return dice_.pick<Term>({equal(timer, limit()), less_equal(limit(), timer),
                             equal(timer, number(0)), equal(timer, ite(flag_, limit(), limit())),
                             less_equal(timers_[0] - timers_[1], number(dice_.below(5) - 2))});
  }

  Term condition() {
    const Term any = dice_.pick<Term>({ask_, flag_, equal(phase_, number(dice_.below(4))), expiry(),
                                       expiry(), less(level_, number(dice_.below(60)))});
    return dice_.below(3) == 0 ? negation(any) : any;
  }

  Dice& dice_;
  Terms timers_{word("first timer", 15), word("second timer", 15)};
  Term phase_ = word("phase", 3), data_ = word("data", 15), level_ = word("level", 63);
  Term flag_ = theory::variable("flag", theory::Sort::boolean);
  Term ask_ = theory::variable("ask", theory::Sort::boolean);
  Term waits_;
  testers::Machine machine_;
};

bool has_run_on_bits(const System& system) {
  return by_diagrams(system, variables_of(system)).value_or(Finding()).trace.has_value();
}

// Counts its answers, each of which must be right.
void expect_of_zones(const System& system, bool has_run, std::map<bool, int>& answers) {
  for (const bool tracks_data : {false, true}) {
    const std::optional<Finding> found = by_zones(system, {1, tracks_data, 3'000});
    if (!found) continue;
    EXPECT_EQ(found->trace.has_value(), has_run);
    EXPECT_TRUE(!found->trace || as_run(system, found->trace.value_or(Trace())));
    ++answers[has_run];
  }
  EXPECT_FALSE(has_run && by_fewer_clocks(system));
}

// BuDDy is never ended once it has started, so the trials share one process of their own.
void try_random_timers(int count) {
  Dice dice;
  std::map<bool, int> safety, liveness;
  for (int i = 0; i < count; ++i) {
    SCOPED_TRACE(i);
    const RandomTimers timers(dice);
    int longest = 0;
    for (int step = 64; step > 0; step /= 2) {
      if (has_run_on_bits(timers.waiting_for(longest + step))) longest += step;
    }
    expect_of_zones(timers.waiting_for(longest), true, safety);
    if (longest < 127) expect_of_zones(timers.waiting_for(longest + 1), false, safety);
    expect_of_zones(timers.waiting_for_ever(), has_run_on_bits(timers.waiting_for_ever()),
                    liveness);
  }
  EXPECT_GE(std::min({safety[false], safety[true], liveness[false]}), count / 4);
}

TEST(Zones, AgreeWithDiagramsOnBothSidesOfTheLongestWait) {
  const char* seeds = std::getenv("STATOR_SEEDS");
  const auto trials = [&](const System&) {
    try_random_timers(seeds != nullptr ? std::stoi(seeds) : 40);
    std::fflush(stdout);
    return testing::Test::HasFailure() ? std::nullopt : std::optional(Finding{{}, "zones"});
  };
  EXPECT_TRUE(race_methods({}, {trials}));
}

}  // namespace
}  // namespace stator::prove
