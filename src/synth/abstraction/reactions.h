// The Boolean abstraction, built lazily. Rodríguez and Sánchez (Boolean Abstractions for
// Realizability Modulo Theories, CAV 2023) let the environment pick a reaction: the set of choices
// that an input leaves to the controller. There are doubly exponentially many, so we keep only
// those of some concrete inputs, and of each only the choices known to be impossible.
//
// That weakens the environment and strengthens the controller, so if the environment wins, it wins
// in the theory, with these very inputs. If the controller wins, cover.h checks its strategy, and
// each input that defeats it is learnt here.
#pragma once

#include <cstddef>
#include <memory>
#include <set>
#include <vector>

#include "logic/theory/solver.h"
#include "synth/abstraction/meaning.h"
#include "synth/abstraction/structure.h"

namespace stator::abstraction {

class Reactions {
 public:
  Reactions(const Problem& problem, const Structure& structure);

  // The problem's game under the rules learnt so far. Further inputs select among reactions.
  game::Game game() const;

  // Holds of the predicates at every input. It is exact where they have few valuations.
  game::Ltl possible_predicates() const { return possible_predicates_; }

  // At `inputs`, no outputs give the atoms a valuation in `wanted`.
  void learn(const theory::Assignment& inputs, bdd wanted, const Meaning& meaning);
  // The same for one cube over the atoms of one group. Returns the part that is to blame.
  Cube learn(const theory::Assignment& inputs, std::size_t group, const Cube& impossible);
  void add_inputs(const theory::Assignment& inputs);

  // Grows whenever the rules change.
  std::size_t revision() const { return revision_; }

  // Ties the signals of game() to the concrete inputs that they stand for.
  theory::Term concrete_inputs(const Meaning& meaning) const;

 private:
  struct Conflict {
    std::size_t group = 0;
    Cube cube;
  };
  struct Reaction {
    theory::Assignment inputs;
    Cube predicates;
    std::set<std::size_t> conflicts;  // those that hold at these inputs
  };
  // A reaction that no other subsumes, and the signals' values that select it.
  struct Selected {
    const Reaction* reaction = nullptr;
    Cube cube;
  };

  bool seed(std::size_t component);
  void add_reaction(std::size_t component, const theory::Assignment& inputs);
  bool is_possible(std::size_t group, const Cube& cube, const theory::Assignment& inputs);
  std::vector<std::vector<Selected>> select(int& signal_count) const;

  const Problem& problem_;
  const Structure& structure_;
  std::vector<Conflict> conflicts_;
  std::vector<std::vector<Reaction>> reactions_;          // by component
  std::vector<std::unique_ptr<theory::Solver>> solvers_;  // by group
  game::Ltl possible_predicates_;
  std::size_t revision_ = 0;
};

}  // namespace stator::abstraction
