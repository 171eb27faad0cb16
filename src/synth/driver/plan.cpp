#include "synth/driver/plan.h"

#include <algorithm>
#include <numeric>

#include "logic/theory/walk.h"
#include "synth/abstraction/partition.h"

namespace stator::synthesis {

using abstraction::Clause;
using abstraction::Part;
using theory::Term;
using theory::Terms;

namespace {

// A part first tries without the assumptions that reach beyond it, if there are more than this.
constexpr std::size_t many_assumptions = 8;

std::vector<std::size_t> first(std::size_t count) {
  std::vector<std::size_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

bool contains(const std::vector<std::size_t>& indices, std::size_t index) {
  return std::find(indices.begin(), indices.end(), index) != indices.end();
}

// Something that belongs to exactly one part.
struct Item {
  enum class Kind { guarantee, assumption, summand, conjunct } kind;
  std::size_t index;
  Terms variables;
  Term term;
};

// A sum is least where each independent summand is. A tolerance is for the whole sum.
Terms summands_of(Term term, const spec::Objective& objective) {
  if (term.op() != theory::Op::sum || objective.within) return {term};
  Terms summands;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    summands.push_back(scaled(term.coefficients()[i], term.args()[i]));
  }
  return summands;
}

std::vector<Item> items_of(abstraction::Lowering& lowering, const abstraction::Clauses& clauses) {
  std::vector<Item> items;
  for (std::size_t i = 0; i < clauses.guarantees().size(); ++i) {
    items.push_back({Item::Kind::guarantee, i, clauses.guarantees()[i].variables});
  }
  for (std::size_t i = 0; i < clauses.assumptions().size(); ++i) {
    const Clause& clause = clauses.assumptions()[i];
    if (!clause.outputs.empty()) items.push_back({Item::Kind::assumption, i, clause.variables});
  }
  const spec::Spec& spec = lowering.spec();
  for (std::size_t i = 0; i < spec.objectives.size(); ++i) {
    const spec::Objective& objective = spec.objectives[i];
    const Term when = objective.when ? lowering.term(*objective.when) : theory::truth(true);
    for (const Term summand : summands_of(lowering.term(*objective.term), objective)) {
      Terms read = variables_of(summand);
      if (std::none_of(read.begin(), read.end(), [&](Term v) { return lowering.is_output(v); })) {
        continue;
      }
      read = lowering.dependencies(summand);
      for (const Term variable : lowering.dependencies(when)) read.push_back(variable);
      items.push_back({Item::Kind::summand, i, read, summand});
    }
  }
  for (std::size_t i = 0; i < spec.constraints.size(); ++i) {
    for (const Term conjunct : conjuncts_of(lowering.term(*spec.constraints[i].formula))) {
      items.push_back({Item::Kind::conjunct, i, lowering.dependencies(conjunct), conjunct});
    }
  }
  return items;
}

void add_item(const Item& item, Part& part) {
  if (item.kind == Item::Kind::guarantee) return part.guarantees.push_back(item.index);
  if (item.kind == Item::Kind::assumption) return part.assumptions.push_back(item.index);
  if (item.kind == Item::Kind::summand) {
    Term& cost = part.objectives[item.index];
    cost = cost ? cost + item.term : item.term;
  } else {
    Term& formula = part.constraints[item.index];
    formula = formula ? theory::conjunction({formula, item.term}) : item.term;
  }
}

}  // namespace

Plan::Plan(abstraction::Lowering& lowering, const abstraction::Clauses& clauses)
    : lowering_(lowering), clauses_(clauses) {
  const std::vector<Item> items = items_of(lowering, clauses);
  for (const Item& item : items) add_item(item, whole_);
  whole_.assumptions = first(clauses.assumptions().size());
  // On finite traces all parts must stop in the same step.
  if (lowering.spec().finite || (clauses.is_boolean() && !whole_.is_adaptive())) {
    parts_ = {whole_};
    variables_ = {lowering.variables()};
    return;
  }
  std::vector<Terms> outputs;
  for (const Item& item : items) {
    outputs.push_back(item.variables);
    std::erase_if(outputs.back(), [&](Term variable) { return !lowering.is_output(variable); });
  }
  for (const std::vector<std::size_t>& members : abstraction::connected(outputs)) {
    Part& part = parts_.emplace_back();
    Terms variables;
    for (const std::size_t i : members) {
      add_item(items[i], part);
      variables.insert(variables.end(), items[i].variables.begin(), items[i].variables.end());
    }
    variables_.push_back(abstraction::distinct(variables));
  }
}

std::vector<std::size_t> Plan::connected_assumptions(std::size_t part) const {
  std::vector<Terms> items = {variables_[part]};
  for (const Clause& clause : clauses_.assumptions()) items.push_back(clause.variables);
  std::vector<std::size_t> found = abstraction::connected(items)[0];
  found.erase(found.begin());
  for (std::size_t& index : found) --index;
  std::erase_if(found, [&](std::size_t i) { return contains(parts_[part].assumptions, i); });
  return found;
}

std::vector<Part> Plan::attempts(std::size_t part) const {
  Part near = parts_[part];
  Part all = parts_[part];
  const Terms& own = variables_[part];
  for (const std::size_t i : connected_assumptions(part)) {
    const Clause& clause = clauses_.assumptions()[i];
    if (!clause.outputs.empty()) continue;
    all.assumptions.push_back(i);
    const bool is_near = std::all_of(clause.variables.begin(), clause.variables.end(), [&](Term v) {
      return lowering_.index_of(v) < 0 || std::binary_search(own.begin(), own.end(), v);
    });
    if (is_near) near.assumptions.push_back(i);
  }
  // Fewer assumptions would allow fewer moves, and so change what an objective picks.
  if (all.is_adaptive() || all.assumptions.size() <= near.assumptions.size() + many_assumptions) {
    return {all};
  }
  return {near, all};
}

bool Plan::is_entangled(std::size_t part) const {
  const std::vector<std::size_t> others = connected_assumptions(part);
  return std::any_of(others.begin(), others.end(),
                     [&](std::size_t i) { return !clauses_.assumptions()[i].outputs.empty(); });
}

std::vector<Part> Plan::other_assumptions(const Part& used) const {
  std::vector<std::size_t> rest = first(clauses_.assumptions().size());
  std::erase_if(rest, [&](std::size_t i) { return contains(used.assumptions, i); });
  std::vector<Terms> items;
  for (const std::size_t i : rest) items.push_back(clauses_.assumptions()[i].variables);
  std::vector<Part> classes;
  for (const std::vector<std::size_t>& members : abstraction::connected(items)) {
    Part& part = classes.emplace_back();
    for (const std::size_t i : members) part.assumptions.push_back(rest[i]);
  }
  return classes;
}

}  // namespace stator::synthesis
