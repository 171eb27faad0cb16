#include "synth/abstraction/problem.h"

#include <algorithm>
#include <optional>
#include <set>
#include <unordered_map>

namespace stator::abstraction {

using game::Ltl;
using game::LtlOp;
using theory::Op;
using theory::Term;
using theory::Terms;

namespace {

// The most cases into which arithmetic over Boolean variables alone is expanded.
constexpr std::size_t max_cofactors = 4000;

bool joins_formulas(Term term) {
  return term.op() == Op::not_ || term.op() == Op::and_ || term.op() == Op::or_ ||
         term.op() == Op::iff || term.op() == Op::ite;
}

Ltl choose_between(Ltl condition, Ltl then, Ltl otherwise) {
  return ((!condition) | then) & (condition | otherwise);
}

// Turns the leaves of clauses into formulas over the signals of one problem.
class Atomizer {
 public:
  explicit Atomizer(const Lowering& lowering) : lowering_(lowering) {}

  SignalTable& table() { return table_; }

  Ltl expand(Term formula) {
    if (const auto known = expanded_.find(formula); known != expanded_.end()) return known->second;
    return expanded_[formula] = expand_anew(formula);
  }

 private:
  struct Traits {
    bool numeric_output = false;  // a comparison reads an output
    bool boolean_output = false;  // outside comparisons
    bool boolean_input = false;   // likewise
    bool only_past = false;       // some operand reads memory and nothing else
    bool across_time = false;     // some comparison reads memory and the present
  };

  bool is_past(Term formula) const {
    const Terms read = variables_of(formula);
    return !read.empty() &&
           std::all_of(read.begin(), read.end(), [&](Term v) { return lowering_.find_memory(v); });
  }

  Traits traits(Term formula) {
    if (const auto known = traits_.find(formula); known != traits_.end()) return known->second;
    Traits all;
    if (joins_formulas(formula)) {
      for (const Term arg : formula.args()) {
        const Traits one = traits(arg);
        all.numeric_output |= one.numeric_output;
        all.boolean_output |= one.boolean_output;
        all.boolean_input |= one.boolean_input;
        all.only_past |= one.only_past;
        all.across_time |= one.across_time;
      }
    } else if (is_past(formula)) {
      all.only_past = true;
    } else if (formula.op() == Op::variable) {
      (lowering_.is_output(formula) ? all.boolean_output : all.boolean_input) = true;
    } else {
      for (const Term read : variables_of(formula)) {
        if (lowering_.find_memory(read) != nullptr) all.across_time = true;
        if (!lowering_.is_output(read)) continue;
        (read.sort() == theory::Sort::boolean ? all.boolean_output : all.numeric_output) = true;
      }
    }
    return traits_[formula] = all;
  }

  Ltl expand_anew(Term formula) {
    if (is_past(formula)) return yesterday(formula);
    if (!joins_formulas(formula)) {
      std::unordered_map<Term, Ltl> cases;
      const std::optional<Ltl> by_cases = expand_by_cases(formula, cases);
      return by_cases ? *by_cases : table_.signal(formula);
    }
    const Traits has = traits(formula);
    const bool opens = formula.op() == Op::not_ || has.boolean_output ||
                       (has.only_past && !has.across_time) ||
                       (has.boolean_input && !has.numeric_output);
    if (!opens) return table_.signal(formula);
    std::vector<Ltl> a;
    for (const Term arg : formula.args()) a.push_back(expand(arg));
    switch (formula.op()) {
      case Op::not_: return !a[0];
      case Op::and_: return make_ltl(LtlOp::and_, a);
      case Op::or_: return make_ltl(LtlOp::or_, a);
      case Op::iff: return make_ltl(LtlOp::iff, a);
      default: return choose_between(a[0], a[1], a[2]);
    }
  }

