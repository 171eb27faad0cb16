#include "backend/lowering/lower.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "backend/circuit/trim.h"
#include "backend/lowering/confine.h"
#include "backend/lowering/gates.h"
#include "backend/lowering/guard.h"
#include "backend/lowering/prepare.h"
#include "backend/lowering/terms.h"
#include "logic/theory/walk.h"
#include "support/diagnostic.h"

namespace stator::lowering {
namespace {

using circuit::Design;
using circuit::DesignPort;
using circuit::no_node;
using circuit::NodeId;
using circuit::Part;
using theory::Term;

bool is_output(const DesignPort& port) { return port.role == spec::Role::output; }

Part part_of(const DesignPort& port) { return port.is_control ? Part::controller : Part::provider; }

theory::Terms decided_variables(const Design& design) {
  theory::Terms variables = design.controller_outputs;
  for (const DesignPort& port : design.ports) {
    if (is_output(port)) variables.push_back(port.variable);
  }
  return variables;
}

// What the provider does where an output of the controller holds.
std::map<Term, std::string> describe_decisions(const Design& design) {
  std::map<Term, std::string> comments;
  for (const circuit::Provider& provider : design.providers) {
    for (const circuit::Choice& choice : provider.choices) {
      if (choice.relation.is_true()) continue;
      const std::string text = comment_for(choice.relation);
      if (!text.empty()) comments.emplace(choice.selected, "Asks the provider for " + text);
    }
  }
  return comments;
}

// Builds each value when it is first read, which is an order without cycles.
class DesignLowering {
 public:
  explicit DesignLowering(Design design)
      : design_(std::move(design)),
        terms_(builder_, prover_, roots_, design_.names,
               [this](Term term) { return special(term); }),
        gates_(builder_, design_.controller,
               [this](std::size_t index) { return predicate(index, Part::provider); }) {}

  circuit::Circuit lower() {
    step_ = builder_.leaf(circuit::Op::step, 1, false, {0, 1}, "valid");
    declare_variables();
    declare_latches();
    declare_clamps();
    build_predicates();
    build_named_decisions();
    const std::vector<NodeId> outputs = build_outputs();
    build_next_state();
    build_control();
    guard_outputs(outputs);
    circuit_.nodes = builder_.take_nodes();
    circuit::trim(circuit_);
    return std::move(circuit_);
  }

 private:
  NodeId in_part(Part part, Term term) {
    const Part outer = std::exchange(builder_.part, part);
    const NodeId node = terms_(term);
    builder_.part = outer;
    return node;
  }

  void define(Term variable, NodeId node) {
    definitions_[variable] = [node] { return node; };
  }

  std::optional<NodeId> special(Term term) {
    const auto found = definitions_.find(term);
    if (found == definitions_.end()) {
      if (term.op() != theory::Op::variable) return std::nullopt;
      throw Error(Status::failure, "'" + term.name() + "' is undefined, or defined by itself");
    }
    const std::function<NodeId()> build = std::move(found->second);
    definitions_.erase(found);
    return build();
  }

  void declare_variables() {
    for (const DesignPort& port : design_.ports) {
      NodeId node = no_node;
      if (is_output(port)) {
        definitions_[port.variable] = [this, &port] { return read_output(port); };
      } else {
        node = builder_.leaf(circuit::Op::input, port.width, port.is_signed,
                             plain_range(port.variable), port.name);
        const bool is_open_hint = port.role == spec::Role::hint && has_spare_patterns(node);
        define(port.variable, is_open_hint ? confine_hint(port, node) : node);
      }
      circuit_.ports.push_back({port.name, port.role, node});
    }
    for (const circuit::DesignRegister& reg : design_.registers) {
      const circuit::Interval range = plain_range(reg.variable);
      builder_.part = reg.is_control ? Part::controller : Part::top;
      const NodeId node = builder_.leaf(circuit::Op::state, bits_for(range.lo, range.hi),
                                        range.lo < 0, range, reg.variable.name());
      define(reg.variable, builder_.describe(node, {}, reg.comment));
      circuit_.registers.push_back({node, no_node, step_, reg.initial});
    }
    builder_.part = Part::top;
    for (std::size_t i = 0; i < design_.controller_outputs.size(); ++i) {
      definitions_[design_.controller_outputs[i]] = [this, i] { return read_decision(i); };
    }
  }

  // No guarantee reads a hint, so not even one outside its type may lead to breaking any.
  NodeId confine_hint(const DesignPort& port, NodeId input) {
    const circuit::Interval range = plain_range(port.variable);
    const NodeId word = confine(builder_, builder_.view(input, port.width, port.is_signed), range);
    clamps_.push_back({word, range});
    return builder_.within(builder_.describe(word, port.name + "_in_range"), range);
  }

  NodeId read_decision(std::size_t index) {
    const game::Aig::Output& output = design_.controller.outputs[index];
    const NodeId node = gates_(output.value);
    if (builder_[node].part != Part::controller || circuit::is_leaf(builder_[node].op)) return node;
    if (builder_.is_plain_negation(node)) {
      const circuit::Node& opposite = builder_[builder_[node].args[0]];
      if (!opposite.name.empty() && !circuit::is_leaf(opposite.op)) return node;
    }
    const auto comment = decisions_.find(design_.controller_outputs[index]);
    return builder_.describe(node, output.name, comment == decisions_.end() ? "" : comment->second);
  }

