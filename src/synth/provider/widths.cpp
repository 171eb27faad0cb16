#include "synth/provider/widths.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::provider {

using abstraction::is_finite;
using abstraction::Memory;
using theory::Term;

namespace {

// A register that has grown this much is taken to grow for ever.
constexpr int max_register_bits = 400;
constexpr int max_rescalings = 12;

struct Bounds {
  Integer scale = 1;
  Integer lo, hi;  // of the value times `scale`
  int rescalings = 0;
};

// The least 2^k - 1 at or above `value`, which is not negative.
Integer all_ones_above(const Integer& value) {
  return value == 0 ? Integer(0) : Integer(power_of_two(bits_for(0, value)) - 1);
}

// The sizes of the constants in some terms, with their neighbours: likely limits of a counter.
std::set<Integer> thresholds_of(const theory::Terms& terms, const Integer& scale) {
  std::set<Integer> thresholds;
  for (const Term term : terms) {
    for (const Term node : subterms_of(term)) {
      if (!node.is_constant() && node.op() != theory::Op::sum) continue;
      const Integer size = abs(floor_of(node.value() * scale));
      thresholds.insert({size - scale, size, size + scale});
    }
  }
  return thresholds;
}

// Raises `bound` if `value` can exceed it; `mirrored` says that both are negated lower bounds.
bool raise(Integer& bound, Term value, Term operating, const std::set<Integer>& thresholds,
           bool mirrored) {
  if (value.range().hi && *value.range().hi <= bound) return false;
  theory::Solver solver;
  if (!solver.check({operating, less(theory::number(bound), value)})) return false;
  const Integer seen = std::max(Integer(0), floor_of(solver.value(value)));
  bound = mirrored && seen > 0 ? Integer(all_ones_above(seen - 1) + 1) : all_ones_above(seen);
  if (const auto next = thresholds.lower_bound(seen); next != thresholds.end()) {
    bound = std::min(bound, *next);
  }
  return true;
}

void take_declared_bounds(Bounds& bounds, Term variable) {
  if (variable.range().lo) bounds.lo = floor_of(*variable.range().lo * bounds.scale);
  if (variable.range().hi) bounds.hi = ceil_of(*variable.range().hi * bounds.scale);
}

// One step towards bounds that hold the next value too. Returns whether they changed.
bool widen(Bounds& bounds, const Memory& memory, abstraction::Scaler& scaler,
           const theory::Terms& functions, Term operating) {
  const abstraction::Scaled next = scaler(memory.next);
  if (const Integer scale = lcm(bounds.scale, next.denominator); scale != bounds.scale) {
    const Integer factor = scale / bounds.scale;
    bounds = {scale, bounds.lo * factor, bounds.hi * factor, bounds.rescalings + 1};
    take_declared_bounds(bounds, memory.variable);
    return true;
  }
  const Term value = over(next, bounds.scale);
  const std::set<Integer> thresholds = thresholds_of(functions, bounds.scale);
  bool changed =
      !memory.variable.range().hi && raise(bounds.hi, value, operating, thresholds, false);
  Integer mirrored = -bounds.lo;
  changed |= !memory.variable.range().lo && raise(mirrored, -value, operating, thresholds, true);
  bounds.lo = -mirrored;
  return changed;
}

Growth grows_for_ever(const Memory& memory, const Bounds& bounds,
                      const abstraction::Lowering& lowering) {
  const theory::Terms read = lowering.dependencies(memory.next);
  const auto output = std::find_if(read.begin(), read.end(), [&](Term variable) {
    return lowering.is_output(variable) && !is_finite(variable);
  });
  ensure(output != read.end(), "memory of finite values has no bound");
  const spec::Variable& declared = lowering.spec().variables[lowering.index_of(*output)];
  const bool in_precision = bounds.rescalings > max_rescalings;
  const Error error{
      Status::bad_input,
      fmt::format("output '{}' may grow without bound{}, so no port is sure to hold it",
                  declared.name, in_precision ? " in its number of fractional digits" : ""),
      declared.place,
      in_precision ? "give it a fixed-point type, such as fixed<32,16>"
                   : "give it a bounded type, or limit it with a guarantee"};
  return {error, lowering.index_of(*output)};
}

Word word_within(Term variable, const Bounds& bounds) {
  return {theory::variable(variable.name(), theory::Sort::integer,
                           {Rational(bounds.lo), Rational(bounds.hi)}),
          bounds.scale};
}

// Extends the ends that `declared` leaves open to every pattern of the bits.
Bounds fill_bits(Bounds bounds, const theory::Range& declared) {
  const int bits = bits_for(bounds.lo, bounds.hi);
  const bool is_signed = bounds.lo < 0;
  if (!declared.hi) bounds.hi = power_of_two(is_signed ? bits - 1 : bits) - 1;
  if (!declared.lo) bounds.lo = is_signed ? Integer(-power_of_two(bits - 1)) : Integer(0);
  return bounds;
}

// The least bound of the form 2^k - 1 that `value` keeps to, or its known bound if that is less.
Integer tight_bound(Term value) {
  Integer bound = floor_of(*value.range().hi);
  while (bound > 0) {
    const Integer less_by_a_bit = all_ones_above(bound) / 2;
    if (quickly_satisfiable(less(theory::number(less_by_a_bit), value)) != false) break;
    bound = less_by_a_bit;
  }
  return bound;
}

}  // namespace

Word word_for(Term output, const abstraction::Scaled& value) {
  const Term number = value.numerator;
  ensure(number.range().lo && number.range().hi, "a term over ports has no range");
  const Integer hi = tight_bound(number);
  Integer lo = -1 - tight_bound(theory::number(-1) - number);
  if (lo == -1 && quickly_satisfiable(less(number, theory::number(0))) == false) lo = 0;
  Bounds port = fill_bits({value.denominator, lo, hi}, {});
  if (output.range().lo) port.lo = std::max(port.lo, ceil_of(*output.range().lo * port.scale));
  if (output.range().hi) port.hi = std::min(port.hi, floor_of(*output.range().hi * port.scale));
  return word_within(output, port);
}

std::vector<Word> bound_memory(const std::vector<Memory>& memory, const theory::Terms& functions,
                               Term operating,
                               const std::function<void(abstraction::Scaler&)>& prepare,
                               const abstraction::Lowering& lowering) {
  std::vector<Bounds> bounds;
  for (const Memory& one : memory) {
    bounds.push_back({one.initial.get_den(), one.initial.get_num(), one.initial.get_num()});
    take_declared_bounds(bounds.back(), one.variable);
  }
  for (bool changed = !memory.empty(); changed;) {
    abstraction::Scaler within;
    for (std::size_t i = 0; i < memory.size(); ++i) {
      const Word word = word_within(memory[i].variable, bounds[i]);
      within.define(memory[i].variable, {word.variable, word.scale});
    }
    prepare(within);
    changed = false;
    for (std::size_t i = 0; i < memory.size(); ++i) {
      changed |= widen(bounds[i], memory[i], within, functions, within.integer(operating));
      if (bounds[i].rescalings > max_rescalings ||
          bits_for(bounds[i].lo, bounds[i].hi) > max_register_bits) {
        throw grows_for_ever(memory[i], bounds[i], lowering);
      }
    }
  }
  // After a fault a register may hold any pattern.
  std::vector<Word> words;
  for (std::size_t i = 0; i < memory.size(); ++i) {
    words.push_back(
        word_within(memory[i].variable, fill_bits(bounds[i], memory[i].variable.range())));
  }
  return words;
}

}  // namespace stator::provider
