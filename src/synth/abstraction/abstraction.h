// Decides a problem by solving and refining its Boolean abstraction until the winner's strategy
// holds in the theory. Memory counts as an input that the environment picks freely, so for a
// problem with memory only "realizable" can be trusted.
#pragma once

#include <memory>
#include <optional>

#include "synth/abstraction/cover.h"
#include "synth/abstraction/policy.h"

namespace stator::abstraction {

class Abstraction {
 public:
  explicit Abstraction(const Problem& problem);

  struct Wishes {
    bool every_move = false;  // as in CoverRequest
    bool counter_strategy = false;
  };
  bool solve(const Wishes& wishes);

  // Learns every reaction up front, if the groups are small enough. Returns whether it did.
  bool learn_all_reactions();

  const Problem& problem() const { return problem_; }
  const Structure& structure() const { return structure_; }
  const Reactions& reactions() const { return reactions_; }
  Domains& domains() { return domains_; }

  // After solve(). They live in a BddSession that this object owns.
  const game::Solution& solution() const { return *solution_; }
  Cover& cover() { return *cover_; }  // if realizable
  Policy policy() const;              // if realizable, and solved for every move
  Adversary adversary() const;        // if not, and solved for a counter-strategy

 private:
  const Problem& problem_;
  Structure structure_;
  Reactions reactions_;
  Domains domains_;
  std::unique_ptr<game::BddSession> session_;
  std::optional<game::Solution> solution_;
  std::optional<Cover> cover_;
};

}  // namespace stator::abstraction
