#include "synth/registers/bit_problem.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/abstraction/partition.h"
#include "synth/abstraction/scaling.h"
#include "synth/registers/port_bits.h"

namespace stator::registers {

using abstraction::Problem;
using game::Ltl;
using game::LtlOp;
using theory::Term;
using theory::Terms;

namespace {

Terms all_variables(const Problem& problem, Terms terms) {
  terms.insert(terms.end(), problem.signals.begin(), problem.signals.end());
  Terms variables;
  for (const Term term : terms) {
    for (const Term read : problem.lowering->dependencies(term)) variables.push_back(read);
  }
  return abstraction::distinct(variables);
}

Bits one_step_ago(const abstraction::Memory& memory, Blaster& blaster) {
  const bool is_boolean = memory.variable.sort() == theory::Sort::boolean;
  const Term next = abstraction::Scaler().integer(memory.next);
  Bits bits = is_boolean ? Bits{blaster.formula(next)} : blaster.word(next);
  bits.resize(port_width(memory.variable), Ltl(bits.back()));
  const Bits initial = constant_bits(floor_of(memory.initial), bits.size());
  for (std::size_t i = 0; i < bits.size(); ++i) {
    bits[i] = initial[i].op() == LtlOp::true_ ? !make_ltl(LtlOp::yesterday, {!bits[i]})
                                              : make_ltl(LtlOp::yesterday, {bits[i]});
  }
  return bits;
}

// Bits of equal weight lie side by side, which keeps the diagrams of sums linear.
void add_signals(BitProblem& result, const Terms& variables) {
  Problem& bits = result.problem;
  int widest = 0;
  for (const Term variable : variables) widest = std::max(widest, port_width(variable));
  const auto add = [&](Term variable, int bit) {
    std::vector<int>& signals = result.signals[variable];
    signals.insert(signals.begin(), static_cast<int>(bits.signals.size()));
    const bool is_boolean = variable.sort() == theory::Sort::boolean;
    bits.signals.push_back(
        is_boolean ? variable : equal(mod(div(variable, power_of_two(bit)), 2), theory::number(1)));
    bits.game.signals.push_back(
        {fmt::format("{} bit {}", variable.name(), bit),
         bits.lowering->is_output(variable) || bits.lowering->find_memory(variable) != nullptr});
  };
  for (const Term variable : variables) {
    if (port_width(variable) == 1) add(variable, 0);
  }
  for (int bit = widest; bit-- > 0;) {
    for (const Term variable : variables) {
      if (port_width(variable) > std::max(bit, 1)) add(variable, bit);
    }
  }
  bits.labels.resize(bits.signals.size());
}

}  // namespace

std::optional<int> count_bits(const Problem& problem, const Terms& also) {
  int count = 0;
  for (const Term variable : all_variables(problem, also)) {
    if (!abstraction::is_finite(variable)) return {};
    count += port_width(variable);
  }
  return count;
}

BitProblem blast(const Problem& problem, const Terms& also) {
  const abstraction::Lowering& lowering = *problem.lowering;
  const Terms variables = all_variables(problem, also);
  Terms signalled = variables;
  std::erase_if(signalled, [&](Term variable) {
    return lowering.find_memory(variable) != nullptr &&
           std::find(also.begin(), also.end(), variable) == also.end();
  });
  BitProblem result{
      {&lowering, problem.part, {.finite = problem.game.finite, .fixed_order = true}}};
  add_signals(result, signalled);

  game::Game& game = result.problem.game;
  Blaster temporal;  // reads memory through past operators
  for (const auto& [variable, signals] : result.signals) {
    Bits bits;
    for (const int signal : signals) bits.push_back(game::ltl_signal(signal));
    bits = as_word(bits, variable);
    result.blaster.define(variable, bits);
    if (lowering.find_memory(variable) != nullptr) continue;
    temporal.define(variable, bits);
    Ltl& rule = lowering.is_output(variable) ? game.legal_moves : game.legal_inputs;
    rule = rule & in_range(bits, variable);
  }
  for (const abstraction::Memory& memory : lowering.memory()) {
    if (!std::binary_search(variables.begin(), variables.end(), memory.variable)) continue;
    const Bits bits = one_step_ago(memory, temporal);
    temporal.define(memory.variable, as_word(bits, memory.variable));
    if (!result.signals.contains(memory.variable)) continue;
    for (std::size_t i = 0; i < bits.size(); ++i) {
      const Ltl signal = game::ltl_signal(result.signals.at(memory.variable)[i]);
      game.guarantees.push_back(make_ltl(LtlOp::always, {make_ltl(LtlOp::iff, {signal, bits[i]})}));
    }
  }
  abstraction::Scaler scaler;
  abstraction::SignalRewriter rewrite(
      [&](int signal) { return temporal.formula(scaler.integer(problem.signals[signal])); });
  for (const Ltl formula : problem.game.assumptions) game.assumptions.push_back(rewrite(formula));
  for (const Ltl formula : problem.game.guarantees) game.guarantees.push_back(rewrite(formula));
  return result;
}

}  // namespace stator::registers
