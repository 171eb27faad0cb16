// A past operator over the present costs one register (Havelund and Rosu, TACAS 2002). Over future
// formulas, `since` costs one for each way that those formulas can turn out from this step on: the
// register holds what the operator was a step ago, should they turn out that way. This separates
// past from future in the sense of Gabbay, at one exponential for each level of nesting.
#include "synth/game/past.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "support/diagnostic.h"

namespace stator::game {
namespace {

using LtlMap = std::function<Ltl(Ltl)>;
using Outcome = std::vector<bool>;  // a truth value for each of some future formulas

bool is_connective(LtlOp op) { return op <= LtlOp::iff; }

// By their bounds alone.
bool window_implies(Ltl a, Ltl b) {
  if (a.op() != b.op() || a.args() != b.args()) return false;
  if (a.op() == LtlOp::eventually_within) return b.from() <= a.from() && a.to() <= b.to();
  return a.op() == LtlOp::always_within && a.from() <= b.from() && b.to() <= a.to();
}

class PastRemover {
 public:
  explicit PastRemover(int signal_count) : signal_count_(signal_count) {}

  PastFree run(const std::vector<Ltl>& formulas) {
    const std::vector<Ltl> converted =
        rewrite(formulas,
                [&](Ltl formula, const std::vector<Ltl>& args) { return convert(formula, args); });
    return {converted, registers_};
  }

 private:
  // The registers of one `since` over future formulas.
  struct Memory {
    std::vector<Ltl> future;
    std::map<Outcome, Ltl> registers;
    std::vector<Outcome> undefined;
  };

  Ltl convert(Ltl formula, const std::vector<Ltl>& args) {
    switch (formula.op()) {
      case LtlOp::yesterday: return yesterday(args[0]);
      case LtlOp::once: return since(Ltl(), args[0]);
      case LtlOp::historically: return !since(Ltl(), !args[0]);
      case LtlOp::since: return since(args[0], args[1]);
      default: return with_args(formula, args);
    }
  }

  bool is_present(Ltl formula) {
    if (const auto known = present_.find(formula); known != present_.end()) return known->second;
    const bool present =
        is_connective(formula.op()) && std::all_of(formula.args().begin(), formula.args().end(),
                                                   [&](Ltl arg) { return is_present(arg); });
    return present_[formula] = present;
  }

  Ltl new_register() {
    registers_.emplace_back();
    return ltl_signal(signal_count_ + static_cast<int>(registers_.size()) - 1);
  }

  void define(Ltl name, Ltl next) {
    registers_[name.signal() - signal_count_] = next;
    register_of_.emplace(next, name);
  }

  Ltl remember(Ltl present) {
    if (present.op() == LtlOp::false_) return present;
    if (!register_of_.contains(present)) define(new_register(), present);
    return register_of_.at(present);
  }

  // `formula` by what holds in this step and what holds from the next, given that there is one.
  Ltl unfold(Ltl formula, const LtlMap& now, const LtlMap& later) {
    if (is_present(formula)) return now(formula);
    const LtlOp op = formula.op();
    if (op == LtlOp::next || op == LtlOp::weak_next) return later(formula.args()[0]);
    Ltl rest = formula;
    if (op == LtlOp::eventually_within || op == LtlOp::always_within) {
      const std::int64_t from = formula.from();
      rest = make_ltl(op, formula.args(), std::max<std::int64_t>(from - 1, 0), formula.to() - 1);
      if (from > 0) return later(rest);
    }
    std::vector<Ltl> args;
    for (const Ltl arg : formula.args()) args.push_back(unfold(arg, now, later));
    if (is_connective(op)) return with_args(formula, args);
    rest = later(rest);
    switch (op) {
      case LtlOp::eventually:
      case LtlOp::eventually_within: return args[0] | rest;
      case LtlOp::always:
      case LtlOp::always_within: return args[0] & rest;
      case LtlOp::release: return args[1] & (args[0] | rest);
      default: return args[1] | (args[0] & rest);
    }
  }

  Ltl yesterday(Ltl formula) {
    if (is_present(formula)) return remember(formula);
    const Ltl shifted = unfold(
        formula, [&](Ltl present) { return remember(present); }, std::identity());
    return remember(Ltl()) & shifted;
  }

  Ltl since(Ltl a, Ltl b) {
    Memory memory{future_closure({a, b})};
    const Ltl before = recall(memory, memory.future, {});
    while (!memory.undefined.empty()) {
      const Outcome outcome = memory.undefined.back();
      memory.undefined.pop_back();
      const auto given_outcome = [&](Ltl formula) {
        return unfold(formula, std::identity(), [&](Ltl later) {
          const auto position = std::find(memory.future.begin(), memory.future.end(), later);
          return ltl_constant(outcome[position - memory.future.begin()]);
        });
      };
      std::vector<Ltl> tests;
      for (const Ltl formula : memory.future) tests.push_back(given_outcome(formula));
      const Ltl held = recall(memory, tests, {});
      const Ltl kept = given_outcome(a) & held;
      define(memory.registers.at(outcome), given_outcome(b) | kept);
    }
    return b | (a & before);
  }

  // All that unfolding `formulas` again and again leaves to later steps.
  std::vector<Ltl> future_closure(std::vector<Ltl> formulas) {
    const std::size_t given = formulas.size();
    for (std::size_t i = 0; i < formulas.size(); ++i) {
      check_size(i);
      unfold(formulas[i], std::identity(), [&](Ltl later) {
        if (std::find(formulas.begin() + given, formulas.end(), later) == formulas.end()) {
          formulas.push_back(later);
        }
        return later;
      });
    }
    return {formulas.begin() + given, formulas.end()};
  }

  // The register of the outcome that `tests` describe, among those that start with `outcome`.
  Ltl recall(Memory& memory, const std::vector<Ltl>& tests, Outcome outcome) {
    const std::size_t i = outcome.size();
    if (i == tests.size()) {
      if (!memory.registers.contains(outcome)) {
        check_size(memory.registers.size());
        memory.registers.emplace(outcome, new_register());
        memory.undefined.push_back(outcome);
      }
      return memory.registers.at(outcome);
    }
    Ltl test = tests[i];
    for (std::size_t j = 0; j < i; ++j) {
      if (outcome[j] ? window_implies(memory.future[j], memory.future[i])
                     : window_implies(memory.future[i], memory.future[j])) {
        test = ltl_constant(outcome[j]);
      }
    }
    Ltl result = ltl_constant(false);
    outcome.push_back(false);
    for (const Ltl condition : {!test, test}) {
      if (condition.op() != LtlOp::false_) {
        result = result | (condition & recall(memory, tests, outcome));
      }
      outcome.back() = true;
    }
    return result;
  }

  static void check_size(std::size_t count) {
    constexpr std::size_t most_registers = 4096;
    if (count < most_registers) return;
    throw Error(Status::unknown,
                fmt::format("a past operator over future formulas needs more than {} registers",
                            most_registers),
                {}, "shorten the bounds inside it, or move the future operators out of it");
  }

  int signal_count_;
  std::vector<Ltl> registers_;
  std::unordered_map<Ltl, Ltl> register_of_;  // by next value
  std::unordered_map<Ltl, bool> present_;
};

}  // namespace

PastFree remove_past(const std::vector<Ltl>& formulas, int signal_count) {
  return PastRemover(signal_count).run(formulas);
}

}  // namespace stator::game
