#include "synth/explain/cures.h"

#include <algorithm>

#include "support/limits.h"
#include "synth/explain/repair_search.h"

namespace stator::explain {

namespace {

void try_mealy(RepairSearch& repairs) {
  const Change change = [](spec::Spec& spec) { spec.moore = false; };
  if (!repairs.patient().moore || !repairs.works(change)) return;
  repairs.prescribe(
      {"mealy", "let the outputs see the inputs of the same step:", "SEMANTICS: Mealy"}, change);
}

void try_all(RepairSearch& repairs) {
  for (const auto search :
       {try_mealy, try_lasting_assumptions, try_wider_outputs, try_narrower_inputs,
        try_longer_deadlines, try_input_relation, try_fairness}) {
    if (repairs.inquiry().has_time()) search(repairs);
  }
}

std::string cures_text(std::vector<Cure> cures, bool is_complete) {
  std::erase_if(cures, [&](const Cure& cure) { return cure.is_complete != is_complete; });
  if (cures.empty()) return "";
  std::string text = cures.size() == 1 ? "This change" : "Each of these changes";
  text += is_complete ? " was checked to make the specification realizable:\n"
                      : " was checked to cure this conflict, though another may remain:\n";
  for (const Cure& cure : cures) text += "  " + cure.advice + " " + cure.change + "\n";
  return text;
}

}  // namespace

std::vector<Cure> find_cures(const spec::Spec& spec, const Conflict& conflict, Inquiry& inquiry) {
  const Stage stage("looking for cures");
  RepairSearch repairs(spec, conflict, inquiry);
  try_all(repairs);
  // A larger dose of the same may cure the other conflicts too.
  const std::vector<Cure>& cures = repairs.cures();
  if (!cures.empty() && std::none_of(cures.begin(), cures.end(), std::mem_fn(&Cure::is_complete))) {
    repairs.admit_whole();
    try_all(repairs);
  }
  return cures;
}

std::string to_text(const std::vector<Cure>& cures, bool was_hurried) {
  std::string text = cures_text(cures, false) + cures_text(cures, true);
  if (was_hurried) {
    text += "The search for cures was cut short; a --timeout gives it that long.\n";
  } else if (cures.empty()) {
    text +=
        "No cure was found among the types, the deadlines and the assumptions: weaken a "
        "guarantee.\n";
  }
  return text;
}

Json to_json(const std::vector<Cure>& cures) {
  std::vector<Json> items;
  for (const Cure& cure : cures) {
    items.emplace_back()
        .set("kind", cure.kind)
        .set("subject", cure.subject)
        .set("change", cure.change)
        .set("text", cure.advice + " " + cure.change)
        .set("is_complete", cure.is_complete);
  }
  return items;
}

}  // namespace stator::explain
