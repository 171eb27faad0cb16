#include "synth/extraction/minimiser.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <unordered_set>

#include "support/diagnostic.h"

namespace stator::extraction {
namespace {

using timed::Kind;

constexpr double weight_of_comparator = 32, literals_for_squared_depth = 1;
constexpr int most_hastening_rounds = 8;
constexpr std::int64_t work_for_improving = 300'000;  // in diagram nodes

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
      case Kind::state: return meaning.term.sort() == theory::Sort::boolean ? 4 : 6;
      case Kind::input: return 5;
      case Kind::output:
      case Kind::derived:
      case Kind::expiry:
      case Kind::test:
      case Kind::later:
      case Kind::start: break;
    }
    return 7;
  };
  std::map<std::pair<int, theory::Term>, std::vector<int>> words;
  for (const int variable : encoding.all({Kind::bound, Kind::loose_atom, Kind::atom, Kind::expiry,
                                          Kind::derived, Kind::state, Kind::input, Kind::output})) {
    words[{rank(variable), encoding[variable].term}].push_back(variable);
  }
  std::vector<std::vector<int>> groups;
  for (const auto& [key, bits] : words) groups.push_back(bits);
  return groups;
}

// Whether a short search finds a point of `on` and one of `off` that differ in `variables` alone.
// Quantifying them tells for certain, but makes huge diagrams just where such points abound.
bool plainly_tells_apart(const game::Interval& interval, const std::vector<int>& variables) {
  constexpr std::size_t most_pairs = 3000;
  std::vector<bool> is_free(bdd_varnum());
  for (const int variable : variables) is_free[variable] = true;
  std::unordered_set<std::uint64_t> seen;
  const auto level_of = [](int node) {
    return node < 2 ? bdd_varnum() : bdd_var2level(bdd_var(node));
  };
  const std::function<bool(int, int)> meet = [&](int a, int b) {
    if (a == 0 || b == 0 || seen.size() > most_pairs) return false;
    if (a == 1 || b == 1 || a == b) return true;
    if (!seen.insert(static_cast<std::uint64_t>(a) << 32U | static_cast<unsigned>(b)).second)
      return false;
    if (level_of(a) > level_of(b)) std::swap(a, b);
    if (level_of(a) < level_of(b) || is_free[bdd_var(a)])
      return meet(bdd_low(a), b) || meet(bdd_high(a), b);
    return meet(bdd_low(a), bdd_low(b)) || meet(bdd_high(a), bdd_high(b));
  };
  return meet(interval.on.id(), interval.off.id());
}

// Drops each group in turn if it can. Most can go, so it tries many at once.
void drop(game::Interval& interval, std::span<const std::vector<int>> groups) {
  std::vector<int> variables;
  for (const std::vector<int>& group : groups)
    variables.insert(variables.end(), group.begin(), group.end());
  dd::count_pass(interval.on);
  if (!plainly_tells_apart(interval, variables)) {
    const bdd set = dd::variable_set(variables);
    if (const bdd on = bdd_exist(interval.on, set); !dd::intersects(on, interval.off)) {
      interval = {on, bdd_exist(interval.off, set)};
      return;
    }
  }
  if (groups.size() > 1) {
    drop(interval, groups.first(groups.size() / 2));
    drop(interval, groups.subspan(groups.size() / 2));
  }
}

}  // namespace

bool Minimiser::may_read(const Signal& signal, int variable) const {
  const auto found = levels.find(variable);
  if (found != levels.end()) return found->second < signal.level;
  const Kind kind = encoding_[variable].kind;
  return !signal.reads_only_state ||
         (kind != Kind::input && kind != Kind::atom && kind != Kind::loose_atom);
}

