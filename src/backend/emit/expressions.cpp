#include "backend/emit/expressions.h"

#include <algorithm>

#include "backend/emit/interface.h"

namespace stator::emit {
namespace {

using Binding = Expression::Binding;
using circuit::Node;
using circuit::NodeId;
using circuit::Op;

// Verilator refuses wider signed products. Unsigned ones have the same low bits.
constexpr int widest_signed_product = 512;

std::string bound_at_most(const Expression& expression, Binding loosest) {
  if (expression.binding <= loosest) return expression.text;
  std::string text = "(" + expression.text + ")";
  std::replace(text.begin(), text.end(), '\n', ' ');
  return text;
}

Expression negation_of(const Expression& expression) {
  if (expression.opposite.empty()) {
    return {"!" + bound_at_most(expression, Binding::operand), Binding::operand, expression.text,
            expression.binding};
  }
  return {expression.opposite, expression.opposite_binding, expression.text, expression.binding};
}

// What its negations cost a reader: more for one of a bracket.
int negation_cost(const std::string& text) {
  int cost = 0;
  for (std::size_t at = text.find('!'); at != std::string::npos; at = text.find('!', at + 1)) {
    if (text[at + 1] != '=') cost += text[at + 1] == '(' ? 2 : 1;
  }
  return cost;
}

Expression joined_by(Binding binding, const std::vector<Expression>& parts) {
  Expression result{{}, binding};
  for (const Expression& part : parts) {
    if (!result.text.empty()) result.text += binding == Binding::conjunction ? " && " : " || ";
    result.text += part.binding == binding ? part.text : bound_at_most(part, Binding::comparison);
  }
  return result;
}

// Whether x < bound reads better as x <= bound - 1: if the specification wrote that, or else if it
// is the rounder number.
bool prefers_inclusive(const Integer& bound, const std::string& comment) {
  if (comment.ends_with(" " + bound.get_str())) return false;
  if (comment.ends_with(" " + Integer(bound - 1).get_str())) return true;
  return bound % 2 != 0 && bound % 5 != 0 && bound > 1;
}

}  // namespace

Expression Expressions::use(NodeId id, int width, bool is_signed, circuit::Part reader) {
  const Node& node = nodes_[id];
  if (auto entry = deferred_.extract(id)) return std::move(entry.mapped());
  if (node.op == Op::constant) {
    const bool fits = circuit::interval_of(width, is_signed).contains({node.lo, node.lo});
    return {verilog_literal(node.lo, width, is_signed && fits)};
  }
  if (node.op == Op::not_ && !signals_.is_signal(id)) {
    return negation_of(use(node.args[0], 1, false, reader));
  }
  return {signals_.read(signals_.bits(id, width), reader)};
}

Expression Expressions::use_as(NodeId id, NodeId like, circuit::Part reader) {
  if (nodes_[id].op == Op::constant) {
    if (auto member = members_.name(like, nodes_[id].lo, reader)) return {std::move(*member)};
  }
  return use(id, nodes_[like].width, nodes_[like].is_signed, reader);
}

// For an operation whose meaning depends on the sign.
std::string Expressions::operand(NodeId id, int width, bool is_signed, circuit::Part reader) {
  std::string text = use(id, width, is_signed, reader).text;
  if (nodes_[id].op == Op::constant ||
      signals_.is_signed_signal(signals_.bits(id, width)) == is_signed) {
    return text;
  }
  return (is_signed ? "$signed(" : "$unsigned(") + text + ")";
}

Expression Expressions::define(NodeId id) {
  const Node& node = nodes_[id];
  switch (node.op) {
    case Op::not_: return negation_of(use(node.args[0], 1, false, node.part));
    case Op::and_:
    case Op::or_:
    case Op::xor_: return junction(node);
    case Op::less:
    case Op::equal: return comparison(node);
    case Op::mux: return choice(id);
    case Op::add:
    case Op::subtract:
    case Op::multiply: return arithmetic(node);
    default: return use(id, node.width, node.is_signed, node.part);
  }
}

Expression Expressions::junction(const Node& node) {
  std::vector<Expression> parts;
  for (const NodeId arg : node.args) parts.push_back(use(arg, 1, false, node.part));
  if (node.op == Op::xor_) {
    const std::string left = bound_at_most(parts[0], Binding::operand);
    const std::string right = bound_at_most(parts[1], Binding::operand);
    return {left + " != " + right, Binding::comparison, left + " == " + right};
  }
  const bool is_and = node.op == Op::and_;
  Expression result = joined_by(is_and ? Binding::conjunction : Binding::disjunction, parts);
  std::transform(parts.begin(), parts.end(), parts.begin(), negation_of);
  Expression dual = joined_by(is_and ? Binding::disjunction : Binding::conjunction, parts);
  if (negation_cost(dual.text) <= negation_cost(result.text) + 2) {
    result.opposite = std::move(dual.text);
    result.opposite_binding = dual.binding;
  }
  return result;
}

// Some bits of a word are a pattern, not a number, so they are compared with one in hexadecimal.
Expression Expressions::equality(const Node& node, int width, bool is_signed) {
  const NodeId a = node.args[0], b = node.args[1];
  const std::string left = use(a, width, is_signed, node.part).text;
  const Integer pattern = circuit::wrap(nodes_[b].lo, width, false);
  std::string right;
  if (nodes_[b].op != Op::constant || nodes_[a].width != width) {
    right = use(b, width, is_signed, node.part).text;
  } else if (!signals_.is_signal(a) && pattern > 9) {
    right = std::to_string(width) + "'h" + pattern.get_str(16);
  } else if (!signals_.is_signal(a) && is_signed) {
    right = verilog_literal(pattern, width, false);
  } else {
    right = use_as(b, a, node.part).text;
  }
  return {left + " == " + right, Binding::comparison, left + " != " + right};
}

Expression Expressions::comparison(const Node& node) {
  const Node& a = nodes_[node.args[0]];
  const Node& b = nodes_[node.args[1]];
  const bool is_signed = a.is_signed || b.is_signed;
  const auto needs = [&](const Node& arg) { return arg.width + (is_signed && !arg.is_signed); };
  const int width = std::max(needs(a), needs(b));
  if (node.op == Op::equal) return equality(node, width, is_signed);
  const std::string left = operand(node.args[0], width, is_signed, node.part);
  if (b.op == Op::constant && b.lo > circuit::interval_of(width, is_signed).lo &&
      prefers_inclusive(b.lo, node.comment)) {
    const std::string right = verilog_literal(b.lo - 1, width, is_signed);
    return {left + " <= " + right, Binding::comparison, left + " > " + right};
  }
  const std::string right = operand(node.args[1], width, is_signed, node.part);
  return {left + " < " + right, Binding::comparison, left + " >= " + right};
}

Expression Expressions::choice(NodeId id) {
  const Node& node = nodes_[id];
  Expression condition = use(node.args[0], 1, false, node.part);
  Expression then = use_as(node.args[1], id, node.part);
  Expression otherwise = use_as(node.args[2], id, node.part);
  const bool is_negation = condition.binding == Binding::operand && condition.text[0] == '!';
  if (is_negation && !condition.opposite.empty() && otherwise.binding != Binding::choice) {
    condition = negation_of(condition);
    std::swap(then, otherwise);
  }
  const std::string rest = otherwise.binding == Binding::choice
                               ? otherwise.text
                               : bound_at_most(otherwise, Binding::operand);
  return {bound_at_most(condition, Binding::operand) + " ? " +
              bound_at_most(then, Binding::operand) + " :\n" + rest,
          Binding::choice};
}

Expression Expressions::arithmetic(const Node& node) {
  const NodeId a = node.args[0], b = node.args[1];
  if (node.op == Op::multiply) {
    const bool has_sign = nodes_[a].is_signed || nodes_[b].is_signed;
    const bool is_signed = has_sign && node.width <= widest_signed_product;
    // Factors keep their own widths, from which tools choose the multiplier's size.
    const auto factor = [&](NodeId id) {
      const int own = nodes_[id].width + (is_signed && !nodes_[id].is_signed ? 1 : 0);
      const int width = has_sign == is_signed ? std::min(own, node.width) : node.width;
      return operand(id, width, is_signed, node.part);
    };
    return {factor(a) + " * " + factor(b), Binding::arithmetic};
  }
  const std::string right = use(b, node.width, node.is_signed, node.part).text;
  return {use(a, node.width, node.is_signed, node.part).text +
              (node.op == Op::add ? " + " : " - ") + right,
          Binding::arithmetic};
}

}  // namespace stator::emit