  // An output that is clamped to its type can be made safe from faults by that very clamp.
  void declare_clamps() {
    const auto is_partial = [&](const circuit::Port& port) {
      return port.role == spec::Role::input && has_spare_patterns(port.node);
    };
    if (!has_assumptions() &&
        std::none_of(circuit_.ports.begin(), circuit_.ports.end(), is_partial)) {
      return;
    }
    for (const DesignPort& port : design_.ports) {
      const circuit::Interval range = plain_range(port.variable);
      if (!is_output(port) || range.contains(circuit::interval_of(port.width, port.is_signed)))
        continue;
      const std::optional<Clamp> clamp = as_clamp(port.function, range);
      if (!clamp) continue;
      definitions_[port.function] = [this, clamp = *clamp] {
        return clamps_.emplace_back(saturate(builder_, terms_(clamp.value), clamp)).node;
      };
    }
  }

  bool has_assumptions() const {
    return design_.assumption_broken && !design_.assumption_broken.is_false();
  }

  NodeId read_output(const DesignPort& port) {
    const NodeId value = in_part(part_of(port), port.function);
    return builder_.truncate(value, port.width, port.is_signed);
  }

  void declare_latches() {
    for (const NodeId latch : gates_.declare_latches()) {
      circuit_.registers.push_back({latch, no_node, step_, Integer(0)});
    }
  }

  NodeId predicate(std::size_t index, Part part) {
    const circuit::Predicate& source = design_.controller_inputs[index];
    if (source.is_internal) return in_part(Part::controller, source.formula);
    const NodeId node = in_part(part, source.formula);
    const NodeId signal = builder_.is_plain_negation(node) ? builder_[node].args[0] : node;
    if (circuit::is_leaf(builder_[signal].op)) return node;
    const bool is_named = !builder_[signal].name.empty();
    if (!is_named)
      builder_.describe(node, design_.controller.inputs[index], comment_for(source.formula));
    builder_.attribute(is_named ? signal : node, source.comment);
    return node;
  }

  // The partitioner comes first, so that what it shares with the provider is its own.
  void build_predicates() {
    theory::Dependence reads_decision(decided_variables(design_));
    for (std::size_t i = 0; i < design_.controller_inputs.size(); ++i) {
      const circuit::Predicate& input = design_.controller_inputs[i];
      if (!input.is_internal && !reads_decision(input.formula)) predicate(i, Part::partitioner);
    }
  }

  // Before any gate reads through them.
  void build_named_decisions() {
    for (const Term decision : design_.controller_outputs) {
      if (design_.names.contains(decision)) terms_(decision);
    }
  }

  std::vector<NodeId> build_outputs() {
    std::vector<NodeId> values;
    for (const DesignPort& port : design_.ports) {
      values.push_back(is_output(port) ? in_part(part_of(port), port.function) : no_node);
    }
    return values;
  }

  void build_next_state() {
    auto reg = circuit_.registers.begin();
    for (const circuit::DesignRegister& source : design_.registers) {
      (reg++)->next = in_part(source.is_control ? Part::controller : Part::top, source.next);
    }
    for (const game::Aig::Latch& latch : design_.controller.latches) {
      (reg++)->next = gates_(latch.next);
    }
  }

  void build_control() {
    builder_.part = Part::top;
    std::vector<NodeId> faults;
    if (has_assumptions()) {
      suspect_registers();
      const Term broken = design_.assumption_broken;
      faults.push_back(builder_.describe(terms_(broken), "assumption_broken", comment_for(broken)));
    }
    for (const circuit::Port& port : circuit_.ports) {
      if (port.role == spec::Role::output || !has_spare_patterns(port.node)) continue;
      const circuit::Interval range =
          plain_range(design_.ports[&port - &circuit_.ports[0]].variable);
      if (port.role == spec::Role::input) suspects_.push_back(port.node);
      faults.push_back(
          builder_.describe(is_outside(builder_, port.node, range), port.name + "_out_of_range"));
    }
    circuit_.step_done = step_;
    circuit_.env_fault = remember(builder_.and_({step_, builder_.or_(faults)}));
    if (design_.finished) circuit_.finished = builder_.and_({step_, terms_(design_.finished)});
  }

  bool has_spare_patterns(NodeId id) const {
    return !builder_.range(id).contains(
        circuit::interval_of(builder_[id].width, builder_[id].is_signed));
  }

  void suspect_registers() {
    for (const circuit::Register& reg : circuit_.registers) {
      if (has_spare_patterns(reg.value)) suspects_.push_back(reg.value);
    }
  }

  NodeId remember(NodeId fault) {
    if (builder_.is_constant(fault)) return fault;
    const NodeId before = builder_.leaf(circuit::Op::state, 1, false, {0, 1}, "faulted");
    builder_.describe(before, {}, "An earlier step broke a range or an assumption.");
    const NodeId ever = builder_.or_({before, fault});
    circuit_.registers.push_back({before, ever, no_node, Integer(0)});
    return ever;
  }

  void guard_outputs(const std::vector<NodeId>& values) {
    Guard guard(builder_, circuit_.registers, suspects_, clamps_);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const DesignPort& port = design_.ports[i];
      if (!is_output(port)) continue;
      builder_.part = part_of(port);
      circuit_.ports[i].node =
          builder_.describe(guard.port(values[i], port), port.name, port.comment);
    }
  }

  Design design_;
  RangeProver prover_;
  theory::Terms roots_ = prepare(design_, prover_);
  circuit::Builder builder_;
  TermLowering terms_;
  GateLowering gates_;
  circuit::Circuit circuit_;
  std::unordered_map<Term, std::function<NodeId()>> definitions_;  // of those not yet read
  std::vector<NodeId> suspects_;
  std::vector<Bounded> clamps_;
  std::map<Term, std::string> decisions_ = describe_decisions(design_);
  NodeId step_ = no_node;
};

}  // namespace

circuit::Circuit lower(const Design& design) { return DesignLowering(design).lower(); }

}  // namespace stator::lowering
