// Free outputs too wide for the diagrams. The game sees only whether the requirements on them can
// be met, and Skolem functions give their values. Where the state remembers a comparison of one,
// the game decides its truth as a Boolean output, a choice, and tells the functions which to avoid.
#pragma once

#include "synth/timed/game.h"

namespace stator::timed {

class WideOutputs {
 public:
  // Replaces the arena's requirements on wide outputs by the condition that they can be met.
  WideOutputs(Arena& arena, arena::Names& names);

  Terms terms() const;  // all that the functions are solved from
  bool is_choice(Term output) const;
  bool is_veto(Term output) const;  // a Boolean output that rules out one valuation of the choices

  // Functions for the wide outputs and the choices that keep to `moves`, and are best for the
  // objectives given the control outputs. It fixes the vetoes in `moves`. With `approaches`,
  // outputs that no objective reads come as near as they can to what a goal or a deadline asks of
  // them.
  theory::Substitution functions_for(bdd& moves, const Game& game, bool approaches);

 private:
  struct Group {
    theory::SkolemProblem problem;
    Terms functions;  // if it has no choices
  };

  Term with_choices(Term formula, arena::Names& names);
  void form_groups(const Terms& relations);
  Term valuation(std::size_t index, bool of_comparisons) const;
  std::vector<theory::Goal> distances_to_goals(const Game& game) const;
  Term vetoes_for(bdd& moves, const Game& game) const;

  Arena& arena_;
  Terms wide_;
  arena::Expander expand_{{}};                  // the functions that read them
  std::vector<std::pair<Term, Term>> choices_;  // each with its comparison
  Terms vetoes_;
  std::vector<Group> groups_;
  Term feasible_;  // when the choices can be realised
};

}  // namespace stator::timed
