// Plays the environment's strategies of a decision in concrete values.
#include "logic/theory/solver.h"
#include "synth/driver/decide.h"
#include "synth/driver/synthesize.h"

namespace stator::synthesis {

using theory::Assignment;
using theory::Term;

namespace {

class Adversaries : public Opponent {
 public:
  explicit Adversaries(const spec::Spec& spec) : spec_(spec), lowering_(spec_) {
    // The inputs come first here, so the controller gets to see them.
    spec_.moore = false;
    const abstraction::Clauses clauses(lowering_);
    Decision decision = decide(lowering_, clauses, Wanted::adversary, game::Engine::built_in);
    if (decision.realizable) {
      throw Error(Status::unknown,
                  "the environment wins only by seeing each step's outputs before it moves");
    }
    adversaries_ = std::move(decision.adversaries);
    for (const abstraction::Adversary& adversary : adversaries_) {
      Assignment& state = states_.emplace_back();
      for (const abstraction::Memory& one : adversary.state) state[one.variable] = one.initial;
    }
  }

  spec::Row inputs() override {
    picked_.clear();
    Assignment all;
    for (std::size_t i = 0; i < adversaries_.size(); ++i) {
      picked_.push_back(pick(adversaries_[i], states_[i]));
      all.insert(picked_.back().begin(), picked_.back().end());
    }
    return lowering_.row(all);
  }

  void advance(const spec::Row& row) override {
    if (picked_.empty()) inputs();
    for (std::size_t i = 0; i < adversaries_.size(); ++i) {
      Assignment values = lowering_.assignment(row);
      values.insert(states_[i].begin(), states_[i].end());
      values.insert(picked_[i].begin(), picked_[i].end());
      for (const abstraction::Memory& one : adversaries_[i].state) {
        for (const Term read : variables_of(one.next)) values.emplace(read, 0);
        states_[i][one.variable] = evaluate(one.next, values);
      }
    }
    picked_.clear();
  }

  std::string state() const override {
    std::string text;
    for (const Assignment& state : states_) {
      for (const auto& [variable, value] : state) text += value.get_str() + " ";
    }
    return text;
  }

 private:
  // The same state gives the same inputs, whatever the solver did in between.
  Assignment pick(const abstraction::Adversary& adversary, const Assignment& state) {
    const Term moves = abstraction::instantiate(adversary.moves, state);
    const Term options = theory::conjunction({adversary.legal, moves});
    const auto [entry, is_new] = choices_.try_emplace(options);
    if (is_new) {
      std::optional<Assignment> inputs = find_model(options);
      if (!inputs) inputs = find_model(adversary.legal);
      entry->second = inputs.value_or(Assignment{});
    }
    return entry->second;
  }

  spec::Spec spec_;
  abstraction::Lowering lowering_;
  std::vector<abstraction::Adversary> adversaries_;
  std::vector<Assignment> states_, picked_;  // by adversary
  std::map<Term, Assignment> choices_;
};

}  // namespace

std::unique_ptr<Opponent> make_opponent(const spec::Spec& spec) {
  return std::make_unique<Adversaries>(spec);
}

}  // namespace stator::synthesis
