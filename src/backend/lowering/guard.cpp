#include "backend/lowering/guard.h"

#include <algorithm>

#include "backend/lowering/comparators.h"
#include "backend/lowering/confine.h"
#include "logic/theory/walk.h"

namespace stator::lowering {
namespace {

using circuit::Interval;
using circuit::NodeId;
using theory::Term;

// Where there are two quotients at most, as for a sign bit, a comparison is easier to reason about.
Term divided(Term term, const Integer& divisor) {
  const Interval range = plain_range(term);
  const Integer least = floor_div(range.lo, divisor);
  if (floor_div(range.hi, divisor) > least + 1) return theory::div(term, divisor);
  return theory::ite(theory::less(term, theory::number(Rational((least + 1) * divisor))),
                     theory::number(least), theory::number(Rational(least + 1)));
}

Term anything_in(const Interval& range) {
  return theory::fresh_variable(theory::Sort::integer, {Rational(range.lo), Rational(range.hi)});
}

Term any_pattern(const circuit::Node& node) {
  return anything_in(circuit::interval_of(node.width, node.is_signed));
}

// Exact for a sign bit. Any other value that overflows may become any pattern.
Term wrapped(Term term, const circuit::Node& node) {
  const Interval all = circuit::interval_of(node.width, node.is_signed);
  const Interval range = plain_range(term);
  if (all.contains(range)) return term;
  if (all.hi == 1 && all.lo == 0 && range.lo == -1 && range.hi == 0) return -term;
  const Term fits = theory::conjunction({theory::less_equal(theory::number(all.lo), term),
                                         theory::less_equal(term, theory::number(all.hi))});
  const Term inside =
      theory::max(theory::min(term, theory::number(all.hi)), theory::number(all.lo));
  return theory::ite(fits, inside, any_pattern(node));
}

Term as_number(Term formula) { return theory::ite(formula, theory::number(1), theory::number(0)); }

Term as_formula(Term bit) { return theory::equal(bit, theory::number(1)); }

// An operation over the integers, before wrapping.
Term exact_term(const circuit::Node& node, theory::Terms args) {
  using circuit::Op;
  const Integer power = power_of_two(node.amount);
  switch (node.op) {
    case Op::not_: return as_number(theory::negation(as_formula(args[0])));
    case Op::and_:
    case Op::or_:
      std::transform(args.begin(), args.end(), args.begin(), as_formula);
      return as_number(node.op == Op::and_ ? theory::conjunction(args) : theory::disjunction(args));
    case Op::xor_: return as_number(theory::negation(theory::equal(args[0], args[1])));
    case Op::less: return as_number(theory::less(args[0], args[1]));
    case Op::equal: return as_number(theory::equal(args[0], args[1]));
    case Op::mux: return theory::ite(as_formula(args[0]), args[1], args[2]);
    case Op::add: return args[0] + args[1];
    case Op::subtract: return args[0] - args[1];
    case Op::multiply: return args[0] * args[1];
    case Op::shift_left: return theory::scaled(power, args[0]);
    case Op::shift_right: return divided(args[0], power);
    case Op::concat: return theory::scaled(power, args[0]) + theory::mod(args[1], power);
    default: return args[0];
  }
}

}  // namespace

std::optional<Clamp> as_clamp(Term term, const Interval& range) {
  Clamp clamp{term};
  while (clamp.value.op() == theory::Op::min || clamp.value.op() == theory::Op::max) {
    const bool is_upper = clamp.value.op() == theory::Op::min;
    const Integer& end = is_upper ? range.hi : range.lo;
    if (clamp.value.args()[1] != theory::number(end)) break;
    (is_upper ? clamp.hi : clamp.lo) = end;
    clamp.value = clamp.value.args()[0];
  }
  return clamp.value == term ? std::nullopt : std::optional(clamp);
}

Bounded saturate(circuit::Builder& builder, NodeId word, const Clamp& clamp) {
  const NodeId bits = builder.view(word, builder[word].width, builder[word].is_signed);
  Bounded result{bits, builder.range(bits)};
  Interval& range = result.range;
  if (clamp.hi) {
    const NodeId fits = is_below(builder, bits, *clamp.hi + (*clamp.hi % 2 == 0 ? 0 : 1));
    result.node = builder.mux(fits, result.node, builder.constant(*clamp.hi));
    range = {std::min(range.lo, *clamp.hi), std::min(range.hi, *clamp.hi)};
  }
  if (clamp.lo) {
    const NodeId falls = is_below(builder, bits, *clamp.lo);
    result.node = builder.mux(falls, builder.constant(*clamp.lo), result.node);
    range = {std::max(range.lo, *clamp.lo), std::max(range.hi, *clamp.lo)};
  }
  result.node = builder.view(result.node, bits_for(range.lo, range.hi), range.lo < 0);
  return result;
}

Guard::Guard(circuit::Builder& builder, const std::vector<circuit::Register>& registers,
             std::vector<NodeId> suspects, const std::vector<Bounded>& bounded)
    : builder_(builder), is_tainted_(builder.size()) {
  for (const auto& [node, range] : bounded) terms_[node] = anything_in(range);
  if (suspects.empty()) return;
  std::vector<std::vector<NodeId>> readers(builder.size());
  for (NodeId id = 0; id < builder.size(); ++id) {
    for (const NodeId arg : builder[id].args) readers[arg].push_back(id);
  }
  for (const circuit::Register& reg : registers) readers[reg.next].push_back(reg.value);
  while (!suspects.empty()) {
    const NodeId id = suspects.back();
    suspects.pop_back();
    if (is_tainted_[id]) continue;
    is_tainted_[id] = true;
    suspects.insert(suspects.end(), readers[id].begin(), readers[id].end());
  }
}

// A term that has every value that the node can have, after a fault too.
Term Guard::lift(NodeId id) {
  if (const auto known = terms_.find(id); known != terms_.end()) return known->second;
  const circuit::Node& node = builder_[id];
  if (node.op == circuit::Op::constant) return theory::number(node.lo);
  if (circuit::is_leaf(node.op) || node.part == circuit::Part::controller) {
    return terms_[id] = any_pattern(node);
  }
  theory::Terms args;
  for (const NodeId arg : node.args) args.push_back(lift(arg));
  return terms_[id] = wrapped(exact_term(node, args), node);
}

NodeId Guard::port(NodeId value, const circuit::DesignPort& port) {
  const int width = port.width;
  const bool is_signed = port.is_signed;
  const Interval range = plain_range(port.variable);
  if (range.lo == range.hi) return builder_.view(builder_.constant(range.lo), width, is_signed);
  const NodeId word = builder_.view(value, width, is_signed);
  if (port.is_always_in_type || !is_tainted_[value] ||
      range.contains(circuit::interval_of(width, is_signed)))
    return word;
  const Term term = lift(word);
  const bool is_safe = prover_.is_at_least(term, range.lo) && prover_.is_at_most(term, range.hi);
  if (is_safe) return word;
  NodeId source = value;
  while (builder_[source].op == circuit::Op::resize) source = builder_[source].args[0];
  builder_.describe(source, port.name + "_raw");
  return confine(builder_, word, range);
}

}  // namespace stator::lowering