  Ltl yesterday(Term formula) {
    theory::Substitution back;
    theory::Assignment start;
    for (const Term read : variables_of(formula)) {
      back[read] = lowering_.find_memory(read)->next;
      start[read] = lowering_.find_memory(read)->initial;
    }
    const Ltl before = expand(substitute(formula, back));
    return evaluate(formula, start) == 0 ? make_ltl(LtlOp::yesterday, {before})
                                         : !make_ltl(LtlOp::yesterday, {!before});
  }

  // Shannon expansion of a comparison over Boolean variables, such as a count of grants.
  std::optional<Ltl> expand_by_cases(Term formula, std::unordered_map<Term, Ltl>& cases) {
    if (formula.is_constant() || formula.op() == Op::variable) {
      return is_past(formula) ? yesterday(formula) : table_.signal(formula);
    }
    if (const auto known = cases.find(formula); known != cases.end()) return known->second;
    const Terms read = variables_of(formula);
    const auto is_number = [](Term v) { return v.sort() != theory::Sort::boolean; };
    if (cases.size() > max_cofactors || std::any_of(read.begin(), read.end(), is_number)) return {};
    const auto then = expand_by_cases(instantiate(formula, {{read[0], 1}}), cases);
    if (!then) return {};
    const auto otherwise = expand_by_cases(instantiate(formula, {{read[0], 0}}), cases);
    if (!otherwise) return {};
    return cases[formula] = choose_between(expand(read[0]), *then, *otherwise);
  }

  const Lowering& lowering_;
  SignalTable table_;
  std::unordered_map<Term, Ltl> expanded_;
  std::unordered_map<Term, Traits> traits_;
};

}  // namespace

bool Problem::is_boolean() const {
  return std::all_of(signals.begin(), signals.end(), [](Term s) { return s.op() == Op::variable; });
}

bool has_label(const std::string& labels, const std::string& label) {
  return (", " + labels + ",").find(", " + label + ",") != std::string::npos;
}

void add_label(std::string& labels, const std::string& label) {
  if (label.empty() || has_label(labels, label)) return;
  labels += (labels.empty() ? "" : ", ") + label;
}

Problem make_problem(const Lowering& lowering, const Clauses& clauses, const Part& part) {
  Problem problem{&lowering, part};
  problem.game.finite = lowering.spec().finite;
  problem.game.moore = lowering.spec().moore;
  Atomizer atomizer(lowering);
  SignalRewriter rewrite([&](int leaf) { return atomizer.expand(clauses.leaves()[leaf]); });
  // A Boolean specification that is one game keeps all its signals, in the order of declaration.
  const spec::Spec& spec = lowering.spec();
  const bool is_one_game = spec.objectives.empty() && spec.constraints.empty();
  if (clauses.is_boolean() && is_one_game && !part.guarantees.empty()) {
    for (const Term declared : lowering.variables()) atomizer.table().signal(declared);
  }
  const auto add = [&](const Clause& clause, std::vector<Ltl>& formulas) {
    formulas.push_back(rewrite(clause.formula));
    problem.labels.resize(atomizer.table().terms().size());
    for (const int signal : signals_of(formulas.back())) {
      add_label(problem.labels[signal], clause.label);
    }
  };
  for (const std::size_t i : part.assumptions) {
    add(clauses.assumptions()[i], problem.game.assumptions);
  }
  for (const std::size_t i : part.guarantees) add(clauses.guarantees()[i], problem.game.guarantees);

  problem.signals = atomizer.table().terms();
  std::set<Term> remembered;
  for (const Term signal : problem.signals) {
    const Terms read = variables_of(signal);
    const bool is_output =
        std::any_of(read.begin(), read.end(), [&](Term v) { return lowering.is_output(v); });
    const std::string name = signal.op() == Op::variable
                                 ? signal.name()
                                 : "$" + std::to_string(problem.game.signals.size());
    problem.game.signals.push_back({name, is_output});
    for (const Term variable : lowering.dependencies(signal)) {
      const Memory* stored = lowering.find_memory(variable);
      if (stored != nullptr && remembered.insert(variable).second) {
        problem.memory.push_back(*stored);
      }
    }
  }
  return problem;
}

}  // namespace stator::abstraction