Formula Minimiser::smallest(game::Interval interval) const {
  std::vector<bool> is_read(encoding_.size());
  for (const bdd& side : {interval.on, interval.off}) {
    for (const int variable : dd::support_of(side)) is_read[variable] = true;
  }
  std::vector<std::vector<int>> groups = groups_;
  std::erase_if(groups, [&](const std::vector<int>& group) {
    return std::none_of(group.begin(), group.end(), [&](int bit) { return is_read[bit]; });
  });
  drop(interval, groups);
  return formula_for(interval, encoding_);
}

std::optional<Formula> Minimiser::derive(const Signal& signal, const std::set<int>& without) {
  if (signal.formula) return signal.formula;
  std::vector<int> unavailable;
  for (int variable = 0; variable < encoding_.size(); ++variable) {
    if (without.contains(variable) || !may_read(signal, variable)) unavailable.push_back(variable);
  }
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
  return smallest(interval);
}

std::optional<Minimiser::Result> Minimiser::attempt(const std::set<int>& without,
                                                    const Result& before) {
  Result result{.banned = without};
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

void Minimiser::improve(Result& best, const std::vector<std::vector<int>>& optional,
                        bool at_any_cost) {
  std::vector<bool> is_settled(optional.size());
  for (bool has_improved = true; std::exchange(has_improved, false);) {
    for (std::size_t i = 0; i < optional.size(); ++i) {
      const auto is_read = [&](int variable) { return best.read.contains(variable); };
      if (is_settled[i] || std::none_of(optional[i].begin(), optional[i].end(), is_read)) continue;
      std::set<int> without = best.banned;
      without.insert(optional[i].begin(), optional[i].end());
      std::optional<Result> trial = attempt(without, best);
      if (!trial || (trial->cost > best.cost && !at_any_cost)) continue;
      best = std::move(*trial);
      is_settled[i] = has_improved = true;
    }
  }
}

// Two variables may each be worth keeping while the other is, so it also tries dropping all it can.
Minimiser::Result Minimiser::run(const bdd& care, const std::vector<std::vector<int>>& optional) {
  care_ = care;
  groups_ = groups_by_dispensability(encoding_);
  const std::optional<Result> first = attempt(banned, {});
  ensure(first.has_value(), "a strategy is no function of its state");
  Result careful = first.value();
  dd::run_within(work_for_improving, [&] { improve(careful, optional, false); });
  Result bold = careful;
  dd::run_within(work_for_improving, [&] { improve(bold, optional, true); });
  return bold.cost < careful.cost ? bold : careful;
}

std::optional<Formula> Minimiser::split_by(theory::Term divisor, const Signal& signal,
                                           const Formula& plain, const std::set<int>& read) {
  const bdd holds = encoding_.formula(divisor);
  std::set<int> support;
  for (const theory::Term leaf : leaves_of(divisor)) {
    for (const int variable : dd::support_of(encoding_.formula(leaf))) support.insert(variable);
  }
  const auto is_own = [&](int variable) {
    return std::count(plain.support.begin(), plain.support.end(), variable) > 0;
  };
  const auto is_open = [&](int variable) {
    return read.contains(variable) && may_read(signal, variable);
  };
  if (!std::all_of(support.begin(), support.end(), is_open) ||
      2 * std::count_if(support.begin(), support.end(), is_own) <= std::ssize(support)) {
    return std::nullopt;
  }
  std::vector<int> others;
  for (int variable = 0; variable < encoding_.size(); ++variable) {
    const bool is_output = encoding_[variable].kind == Kind::output && is_open(variable);
    if (!is_own(variable) && !support.contains(variable) && !is_output) others.push_back(variable);
  }
  const bdd set = dd::variable_set(others);
  const bdd on = bdd_relprod(care_, signal.on, set), off = bdd_relprod(care_, signal.off, set);
  const Formula then = smallest({on & holds, off & holds}),
                otherwise = smallest({on - holds, off - holds});
  for (const Formula* side : {&then, &otherwise})
    support.insert(side->support.begin(), side->support.end());
  return Formula{ite(divisor, then.term, otherwise.term),
                 {support.begin(), support.end()},
                 then.cost + otherwise.cost + 2};
}

// As a weight, whose logarithm is the depth of a balanced tree of gates: the sum over the leaves.
double Minimiser::delay_of(theory::Term formula) {
  double weight = 0;
  for (const theory::Term leaf : leaves_of(formula)) {
    double latest = 0;
    for (const int variable : dd::support_of(encoding_.formula(leaf)))
      latest = std::max(latest, weights_[variable]);
    weight += latest;
  }
  return std::max(weight, 1.0);
}

double Minimiser::score_of(const Formula& formula) {
  const double depth = std::log2(delay_of(formula.term));
  return formula.cost + literals_for_squared_depth * depth * depth;
}

// Does without the latest variable, then without the next one too, and so on.
void Minimiser::hasten(const Signal& signal, Formula& best, const std::set<int>& read) {
  std::set<int> without;
  for (int variable = 0; variable < encoding_.size(); ++variable) {
    if (!read.contains(variable)) without.insert(variable);
  }
  std::set<int> needed;
  Formula current = best;
  for (int round = 0; round < most_hastening_rounds; ++round) {
    int latest = -1;
    for (const int variable : current.support) {
      if (!needed.contains(variable) && weights_[variable] > (latest < 0 ? 2 : weights_[latest]))
        latest = variable;
    }
    if (latest < 0) return;
    std::set<int> fewer = without;
    for (const int variable : read) {
      if (!needed.contains(variable) && weights_[variable] >= weights_[latest])
        fewer.insert(variable);
    }
    const std::optional<Formula> trial = derive(signal, fewer);
    if (!trial) {
      needed.insert(latest);
      continue;
    }
    current = *trial;
    if (score_of(current) < score_of(best)) best = current;
  }
}

Minimiser::Result Minimiser::refined(Result result) {
  constexpr int least_cost = 10;
  constexpr std::size_t least_leaves = 4, most_divisors = 24;
  std::vector<int> order;
  for (const auto& [signal, formula] : result.formulas) order.push_back(signal);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return signals[a].level < signals[b].level; });
  for (int variable = 0; variable < encoding_.size(); ++variable) {
    const Kind kind = encoding_[variable].kind;
    const bool is_comparator =
        kind == Kind::atom || kind == Kind::loose_atom || kind == Kind::bound;
    weights_[variable] = is_comparator ? weight_of_comparator : 1;
  }
  const std::int64_t deadline = dd::work_done() + 3 * work_for_improving;
  theory::Terms divisors;
  for (const int signal : order) {
    Formula& best = result.formulas.at(signal);
    const bool is_given = signals[signal].formula.has_value();
    const auto has_time = [&] { return !is_given && dd::work_done() < deadline; };
    const bool is_plain = best.cost <= 2 && !signals[signal].usual.empty();
    if (has_time() && !is_plain) hasten(signals[signal], best, result.read);
    const Formula plain = best;
    for (std::size_t i = 0;
         has_time() && i < std::min(divisors.size(), most_divisors) && best.cost >= least_cost;
         ++i) {
      const std::optional<Formula> trial =
          split_by(divisors[i], signals[signal], plain, result.read);
      if (trial && score_of(*trial) < score_of(best)) best = *trial;
    }
    for (const auto& [variable, level] : levels) {
      const auto found = needs.find(variable);
      if (found == needs.end() ||
          std::count(found->second.begin(), found->second.end(), signal) == 0)
        continue;
      weights_[variable] += delay_of(best.term);
    }
    if (is_given) continue;
    for (const theory::Term part : gates_of(best.term)) {
      if (part.op() == theory::Op::not_ || leaves_of(part).size() < least_leaves) continue;
      if (std::count(divisors.begin(), divisors.end(), part) == 0) divisors.push_back(part);
    }
    std::stable_sort(divisors.begin(), divisors.end(), [](theory::Term a, theory::Term b) {
      return leaves_of(a).size() > leaves_of(b).size();
    });
  }
  return attempt(result.banned, result).value();
}

}  // namespace stator::extraction
