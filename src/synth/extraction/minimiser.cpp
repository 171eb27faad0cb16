#include "synth/extraction/minimiser.h"

#include <algorithm>

#include "support/diagnostic.h"

namespace stator::extraction {
namespace {

using timed::Kind;

// The comparators first, and the outputs last, since reading one shares its logic.
std::vector<std::vector<int>> groups_by_dispensability(const timed::Encoding& encoding) {
  const auto rank = [&](int variable) {
    const timed::Variable& meaning = encoding[variable];
    const arena::Timer* timer = encoding.arena().find_timer(meaning.term);
    if (timer != nullptr) return timer->is_deadline ? 2 : 3;
    switch (meaning.kind) {
      case Kind::bound: return 0;
      case Kind::loose_atom:
      case Kind::atom: return 1;
      case Kind::state: return meaning.term.sort() == theory::Sort::boolean ? 4 : 5;
      case Kind::input: return 6;
      case Kind::output:
      case Kind::end:
      case Kind::expiry:
      case Kind::later:
      case Kind::start: break;
    }
    return 7;
  };
  std::map<std::pair<int, theory::Term>, std::vector<int>> words;
  for (const int variable : encoding.all({Kind::bound, Kind::loose_atom, Kind::atom, Kind::expiry,
                                          Kind::end, Kind::state, Kind::input, Kind::output})) {
    words[{rank(variable), encoding[variable].term}].push_back(variable);
  }
  std::vector<std::vector<int>> groups;
  for (const auto& [key, bits] : words) groups.push_back(bits);
  return groups;
}

bool drop(game::Interval& interval, const std::vector<int>& variables) {
  const bdd set = dd::variable_set(variables);
  const bdd on = bdd_exist(interval.on, set);
  if (dd::intersects(on, interval.off)) return false;
  interval = {on, bdd_exist(interval.off, set)};
  return true;
}

}  // namespace

std::optional<Formula> Minimiser::derive(const Signal& signal, const std::set<int>& without) {
  std::vector<int> unavailable = signal.hidden;
  unavailable.insert(unavailable.end(), without.begin(), without.end());
  std::vector<int> unusual = unavailable;
  for (int variable = 0; !signal.usual.empty() && variable < encoding_.size(); ++variable) {
    if (!std::binary_search(signal.usual.begin(), signal.usual.end(), variable))
      unusual.push_back(variable);
  }
  game::Interval interval;
  for (std::vector<int>* gone : {&unusual, &unavailable}) {
    std::sort(gone->begin(), gone->end());
    gone->erase(std::unique(gone->begin(), gone->end()), gone->end());
    const bdd set = dd::variable_set(*gone);
    interval = {bdd_relprod(care_, signal.on, set), bdd_relprod(care_, signal.off, set)};
    if (!dd::intersects(interval.on, interval.off)) break;
    if (gone == &unavailable) return std::nullopt;
  }
  for (const std::vector<int>& group : groups_) drop(interval, group);
  return formula_for(interval, encoding_);
}

std::optional<Minimiser::Result> Minimiser::attempt(const std::set<int>& without,
                                                    const Result& before) {
  Result result;
  for (std::vector<int> open = roots; !open.empty();) {
    const int signal = open.back();
    open.pop_back();
    if (result.formulas.contains(signal)) continue;
    const auto known = before.formulas.find(signal);
    const auto is_gone = [&](int variable) { return without.contains(variable); };
    const bool stands =
        known != before.formulas.end() &&
        std::none_of(known->second.support.begin(), known->second.support.end(), is_gone);
    const std::optional<Formula> formula =
        stands ? known->second : derive(signals[signal], without);
    if (!formula) return std::nullopt;
    result.formulas[signal] = *formula;
    result.cost += formula->cost;
    for (const int variable : formula->support) {
      if (!result.read.insert(variable).second || !needs.contains(variable)) continue;
      open.insert(open.end(), needs[variable].begin(), needs[variable].end());
    }
  }
  result.cost += cost_of_state(result.read);
  return result;
}

Minimiser::Result Minimiser::run(const bdd& care, const std::vector<std::vector<int>>& optional) {
  care_ = care;
  groups_ = groups_by_dispensability(encoding_);
  std::optional<Result> best = attempt(banned, {});
  ensure(best.has_value(), "a strategy is no function of its state");
  std::vector<bool> is_settled(optional.size());
  for (bool has_improved = true; std::exchange(has_improved, false);) {
    for (std::size_t i = 0; i < optional.size(); ++i) {
      const auto is_read = [&](int variable) { return best->read.contains(variable); };
      if (is_settled[i] || std::none_of(optional[i].begin(), optional[i].end(), is_read)) continue;
      std::set<int> without = banned;
      without.insert(optional[i].begin(), optional[i].end());
      std::optional<Result> trial = attempt(without, *best);
      if (!trial || trial->cost > best->cost) continue;
      best = std::move(trial);
      banned = without;
      is_settled[i] = has_improved = true;
    }
  }
  return std::move(*best);
}

}  // namespace stator::extraction
