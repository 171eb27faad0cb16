#include "synth/extraction/design.h"

#include <algorithm>

#include "logic/aig/aig_builder.h"
#include "logic/theory/walk.h"
#include "synth/abstraction/problem.h"
#include "synth/abstraction/scaling.h"
#include "synth/extraction/covers.h"
#include "synth/provider/assemble.h"
#include "synth/provider/naming.h"

namespace stator::extraction {
namespace {

using game::Aig;
using theory::Op;

// The wires and latches of one part as a graph. All that they read besides is an input of it.
class GraphWriter {
 public:
  GraphWriter(const Logic& logic, arena::Expander& expand) : logic_(logic), expand_(expand) {
    definitions_.insert(logic.wires.begin(), logic.wires.end());
    for (const auto& [output, function] : logic.functions) {
      if (definitions_.contains(function)) definitions_[output] = function;
    }
  }

  provider::Controller run() && {
    Aig& graph = result_.graph;
    std::set<Term> seen;
    for (const arena::Register& latch : logic_.latches) seen.insert(latch.value);
    for (const auto& [wire, formula] : logic_.wires) find_inputs(formula, seen);
    for (const arena::Register& latch : logic_.latches) find_inputs(latch.next, seen);
    for (const arena::Register& latch : logic_.latches) {
      const bool is_inverted = latch.initial != 0;
      literals_[latch.value] = graph.latch_literal(graph.latches.size()) + (is_inverted ? 1 : 0);
      graph.latches.push_back({(is_inverted ? "not_" : "") + latch.value.name()});
    }
    game::AigBuilder builder(graph);
    for (std::size_t i = 0; i < logic_.latches.size(); ++i) {
      graph.latches[i].next =
          literal(logic_.latches[i].next, builder) ^ (logic_.latches[i].initial != 0 ? 1 : 0);
    }
    for (const auto& [wire, formula] : logic_.wires) {
      graph.outputs.push_back({wire.name(), literal(formula, builder)});
      result_.outputs.push_back(wire);
    }
    result_.is_optimized = true;
    return std::move(result_);
  }

 private:
  void find_inputs(Term term, std::set<Term>& seen) {
    if (term.is_constant() || definitions_.contains(term) || !seen.insert(term).second) return;
    if (is_gate(term)) {
      for (const Term arg : term.args()) find_inputs(arg, seen);
      return;
    }
    literals_[term] = Aig::input_literal(result_.inputs.size());
    const Term formula = expand_(term);
    const Terms read = variables_of(formula);
    const auto is_own = [&](Term variable) {
      return logic_.control.contains(variable) || variable.name()[0] == '$' ||
             (arena::is_control(variable) && variable.sort() != theory::Sort::boolean);
    };
    result_.inputs.push_back(
        {.formula = formula, .is_internal = std::all_of(read.begin(), read.end(), is_own)});
    result_.graph.inputs.emplace_back();
  }

  Aig::Literal literal(Term term, game::AigBuilder& builder) {
    if (term.is_constant()) return term.is_true() ? 1 : 0;
    if (const auto found = literals_.find(term); found != literals_.end()) return found->second;
    if (const auto found = definitions_.find(term); found != definitions_.end()) {
      return literal(found->second, builder);
    }
    std::vector<Aig::Literal> args;
    for (const Term arg : term.args()) args.push_back(literal(arg, builder));
    Aig::Literal made = args[0];
    if (term.op() == Op::not_) made ^= 1;
    if (term.op() == Op::iff) made = builder.choose(args[0], args[1], args[1] ^ 1);
    if (term.op() == Op::ite) made = builder.choose(args[0], args[1], args[2]);
    for (std::size_t i = 1; i < args.size(); ++i) {
      if (term.op() == Op::and_) made = builder.both(made, args[i]);
      if (term.op() == Op::or_) made = builder.either(made, args[i]);
    }
    return literals_[term] = made;
  }

  const Logic& logic_;
  arena::Expander& expand_;
  theory::Substitution definitions_;
  std::map<Term, Aig::Literal> literals_;
  provider::Controller result_;
};

// A word that is at most its least value equals it, which takes no carry chain to tell.
Term with_plain_ends(Term term) {
  return theory::rewrite(term, [](Term part) {
    const bool tests_end = part.op() == Op::less_equal && part.args()[0].op() == Op::variable &&
                           part.args()[0].range().lo == part.args()[1].value();
    return tests_end ? equal(part.args()[0], part.args()[1]) : part;
  });
}

std::string labels_for(Term output, const arena::Arena& whole) {
  std::string labels;
  arena::Arena written = whole;
  written.functions.clear();
  for (const arena::Conditions* list : {&whole.guarantees, &whole.goals}) {
    for (const arena::Condition& one : *list) {
      if (written.read_now({one.formula}).contains(output))
        abstraction::add_label(labels, one.label);
    }
  }
  return labels;
}

class DesignWriter {
 public:
  DesignWriter(const abstraction::Lowering& lowering, const arena::Arena& whole)
      : lowering_(lowering), whole_(whole) {}

