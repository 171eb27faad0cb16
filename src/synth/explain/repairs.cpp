#include "synth/explain/repairs.h"

#include <algorithm>

#include "support/limits.h"
#include "synth/explain/repair_search.h"

namespace stator::explain {

namespace {

void try_mealy(RepairSearch& search) {
  const Change change = [](spec::Spec& spec) { spec.moore = false; };
  if (!search.subject().moore || !search.works(change)) return;
  search.record({"mealy", "let the outputs see the inputs of the same step:", "SEMANTICS: Mealy"},
                change);
}

void try_all(RepairSearch& search) {
  for (const auto attempt :
       {try_mealy, try_lasting_assumptions, try_longer_deadlines, try_wider_outputs,
        try_narrower_inputs, try_input_relation, try_fairness, try_spaced_triggers}) {
    if (search.inquiry().has_time()) attempt(search);
  }
}

std::string repairs_text(std::vector<Repair> repairs, bool is_complete) {
  std::erase_if(repairs, [&](const Repair& repair) { return repair.is_complete != is_complete; });
  if (repairs.empty()) return "";
  std::string text = repairs.size() == 1 ? "This change" : "Each of these changes";
  text += is_complete ? " was checked to make the specification realizable:\n"
                      : " was checked to cure this conflict, though another may remain:\n";
  for (const Repair& repair : repairs) {
    text += "  " + repair.advice + " " + repair.change;
    text += repair.is_least ? ", the least that works\n" : "\n";
  }
  return text;
}

}  // namespace

std::vector<Repair> find_repairs(const spec::Spec& spec, const Conflict& conflict,
                                 Inquiry& inquiry) {
  const Stage stage("looking for cures");
  RepairSearch search(spec, conflict, inquiry);
  try_all(search);
  // More of the same may repair the other conflicts too.
  const std::vector<Repair>& repairs = search.repairs();
  if (!repairs.empty() &&
      std::none_of(repairs.begin(), repairs.end(), std::mem_fn(&Repair::is_complete))) {
    search.set_whole(true);
    try_all(search);
  }
  return repairs;
}

std::string to_text(const std::vector<Repair>& repairs, bool was_hurried) {
  std::string text = repairs_text(repairs, false) + repairs_text(repairs, true);
  if (was_hurried) {
    text += "The search for cures was cut short; a --timeout gives it that long.\n";
  } else if (repairs.empty()) {
    text +=
        "No cure was found among the types, the deadlines and the assumptions: weaken a "
        "guarantee.\n";
  }
  return text;
}

Json to_json(const std::vector<Repair>& repairs) {
  std::vector<Json> items;
  for (const Repair& repair : repairs) {
    items.emplace_back()
        .set("kind", repair.kind)
        .set("subject", repair.subject)
        .set("change", repair.change)
        .set("text", repair.advice + " " + repair.change)
        .set("is_complete", repair.is_complete);
    if (repair.kind == "longer_deadline") items.back().set("is_least", repair.is_least);
  }
  return items;
}

}  // namespace stator::explain
