#include "verify/monitor/residuals.h"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>

#include "support/diagnostic.h"

namespace stator::monitor {

namespace {

constexpr std::size_t max_residual_footprint = std::size_t{1} << 23;

}  // namespace

void refuse_pending_alternatives() {
  throw Error(Status::unknown, "a requirement has too many alternatives pending to follow", {},
              "split it, or move its long delays out of its disjunctions");
}

std::size_t Residuals::Hash::operator()(const Decision& decision) const {
  std::size_t hash = decision.obligation.count;
  for (const int part : {decision.obligation.node, decision.otherwise, decision.then}) {
    hash = hash * 1000003 + part;
  }
  return hash;
}

Residual Residuals::make(Decision decision) {
  const auto is_implied = [&](Residual residual) {
    return decision.obligation.is_window && residual > satisfied &&
           decisions_[residual].obligation.node == decision.obligation.node;
  };
  while (is_implied(decision.then)) decision.then = decisions_[decision.then].then;
  const Residual otherwise = decision.otherwise;
  if (otherwise == decision.then) return otherwise;
  if (is_implied(otherwise) && decisions_[otherwise].then == decision.then) return otherwise;

  const auto [entry, is_new] = known_.try_emplace(decision, decisions_.size());
  if (is_new) {
    decisions_.push_back(decision);
    heights_.push_back(1 + std::max(heights_[otherwise], heights_[decision.then]));
    if (heights_.back() > max_pending_obligations || footprint() > max_residual_footprint) {
      refuse_pending_alternatives();
    }
  }
  return entry->second;
}

Residual Residuals::combine(bool all, Residual a, Residual b) {
  if (a > b) std::swap(a, b);
  if (a == b) return a;
  if (a <= satisfied) return (a == satisfied) == all ? b : a;
  const std::uint64_t key = (std::uint64_t(a) << 32 | b) << 1 | all;
  if (const auto found = results_.find(key); found != results_.end()) return found->second;

  const Obligation top = std::min(decisions_[a].obligation, decisions_[b].obligation);
  const auto split = [&](Residual residual) {
    const Decision& decision = decisions_[residual];
    return decision.obligation == top ? decision : Decision{top, residual, residual};
  };
  const Decision left = split(a), right = split(b);
  const Residual result = make(
      {top, combine(all, left.otherwise, right.otherwise), combine(all, left.then, right.then)});
  return results_[key] = result;
}

Residual Residuals::assuming(Residual residual, const Obligation& obligation, bool value) {
  Copies copies;
  return assuming(residual, obligation, value, copies);
}

Residual Residuals::assuming(Residual residual, const Obligation& obligation, bool value,
                             Copies& copies) {
  const Decision at = decisions_[residual];
  if (residual <= satisfied || obligation < at.obligation) return residual;
  if (at.obligation == obligation) return value ? at.then : at.otherwise;
  if (const auto found = copies.find(residual); found != copies.end()) return found->second;
  const Residual result = make({at.obligation, assuming(at.otherwise, obligation, value, copies),
                                assuming(at.then, obligation, value, copies)});
  return copies[residual] = result;
}

Residual Residuals::import(const Residuals& other, Residual residual) {
  Copies copies;
  return import(other, residual, copies);
}

Residual Residuals::import(const Residuals& other, Residual residual, Copies& copies) {
  if (residual <= satisfied) return residual;
  if (const auto found = copies.find(residual); found != copies.end()) return found->second;
  const Decision& at = other.decisions_[residual];
  const Residual result =
      make({at.obligation, import(other, at.otherwise, copies), import(other, at.then, copies)});
  return copies[residual] = result;
}

Residual Residuals::replaced(Residual residual,
                             const std::function<Obligation(const Obligation&)>& change) {
  Copies copies = {{violated, violated}, {satisfied, satisfied}};
  const std::function<Residual(Residual)> copy = [&](Residual part) {
    if (const auto found = copies.find(part); found != copies.end()) return found->second;
    const Decision at = decisions_[part];
    const Residual through = both(owing(change(at.obligation)), copy(at.then));
    const Residual result = either(through, copy(at.otherwise));
    return copies[part] = result;
  };
  return copy(residual);
}

std::vector<Obligation> Residuals::obligations_of(Residual residual) const {
  std::set<Obligation> found;
  std::unordered_set<Residual> seen;
  for (std::vector<Residual> work = {residual}; !work.empty();) {
    const Residual part = work.back();
    work.pop_back();
    if (part <= satisfied || !seen.insert(part).second) continue;
    found.insert(decisions_[part].obligation);
    work.insert(work.end(), {decisions_[part].otherwise, decisions_[part].then});
  }
  return {found.begin(), found.end()};
}

bool Residuals::holds(Residual residual,
                      const std::function<bool(const Obligation&)>& is_met) const {
  while (residual > satisfied) {
    const Decision& at = decisions_[residual];
    residual = is_met(at.obligation) ? at.then : at.otherwise;
  }
  return residual == satisfied;
}

}  // namespace stator::monitor