  void add(const Logic& logic) {
    theory::Substitution helpers = logic.functions;
    std::erase_if(helpers, [&](const auto& entry) { return lowering_.is_output(entry.first); });
    arena::Expander expand(helpers);
    for (const auto& [output, function] : logic.functions) {
      if (lowering_.is_output(output)) circuit_.functions[output] = expand(function);
    }
    for (const arena::Register& stored : logic.registers) {
      if (circuit_.find_register(stored.value) != nullptr) continue;
      circuit_.registers.push_back({stored.value, expand(stored.next), stored.initial});
    }
    comments_.insert(logic.comments.begin(), logic.comments.end());
    control_.insert(logic.control.begin(), logic.control.end());
    always_in_type_.insert(logic.always_in_type.begin(), logic.always_in_type.end());
    design_.names.insert(logic.names.begin(), logic.names.end());
    if (!logic.wires.empty()) controllers_.push_back(GraphWriter(logic, expand).run());
  }

  circuit::Design finish(Term assumption_broken) && {
    const provider::Controller controller = join_controllers(controllers_, lowering_);
    design_.controller = controller.graph;
    design_.controller_outputs = controller.outputs;
    for (const Term wire : controller.outputs) design_.names.emplace(wire, wire.name().substr(1));
    Terms roots = {design_.assumption_broken = lowered(assumption_broken)};
    for (const circuit::Predicate& input : controller.inputs) {
      roots.push_back(
          design_.controller_inputs
              .emplace_back(circuit::Predicate{lowered(input.formula), {}, input.is_internal})
              .formula);
    }
    for (const Term variable : lowering_.variables()) {
      add_port(variable);
      roots.push_back(variable);
    }
    const std::set<Term> used = circuit_.cone_of(roots);
    for (const arena::Register& stored : circuit_.registers) {
      if (!used.contains(stored.value)) continue;
      design_.registers.push_back({stored.value, lowered(stored.next), floor_of(stored.initial),
                                   comments_[stored.value], control_.contains(stored.value)});
    }
    for (const auto& [term, name] : lowering_.names())
      design_.names.emplace(with_plain_ends(scaler_(term).numerator), name);
    return std::move(design_);
  }

 private:
  Term lowered(Term term) { return with_plain_ends(scaler_.integer(term)); }

  void add_port(Term variable) {
    const spec::Variable& declared = lowering_.spec().variables[lowering_.index_of(variable)];
    const Integer lo = floor_of(*variable.range().lo), hi = floor_of(*variable.range().hi);
    circuit::DesignPort& port = design_.ports.emplace_back(circuit::DesignPort{
        declared.name, declared.role, bits_for(lo, hi), lo < 0, declared.type.scale, variable});
    if (!lowering_.is_output(variable)) return;
    const Term function = circuit_.functions.at(variable);
    port.is_control = control_.contains(variable);
    port.is_always_in_type = always_in_type_.contains(variable);
    port.function = lowered(whole_.assumptions.empty() || port.is_always_in_type
                                ? function
                                : provider::kept_in_type(function, variable));
    port.comment = labels_for(variable, whole_);
  }

  const abstraction::Lowering& lowering_;
  const arena::Arena& whole_;
  arena::Arena circuit_;  // its functions and registers
  std::map<Term, std::string> comments_;
  std::set<Term> control_, always_in_type_;
  std::vector<provider::Controller> controllers_;
  abstraction::Scaler scaler_;
  circuit::Design design_;
};

}  // namespace

circuit::Design make_design(const abstraction::Lowering& lowering, const arena::Arena& whole,
                            std::vector<Logic> parts, arena::Names& names) {
  Logic& watch = parts.emplace_back();
  add_plain_state(watch, whole, names);
  const Term broken =
      arena::Expander(watch.functions)(negation(conjunction(formulas_of(whole.assumptions))));
  DesignWriter writer(lowering, whole);
  for (const Logic& part : parts) writer.add(part);
  return std::move(writer).finish(broken);
}

}  // namespace stator::extraction
