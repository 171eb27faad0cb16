// Every method against an enumeration of states, and the observers against the trace monitor.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <map>
#include <set>
#include <utility>

#include "frontend/spec/read.h"
#include "logic/theory/walk.h"
#include "verify/monitor/monitor.h"
#include "verify/prove/dice.h"
#include "verify/prove/enumeration.h"
#include "verify/prove/induction.h"
#include "verify/prove/invariants.h"
#include "verify/prove/pdr.h"
#include "verify/prove/predicates.h"
#include "verify/prove/ranking.h"
#include "verify/prove/refinement.h"
#include "verify/prove/search.h"
#include "verify/prove/zones.h"
#include "verify/testers/tableau.h"

namespace stator::prove {
namespace {

using theory::Assignment;
using theory::number;
using theory::Sort;

class RandomSystems : Dice {
 public:
  System next(bool is_safety) {
    testers::Machine machine;
    machine.define({flag_, formula(1), below(2)});
    const bool is_counter = below(2) == 0;
    for (const Term word : {first_, second_}) {
      const Term next = is_counter ? ite(formula(1), word + number(1), first_ - word) : term(2);
      machine.define({word, min(max(next, number(-2)), number(4)), below(2)});
    }
    const Term rare = theory::conjunction({formula(1), equal(first_, number(below(7) - 2))});
    const Term constraint = theory::disjunction({formula(0), formula(0)});
    return make_system(machine, is_safety ? Property{constraint, rare}
                                          : Property{constraint, {}, {rare, formula(0)}});
  }

 private:
  static Term small(const char* name) {
    return theory::variable(name, Sort::integer, {Rational(-2), Rational(4)});
  }

  Term term(int depth) {
    if (depth == 0) return pick<Term>({first_, second_, input_, number(below(3))});
    const Term a = term(depth - 1);
    const Term b = term(below(depth));
    return pick<Term>({a + b, a - scaled(3, b), a * b, div(a, 2 + below(2)), mod(a, 3), abs(a),
                       ite(formula(0), a, b), b + number(1)});
  }

  Term formula(int depth) {
    const Term a = term(depth);
    const Term b = term(0);
    return pick<Term>({less(a, b), equal(a, b), flag_, iff(choice_, less_equal(a, b))});
  }

