#include "run/stimulus/frontier.h"

#include <algorithm>

#include "run/stimulus/frame_model.h"
#include "run/stimulus/solve.h"

namespace stator::stimulus {

namespace {

constexpr std::size_t most_searched_nodes = 1000;
constexpr int most_searched_shifts = 12;  // long chains of them are dividers

// One step of a circuit as terms over its inputs.
class SymbolicStep {
 public:
  // `model` has just taken a step from the state in question.
  SymbolicStep(const circuit::Circuit& circuit, const circuit::Model& model, const Inputs& inputs)
      : circuit_(circuit), terms_(circuit.nodes.size()) {
    for (const Input& input : inputs) {
      terms_[circuit.ports[input.variable].node] = unknown_of(input);
    }
    for (std::size_t id = 0; id < terms_.size(); ++id) {
      const circuit::Node& node = circuit.nodes[id];
      if (terms_[id]) continue;
      terms_[id] = circuit::is_leaf(node.op) ? theory::number(model.value(circuit::NodeId(id)))
                                             : wrapped(translate(node), node);
    }
  }

  theory::Term holds(circuit::NodeId id) const {
    if (id == circuit::no_node) return theory::truth(false);
    const theory::Term term = terms_[id];
    if (term.sort() == theory::Sort::boolean) return term;
    return theory::negation(theory::equal(term, theory::number(0)));
  }

  // For each node, when the outputs come through it.
  theory::Terms observed() const {
    std::vector<theory::Terms> ways(terms_.size());
    for (const circuit::Port& port : circuit_.ports) ways[port.node] = {theory::truth(true)};
    theory::Terms result(terms_.size());
    for (std::size_t id = terms_.size(); id-- > 0;) {
      const circuit::Node& node = circuit_.nodes[id];
      result[id] = theory::disjunction(ways[id]);
      for (std::size_t i = 0; i < node.args.size(); ++i) {
        const bool is_arm = node.op == circuit::Op::mux && i > 0;
        ways[node.args[i]].push_back(
            is_arm ? theory::conjunction({result[id], selects(node, i == 1)}) : result[id]);
      }
    }
    return result;
  }

  theory::Term selects(const circuit::Node& mux, bool first_arm) const {
    return first_arm ? holds(mux.args[0]) : theory::negation(holds(mux.args[0]));
  }

 private:
  theory::Term number(circuit::NodeId id) const {
    const theory::Term term = terms_[id];
    if (term.sort() != theory::Sort::boolean) return term;
    return theory::ite(term, theory::number(1), theory::number(0));
  }

  static theory::Term wrapped(theory::Term term, const circuit::Node& node) {
    if (term.sort() == theory::Sort::boolean) return term;
    const circuit::Interval word = circuit::interval_of(node.width, node.is_signed);
    const theory::Range& range = term.range();
    if (range.lo && range.hi && *range.lo >= word.lo && *range.hi <= word.hi) return term;
    const theory::Term lo = theory::number(word.lo);
    return theory::mod(term - lo, power_of_two(node.width)) + lo;
  }

  theory::Term translate(const circuit::Node& node) const {
    using circuit::Op;
    theory::Terms bits;
    for (const circuit::NodeId arg : node.args) bits.push_back(holds(arg));
    const theory::Term a = number(node.args.front()), b = number(node.args.back());
    const Integer factor = power_of_two(node.amount);
    switch (node.op) {
      case Op::not_: return theory::negation(bits[0]);
      case Op::and_: return theory::conjunction(bits);
      case Op::or_: return theory::disjunction(bits);
      case Op::xor_: return theory::negation(theory::iff(bits[0], bits[1]));
      case Op::less: return theory::less(a, b);
      case Op::equal: return theory::equal(a, b);
      case Op::mux: return theory::ite(bits[0], number(node.args[1]), b);
      case Op::add: return a + b;
      case Op::subtract: return a - b;
      case Op::multiply: return a * b;
      case Op::shift_left: return theory::scaled(factor, a);
      case Op::shift_right: return theory::div(a, factor);
      case Op::concat: return theory::scaled(factor, a) + theory::mod(b, factor);
      default: return a;
    }
  }

