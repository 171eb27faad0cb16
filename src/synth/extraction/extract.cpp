#include "synth/extraction/extract.h"

#include <algorithm>

#include "synth/extraction/arms.h"
#include "synth/extraction/counters.h"
#include "synth/extraction/scheduler.h"

namespace stator::extraction {
namespace {

class Extractor {
 public:
  Extractor(const timed::Solution& solution, arena::Names& names)
      : solution_(solution),
        encoding_(*solution.encoding),
        draft_(encoding_, names, solution.steps),
        minimiser_(draft_.minimiser),
        logic_(draft_.logic) {}

  Logic run(arena::Arena data) && {
    using timed::Kind;
    for (const int stale : encoding_.all({Kind::derived})) minimiser_.banned.insert(stale);
    minimiser_.banned.insert(encoding_.ghosts.begin(), encoding_.ghosts.end());
    add_outputs();
    for (const timed::StateBit& bit : encoding_.state) {
      if (encoding_[bit.now].term.sort() == theory::Sort::boolean)
        draft_.add_latch(bit.now, bit.next, bit.initial);
    }
    observe_state(std::move(data));
    if (!solution_.requests.empty()) {
      const Term turn = solution_.arena.previous_of(solution_.turn)->value;
      (solution_.schedule == timed::Schedule::token ? add_token : add_scheduler)(
          draft_, turn, solution_.requests);
    }
    add_word_comparisons(draft_);
    std::vector<std::vector<int>> optional = add_counters(draft_);
    for (const int variable : encoding_.all({Kind::bound, Kind::loose_atom, Kind::atom}))
      optional.push_back({variable});
    for (const auto& [variable, latch] : draft_.latches) optional.push_back({variable});
    minimiser_.cost_of_state = [&](const std::set<int>& read) {
      return draft_.cost_of_state(read);
    };
    write(minimiser_.refined(minimiser_.run(draft_.care, optional)));
    return std::move(logic_);
  }

 private:
  struct Output {
    Term variable;
    Arms arms;
    std::vector<int> signals;
  };

  // An output may read those before it. The choices depend on all but the last, the turn.
  void add_outputs() {
    const int choices = level::first_output + static_cast<int>(solution_.decided.size());
    for (const int bit : encoding_.all({timed::Kind::output})) minimiser_.levels[bit] = choices;
    for (const Term variable : solution_.decided) {
      const bool is_turn = variable == solution_.turn;
      const int own =
          is_turn ? choices + 1 : level::first_output + static_cast<int>(outputs_.size());
      Output& output =
          outputs_.emplace_back(Output{variable, arms_of(variable, draft_.care, encoding_)});
      for (Arms::Arm& arm : output.arms.arms) {
        arm.signal.level = own;
        output.signals.push_back(draft_.add_signal(arm.signal));
        if (!is_turn) minimiser_.roots.push_back(output.signals.back());
      }
      for (const int bit : encoding_.bits(variable)) {
        minimiser_.levels[bit] = own;
        minimiser_.needs[bit] = output.signals;
      }
      logic_.control.insert(variable);
      const arena::Register* stored = solution_.arena.previous_of(variable);
      if (stored == nullptr || variable.sort() == theory::Sort::boolean ||
          !encoding_.has_bits(stored->value))
        continue;
      logic_.control.insert(stored->value);
      for (const int bit : encoding_.bits(stored->value)) minimiser_.needs[bit] = output.signals;
    }
  }

  // The data path reads flags of the controller through wires, which read nothing but state.
  void observe_state(arena::Arena data) {
    data.timers.clear();
    std::erase_if(data.registers,
                  [&](const arena::Register& stored) { return is_flag(stored.value); });
    Terms roots;
    for (const auto& [output, function] : data.functions) roots.push_back(function);
    for (const arena::Register& stored : data.registers) {
      if (encoding_.has_bits(stored.value)) roots.push_back(stored.value);
    }
    for (const int atom : encoding_.all({timed::Kind::atom, timed::Kind::loose_atom})) {
      for (const Term variable : data.cone_of({encoding_[atom].term})) {
        if (is_flag(variable)) minimiser_.needs[atom].push_back(observe(variable));
      }
    }
    for (const Term variable : data.cone_of(roots)) {
      if (is_flag(variable)) minimiser_.roots.push_back(observe(variable));
    }
    logic_.functions = data.functions;
    logic_.registers = data.registers;
  }

