#include "backend/lowering/terms.h"

#include "backend/lowering/adders.h"
#include "backend/lowering/arrays.h"
#include "backend/lowering/choices.h"
#include "backend/lowering/comparators.h"
#include "backend/lowering/recipes.h"
#include "logic/theory/walk.h"
#include "support/diagnostic.h"

namespace stator::lowering {
namespace {

using circuit::NodeId;
using theory::Op;
using theory::Term;

constexpr std::size_t longest_comment = 88;

// A multiple by a power of two is only wiring, which reads best where it is used.
bool is_shift(Term term) {
  return term.op() == Op::sum && term.args().size() == 1 && term.value() == 0 &&
         mpz_popcount(term.coefficients()[0].get_num_mpz_t()) == 1;
}

// A bit or a field of a variable, or a test of one such bit.
bool selects_bits(Term term) {
  if (term.op() == Op::equal) return term.args()[0].range().hi == 1 && selects_bits(term.args()[0]);
  if (term.op() != Op::div && term.op() != Op::mod) return false;
  const Term word = term.args()[0];
  return mpz_popcount(term.value().get_num_mpz_t()) == 1 &&
         (word.op() == Op::variable || selects_bits(word));
}

// c ? 8 : 0 as the formula c and the number 8, if that number has a single bit.
std::optional<std::pair<Term, Integer>> as_weighted_flag(Term term) {
  if (term.op() != Op::ite) return std::nullopt;
  for (const int side : {1, 2}) {
    const Term value = term.args()[side], condition = term.args()[0];
    if (!value.is_constant() || term.args()[3 - side] != theory::number(0)) continue;
    if (mpz_popcount(Integer(::abs(value.value().get_num())).get_mpz_t()) != 1) continue;
    return std::pair(side == 1 ? condition : theory::negation(condition), value.value().get_num());
  }
  return std::nullopt;
}

// The names of the controller's wires start with a mark that keeps them apart from the user's.
std::string without_marks(std::string text) {
  std::erase(text, '$');
  return text;
}

}  // namespace

std::string comment_for(Term term) {
  const std::string text = theory::to_text(term, longest_comment);
  const bool is_telling = !text.ends_with("...") && text.find('$') == std::string::npos;
  return is_telling ? text : std::string();
}

TermLowering::TermLowering(circuit::Builder& builder, RangeProver& prover,
                           const theory::Terms& roots, Names names, Special special)
    : builder_(builder),
      prover_(prover),
      sharing_(roots),
      names_(std::move(names)),
      special_(std::move(special)) {}

NodeId TermLowering::operator()(Term term) {
  if (const auto known = nodes_.find(term); known != nodes_.end()) return known->second;
  ensure(term.sort() != theory::Sort::real, "a design has no real terms");
  const std::optional<NodeId> special = special_(term);
  NodeId node = special ? *special : build(term);
  if (term.op() != Op::variable) {
    if (term.sort() == theory::Sort::integer) node = builder_.within(node, plain_range(term));
    node = describe(node, term);
  }
  return nodes_[term] = node;
}

// Where a `define` names the opposite of a formula, the formula becomes the negation of that name.
NodeId TermLowering::describe(NodeId node, Term term) {
  const auto comment = [&](NodeId id, Term text) { builder_.describe(id, {}, comment_for(text)); };
  const bool is_formula = term.sort() == theory::Sort::boolean;
  const bool is_comparison = theory::is_comparison(term);
  if (selects_bits(term)) {
    // It reads best where it is used.
  } else if (is_comparison && builder_.is_plain_negation(node)) {
    comment(builder_[node].args[0], theory::negation(term));
  } else if (is_comparison || (!is_formula && term.op() != Op::ite && !is_shift(term))) {
    comment(node, term);
  }
  if (const auto name = names_.find(term); name != names_.end()) {
    return builder_.describe(node, name->second);
  }
  if (!is_formula || term.op() == Op::not_) return node;
  const auto name = names_.find(theory::negation(term));
  if (name == names_.end()) return node;
  const NodeId opposite = builder_.describe(builder_.not_(node), name->second);
  if (is_comparison) comment(opposite, name->first);
  return builder_.not_(opposite);
}

// For an operation that reads every bit of the word, so that it pays to look for a tighter range.
NodeId TermLowering::narrowest(Term term) {
  const NodeId node = (*this)(term);
  return builder_.is_constant(node) ? node : builder_.within(node, prover_.range(term));
}

NodeId TermLowering::build(Term term) {
  const theory::Terms& args = term.args();
  const auto all = [&](auto lower) {
    std::vector<NodeId> nodes;
    for (const Term arg : args) nodes.push_back((this->*lower)(arg));
    return nodes;
  };
  switch (term.op()) {
    case Op::constant: return builder_.constant(term.value().get_num());

    case Op::not_: return builder_.not_((*this)(args[0]));
    case Op::and_: return builder_.and_(all(&TermLowering::operator()));
    case Op::or_: return builder_.or_(all(&TermLowering::operator()));
    case Op::iff: {
      const std::vector<NodeId> bits = all(&TermLowering::operator());
      return builder_.equal(bits[0], bits[1]);
    }
    case Op::ite: {
      if (term.sort() == theory::Sort::integer) return build_choice(term);
      const std::vector<NodeId> bits = all(&TermLowering::operator());
      return builder_.mux(bits[0], bits[1], bits[2]);
    }
    case Op::less_equal:
    case Op::less:
    case Op::equal: return build_comparison(term);
    case Op::sum: return build_sum(theory::Linear(term), plain_range(term));
    case Op::div: return build_division(term);
    case Op::mod: return build_remainder(term);
    case Op::min: {
      const std::optional<NodeId> quotient = build_capped_quotient(term);
      return quotient ? *quotient : build_choice(term);
    }
    case Op::max: return build_choice(term);
    case Op::abs: return build_magnitude(args[0]);
    case Op::square_root: return square_root_array(builder_, narrowest(args[0]));
    case Op::product:
    case Op::quotient: {
      const std::vector<NodeId> words = all(&TermLowering::narrowest);
      if (term.op() == Op::quotient) return quotient_array(builder_, words[0], words[1]);
      return builder_.multiply(words[0], words[1]);
    }
    default: throw Error(Status::failure, "no circuit computes " + theory::to_text(term));
  }
}

NodeId TermLowering::build_sum(theory::Linear form, const circuit::Interval& range) {
  std::vector<Multiple> multiples;
  while (const auto subsum = sharing_.longest_subsum(form)) {
    multiples.push_back({(*this)(subsum->term), subsum->sign});
    form.add(-subsum->sign, subsum->term);
  }
  for (const auto& [part, weight] : form.parts) {
    if (const auto flag = as_weighted_flag(part)) {
      multiples.push_back({(*this)(flag->first), weight.get_num() * flag->second});
    } else {
      multiples.push_back({(*this)(part), weight.get_num()});
    }
  }
  return weighted_sum(builder_, multiples, form.constant.get_num(), range);
}

NodeId TermLowering::build_comparison(Term comparison) {
  const Comparator test = sharing_.comparator_for(comparison);
  const NodeId left = narrowest(test.left);
  const NodeId right = narrowest(test.right);
  if (comparison.op() == Op::equal) return builder_.equal(left, right);
  const NodeId below = is_less(builder_, left, right);
  return test.negated ? builder_.not_(below) : below;
}

NodeId TermLowering::build_choice(Term choice) {
  const std::vector<Arm> arms = arms_of(choice, sharing_);
  std::vector<NodeId> selects, values;
  for (const Arm& arm : arms) {
    selects.push_back((*this)(arm.condition));
    values.push_back((*this)(arm.value));
  }
  NodeId result = values.back();
  for (std::size_t i = arms.size() - 1; i-- > 0;) {
    result = builder_.mux(selects[i], values[i], result);
    if (builder_[result].op == circuit::Op::mux && builder_[result].args[0] == selects[i]) {
      builder_.mark_case(result,
                         without_marks(theory::to_text(arms[i].condition, longest_comment)));
    }
  }
  return result;
}

// In min(a div b, cap), the divider needs only as many rows as the cap has bits.
std::optional<NodeId> TermLowering::build_capped_quotient(Term least) {
  for (const int side : {0, 1}) {
    const Term quotient = least.args()[side], cap = least.args()[1 - side];
    // The minimum reads it twice: to compare it and to choose it.
    if (quotient.op() != Op::quotient || sharing_.readers(quotient) > 2) continue;
    const Integer most = plain_range(cap).hi;
    const NodeId dividend = narrowest(quotient.args()[0]), divisor = narrowest(quotient.args()[1]);
    if (most <= 0 || builder_[dividend].lo < 0 || builder_[divisor].lo < 0) continue;
    const int width = bits_for(0, most);
    if (width >= builder_[dividend].width) continue;
    const NodeId word = saturated_quotient_array(builder_, dividend, divisor, width);
    const NodeId limit = (*this)(cap);
    return builder_.mux(is_less(builder_, limit, word), limit, word);
  }
  return std::nullopt;
}

// b - a beside a - b is no larger than negating the difference, and faster.
NodeId TermLowering::build_magnitude(Term argument) {
  const NodeId word = narrowest(argument);
  const NodeId zero = builder_.constant(0);
  const bool is_difference = argument.op() == Op::sum && argument.args().size() <= 2;
  const NodeId negated = is_difference ? (*this)(-argument) : builder_.subtract(zero, word);
  return builder_.mux(builder_.less(word, zero), negated, word);
}

NodeId TermLowering::build_division(Term division) {
  const Term dividend = division.args()[0];
  const Integer& divisor = division.value().get_num();
  if (const auto first = sharing_.earlier_divisor(division)) {
    return divide_by(builder_, (*this)(theory::div(dividend, *first)), divisor / *first);
  }
  return divide_by(builder_, narrowest(dividend), divisor);
}

NodeId TermLowering::build_remainder(Term remainder) {
  if (const auto cases = remainder_by_cases(remainder)) return (*this)(*cases);
  const Term dividend = remainder.args()[0];
  const Integer& divisor = remainder.value().get_num();
  const NodeId word = (*this)(dividend);
  const int zeros = trailing_zeros(divisor);
  if (divisor >> zeros == 1) return builder_.truncate(word, zeros);
  const NodeId quotient = (*this)(theory::div(dividend, divisor));
  return weighted_sum(builder_, {{word, 1}, {quotient, -divisor}}, 0, {0, divisor - 1});
}

}  // namespace stator::lowering
