#include "synth/provider/clusters.h"

#include <algorithm>

#include "logic/theory/skolem.h"
#include "synth/abstraction/partition.h"

namespace stator::provider {

using theory::Term;
using theory::Terms;
using Case = Wiring::Case;

namespace {

// Merging is optional, so its effort is bounded.
constexpr int max_merge_projections = 40;
constexpr int max_merge_queries = 2000;

class Merger {
 public:
  Merger(const Terms& outputs, abstraction::Domains& domains)
      : outputs_(outputs), domains_(domains) {}

  // Whether `relation` has a solution at every input of `care`. When in check, no.
  bool is_total(Term relation, Term care) {
    const Terms inputs = inputs_of(care, relation);
    for (theory::Assignment& witness : witnesses_) {
      for (const Term input : inputs) witness.emplace(input, abstraction::default_value(input));
      if (evaluate(abstraction::instantiate(care, witness), witness) == 0) continue;
      if (!may_hold(abstraction::instantiate(relation, witness), false)) return false;
    }
    if (++projections_ > max_merge_projections) return false;
    const std::optional<Term> domain = domains_.find(relation, outputs_);
    if (!domain) return false;
    if (!may_hold(theory::conjunction({care, negation(*domain)}), true)) return true;
    if (has_model_) witnesses_.push_back(solver_.model(inputs));
    return false;
  }

  bool serves(const Case& host, const Case& guest) {
    const Term met = apply(guest.relation, outputs_, host.functions);
    return !may_hold(theory::conjunction({guest.care, negation(met)}), true);
  }

 private:
  Terms inputs_of(Term care, Term relation) const {
    Terms inputs = variables_of(care);
    for (const Term read : variables_of(relation)) inputs.push_back(read);
    std::erase_if(inputs, [&](Term read) {
      return std::find(outputs_.begin(), outputs_.end(), read) != outputs_.end();
    });
    return abstraction::distinct(inputs);
  }

  bool may_hold(Term formula, bool in_doubt) {
    has_model_ = false;
    if (++queries_ > max_merge_queries) return in_doubt;
    try {
      return has_model_ = solver_.check({formula});
    } catch (const Error& error) {
      if (error.status() != Status::unknown) throw;
      return in_doubt;
    }
  }

  const Terms& outputs_;
  abstraction::Domains& domains_;
  theory::Solver solver_;
  std::vector<theory::Assignment> witnesses_;  // inputs that defeated earlier merges
  bool has_model_ = false;
  int projections_ = 0;
  int queries_ = 0;
};

void absorb(Case& host, const Case& guest, Term relation) {
  host.selected |= guest.selected;
  host.care = theory::disjunction({host.care, guest.care});
  host.relation = relation;
}

// Joins cases whose demands can be met together wherever either is used.
std::vector<Case> strengthen(const std::vector<Case>& cases, Merger& merger) {
  std::vector<Case> merged;
  for (const Case& guest : cases) {
    const auto host = std::find_if(merged.begin(), merged.end(), [&](const Case& other) {
      return guest.functions.empty() && other.functions.empty() &&
             merger.is_total(theory::conjunction({other.relation, guest.relation}),
                             theory::disjunction({other.care, guest.care}));
    });
    if (host == merged.end()) {
      merged.push_back(guest);
    } else {
      absorb(*host, guest, theory::conjunction({host->relation, guest.relation}));
    }
  }
  return merged;
}

Term both_relations(const Case& a, const Case& b) {
  return theory::conjunction({implies(a.care, a.relation), implies(b.care, b.relation)});
}

Terms solve_case(const Case& one, const Terms& outputs) {
  const theory::Skolem skolem =
      theory::skolemize({.relation = one.relation, .outputs = outputs, .care = one.care});
  if (!skolem.is_exact && !valid(implies(one.care, skolem.domain))) {
    throw Error(Status::unknown, "cannot solve " + to_text(one.relation) + " for all inputs", {},
                "give the variables in its products bounded types");
  }
  return skolem.functions;
}

}  // namespace

Term apply(Term formula, const Terms& outputs, const Terms& functions) {
  theory::Substitution substitution;
  for (std::size_t i = 0; i < outputs.size(); ++i) substitution[outputs[i]] = functions[i];
  // A rewrite may rely on an output's range, so the function must stay inside it.
  Terms parts = {substitute(formula, substitution)};
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    if (outputs[i].sort() == theory::Sort::boolean) continue;
    const theory::Range& range = outputs[i].range();
    if (range.lo) parts.push_back(less_equal(theory::number(*range.lo), functions[i]));
    if (range.hi) parts.push_back(less_equal(functions[i], theory::number(*range.hi)));
  }
  return conjunction(parts);
}

std::vector<Case> cluster(const std::vector<UsedChoice>& used, const Terms& outputs,
                          abstraction::Domains& domains) {
  std::vector<Case> cases;
  for (const UsedChoice& one : used) {
    cases.push_back({one.selected, one.choice->functions, one.choice->relation, one.care});
  }
  Merger merger(outputs, domains);
  std::vector<Case> solved;
  for (Case& guest : strengthen(cases, merger)) {
    const auto host = std::find_if(solved.begin(), solved.end(),
                                   [&](const Case& other) { return merger.serves(other, guest); });
    if (host != solved.end()) {
      absorb(*host, guest, both_relations(*host, guest));
      continue;
    }
    if (guest.functions.empty()) guest.functions = solve_case(guest, outputs);
    ensure(valid(implies(guest.care, apply(guest.relation, outputs, guest.functions))),
           "a Skolem function misses an input at which its choice is made");
    std::erase_if(solved, [&](const Case& earlier) {
      if (!merger.serves(guest, earlier)) return false;
      absorb(guest, earlier, both_relations(guest, earlier));
      return true;
    });
    solved.push_back(guest);
  }
  return solved;
}

}  // namespace stator::provider
