// Repairs that give the controller more time: the least deadline that works, by bisection.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "support/text.h"
#include "synth/explain/deadlines.h"
#include "synth/explain/repair_search.h"

namespace stator::explain {

namespace {

using Deadlines = std::vector<Deadline>;

Repair longer_deadlines(const Deadlines& deadlines, std::int64_t steps) {
  std::vector<std::string> labels, quoted, before, after;
  const auto add_once = [](std::vector<std::string>& texts, const std::string& text) {
    if (std::find(texts.begin(), texts.end(), text) == texts.end()) texts.push_back(text);
  };
  for (const Deadline& each : deadlines) {
    add_once(labels, each.label);
    add_once(quoted, "'" + each.label + "'");
    add_once(before, fmt::format("F[{}..{}]", each.from, each.to));
    add_once(after, fmt::format("F[{}..{}]", each.from, each.to + steps));
  }
  return {"longer_deadline", fmt::format("in {}, lengthen {} to", listed(quoted), listed(before)),
          listed(after), joined(labels, ",")};
}

// Each by the same number of steps.
void lengthen_together(RepairSearch& search, const Deadlines& deadlines) {
  const auto longer = [&](const Integer& steps) -> Change {
    return [&, count = steps.get_si()](spec::Spec& spec) { lengthen(spec, deadlines, count); };
  };
  // Questions near an undecided one are mostly as hard, so the first ends the search.
  bool is_undecided = false;
  const auto works = [&](const Integer& steps) {
    const Answer answer = is_undecided ? Answer::unknown : search.ask(longer(steps));
    is_undecided = answer == Answer::unknown;
    return answer == Answer::yes;
  };
  // A long deadline can be costly to check, so a modest one comes first.
  const std::int64_t modest = std::max<std::int64_t>(deadlines[0].to, 8);
  std::optional<Integer> steps = least_that_works(modest, works);
  if (!steps) {
    const std::int64_t far = 64 + 2 * modest + 2 * sum_of_bounds(search.subject());
    steps = least_that_works(far, [&](const Integer& n) { return works(modest + n); });
    if (!steps) return;
    *steps += modest;
  }
  Repair repair = longer_deadlines(deadlines, steps->get_si());
  repair.is_least = !is_undecided;
  search.record(repair, longer(*steps));
}

bool has_complete_deadline(const RepairSearch& search) {
  return std::ranges::any_of(search.repairs(), [](const Repair& repair) {
    return repair.is_complete && repair.kind == "longer_deadline";
  });
}

}  // namespace

void try_longer_deadlines(RepairSearch& search) {
  const Deadlines in_conflict = deadlines_in(search.parts());
  for (const Deadline& deadline : in_conflict) lengthen_together(search, {deadline});
  if (in_conflict.empty() || has_complete_deadline(search)) return;

  // Deadlines of one length often come from one constant, and are all too short.
  const bool was_tried_alone =
      search.subject().guarantees.size() == search.whole().guarantees.size();
  const bool was_whole = search.set_whole(true);
  std::map<std::int64_t, Deadlines> by_length;
  for (const Deadline& each : in_conflict) by_length[each.to];
  Deadlines all;
  for (const Deadline& each : deadlines_in(search.whole().guarantees)) {
    if (!by_length.contains(each.to)) continue;
    by_length[each.to].push_back(each);
    all.push_back(each);
  }
  for (const auto& [length, alike] : by_length) {
    if (alike.size() > (was_tried_alone ? 1 : 0)) lengthen_together(search, alike);
  }
  if (by_length.size() > 1 && !has_complete_deadline(search)) lengthen_together(search, all);
  search.set_whole(was_whole);
}

}  // namespace stator::explain
