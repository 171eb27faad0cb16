#include "backend/emit/quotes.h"

#include <fmt/core.h>

#include <sstream>

#include "backend/emit/layout.h"
#include "frontend/spec/print.h"
#include "support/text.h"

namespace stator::emit {
namespace {

constexpr std::size_t most_listed_requirements = 40;
constexpr int most_quotes_at_once = 8;

}  // namespace

std::string requirement_list(const spec::Spec& spec) {
  std::string text;
  std::size_t count = 0;
  const auto list = [&](const char* word, const std::vector<spec::Requirement>& requirements) {
    for (const spec::Requirement& each : requirements) {
      if (++count > most_listed_requirements) continue;
      const std::string head = each.is_labelled ? word + (" " + each.label) : each.label;
      text += formula_lines(fmt::format("{}: {}", head, spec::to_text(*each.formula, spec)), 0);
    }
  };
  list("assume", spec.assumptions);
  list("guarantee", spec.guarantees);
  list("constrain", spec.constraints);
  if (count > most_listed_requirements) {
    text += fmt::format("// ... and {} more\n", count - most_listed_requirements);
  }
  for (const spec::Objective& goal : spec.objectives) {
    const std::string when = goal.when ? " when " + spec::to_text(*goal.when, spec) : "";
    const std::string within = goal.within ? " within " + to_text(*goal.within) : "";
    text += formula_lines(fmt::format("{} {}{}{}", goal.maximize ? "maximize" : "minimize",
                                      spec::to_text(*goal.term, spec), when, within),
                          0);
  }
  return text.empty() ? text : "//\n" + text;
}

Quotes::Quotes(const spec::Spec& spec) : spec_(spec) {
  for (const spec::Requirement& each : spec.guarantees) guarantees_.emplace(each.label, &each);
}

std::string Quotes::lines(const std::string& comment) {
  std::vector<std::string> labels;
  std::istringstream in(comment);
  for (std::string label; std::getline(in >> std::ws, label, ',');) {
    if (!guarantees_.contains(label)) return comment_lines(comment, 2);
    labels.push_back(label);
  }
  std::string text;
  std::vector<std::string> others;
  int quoted = 0;
  for (const std::string& label : labels) {
    if (quoted == most_quotes_at_once || !shown_.insert(label).second) {
      others.push_back(label);
      continue;
    }
    ++quoted;
    text += formula_lines(label + ": " + spec::to_text(*guarantees_[label]->formula, spec_), 2);
  }
  if (others.empty()) return text;
  return text + comment_lines((text.empty() ? "For " : "Also for ") + listed(others) + ".", 2);
}

}  // namespace stator::emit
