#include "synth/arena/definitions.h"

#include <algorithm>
#include <optional>

#include "logic/theory/linear.h"
#include "logic/theory/range.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::arena {
namespace {

using theory::Op;

// Where `guard` holds, the output must equal `value`.
struct Equation {
  Term guard, value;
};
using Equations = std::vector<Equation>;

class EquationFinder {
 public:
  explicit EquationFinder(Term output) : output_(output), reads_({output}) {}

  Equations equations;
  bool has_other_constraints = false;

  void search(Term formula, Term guard) {
    if (!reads_(formula)) return;
    const bool is_negated = formula.op() == Op::not_;
    const Term inner = is_negated ? formula.args()[0] : formula;
    const auto signed_term = [&](Term term) { return is_negated ? negation(term) : term; };
    if (inner.op() == Op::and_ || inner.op() == Op::or_) {
      Terms parts;
      for (const Term arg : inner.args()) parts.push_back(signed_term(arg));
      if ((inner.op() == Op::or_) != is_negated) return search_alternatives(parts, guard);
      for (const Term part : parts) search(part, guard);
    } else if (const Term value = solved(inner, is_negated)) {
      equations.push_back({guard, value});
    } else if (inner.op() == Op::ite && !reads_(inner.args()[0])) {
      search_choice(inner.args()[0], signed_term(inner.args()[1]), signed_term(inner.args()[2]),
                    guard);
    } else if (inner.op() == Op::iff && reads_(inner.args()[0]) != reads_(inner.args()[1])) {
      const int side = reads_(inner.args()[0]) ? 0 : 1;
      const Term body = signed_term(inner.args()[side]);
      search_choice(inner.args()[1 - side], body, negation(body), guard);
    } else {
      has_other_constraints = true;
    }
  }

 private:
  void search_alternatives(const Terms& parts, Term guard) {
    Terms guards = {guard}, bodies;
    for (const Term part : parts) {
      (reads_(part) ? bodies : guards).push_back(reads_(part) ? part : negation(part));
    }
    if (bodies.size() == 1) return search(bodies[0], conjunction(guards));
    has_other_constraints = true;
  }

  void search_choice(Term condition, Term then, Term otherwise, Term guard) {
    search(then, theory::conjunction({guard, condition}));
    search(otherwise, theory::conjunction({guard, negation(condition)}));
  }

  Term solved(Term atom, bool is_negated) {
    if (atom == output_) return theory::truth(!is_negated);
    if (atom.op() == Op::iff) {
      for (const int side : {0, 1}) {
        const Term other = atom.args()[1 - side];
        if (atom.args()[side] != output_ || reads_(other)) continue;
        return is_negated ? negation(other) : other;
      }
    }
    if (atom.op() != Op::equal || is_negated) return {};
    theory::Linear form = theory::difference(atom.args()[0], atom.args()[1]);
    const Rational weight = form.take(output_);
    if (abs(weight) != 1) return {};
    const Term value = scaled(-weight, form.term());
    return value.sort() == theory::Sort::integer && !reads_(value) ? value : Term();
  }

  Term output_;
  theory::Dependence reads_;
};

EquationFinder find_equations(const Arena& arena, Term output) {
  EquationFinder finder(output);
  for (const Condition& each : arena.guarantees) finder.search(each.formula, theory::truth(true));
  return finder;
}

// The first equation whose guard holds, or else `otherwise`. Equal values share an arm.
Term select(const Equations& equations, Term otherwise) {
  std::vector<std::pair<Term, Terms>> arms;
  for (const auto& [guard, value] : equations) {
    auto arm = std::find_if(arms.begin(), arms.end(),
                            [&, &value = value](const auto& one) { return one.first == value; });
    if (arm == arms.end()) arm = arms.insert(arm, {value, {}});
    arm->second.push_back(guard);
  }
  Term result = otherwise;
  for (auto arm = arms.rbegin(); arm != arms.rend(); ++arm) {
    if (arm->first != otherwise) result = ite(disjunction(arm->second), arm->first, result);
  }
  return result;
}

bool fits(Term value, Term output) {
  return theory::is_bounded(value.range()) && *value.range().lo >= *output.range().lo &&
         *value.range().hi <= *output.range().hi;
}

void define(Arena& arena, Term output, Term function) {
  std::erase(arena.outputs, output);
  arena.functions[output] = function;
  if (output.sort() == theory::Sort::boolean || fits(function, output)) return;
  const Term inside =
      theory::conjunction({less_equal(theory::number(*output.range().lo), function),
                           less_equal(function, theory::number(*output.range().hi))});
  arena.ranges.push_back({inside, "the type of " + output.name()});
}

// A register that holds its value needs no multiplexer, so that arm comes last.
Term resting_value(const Arena& arena, Term output, const Equations& equations) {
  const Register* stored = arena.previous_of(output);
  for (const Equation& equation : equations) {
    if (stored != nullptr && equation.value == stored->value) return stored->value;
  }
  return {};
}

class Definer {
 public:
  explicit Definer(Arena& arena) : arena_(arena) {
    for (const Term output : arena.outputs) {
      equations_[output] = find_equations(arena, output).equations;
    }
  }

