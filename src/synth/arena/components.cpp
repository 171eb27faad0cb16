#include "synth/arena/components.h"

#include <algorithm>

#include "logic/theory/linear.h"
#include "synth/abstraction/partition.h"

namespace stator::arena {
namespace {

// One thing that belongs to some part.
struct Member {
  Terms terms;
  std::function<void(Arena&)> add;
};

// An objective that is a sum of terms over unrelated outputs is met by meeting each.
std::vector<Member> members_of(const Arena& arena) {
  std::vector<Member> members;
  for (Conditions Arena::*list :
       {&Arena::guarantees, &Arena::goals, &Arena::ranges, &Arena::separations}) {
    for (const Condition& one : arena.*list) {
      members.push_back({{one.formula}, [=](Arena& part) { (part.*list).push_back(one); }});
    }
  }
  for (const Term output : arena.outputs) {
    members.push_back({{output}, [=](Arena& part) { part.outputs.push_back(output); }});
  }
  for (const auto& entry : arena.functions) {
    members.push_back({{entry.first}, [=](Arena& part) { part.functions.insert(entry); }});
  }
  for (std::size_t i = 0; i < arena.objectives.size(); ++i) {
    const theory::Goal& whole = arena.objectives[i];
    for (const auto& [summand, weight] : theory::Linear(whole.cost).parts) {
      const Term cost = scaled(weight, summand);
      members.push_back({{cost, whole.when}, [=](Arena& part) {
                           part.objectives[i].cost = part.objectives[i].cost + cost;
                         }});
    }
  }
  for (const Conditions* list : {&arena.assumptions, &arena.fairness}) {
    for (const Condition& one : *list) members.push_back({{one.formula}, [](Arena&) {}});
  }
  return members;
}

Terms terms_of(Arena& part) {
  Terms terms = part.outputs;
  for (const Conditions* list : part.all_conditions()) {
    for (const Condition& one : *list) terms.push_back(one.formula);
  }
  for (const auto& [output, function] : part.functions) terms.push_back(output);
  for (const theory::Goal& goal : part.objectives)
    terms.insert(terms.end(), {goal.cost, goal.when});
  return terms;
}

bool only_marks_the_start(const Arena& arena, Term variable) {
  const Register* stored = arena.find_register(variable);
  return stored != nullptr && stored->next.is_constant();
}

// The variables that a chain of assumptions ties to an output. All their readers are in one part.
std::set<Term> steered_variables(const Arena& arena) {
  std::vector<Terms> read;
  for (const Conditions* list : {&arena.assumptions, &arena.fairness}) {
    for (const Condition& one : *list) {
      Terms& own = read.emplace_back();
      for (const Term variable : arena.cone_of({one.formula})) {
        if (!only_marks_the_start(arena, variable)) own.push_back(variable);
      }
    }
  }
  std::set<Term> steered;
  for (const std::vector<std::size_t>& group : abstraction::connected(read)) {
    Terms tied;
    for (const std::size_t i : group) tied.insert(tied.end(), read[i].begin(), read[i].end());
    const auto is_output = [&](Term variable) { return arena.is_output(variable); };
    if (std::any_of(tied.begin(), tied.end(), is_output)) steered.insert(tied.begin(), tied.end());
  }
  return steered;
}

void add_assumptions(const Arena& whole, Arena& part, std::set<Term>& cone) {
  std::set<const Condition*> taken;
  const auto take = [&](Conditions Arena::*list) {
    const std::size_t before = taken.size();
    for (const Condition& one : whole.*list) {
      if (taken.contains(&one)) continue;
      const std::set<Term> read = whole.cone_of({one.formula});
      const auto is_shared = [&](Term v) {
        return cone.contains(v) && !only_marks_the_start(whole, v);
      };
      if (std::none_of(read.begin(), read.end(), is_shared)) continue;
      taken.insert(&one);
      (part.*list).push_back(one);
      cone.insert(read.begin(), read.end());
    }
    return taken.size() > before;
  };
  while (take(&Arena::assumptions) || take(&Arena::fairness)) continue;
}

}  // namespace

std::vector<Arena> components_of(const Arena& arena) {
  const std::vector<Member> members = members_of(arena);
  std::vector<Terms> links;
  for (const Member& member : members) {
    Terms& own = links.emplace_back();
    for (const Term variable : arena.cone_of(member.terms)) {
      const bool is_state = arena.find_register(variable) != nullptr || arena.find_timer(variable);
      if (arena.is_output(variable) || (is_state && !only_marks_the_start(arena, variable)))
        own.push_back(variable);
    }
  }
  const std::size_t assumed = arena.assumptions.size() + arena.fairness.size();
  const std::set<Term> steered = steered_variables(arena);
  for (std::size_t i = 0; i < members.size() && !steered.empty(); ++i) {
    for (const Term variable : arena.cone_of(members[i].terms)) {
      if (steered.contains(variable)) {
        links[i].push_back(variable);
      }
    }
  }

  std::vector<Arena> parts;
  for (const std::vector<std::size_t>& group : abstraction::connected(links)) {
    if (group.front() >= members.size() - assumed) continue;
    Arena& part = parts.emplace_back();
    part.objectives = arena.objectives;
    part.enumerations = arena.enumerations;
    for (theory::Goal& goal : part.objectives) goal.cost = theory::number(0);
    for (const std::size_t i : group) members[i].add(part);
    std::erase_if(part.objectives,
                  [](const theory::Goal& goal) { return goal.cost.is_constant(); });
    std::set<Term> cone = arena.cone_of(terms_of(part));
    add_assumptions(arena, part, cone);
    std::copy_if(arena.registers.begin(), arena.registers.end(), std::back_inserter(part.registers),
                 [&](const Register& stored) { return cone.contains(stored.value); });
    std::copy_if(arena.timers.begin(), arena.timers.end(), std::back_inserter(part.timers),
                 [&](const Timer& timer) { return cone.contains(timer.running); });
  }
  return parts;
}

}  // namespace stator::arena
