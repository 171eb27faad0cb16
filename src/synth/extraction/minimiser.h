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
  std::vector<int> hidden;  // variables that it may not read, since they depend on it
  std::vector<int> usual;   // those that it is first tried with, if any
};

class Minimiser {
 public:
  struct Result {
    std::map<int, Formula> formulas;  // of the signals that are needed
    std::set<int> read;               // variables
    int cost = 0;
  };

  explicit Minimiser(const timed::Encoding& encoding) : encoding_(encoding) {}

  std::vector<Signal> signals;
  std::vector<int> roots;                 // the signals that are needed in any case
  std::map<int, std::vector<int>> needs;  // those that are needed if a variable is read
  std::set<int> banned;                   // variables
  std::function<int(const std::set<int>& read)> cost_of_state;

  // `care` holds in every step. Tries to do without each of `optional` in turn, and bans it if that
  // pays.
  Result run(const bdd& care, const std::vector<std::vector<int>>& optional);

 private:
  std::optional<Result> attempt(const std::set<int>& without, const Result& before);
  std::optional<Formula> derive(const Signal& signal, const std::set<int>& without);

  const timed::Encoding& encoding_;
  bdd care_;
  std::vector<std::vector<int>> groups_;  // of variables, in the order in which they are dropped
};

}  // namespace stator::extraction
