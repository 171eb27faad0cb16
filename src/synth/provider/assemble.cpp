#include "synth/provider/assemble.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "support/limits.h"
#include "synth/provider/assumptions.h"
#include "synth/provider/latch_names.h"
#include "synth/provider/naming.h"
#include "synth/provider/widths.h"

namespace stator::provider {

using abstraction::is_finite;
using abstraction::Memory;
using abstraction::Scaler;
using theory::Term;
using theory::Terms;

namespace {

Word input_word(const spec::Variable& declared, const PortFormats& formats) {
  const spec::Type& type = declared.type;
  const bool is_real = type.kind == spec::Kind::real;
  const Integer scale = is_real ? power_of_two(formats.real_fraction) : Integer(1);
  const int width = is_real ? formats.real_width : formats.int_width;
  const Integer lo = type.lo ? ceil_of(*type.lo * scale) : Integer(-power_of_two(width - 1));
  const Integer hi = type.hi ? floor_of(*type.hi * scale) : Integer(lo + power_of_two(width) - 1);
  if (lo > hi) {
    throw Error(Status::bad_input,
                fmt::format("no value of '{}' fits a port with {} fractional bits", declared.name,
                            formats.real_fraction),
                declared.place, "give --real-format more fractional bits, or widen the range");
  }
  return {theory::variable(declared.name, theory::Sort::integer, {Rational(lo), Rational(hi)}),
          scale};
}

bool fills_its_port(Term variable) {
  if (!is_finite(variable)) return false;
  if (variable.sort() == theory::Sort::boolean) return true;
  const Integer lo = floor_of(*variable.range().lo);
  const Integer hi = floor_of(*variable.range().hi);
  return hi - lo + 1 == power_of_two(bits_for(lo, hi));
}

bool surely(Term formula) { return quickly_satisfiable(negation(formula)) == false; }

class Assembler {
 public:
  Assembler(const abstraction::Lowering& lowering, const abstraction::Clauses& clauses,
            const std::vector<Contribution>& parts)
      : lowering_(lowering),
        clauses_(clauses),
        parts_(parts),
        faults_(make_fault_monitor(lowering, clauses)) {
    std::vector<Controller> controllers;
    for (const Contribution& part : parts) {
      controllers.push_back(part.controller);
      for (const auto& [output, function] : part.functions) {
        ensure(!functions_.contains(output), "two parts drive one output");
        const bool is_always_right =
            part.answers_every_step && clauses.assumptions().empty() && is_finite(output);
        functions_[output] = is_always_right ? function : kept_in_type(function, output);
      }
    }
    for (const Term output : lowering.variables()) {
      if (!lowering.is_output(output)) continue;
      functions_.emplace(output,
                         abstraction::constant_like(output, abstraction::default_value(output)));
    }
    controller_ = join_controllers(controllers, lowering);
    name_latches(controller_, lowering.spec());
  }

  circuit::Design run(const PortFormats& formats) {
    const Stage stage("choosing widths");
    for (const Term input : lowering_.variables()) {
      if (lowering_.is_output(input) || is_finite(input)) continue;
      words_[input] = input_word(lowering_.spec().variables[lowering_.index_of(input)], formats);
    }
    const std::vector<Memory> memory = memory_in_use();
    size_memory(memory);
    define_words(scaler_);
    add_ports();
    for (const Memory& one : memory) add_register(one, "");
    for (const Memory& one : faults_.state) add_register(one, "for env_fault");
    add_control();
    if (design_.finished && !design_.assumption_broken.is_false()) finish_after_faults();
    add_providers();
    return design_;
  }

 private:
  std::vector<Memory> memory_in_use() const {
    Terms terms = {faults_.violated};
    for (const Memory& latch : faults_.state) terms.push_back(latch.next);
    for (const circuit::Predicate& input : controller_.inputs) terms.push_back(input.formula);
    for (const auto& [output, function] : functions_) terms.push_back(function);
    for (const Contribution& part : parts_) {
      terms.push_back(part.operating);
      for (const Supply& supply : part.supplies) {
        for (const circuit::Choice& choice : supply.choices) {
          terms.push_back(choice.relation);
          for (const auto& goal : choice.goals) terms.insert(terms.end(), {goal.cost, goal.when});
        }
      }
    }
    std::vector<Memory> memory = lowering_.memory();
    if (memory.empty()) return memory;
    std::set<Term> read;
    for (const Term term : terms) {
      for (const Term variable : lowering_.dependencies(term)) read.insert(variable);
    }
    std::erase_if(memory, [&](const Memory& one) { return !read.contains(one.variable); });
    return memory;
  }

  void define_words(Scaler& scaler) const {
    for (const auto& [variable, word] : words_)
      scaler.define(variable, {word.variable, word.scale});
  }

  void size_memory(std::vector<Memory> memory) {
    std::erase_if(memory, [](const Memory& one) { return is_finite(one.variable); });
    Terms operating;
    for (const Contribution& part : parts_) operating.push_back(part.operating);
    const auto prepare = [&](Scaler& scaler) {
      define_words(scaler);
      for (const auto& [output, function] : functions_) {
        if (!is_finite(output)) scaler.define(output, scaler(function));
      }
    };
    Terms functions = operating;
    for (const auto& [output, function] : functions_) functions.push_back(function);
    const std::vector<Word> words =
        bound_memory(memory, functions, conjunction(operating), prepare, lowering_);
    for (std::size_t i = 0; i < memory.size(); ++i) words_[memory[i].variable] = words[i];
  }

