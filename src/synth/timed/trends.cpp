#include "synth/timed/trends.h"

#include <algorithm>

#include "logic/theory/linear.h"
#include "logic/theory/walk.h"

namespace stator::timed {
namespace {

using theory::Op;

constexpr std::size_t most_tracked = 12, most_gauges = 6;
constexpr int widest_gauge = 40, fastest_pace = 10'000;

bool is_wide_register(const Arena& arena, Term variable) {
  return !is_control(variable) && arena.find_register(variable) != nullptr;
}

// The comparison with each input's register in place of the input. Null if one has none.
Term over_state(const Arena& arena, Term comparison) {
  theory::Substitution stored;
  for (const Term variable : variables_of(comparison)) {
    if (arena.find_register(variable) != nullptr) continue;
    const arena::Register* previous = arena.previous_of(variable);
    if (previous == nullptr) return {};
    stored[variable] = previous->value;
  }
  return substitute(comparison, stored);
}

// Choices, extrema and single wraps as cases, down to terms that have none.
class Unfolder {
 public:
  using Cases = std::vector<Encoding::Case>;

  explicit Unfolder(Encoding& encoding) : encoding_(encoding) {}

  Cases cases(Term term) {
    const Term choice = first_choice(term);
    if (!choice) return {{bddtrue, term}};
    if (++splits_ > most_splits) throw arena::OutOfScope{"a register changes in too many ways"};
    const Terms parts = as_choice(choice);
    const bdd condition = encoding_.formula(parts[0]);
    Cases all;
    for (const int side : {1, 2}) {
      for (const Encoding::Case& one : cases(substitute(term, {{choice, parts[side]}}))) {
        const bdd when = side == 1 ? one.when & condition : one.when - condition;
        if (!dd::is_false(when)) all.push_back({when, one.value});
      }
    }
    return all;
  }

 private:
  static constexpr int most_splits = 2000;

  // Its condition and its two values, or nothing.
  static Terms as_choice(Term term) {
    const Terms& args = term.args();
    if (term.op() == Op::ite) return args;
    if (term.op() == Op::min) return {less_equal(args[0], args[1]), args[0], args[1]};
    if (term.op() == Op::max) return {less_equal(args[0], args[1]), args[1], args[0]};
    if (term.op() != Op::mod) return {};
    const Term modulus = theory::number(term.value());
    if (*args[0].range().lo < 0 || *args[0].range().hi >= 2 * term.value()) return {};
    return {less(args[0], modulus), args[0], args[0] - modulus};
  }

  static Term first_choice(Term term) {
    if (term.sort() != theory::Sort::boolean && !as_choice(term).empty()) return term;
    if (term.op() != Op::sum && !is_comparison(term)) return {};
    for (const Term arg : term.args()) {
      if (const Term found = first_choice(arg)) return found;
    }
    return {};
  }

  Encoding& encoding_;
  int splits_ = 0;
};

std::int64_t small(const Rational& value) { return value.get_num().get_si(); }

std::optional<Gauge> as_gauge(const arena::Register& stored, const Unfolder::Cases& cases) {
  using Form = Gauge::Effect::Form;
  Gauge gauge{stored.value, small(stored.initial)};
  for (const auto& [when, value] : cases) {
    const Term change = value - stored.value;
    Gauge::Effect effect{.when = when};
    if (value.is_constant() && value.value() >= *stored.value.range().lo &&
        value.value() <= *stored.value.range().hi) {
      effect = {Form::set, small(value.value()), when};
    } else if (change.is_constant() && abs(change.value()) <= fastest_pace) {
      effect = {Form::add, small(change.value()), when};
      if (effect.amount != 0 && (gauge.pace == 0 || std::abs(effect.amount) < std::abs(gauge.pace)))
        gauge.pace = effect.amount;
    }
    const auto same =
        std::find_if(gauge.effects.begin(), gauge.effects.end(), [&](const auto& other) {
          return other.form == effect.form && other.amount == effect.amount;
        });
    if (same == gauge.effects.end()) {
      gauge.effects.push_back(effect);
    } else {
      same->when |= when;
    }
  }
  return gauge.pace == 0 ? std::nullopt : std::optional(gauge);
}

bdd at_most(Gauge& gauge, std::int64_t limit, Encoding& encoding) {
  for (const Gauge::Test& test : gauge.tests) {
    if (test.limit == limit) return bdd_ithvar(test.variable);
  }
  return bdd_ithvar(
      gauge.tests.emplace_back(Gauge::Test{encoding.add_auxiliary(Kind::test), limit}).variable);
}

}  // namespace

bdd track_comparisons(Encoding& encoding) {
  const Arena& arena = encoding.arena();
  const theory::Substitution next = arena.next_values();
  const theory::Assignment initial = arena.initial_values();
  std::set<Term> tracked;
  bdd meaning = bddtrue;
  for (const int atom : encoding.all({Kind::loose_atom})) {
    const Term formula = over_state(arena, encoding[atom].term);
    if (!formula || formula.is_constant() || tracked.size() == most_tracked ||
        !tracked.insert(formula).second)
      continue;
    const Term after = substitute(formula, next);
    const std::set<Term> read = arena.read_now({after});
    if (std::any_of(read.begin(), read.end(),
                    [&](Term one) { return !is_control(one) && arena.is_free(one); }))
      continue;
    const bdd value = encoding.formula(formula);
    meaning &= bdd_biimp(
        value, encoding.add_ghost(encoding.formula(after), evaluate(formula, initial) != 0));
  }
  return meaning;
}

Gauges find_gauges(Encoding& encoding, const theory::Substitution& functions) {
  const Arena& arena = encoding.arena();
  arena::Expander expand(functions);
  Unfolder unfolder(encoding);
  Gauges gauges;
  std::set<Term> seen;
  // Unfolding adds atoms, which are unfolded in their turn.
  for (int atom = 0; atom < encoding.size(); ++atom) {
    if (encoding[atom].kind != Kind::loose_atom) continue;
    const Term comparison = encoding[atom].term;
    bool reads_gauge = false;
    for (const Term variable : variables_of(comparison)) {
      if (!is_wide_register(arena, variable)) continue;
      const theory::Range& range = variable.range();
      const bool fits = bits_for(floor_of(*range.lo), floor_of(*range.hi)) <= widest_gauge;
      if (seen.insert(variable).second && fits && gauges.all.size() < most_gauges) {
        const arena::Register& stored = *arena.find_register(variable);
        if (const auto gauge = as_gauge(stored, unfolder.cases(expand(stored.next))))
          gauges.all.push_back(*gauge);
      }
      for (const Gauge& gauge : gauges.all) reads_gauge = reads_gauge || gauge.value == variable;
    }
    if (!reads_gauge) continue;
    bdd holds = bddfalse;
    for (const auto& [when, value] : unfolder.cases(comparison))
      holds |= when & encoding.formula(value);
    for (Gauge& gauge : gauges.all) {
      if (comparison.args()[0] != gauge.value) continue;
      const std::int64_t limit = small(comparison.args()[1].value());
      holds = at_most(gauge, limit, encoding);
      if (comparison.op() == Op::equal) holds -= at_most(gauge, limit - 1, encoding);
    }
    gauges.meaning &= bdd_biimp(bdd_ithvar(atom), holds);
  }
  for (Gauge& gauge : gauges.all) {
    for (Gauge::Effect& effect : gauge.effects)
      effect.variable = encoding.add_auxiliary(Kind::start);
  }
  return gauges;
}

}  // namespace stator::timed
