// Checks a Boolean strategy in the theory, by finding the choices that carry it out. A choice is a
// cube over the atoms of one group, and is available at the inputs where some outputs satisfy it.
// While the solver finds an input at which the strategy has no available move, either some outputs
// give a new choice, or none do and the input refines the abstraction.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "synth/abstraction/meaning.h"
#include "synth/abstraction/reactions.h"
#include "synth/game/solve.h"

namespace stator::abstraction {

struct Choice {
  Cube demands;           // with what they imply
  theory::Term relation;  // over the group's inputs and outputs
  theory::Term domain;    // over inputs; `relation` has a solution there
  bdd available;          // a variable that stands for `domain`, or a constant
  // Empty if `domain` is exact. Otherwise, Skolem functions that are right on `domain`.
  theory::Terms functions;
};

struct Cover {
  Meaning meaning;
  std::vector<std::vector<Choice>> choices;  // by group
  std::vector<int> conditions;  // the variables of the predicates and of the choices' domains

  // Over latches and inputs. Plays that keep to `moves` stay inside `steps` until they are won
  // whatever follows, and there `moves` is never empty.
  bdd steps;
  bdd moves;  // those of the strategy that available choices support
};

// Projections, which later rounds ask for again.
class Domains {
 public:
  // `exists outputs: relation`, or nothing if the theory cannot say.
  std::optional<theory::Term> find(theory::Term relation, const theory::Terms& outputs);

 private:
  std::map<theory::Term, std::optional<theory::Term>> known_;
};

struct CoverRequest {
  const Problem& problem;
  const Structure& structure;
  const game::Solution& solution;
  // Check the states that any move of the strategy reaches, and not just those that one needs.
  bool every_move = false;
};

// Nothing if the strategy fails, and then `reactions` has learnt why.
std::optional<Cover> find_cover(const CoverRequest& request, Reactions& reactions,
                                Domains& domains);

// The valuations of a group's atoms that the game may take a choice to have made.
bdd supported_by(const Choice& choice, const Group& group, const Structure& structure,
                 const Meaning& meaning);

// The states that `moves` reaches, or all of `bound` if they lie deep, as under a long deadline.
bdd states_within(const game::Latches& latches, const bdd& moves, const bdd& bound);

}  // namespace stator::abstraction