  Term first_ = small("first"), second_ = small("second"), input_ = small("input");
  Term flag_ = theory::variable("flag", Sort::boolean);
  Term choice_ = theory::variable("choice", Sort::boolean);
};

struct Edge {
  Assignment from, to;
  std::vector<Rational> goals;
};

// Those that keep the constraint, from the states that such edges reach from `start`.
std::vector<Edge> edges_from(const System& system, const Assignment& start) {
  std::vector<Assignment> inputs(1);
  for (const Term input : system.inputs) {
    for (Assignment partial : std::exchange(inputs, {})) {
      for (Rational& value = partial[input] = input.range().lo.value_or(0);
           value <= input.range().hi; ++value) {
        inputs.push_back(partial);
      }
    }
  }
  std::vector<Edge> edges;
  std::set<Assignment> seen{start};
  for (std::vector<Assignment> pending{start}; !pending.empty();) {
    const Assignment state = pending.back();
    pending.pop_back();
    for (Assignment point : inputs) {
      point.insert(state.begin(), state.end());
      theory::Evaluator values = theory::evaluator_at(point);
      if (!values.holds(system.constraint)) continue;
      Edge& edge = edges.emplace_back(Edge{state});
      for (const Register& reg : system.registers) edge.to[reg.value] = values(reg.next);
      for (const Term goal : system.terms()) edge.goals.push_back(values(goal));
      if (seen.insert(edge.to).second) pending.push_back(edge.to);
    }
  }
  return edges;
}

bool has_run(const System& system) {
  const std::vector<Edge> edges = edges_from(system, prove::Run(system.registers).state());
  if (system.target) {
    return std::any_of(edges.begin(), edges.end(),
                       [](const Edge& edge) { return edge.goals[0] != 0; });
  }
  std::map<Assignment, int> ids;
  const auto id = [&](const Assignment& state) {
    return ids.emplace(state, ids.size()).first->second;
  };
  std::array<std::bitset<128>, 128> reaches;
  for (const Edge& edge : edges) reaches[id(edge.from)].set(id(edge.to));
  for (std::size_t via = 0; via < ids.size(); ++via) {
    for (std::bitset<128>& row : reaches) {
      if (row[via]) row |= reaches[via];
    }
  }
  // The states of one cycle reach the same states.
  std::unordered_map<std::bitset<128>, std::set<std::size_t>> met;
  for (const Edge& edge : edges) {
    if (!reaches[id(edge.to)][id(edge.from)]) continue;
    std::set<std::size_t>& goals = met[reaches[id(edge.from)]];
    for (std::size_t i = 0; i < system.fair.size(); ++i) {
      if (edge.goals[i] != 0) goals.insert(i);
    }
    if (goals.size() == system.fair.size()) return true;
  }
  return false;
}

// The method must be right whenever it answers, and must answer both ways often.
void compare_with_enumeration(const Method& method, int count) {
  RandomSystems systems;
  std::map<bool, int> answers;
  for (int i = 0; i < count; ++i) {
    const System system = systems.next(i % 2 == 0);
    const std::optional<Finding> found = race_methods(system, {method});
    if (!found) continue;
    ASSERT_EQ(found->trace.has_value(), has_run(system)) << "system " << i;
    ++answers[found->trace.has_value()];
  }
  EXPECT_GE(std::min(answers[false], answers[true]), count / 12);
}

std::optional<Finding> on_every_bit(const System& system) {
  return by_diagrams(system, variables_of(system));
}

TEST(Methods, DiagramsOfAllBits) { compare_with_enumeration(on_every_bit, 80); }

TEST(Methods, Refinement) {
  compare_with_enumeration([](const System& s) { return by_diagrams(s, control_variables(s)); },
                           60);
}

TEST(Methods, InductionWithInvariants) {
  compare_with_enumeration([](const System& s) { return by_induction(strengthened(s), 4); }, 30);
}

TEST(Methods, PredicatesKeepTheRuns) {
  compare_with_enumeration(
      [](const System& s) {
        Terms words;
        for (const Register& reg : s.registers) {
          if (reg.value.sort() != Sort::boolean) words.push_back(reg.value);
        }
        return on_every_bit(with_predicates(s, words));
      },
      40);
}

TEST(Methods, ZonesBesideData) {
  compare_with_enumeration(
      [](const System& s) { return by_zones(s, {.widest_control_bits = 0, .regions = 500}); }, 60);
}

TEST(Methods, EnumerationFindsTheOneCase) {
  const auto factor = [](const char* name) {
    return theory::variable(name, Sort::integer, {Rational(2), Rational(200)});
  };
  const auto factors = [&](int product) {
    const Property property{.target = equal(factor("p") * factor("q"), number(product))};
    const std::optional<Finding> found = race_methods(make_system({}, property), {by_enumeration});
    EXPECT_TRUE(found);
    return found && found->trace;
  };
  EXPECT_TRUE(factors(199 * 199));
  EXPECT_FALSE(factors(7919));
  EXPECT_FALSE(factors(211 * 3));
}

TEST(Methods, RankingFollowsALongCountdown) {
  const Term left = theory::variable("left", Sort::integer, {Rational(0), Rational(1 << 30)});
  const Term is_done = equal(left, number(0));
  const auto never_ends = [&](Term next) {
    testers::Machine machine;
    machine.define({left, ite(is_done, left, next), 1 << 30});
    return race_methods(make_system(machine, {negation(is_done)}), {by_ranking});
  };
  const std::optional<Finding> steady = never_ends(left - number(1));
  EXPECT_TRUE(steady && !steady->trace);
  for (const Term stalls : {ite(equal(left, number(77)), left, left - number(1)),
                            ite(equal(left, number(77)), number(99), left - number(1))}) {
    const std::optional<Finding> found = never_ends(stalls);
    EXPECT_TRUE(!found || found->trace);
  }
}

TEST(Methods, Pdr) { compare_with_enumeration(by_pdr, 12); }

std::string random_formula(Dice& dice, int depth) {
  if (depth == 0) return dice.pick<std::string>({"a", "b", "!a"});
  const std::string first = random_formula(dice, depth - 1);
  if (dice.below(2) == 0) {
    return dice.pick<std::string>({"!", "X", "WX", "F", "G", "G", "X[3]", "F[0..2]", "F[1..3]",
                                   "G[1..2]", "Y", "O", "H"}) +
           "(" + first + ")";
  }
  const auto sign = dice.pick<std::string>({"&&", "||", "->", "<->", "U", "W", "R", "S"});
  return fmt::format("({}) {} ({})", first, sign, random_formula(dice, dice.below(depth)));
}

// Ports that play some rows, and then repeat those from `loop_start` on.
struct Player {
  Player(const spec::Spec& spec, const std::vector<spec::Row>& rows, int loop_start)
      : scene{spec, ports, {theory::truth(false), theory::truth(false)}, machine} {
    const Term at = theory::fresh_variable(Sort::integer, {Rational(0), Rational(rows.size() - 1)});
    is_last = equal(at, number(rows.size() - 1));
    machine.define({at, ite(is_last, number(loop_start), at + number(1))});
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (const int port : {0, 1}) {
        if (rows[i][port] == 0) continue;
        scene.numbers[port] = theory::disjunction({scene.numbers[port], equal(at, number(i))});
      }
    }
  }