  void add_ports() {
    std::map<Term, std::string> labels;
    for (const abstraction::Clause& clause : clauses_.guarantees()) {
      for (const Term output : clause.outputs) abstraction::add_label(labels[output], clause.label);
    }
    for (const Term variable : lowering_.variables()) {
      const spec::Variable& declared = lowering_.spec().variables[lowering_.index_of(variable)];
      circuit::DesignPort port{.name = declared.name, .role = declared.role};
      if (lowering_.is_output(variable)) {
        port.comment = labels[variable];
        port.function = output_function(variable);
      }
      port.variable = is_finite(variable) ? variable : words_.at(variable).variable;
      port.scale = is_finite(variable) ? declared.type.scale : words_.at(variable).scale;
      if (variable.sort() != theory::Sort::boolean) {
        const theory::Range& range = port.variable.range();
        port.width = bits_for(floor_of(*range.lo), floor_of(*range.hi));
        port.is_signed = *range.lo < 0;
      }
      design_.ports.push_back(port);
    }
  }

  Term output_function(Term output) {
    if (is_finite(output)) return scaler_.integer(functions_.at(output));
    abstraction::Scaled value = scaler_(functions_.at(output));
    if (output.sort() == theory::Sort::integer) value = {scaler_.integer(functions_.at(output))};
    const Word& word = words_[output] = word_for(output, value);
    scaler_.define(output, {word.variable, word.scale});
    return value.numerator;
  }

  void add_register(const Memory& memory, const std::string& comment) {
    const Word word =
        is_finite(memory.variable) ? Word{memory.variable} : words_.at(memory.variable);
    const Term next = word.scale == 1 ? memory.next : scaled(word.scale, memory.next);
    design_.registers.push_back(
        {word.variable, scaler_.integer(next), floor_of(memory.initial * word.scale), comment});
  }

  void add_control() {
    design_.controller = controller_.graph;
    design_.controller_outputs = controller_.outputs;
    for (const circuit::Predicate& input : controller_.inputs) {
      design_.controller_inputs.push_back({scaler_.integer(input.formula), input.comment});
    }
    design_.assumption_broken = scaler_.integer(faults_.violated);
    for (const Contribution& part : parts_) {
      if (part.finished) design_.finished = part.finished;
      design_.names.insert(part.names.begin(), part.names.end());
    }
    for (const auto& [term, name] : lowering_.names()) {
      const Terms read = variables_of(term);
      if (std::all_of(read.begin(), read.end(), [&](Term variable) {
            return is_finite(variable) || words_.contains(variable);
          })) {
        design_.names.emplace(scaler_(term).numerator, name);
      }
    }
  }

  // A broken assumption satisfies the specification, and from there on the controller may not care.
  void finish_after_faults() {
    const Term earlier = theory::variable("assumption was broken", theory::Sort::boolean);
    const Term broken = theory::disjunction({earlier, design_.assumption_broken});
    design_.registers.push_back({earlier, broken, 0, "for finished"});
    design_.finished = theory::disjunction({design_.finished, broken});
  }

  void add_providers() {
    theory::Substitution values;
    for (const auto& [variable, word] : words_) {
      // An unknown keeps its sort and has no bounds but its type's: the choices are over values.
      if (lowering_.is_output(variable) && word.scale == 1) continue;
      const Term number = lowering_.is_output(variable) ? unknown_for(variable) : word.variable;
      values[variable] = scaled(ratio(1, word.scale), number);
    }
    for (const Contribution& part : parts_) {
      for (const Supply& supply : part.supplies) {
        circuit::Provider& provider = design_.providers.emplace_back();
        for (const Term output : supply.outputs) {
          provider.ports.push_back(lowering_.index_of(output));
          provider.unknowns.push_back(unknown_for(output));
        }
        for (circuit::Choice choice : supply.choices) {
          choice.selected = scaler_.integer(choice.selected);
          choice.relation = substitute(choice.relation, values);
          for (theory::Goal& goal : choice.goals) {
            goal = {substitute(goal.cost, values), substitute(goal.when, values), goal.tolerance};
          }
          provider.choices.push_back(choice);
        }
      }
    }
  }

  Term unknown_for(Term output) const {
    if (is_finite(output) || words_.at(output).scale == 1) return output;
    theory::Range range = output.range();
    if (range.lo) *range.lo *= words_.at(output).scale;
    if (range.hi) *range.hi *= words_.at(output).scale;
    return theory::variable(output.name(), output.sort(), range);
  }

  const abstraction::Lowering& lowering_;
  const abstraction::Clauses& clauses_;
  const std::vector<Contribution>& parts_;
  FaultMonitor faults_;
  Controller controller_;
  theory::Substitution functions_;
  std::map<Term, Word> words_;  // for the variables of infinite types
  Scaler scaler_;
  circuit::Design design_;
};

}  // namespace

Term kept_in_type(Term function, Term output) {
  if (fills_its_port(output)) return function;
  const theory::Range& range = output.range();
  if (range.lo && !surely(less_equal(theory::number(*range.lo), function))) {
    function = max(function, theory::number(*range.lo));
  }
  if (range.hi && !surely(less_equal(function, theory::number(*range.hi)))) {
    function = min(function, theory::number(*range.hi));
  }
  return function;
}

circuit::Design assemble(const abstraction::Lowering& lowering, const abstraction::Clauses& clauses,
                         const std::vector<Contribution>& parts, const PortFormats& formats) {
  return Assembler(lowering, clauses, parts).run(formats);
}

}  // namespace stator::provider