  // Functions of what is known come first, so that no equation is solved backwards without need.
  void run() {
    while (define_some(false) || define_some(true)) continue;
  }

 private:
  bool define_some(bool may_read_free) {
    Terms outputs = arena_.outputs;
    std::stable_sort(outputs.begin(), outputs.end(),
                     [](Term a, Term b) { return size_of(a) > size_of(b); });
    bool has_defined = false;
    for (const Term output : outputs) {
      const Term function = function_for(output, may_read_free);
      if (!function) continue;
      define(arena_, output, function);
      has_defined = true;
      if (may_read_free) break;
    }
    return has_defined;
  }

  bool is_usable(const Equation& equation, Term output, bool may_read_free) const {
    const std::set<Term> read = arena_.read_now({equation.guard, equation.value});
    return std::none_of(read.begin(), read.end(), [&](Term variable) {
      if (variable == output) return true;
      if (is_control(output) && arena_.find_timer(variable) != nullptr) return true;
      if (!arena_.is_free(variable)) return false;
      return !may_read_free || (is_control(output) && !equation.guard.is_true());
    });
  }

  Term function_for(Term output, bool may_read_free) {
    Equations usable;
    Terms guards;
    for (const Equation& equation : equations_.at(output)) {
      if (!is_usable(equation, output, may_read_free)) continue;
      if (equation.guard.is_true()) return equation.value;
      usable.push_back(equation);
      guards.push_back(equation.guard);
    }
    if (usable.size() < 2) return {};
    const Term gap = Expander(arena_.functions)(negation(disjunction(guards)));
    if (!tried_.insert(gap).second && !covered_.contains(gap)) return {};
    if (!covered_.contains(gap) && quickly_satisfiable(gap) != false) return {};
    covered_.insert(gap);
    if (output.sort() == theory::Sort::boolean) return select(usable, theory::truth(false));
    const Term resting = resting_value(arena_, output, usable);
    return select(usable, resting ? resting : usable.back().value);
  }

  Arena& arena_;
  std::map<Term, Equations> equations_;
  std::set<Term> tried_, covered_;
};

Term guessed_function(const Arena& arena, Term output) {
  EquationFinder found = find_equations(arena, output);
  std::erase_if(found.equations, [&](const Equation& equation) {
    return arena.read_now({equation.guard, equation.value}).contains(output);
  });
  const Equations& equations = found.equations;
  if (const Term resting = resting_value(arena, output, equations))
    return select(equations, resting);
  if (found.has_other_constraints) return {};
  for (auto equation = equations.rbegin(); equation != equations.rend(); ++equation) {
    const Term value = equation->value;
    if (value.op() == Op::variable && fits(value, output)) return select(equations, value);
  }
  return select(equations, theory::number(theory::nearest_to_zero(output.range())));
}

}  // namespace

void define_outputs(Arena& arena) { Definer(arena).run(); }

bool complete_definitions(Arena& arena) {
  Terms costs;
  for (const theory::Goal& objective : arena.objectives) costs.push_back(objective.cost);
  bool has_guessed = false;
  for (const Term output : Terms(arena.outputs)) {
    if (is_control(output) || arena.read_now(costs).contains(output)) continue;
    const Term function = guessed_function(arena, output);
    if (!function) continue;
    define(arena, output, function);
    has_guessed = true;
  }
  return has_guessed;
}

}  // namespace stator::arena