  bool has(const Property& property) const {
    const std::optional<Finding> found =
        race_methods(make_system(machine, property), {on_every_bit});
    EXPECT_TRUE(found);
    return found && found->trace;
  }

  std::vector<emit::Port> ports{2};
  testers::Machine machine;
  testers::Scene scene;
  Term is_last;
};

// Every kind of tester, on a random loop. Returns whether the formula holds there.
bool judge_on_a_loop(Dice& dice, const std::string& formula) {
  const spec::Spec spec = spec::parse_spec("output a, b : bool; guarantee " + formula + ";");
  std::vector<spec::Row> rows(2 + dice.below(5));
  for (spec::Row& row : rows) row = {dice.below(2), dice.below(2)};
  const int loop_start = dice.below(rows.size());
  const bool holds = !monitor::judge(spec, rows, loop_start).violation;
  SCOPED_TRACE(formula);
  Player player(spec, rows, loop_start);
  bool all_hold = true;
  for (const testers::Conjunct& conjunct : testers::conjuncts_of(*spec.guarantees[0].formula)) {
    const testers::Tableau kept = make_tableau(player.scene, conjunct);
    const testers::Tableau broken = make_tableau(player.scene, conjunct, true);
    const testers::Watch watch = make_watch(player.scene, conjunct);
    const bool is_kept = player.has({kept.consistent, {}, kept.fair});
    EXPECT_NE(is_kept,
              player.has({broken.consistent, broken.is_cosafety ? broken.is_discharged : Term(),
                          broken.fair}));
    if (is_kept || watch.is_exact()) {
      EXPECT_NE(is_kept, player.has({.target = watch.broken}));
    }
    if (const auto lenient = make_lenient_tableau(player.scene, conjunct, 1); lenient && is_kept) {
      EXPECT_TRUE(player.has({lenient->consistent, {}, lenient->fair}));
    }
    all_hold = all_hold && is_kept;
  }
  EXPECT_EQ(all_hold, holds);
  return holds;
}

TEST(Observers, JudgeLoopsAsTheMonitorDoes) {
  Dice dice;
  std::map<bool, int> verdicts;
  for (int i = 0; i < 150; ++i) ++verdicts[judge_on_a_loop(dice, random_formula(dice, 3))];
  EXPECT_GE(std::min(verdicts[false], verdicts[true]), 40);
}

TEST(Observers, JudgeWindowsInPremisesAsTheMonitorDoes) {
  Dice dice;
  std::map<bool, int> verdicts;
  for (int i = 0; i < 120; ++i) {
    const int window = 1 + dice.below(3);
    const std::string formula =
        fmt::format("G ({}[0..{}] a {} X[{}] {})", dice.pick<std::string>({"G", "F"}), window,
                    dice.pick<std::string>({"->", "->", "<->"}), window + dice.below(4) - 1,
                    dice.pick<std::string>({"b", "(a || b)", "F b", "(b W a)"}));
    ++verdicts[judge_on_a_loop(dice, formula)];
  }
  EXPECT_GE(std::min(verdicts[false], verdicts[true]), 30);
}

TEST(Observers, EndFiniteTracesAsTheMonitorDoes) {
  Dice dice;
  for (int i = 0; i < 100; ++i) {
    const std::string formula = random_formula(dice, 3);
    const spec::Spec spec = spec::parse_spec(
        "semantics finite; output a, b : bool; guarantee (X[3] true && !X[4] true) && (" + formula +
        ");");
    std::vector<spec::Row> rows(4);
    for (spec::Row& row : rows) row = {dice.below(2), dice.below(2)};
    const bool holds = monitor::judge(spec, rows).finished.has_value();
    Player player(spec, rows, 3);
    for (const bool is_negated : {false, true}) {
      const testers::Tableau tableau =
          make_tableau(player.scene, {spec.guarantees[0].formula.get()}, is_negated);
      const Term goes_on = negation(player.machine.delayed(player.is_last));
      ASSERT_EQ(player.has({theory::conjunction({tableau.consistent, goes_on}),
                            theory::conjunction({tableau.may_end, player.is_last})}),
                holds != is_negated)
          << formula;
    }
  }
}

}  // namespace
}  // namespace stator::prove