  const circuit::Circuit& circuit_;
  theory::Terms terms_;
};

bool is_latch(const circuit::Register& reg, const circuit::Circuit& circuit) {
  return circuit.nodes[reg.value].part == circuit::Part::controller;
}

theory::Term reaches_new_state(const SymbolicStep& step, const circuit::Circuit& circuit,
                               const Coverage& coverage) {
  theory::Terms latches;
  for (const circuit::Register& reg : circuit.registers) {
    if (!is_latch(reg, circuit)) continue;
    const theory::Term next = step.holds(reg.next);
    latches.push_back(reg.enable == circuit::no_node
                          ? next
                          : theory::ite(step.holds(reg.enable), next, step.holds(reg.value)));
  }
  theory::Terms parts = {theory::negation(step.holds(circuit.finished))};
  for (const auto& [state, steps] : coverage.states) {
    theory::Terms differences;
    for (std::size_t i = 0; i < latches.size(); ++i) {
      differences.push_back(state[i] == '1' ? theory::negation(latches[i]) : latches[i]);
    }
    parts.push_back(theory::disjunction(differences));
  }
  return theory::conjunction(parts);
}

theory::Term reaches_new_case(const SymbolicStep& step, const circuit::Circuit& circuit,
                              const circuit::Model& model, const Coverage& coverage) {
  theory::Terms observed, ways;
  for (std::size_t i = 0; i < coverage.cases.size(); ++i) {
    if (coverage.cases[i].second > 0) continue;
    if (observed.empty()) observed = step.observed();
    const circuit::NodeId mux = model.case_mux(i);
    ways.push_back(
        theory::conjunction({observed[mux], step.selects(circuit.nodes[mux], i % 2 == 0)}));
  }
  return theory::disjunction(ways);
}

theory::Term shows_new_bit(const SymbolicStep& step, const circuit::Circuit& circuit,
                           const Coverage& coverage) {
  theory::Terms ways;
  for (std::size_t i = 0; i < circuit.ports.size(); ++i) {
    const circuit::Port& port = circuit.ports[i];
    if (port.role != spec::Role::output || circuit.nodes[port.node].width > 1) continue;
    const theory::Term is_set = step.holds(port.node);
    if (!coverage.output_bits.contains({i, true})) ways.push_back(is_set);
    if (!coverage.output_bits.contains({i, false})) ways.push_back(theory::negation(is_set));
  }
  return theory::disjunction(ways);
}

}  // namespace

bool is_searchable(const circuit::Circuit& circuit) {
  int shifts = 0;
  for (const circuit::Node& node : circuit.nodes) {
    const auto is_constant = [&](circuit::NodeId id) {
      return circuit.nodes[id].op == circuit::Op::constant;
    };
    if (node.op == circuit::Op::multiply && std::ranges::none_of(node.args, is_constant)) {
      return false;
    }
    if (node.op == circuit::Op::shift_right && node.width > 1) ++shifts;
  }
  return circuit.nodes.size() <= most_searched_nodes && shifts <= most_searched_shifts;
}

bool has_only_latches(const circuit::Circuit& circuit) {
  return std::ranges::all_of(circuit.registers, [&](const circuit::Register& reg) {
    return is_latch(reg, circuit) || reg.next == circuit.env_fault;
  });
}

bool extend_to_frontier(trace::Frames& path, const circuit::Circuit& circuit,
                        const trace::Layout& layout, const Inputs& inputs,
                        const Coverage& coverage) {
  // The registers' nodes show the state in which the latest step began.
  trace::Frames longer = path;
  longer.resize(path.size() + 1);
  circuit::Model model(circuit);
  for (std::size_t i = 0; i < longer.size(); ++i) step_model(model, layout, longer[i]);

  const SymbolicStep step(circuit, model, inputs);
  const theory::Term goal =
      theory::conjunction({theory::negation(step.holds(circuit.env_fault)),
                           theory::disjunction({reaches_new_state(step, circuit, coverage),
                                                reaches_new_case(step, circuit, model, coverage),
                                                shows_new_bit(step, circuit, coverage)})});
  if (goal.is_false()) return false;
  theory::Solver solver(theory::Solver::Effort::light);
  solver.add(goal);
  if (!solver.check()) return false;
  read_inputs(solver, inputs, longer[path.size()]);
  path = std::move(longer);
  return true;
}

}  // namespace stator::stimulus
