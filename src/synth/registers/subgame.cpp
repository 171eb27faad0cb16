#include "synth/registers/subgame.h"

#include "logic/theory/projection.h"

namespace stator::registers {

using theory::Term;

Rule Predecessors::force(Player player, const Subgame& subgame, std::size_t node, const Aim& aim) {
  const Node& source = graph_.nodes[node];
  std::map<Term, bdd> guards;  // by what the controller wants of the step
  for (std::size_t i = 0; i < source.edges.size(); ++i) {
    const Outcome& outcome = subgame.outcomes.at(node)[i];
    Term wanted = after(outcome.wins[player]);
    if (outcome.stays) wanted = theory::disjunction({wanted, aim(source.edges[i].target)});
    guards[player == controller ? wanted : negation(wanted)] |= source.edges[i].guard;
  }
  theory::Terms options;
  for (const auto& [wanted, guard] : guards) {
    options.push_back(theory::conjunction({graph_.meaning.term(guard), wanted}));
  }
  const Term steps = disjunction(options);
  Term& stuck = forced_[{steps, source.invariant}];
  if (!stuck) {
    const Term answered = project(steps, graph_.outputs, source.invariant);
    stuck = project(negation(answered), graph_.inputs, source.invariant);
  }
  const Term forced = player == controller ? negation(stuck) : stuck;
  return {node, theory::conjunction({forced, subgame.domain.at(node)}), steps};
}

Term Predecessors::after(Term region) {
  Term& known = after_[region];
  return known ? known : known = substitute(region, graph_.next);
}

bool Predecessors::is_inhabited(std::size_t node, Term region) const {
  return satisfiable(theory::conjunction({region, graph_.nodes[node].invariant}));
}

Term Predecessors::tidy(std::size_t node, Term region) {
  if (region.is_constant()) return region;
  Term& known = tidied_[{region, graph_.nodes[node].invariant}];
  return known ? known : known = simplify(region, graph_.nodes[node].invariant);
}

}  // namespace stator::registers
