// A design has no combinational cycle, so every value of a step can be computed on demand.
#include "run/dynamic/controller.h"

#include <algorithm>
#include <ctime>

#include "support/diagnostic.h"

namespace stator::dynamic {
namespace {

using theory::Term;

double processor_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

Rational clamped(const Rational& value, Term variable) {
  const theory::Range& range = variable.range();
  return std::clamp(value, range.lo.value_or(value), range.hi.value_or(value));
}

}  // namespace

Controller::Controller(const circuit::Design& design, unsigned seed) : design_(design) {
  for (std::size_t i = 0; i < design.ports.size(); ++i) {
    if (design.ports[i].role == spec::Role::output) ports_[design.ports[i].variable] = i;
  }
  for (std::size_t i = 0; i < design.controller_outputs.size(); ++i) {
    wires_[design.controller_outputs[i]] = design.controller.outputs[i].value;
  }
  solvers_ = std::vector<std::deque<ChoiceSolver>>(design.providers.size());
  for (std::size_t i = 0; i < design.providers.size(); ++i) {
    const circuit::Provider& provider = design.providers[i];
    theory::Terms carriers;
    for (std::size_t j = 0; j < provider.ports.size(); ++j) {
      carriers.push_back(design.ports[provider.ports[j]].variable);
      providers_[carriers.back()] = i;
      ports_[provider.unknowns[j]] = provider.ports[j];
    }
    for (const circuit::Choice& choice : provider.choices) {
      solvers_[i].emplace_back(choice, provider.unknowns, carriers, seed);
    }
  }
  reset();
}

void Controller::reset() {
  for (const circuit::DesignRegister& one : design_.registers) {
    registers_[one.variable] = one.initial;
  }
  latches_.assign(design_.controller.latches.size(), false);
  flags_ = {};
}

Controller::Flags Controller::step(std::vector<Integer>& numbers) {
  const game::Aig& graph = design_.controller;
  ++statistics_.steps;
  known_ = registers_;
  nodes_.assign(graph.gate_literal(graph.gates.size()) / 2, std::nullopt);
  values_ = theory::Evaluator([this](Term variable) { return value_of(variable); });
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const circuit::DesignPort& port = design_.ports[i];
    if (port.role == spec::Role::output) continue;
    const Rational value = known_[port.variable] = clamped(numbers[i], port.variable);
    flags_.env_fault = flags_.env_fault || value != numbers[i];
  }
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const circuit::DesignPort& port = design_.ports[i];
    if (port.role == spec::Role::output) numbers[i] = floor_of(values_(port.variable));
  }
  flags_.env_fault = flags_.env_fault || values_.holds(design_.assumption_broken);
  flags_.finished = design_.finished && values_.holds(design_.finished);
  advance();
  return flags_;
}

void Controller::advance() {
  std::vector<bool> next;
  for (const game::Aig::Latch& latch : design_.controller.latches)
    next.push_back(holds(latch.next));
  for (const circuit::DesignRegister& one : design_.registers) {
    registers_[one.variable] = clamped(values_(one.next), one.variable);
  }
  latches_ = next;
}

// An output that no solver gives, as after a fault, has the value of its static function.
Rational Controller::value_of(Term variable) {
  if (const auto found = known_.find(variable); found != known_.end()) return found->second;
  if (const auto wire = wires_.find(variable); wire != wires_.end()) {
    return holds(wire->second) ? 1 : 0;
  }
  ensure(ports_.contains(variable), "a design reads a variable that it does not define");
  const circuit::DesignPort& port = design_.ports[ports_.at(variable)];
  if (port.variable != variable) return values_(port.variable);
  if (providers_.contains(variable)) provide(providers_.at(variable));
  const auto solved = known_.find(variable);
  return solved != known_.end() ? solved->second : clamped(values_(port.function), variable);
}

bool Controller::holds(game::Aig::Literal literal) {
  const game::Aig& graph = design_.controller;
  const std::size_t node = literal / 2;
  const std::size_t first_latch = graph.latch_literal(0) / 2;
  const std::size_t first_gate = graph.gate_literal(0) / 2;
  std::optional<bool>& value = nodes_[node];
  if (!value) {
    if (node >= first_gate) {
      const game::Aig::Gate& gate = graph.gates[node - first_gate];
      value = holds(gate.left) && holds(gate.right);
    } else if (node >= first_latch) {
      value = latches_[node - first_latch];
    } else {
      value = node > 0 && values_.holds(design_.controller_inputs[node - 1].formula);
    }
  }
  return *value != (literal % 2 == 1);
}

void Controller::provide(std::size_t provider) {
  const std::vector<circuit::Choice>& choices = design_.providers[provider].choices;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (!values_.holds(choices[i].selected)) continue;
    ChoiceSolver& solver = solvers_[provider][i];
    std::vector<Rational> parameters;
    for (const Term parameter : solver.parameters()) parameters.push_back(values_(parameter));
    const double start = processor_seconds();
    const std::optional<theory::Assignment> solution = solver.solve(parameters);
    statistics_.solver_seconds += processor_seconds() - start;
    ++statistics_.calls;
    if (solution) known_.insert(solution->begin(), solution->end());
    return;
  }
}

}  // namespace stator::dynamic
