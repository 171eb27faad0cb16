// A play in progress, seen from the controller's side: what the guarantees ask of this step's
// outputs, and a good answer to that.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "synth/explain/obligations.h"

namespace stator::explain {

class Position {
 public:
  explicit Position(const spec::Spec& spec);  // which must outlive it

  const spec::Spec& spec() const { return spec_; }

  void restart();
  // Takes the steps that `other` has taken, and sees what it has seen.
  void replay(const Position& other);

  // Begins a step. The outputs in `row` are ignored.
  void see(const spec::Row& row);
  // Ends it.
  void advance(const spec::Row& row);

  // The last step can be repeated as `row`, and would change nothing but the time.
  bool is_idle(const spec::Row& row) const { return idle_steps_ > 0 && row == history_.back().row; }
  std::int64_t idle_steps() const { return idle_steps_; }  // how often it can
  void wait(std::int64_t steps);  // repeats it so often, and at most `idle_steps()` times

  bool has_answer();  // some outputs break no guarantee yet

  // `row` with such outputs, changed as little as need be. Given `first`, they also meet what is
  // awaited as far as they can, beginning with the guarantee of that number.
  spec::Row answer(const spec::Row& row, std::optional<std::size_t> first);

  // What each guarantee asks of this step's outputs. Those with the label `hurried` may not put off
  // what they await.
  theory::Terms demands(const std::string& hurried = {}) { return demands_in(open_, hurried); }

  // Outputs that, with these inputs known in advance, break no guarantee by the last row.
  std::optional<std::vector<spec::Row>> with_hindsight(std::vector<spec::Row> rows);

 private:
  struct Stretch {
    spec::Row row;
    std::int64_t steps = 0;
  };

  theory::Substitution values_in(const spec::Row& row, bool with_outputs);
  const std::optional<theory::Assignment>& model_of(theory::Term condition);
  theory::Terms demands_in(const Obligations::State& state, const std::string& hurried = {});

  const spec::Spec& spec_;
  Obligations obligations_;
  Obligations::State state_, open_;  // before this step, and after it with the outputs open
  std::vector<Stretch> history_;
  std::int64_t idle_steps_ = 0;
  spec::Row seen_;
  std::vector<int> outputs_;
  std::map<theory::Term, std::optional<theory::Assignment>> models_;
};

}  // namespace stator::explain
