#include "verify/monitor/breach.h"

#include <fmt/core.h>

#include "frontend/spec/print.h"

namespace stator::monitor {

namespace {

constexpr std::size_t max_values_shown = 16;

std::string leaf_value(const spec::Spec& spec, const spec::Expr& leaf, const Rational& value) {
  const spec::Expr* inner = &leaf;
  while (inner->op == spec::Op::prev) inner = inner->args[0].get();
  if (inner->op != spec::Op::variable) return stator::to_text(value);
  return spec::value_text(value, spec.variables[inner->index].type);
}

std::string values_read(const spec::Spec& spec, const Checklist& list, const spec::Expr& expr,
                        const Evaluator& evaluator) {
  std::string text;
  std::size_t shown = 0;
  for (const spec::Expr* leaf : leaves_of(expr)) {
    if (leaf->is_temporal) continue;
    const std::string entry =
        fmt::format("{} = {}, ", spec::to_text(*leaf, spec),
                    leaf_value(spec, *leaf, evaluator.value(list.program.slot_of(*leaf))));
    if ((", " + text).find(", " + entry) != std::string::npos) continue;
    if (++shown > max_values_shown) return text + "...";
    text += entry;
  }
  return text.substr(0, text.rfind(", "));
}

Breach breach_of_requirement(const RequirementState& requirement, std::int64_t step) {
  return {.subject = requirement.subject,
          .label = requirement.label,
          .place = requirement.place,
          .step = step,
          .message = fmt::format("{} '{}'", to_text(requirement.subject), requirement.label)};
}

}  // namespace

const char* to_text(Standing standing) {
  switch (standing) {
    case Standing::holds: return "holds";
    case Standing::open: return "open";
    case Standing::met: return "met";
    case Standing::broken: return "broken";
  }
  return "";
}

const char* to_text(Subject subject) {
  switch (subject) {
    case Subject::assumption: return "assumption";
    case Subject::guarantee: return "guarantee";
    case Subject::constraint: return "constraint";
    case Subject::type: return "type";
    case Subject::port: return "port";
    case Subject::objective: return "objective";
  }
  return "";
}

Breach breach_in_step(const spec::Spec& spec, const Checklist& list, const Conjunct& conjunct,
                      const Evaluator& evaluator, std::int64_t step) {
  if (conjunct.subject == Subject::type) {
    const spec::Variable& variable = spec.variables[conjunct.owner];
    const std::string value = stator::to_text(evaluator.value(conjunct.value_slot));
    return {.subject = Subject::type,
            .label = variable.name,
            .place = variable.place,
            .step = step,
            .message = fmt::format("'{}' is outside its type {} at step {}", variable.name,
                                   variable.type.text, step),
            .values = variable.name + " = " + value};
  }
  Breach breach = breach_of_requirement(list.requirements[conjunct.owner], step);
  breach.message +=
      fmt::format(" is {} at step {}", conjunct.is_assumed ? "broken" : "violated", step);
  breach.values = values_read(spec, list, *conjunct.expr, evaluator);
  return breach;
}

Breach breach_in_loop(const spec::Spec& spec, const Checklist& list, const Conjunct& conjunct,
                      std::int64_t first, std::int64_t last) {
  Breach breach = breach_of_requirement(list.requirements[conjunct.owner], first);
  breach.in_loop = true;
  breach.message +=
      fmt::format(" is {} when {} for ever", conjunct.is_assumed ? "broken" : "violated",
                  first == last ? fmt::format("step {} repeats", first)
                                : fmt::format("steps {} to {} repeat", first, last));
  breach.values = "it needs " + spec::to_text(*conjunct.expr, spec);
  return breach;
}

Breach breach_of_port(const std::string& port, const std::string& what, std::int64_t step,
                      const std::string& why) {
  return {.subject = Subject::port,
          .label = port,
          .step = step,
          .message = fmt::format("{} {} at step {}{}", port, what, step, why)};
}

}  // namespace stator::monitor
