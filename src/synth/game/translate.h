// From a formula to a Boolean combination of trackers.
#pragma once

#include <map>
#include <vector>

#include "synth/game/tracker.h"

namespace stator::game {

// A condition on a run, as an and-inverter graph: twice the index of a node, plus one if negated.
using Condition = unsigned;

struct ConditionNode {
  enum class Kind {
    all,
    settles,  // infinite traces: `set` is constant from some step on, and that constant is true
    recurs,   // infinite traces: `set` holds infinitely often
    ends,     // finite traces: `set` holds in the last step
  };
  Kind kind = Kind::all;
  std::vector<Condition> parts;
  bdd set;
};

class Translator {
 public:
  static constexpr Condition truth = 0;

  Translator(Formulas& formulas, Registers& registers)
      : formulas_(formulas), registers_(registers), finder_(formulas), nodes_(1) {}

  // For a safety formula, what `settles` holds until the formula is violated.
  Condition translate(Formula formula);
  Condition all(const std::vector<Condition>& parts);
  Condition any(std::vector<Condition> parts);

  const std::vector<ConditionNode>& nodes() const { return nodes_; }  // each after its parts

  // The flags that refute `condition` once they are set.
  std::vector<int> refuting_flags(Condition condition) const;

 private:
  Condition translate_conjunction(Formula formula);
  std::optional<Condition> translate_apart(Formula conjunct);
  Condition translate_disjunction(Formula formula, Formula negation);
  std::optional<Condition> translate_by_cases(Formula formula);
  bool has_fewer_clauses(Formula formula, Formula other);
  Condition tracked(const std::vector<Formula>& conjuncts, bool until_done);
  Condition leaf(ConditionNode::Kind kind, const bdd& set);

  Formulas& formulas_;
  Registers& registers_;
  ClauseFinder finder_;
  std::vector<ConditionNode> nodes_;
  FormulaMap<Condition> translated_;
  std::map<std::pair<std::vector<int>, bool>, Condition> tracked_;
};

}  // namespace stator::game
