// Repairs that take moves from the environment. Each is an assumption.
#include <fmt/core.h>

#include <set>

#include "frontend/spec/builder.h"
#include "frontend/spec/print.h"
#include "frontend/spec/read.h"
#include "logic/theory/projection.h"
#include "logic/theory/solver.h"
#include "synth/abstraction/lower.h"
#include "synth/explain/formulas.h"
#include "synth/explain/repair_search.h"

namespace stator::explain {

namespace {

using spec::ExprPtr;

// The values of an input, counted in its own steps. An open end is taken to be far away.
class InputRange {
 public:
  InputRange(const Declared& input, const spec::Spec& spec) : input_(input), spec_(spec) {
    const spec::Type& type = input.type;
    const bool is_short = type.lo && type.hi && *type.hi - *type.lo < 100;
    scale_ = type.kind == spec::Kind::real && is_short ? Integer(100) : type.scale;
    lo_ = type.lo ? floor_of(*type.lo * scale_) : Integer(-far());
    hi_ = type.hi ? ceil_of(*type.hi * scale_) : far();
  }

  // Cuts values from the top, the bottom or both, and leaves two at least.
  bool narrow(RepairSearch& search, bool cuts_low, bool cuts_high) const {
    const auto bounds = [&](const Integer& cut) {
      return Bounds{cuts_low ? std::optional(ratio(lo_ + cut, scale_)) : std::nullopt,
                    cuts_high ? std::optional(ratio(hi_ - cut, scale_)) : std::nullopt};
    };
    const auto works = [&](const Integer& cut) {
      return search.works(assuming(formula(bounds(cut))));
    };
    const Integer most = (hi_ - lo_ - 1) / (cuts_low && cuts_high ? 2 : 1);
    const std::optional<Integer> cut = least_cut(most, works);
    if (!cut) return false;
    const Bounds found = bounds(*cut);
    return search.record({"narrower_input", advice(found), statement(found), input_.name},
                         assuming(formula(found)));
  }

 private:
  struct Bounds {
    std::optional<Rational> lo, hi;
  };

  static Integer far() { return power_of_two(32); }

  // Where both ends are open, the search starts from zero, which is half way.
  std::optional<Integer> least_cut(const Integer& most,
                                   const std::function<bool(const Integer&)>& works) const {
    if (input_.type.lo) return least_that_works(most, works);
    const Integer half = std::min(far(), most);
    if (!works(half)) {
      const auto more =
          least_that_works(most - half, [&](const Integer& n) { return works(half + n); });
      return more ? std::optional<Integer>(half + *more) : std::nullopt;
    }
    const auto fewer = least_that_works(half, [&](const Integer& n) { return !works(half - n); });
    return half + 1 - fewer.value_or(half);
  }

  ExprPtr formula(const Bounds& bounds) const {
    std::vector<ExprPtr> parts;
    for (const int index : input_.indices) {
      const ExprPtr value = spec::make_variable(spec_, index);
      if (bounds.lo) {
        parts.push_back(make_expr(spec::Op::greater_equal, {value, spec::make_number(*bounds.lo)}));
      }
      if (bounds.hi) {
        parts.push_back(make_expr(spec::Op::less_equal, {value, spec::make_number(*bounds.hi)}));
      }
    }
    return spec::make_expr(spec::Op::always, {spec::make_expr(spec::Op::and_, parts)});
  }

  bool is_array() const { return spec_.variables[input_.indices[0]].name != input_.name; }

  std::string statement(const Bounds& bounds) const {
    const std::string index = input_.name == "i" ? "k" : "i";
    std::string text = input_.name + (is_array() ? "[" + index + "]" : "");
    if (bounds.lo && bounds.hi) text = stator::to_text(*bounds.lo) + " <= " + text;
    text += bounds.hi ? " <= " + stator::to_text(*bounds.hi)
                      : " >= " + stator::to_text(bounds.lo.value());
    const std::string each = fmt::format("forall {} in 0..{}: ", index, input_.indices.size() - 1);
    return fmt::format("assume {}G ({});", is_array() ? each : "", text);
  }

  std::string advice(const Bounds& bounds) const {
    const spec::Type& type = input_.type;
    const std::optional<Rational> lo = bounds.lo ? bounds.lo : type.lo;
    const std::optional<Rational> hi = bounds.hi ? bounds.hi : type.hi;
    if (!lo || !hi || type.scale != 1) return fmt::format("narrow {}:", input_.name);
    return fmt::format("narrow {} to {}, or add:", input_.name,
                       spec::range_type(type.kind, *lo, *hi).text);
  }

