// Finds small logic for a sequential machine, given all the steps that can occur. State is dropped
// wherever the rest tells as much and the whole gets cheaper.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>

#include "synth/extraction/covers.h"

namespace stator::extraction {

struct Signal {
  bdd on, off;
  int level = 0;           // it reads only variables of lower levels
  std::vector<int> usual;  // the variables that it is first tried with, if any
  bool reads_only_state = false;
  std::optional<Formula> formula;  // if it is given
};

class Minimiser {
 public:
  struct Result {
    std::map<int, Formula> formulas;  // of the signals that are needed
    std::set<int> read, banned;       // variables
    int cost = 0;
  };

  explicit Minimiser(timed::Encoding& encoding) : encoding_(encoding) {}

  std::vector<Signal> signals;
  std::vector<int> roots;                 // the signals that are needed in any case
  std::map<int, std::vector<int>> needs;  // those that are needed if a variable is read
  std::map<int, int> levels;              // of variables; 0 if it is left out
  std::set<int> banned;                   // variables
  std::function<int(const std::set<int>& read)> cost_of_state;

  // `care` holds in every step. Tries to do without each of `optional` in turn, and bans it if that
  // pays.
  Result run(const bdd& care, const std::vector<std::vector<int>>& optional);

  // Goes through the signals by level. Each may be written again over signals that arrive sooner,
  // or as a choice by some part of an earlier formula, whichever is best in size and delay
  // together.
  Result refined(Result result);

 private:
  std::optional<Result> attempt(const std::set<int>& without, const Result& before);
  std::optional<Formula> derive(const Signal& signal, const std::set<int>& without);
  bool may_read(const Signal& signal, int variable) const;
  Formula smallest(game::Interval interval) const;
  double delay_of(theory::Term formula);
  void hasten(const Signal& signal, Formula& best, const std::set<int>& read);
  double score_of(const Formula& formula);
  void improve(Result& best, const std::vector<std::vector<int>>& optional, bool at_any_cost);
  std::optional<Formula> split_by(theory::Term divisor, const Signal& signal, const Formula& plain,
                                  const std::set<int>& read);

  timed::Encoding& encoding_;
  bdd care_;
  std::map<int, double> weights_;         // of variables; see delay_of
  std::vector<std::vector<int>> groups_;  // of variables, in the order in which they are dropped
};

}  // namespace stator::extraction
