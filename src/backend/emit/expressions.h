// Operations as Verilog expressions. Every operand but a factor is extended by hand to the width of
// its operation, so that a reader need not know Verilog's rules for sizes and signs.
#pragma once

#include <string>
#include <unordered_map>

#include "backend/emit/members.h"
#include "backend/emit/signals.h"

namespace stator::emit {

struct Expression {
  enum class Binding { operand, comparison, arithmetic, conjunction, disjunction, choice };

  std::string text;  // a newline marks a good place to break it
  Binding binding = Binding::operand;
  std::string opposite;  // a better way to negate it than `!`, if there is one
  Binding opposite_binding = binding;
};

class Expressions {
 public:
  Expressions(const circuit::Circuit& circuit, Signals& signals, Members& members)
      : nodes_(circuit.nodes), signals_(signals), members_(members) {}

  // The operation of a node, in its own module.
  Expression define(circuit::NodeId id);
  // Lets the one reader of a node take its expression, in place of a signal.
  void defer(circuit::NodeId id, Expression expression) { deferred_[id] = std::move(expression); }
  bool is_deferred(circuit::NodeId id) const { return deferred_.contains(id); }

  // The value of a node as `width` bits. The sign only chooses how to write a constant.
  Expression use(circuit::NodeId id, int width, bool is_signed, circuit::Part reader);

  // The same in the width of the word `like`, where a constant may be a member of an enumeration.
  Expression use_as(circuit::NodeId id, circuit::NodeId like, circuit::Part reader);

 private:
  std::string operand(circuit::NodeId id, int width, bool is_signed, circuit::Part reader);
  Expression junction(const circuit::Node& node);
  Expression comparison(const circuit::Node& node);
  Expression equality(const circuit::Node& node, int width, bool is_signed);
  Expression choice(circuit::NodeId id);
  Expression arithmetic(const circuit::Node& node);

  const std::vector<circuit::Node>& nodes_;
  Signals& signals_;
  Members& members_;
  std::unordered_map<circuit::NodeId, Expression> deferred_;
};

}  // namespace stator::emit