  const Declared& input_;
  const spec::Spec& spec_;
  Integer scale_, lo_, hi_;
};

// The inputs for which some outputs meet all the invariants; empty if that says nothing new.
std::string answerable_inputs(const spec::Spec& spec) {
  abstraction::Lowering lowering(spec);
  theory::Terms demands, outputs;
  for (const ExprPtr& invariant : invariants(spec.guarantees)) {
    demands.push_back(lowering.term(*invariant));
  }
  const theory::Term all = conjunction(demands);
  for (const theory::Term variable : variables_of(all)) {
    if (lowering.index_of(variable) < 0 || lowering.is_output(variable))
      outputs.push_back(variable);
  }
  const theory::Term condition = simplify(project(all, outputs));
  if (condition.is_constant()) return "";
  theory::Substitution units;
  for (const theory::Term input : variables_of(condition)) {
    const spec::Variable& declared = spec.variables[lowering.index_of(input)];
    if (!declared.type.members.empty()) return "";
    if (declared.type.scale == 1) continue;
    units[input] = scaled(declared.type.scale, theory::variable(declared.name, theory::Sort::real));
  }
  return to_text(substitute(condition, units));
}

}  // namespace

void try_narrower_inputs(RepairSearch& search) {
  for (const Declared& input : search.numbers(spec::Role::input)) {
    const InputRange range(input, search.subject());
    const bool from_above = range.narrow(search, false, true);
    const bool from_below = range.narrow(search, true, false);
    if (!from_above && !from_below) range.narrow(search, true, true);
  }
}

// An assumption without G binds the first step alone, which is often an oversight.
void try_lasting_assumptions(RepairSearch& search) {
  const spec::Spec& spec = search.subject();
  if (spec.format != spec::Format::ltlt) return;
  for (const spec::Requirement& assumption : spec.assumptions) {
    const std::vector<ExprPtr> parts = conjuncts(assumption.formula);
    const auto lasts = [](const ExprPtr& part) { return part->op == spec::Op::always; };
    if (!search.inquiry().has_time() || std::any_of(parts.begin(), parts.end(), lasts)) continue;
    const ExprPtr always = spec::make_expr(spec::Op::always, {assumption.formula});
    if (!search.works(assuming(always))) continue;
    search.record({"assumption", fmt::format("make '{}' apply in every step:", assumption.label),
                   fmt::format("assume {};", to_text(*always, spec)), assumption.label},
                  assuming(always));
  }
}

// The assumption is checked as the text that the user would add.
void try_input_relation(RepairSearch& search) {
  constexpr std::size_t longest = 120;
  const spec::Spec& spec = search.subject();
  if (spec.format != spec::Format::ltlt) return;
  const std::string condition =
      search.inquiry().attempt([&] { return answerable_inputs(spec); }).value_or("");
  if (condition.empty() || condition.size() > longest) return;
  const std::string statement = fmt::format("assume G ({});", condition);
  ExprPtr formula;
  try {
    formula = parse_spec(spec.source->text + "\n" + statement, spec.source->path, spec.format,
                         spec.overrides)
                  .assumptions.back()
                  .formula;
  } catch (const Error&) {
    return;  // the theory has functions that the language lacks
  }
  const bool is_one_input = variables_read({formula}).size() == 1;
  for (const Repair& repair : search.repairs()) {
    if (is_one_input && repair.kind == "narrower_input") return;
  }
  if (!search.works(assuming(formula))) return;
  search.record({"assumption", "bound the inputs:", statement}, assuming(formula));
}

// That a condition on the inputs holds, or fails, again and again.
void try_fairness(RepairSearch& search) {
  constexpr std::size_t most_conditions = 8;
  const spec::Spec& spec = search.subject();
  if (spec.finite) return;  // there G F p speaks of the last step, which the controller chooses
  std::vector<ExprPtr> conditions;
  std::set<std::string> seen;
  bool has_liveness = false;
  walk(formulas_of(search.parts()), [&](const ExprPtr& expr) {
    has_liveness = has_liveness || expr->op == spec::Op::eventually || expr->op == spec::Op::until;
    if (!expr->is_boolean || expr->op == spec::Op::constant) return false;
    if (expr->is_temporal || reads_role(expr, spec, spec::Role::output)) return true;
    if (seen.insert(to_text(*expr, spec)).second) conditions.push_back(expr);
    return false;
  });
  if (!has_liveness) return;
  conditions.resize(std::min(conditions.size(), most_conditions));
  for (const ExprPtr& condition : conditions) {
    const ExprPtr contrary = condition->op == spec::Op::not_ && condition->name.empty()
                                 ? condition->args[0]
                                 : spec::make_expr(spec::Op::not_, {condition});
    for (const ExprPtr& goal : {condition, contrary}) {
      const ExprPtr fairness =
          spec::make_expr(spec::Op::always, {spec::make_expr(spec::Op::eventually, {goal})});
      if (!search.works(assuming(fairness))) continue;
      search.record({"assumption", "ask the environment to be fair:",
                     fmt::format("assume {};", to_text(*fairness, spec))},
                    assuming(fairness));
    }
  }
}

}  // namespace stator::explain
