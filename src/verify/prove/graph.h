// The states and steps of a circuit as binary decision diagrams. BuDDy is one global instance,
// which this restarts and never ends: a Graph belongs in a process of its own.
#pragma once

#include <bdd.h>

#include <unordered_map>
#include <vector>

#include "verify/prove/blaster.h"

namespace stator::prove {

inline bool is_empty(const bdd& set) { return set.id() == bddfalse.id(); }

// Diagrams that grow too large throw Status::unknown.
class Graph {
 public:
  // The circuit may gain gates later, but no leaves.
  explicit Graph(const Blaster& circuit);

  bdd function(Literal literal);       // over latches and inputs
  bdd later(const bdd& states) const;  // the same, of the state after a step
  void forbid(const bdd& steps);

  const bdd& initial() const { return initial_; }
  bdd successors(const bdd& states);
  bdd predecessors(const bdd& states);

  bdd one_state(const bdd& states) const;
  // One step between two single states, with a value for every input; empty if there is none.
  bdd one_step(const bdd& from, const bdd& to) const;

 private:
  // Some of the step relation, and the variables that no later cluster reads.
  struct Cluster {
    bdd relation;
    bdd last_forwards, last_backwards;
  };
  enum class Kind { input, present, next };

  void declare_variables();
  void make_clusters();
  void sift_when_due();

  const Blaster& circuit_;
  std::unordered_map<unsigned, int> variables_;  // by leaf; a latch's next value is one further
  std::vector<Kind> kinds_;
  std::unordered_map<unsigned, bdd> functions_;  // by node
  bddPair* to_next_ = nullptr;
  bddPair* to_present_ = nullptr;
  bdd initial_, state_variables_, step_variables_;
  std::vector<bdd> parts_;
  std::vector<Cluster> clusters_;               // empty until they are needed
  long last_sift_ = 0, next_review_ = 100'000;  // in nodes made so far
  long patience_ = 1;
};

}  // namespace stator::prove