  bool is_flag(Term variable) {
    if (variable.sort() != theory::Sort::boolean || !encoding_.has_bits(variable)) return false;
    const timed::Kind kind = encoding_[encoding_.bits(variable)[0]].kind;
    return kind == timed::Kind::state || kind == timed::Kind::expiry;
  }

  int observe(Term flag) {
    if (observed_.contains(flag)) return observed_[flag];
    const int signal = observed_[flag] =
        draft_.add_function(encoding_.formula(flag), level::observed);
    minimiser_.signals[signal].reads_only_state = true;
    return signal;
  }

  void write(const Minimiser::Result& result) {
    const auto formula = [&](int signal) {
      return result.formulas.contains(signal) ? result.formulas.at(signal).term
                                              : theory::truth(false);
    };
    const auto wire_for = [&](const std::string& name, int signal) {
      if (formula(signal).is_constant()) return formula(signal);
      return draft_.wires.emplace_back(draft_.names.flag("$" + name), signal).first;
    };
    for (const auto& [wire, signal] : draft_.wires) {
      if (!result.formulas.contains(signal)) logic_.functions[wire] = theory::truth(false);
    }
    for (const Output& output : outputs_) {
      Terms wires;
      for (std::size_t i = 0; i < output.signals.size(); ++i) {
        wires.push_back(wire_for(output.arms.arms[i].name, output.signals[i]));
      }
      logic_.functions[output.variable] = output.arms.value(wires);
      if (output.arms.stays_in_type) logic_.always_in_type.insert(output.variable);
    }
    theory::Substitution seen, atoms;
    for (const auto& [flag, signal] : observed_) seen[flag] = wire_for(flag.name(), signal);
    for (auto& [output, function] : logic_.functions) function = substitute(function, seen);
    for (arena::Register& stored : logic_.registers) stored.next = substitute(stored.next, seen);
    for (const int atom : encoding_.all({timed::Kind::atom, timed::Kind::loose_atom})) {
      atoms[encoding_[atom].term] = substitute(encoding_[atom].term, seen);
    }
    std::stable_sort(draft_.wires.begin(), draft_.wires.end(), [&](const auto& a, const auto& b) {
      return minimiser_.signals[a.second].level < minimiser_.signals[b.second].level;
    });
    for (const auto& [wire, signal] : draft_.wires) {
      if (result.formulas.contains(signal))
        logic_.wires.emplace_back(wire, substitute(formula(signal), atoms));
    }
    for (const auto& [variable, latch] : draft_.latches) {
      if (!result.read.contains(variable)) continue;
      logic_.latches.push_back({encoding_[variable].term, substitute(formula(latch.signal), atoms),
                                latch.initial ? 1 : 0});
    }
  }

  const timed::Solution& solution_;
  timed::Encoding& encoding_;
  Draft draft_;
  Minimiser& minimiser_;
  Logic& logic_;
  std::vector<Output> outputs_;
  std::map<Term, int> observed_;
};

}  // namespace

Logic extract(const timed::Solution& solution, arena::Names& names) {
  arena::Arena arena = solution.arena;
  arena.functions = solution.functions;
  for (arena::Register& stored : arena.registers) {
    if (stored.unclamped) stored.next = stored.unclamped;
  }
  if (solution.encoding != nullptr) return Extractor(solution, names).run(std::move(arena));
  Logic logic{solution.functions};
  add_plain_state(logic, arena, names);
  return logic;
}

}  // namespace stator::extraction
