#include "synth/game/registers.h"

#include <fmt/core.h>

#include <bit>
#include <set>

#include "logic/bdd/diagrams.h"
#include "support/diagnostic.h"

namespace stator::game {

bdd Counter::running() const {
  bdd nonzero = bddfalse;
  for (const int bit : bits) nonzero |= bdd_ithvar(bit);
  return nonzero;
}

bdd Counter::expiring() const {
  bdd one = bddtrue;
  for (const int bit : bits) one &= literal_of(bit, bit == bits[0]);
  return one;
}

bdd Counter::in_range() const {
  bdd at_most = bddtrue;
  for (std::size_t i = 0; i < bits.size(); ++i) {
    const bdd low = bdd_nithvar(bits[i]);
    at_most = (start >> i & 1) != 0 ? low | at_most : low & at_most;
  }
  return at_most;
}

void Registers::define(int variable, const bdd& next) {
  registers_[variable].terms = {next};
  by_next_.emplace(next.id(), variable);
}

int Registers::add() {
  check_latch_count(static_cast<std::int64_t>(registers_.size()));
  const int variable = new_variable();
  registers_[variable] = {};
  return variable;
}

bdd Registers::yesterday(const bdd& condition, const bdd& context) {
  if (is_false(condition)) return bddfalse;
  if (by_next_.contains(condition.id())) return bdd_ithvar(by_next_.at(condition.id()));
  if (const auto opposite = by_next_.find((!condition).id());
      opposite != by_next_.end() && !is_true(condition)) {
    return started() - bdd_ithvar(opposite->second);
  }
  const bool has_shadow = !is_true(condition) && condition == bdd_ithvar(bdd_var(condition)) &&
                          shadows_.contains(bdd_var(condition));
  const int variable = has_shadow ? shadows_.at(bdd_var(condition)) : add();
  define(variable, condition);
  registers_[variable].context = context;
  registers_[variable].is_flag = is_true(condition);
  return bdd_ithvar(variable);
}

bdd Registers::flag(std::vector<bdd> causes) {
  std::erase_if(causes, is_false);
  if (causes.empty()) return bddfalse;
  const int variable = add();
  causes.push_back(bdd_ithvar(variable));
  registers_[variable] = {.terms = std::move(causes), .is_flag = true};
  return bdd_ithvar(variable);
}

Counter Registers::add_counter(std::int64_t start) {
  Counter counter{std::vector<int>(std::bit_width(static_cast<std::uint64_t>(start))), start};
  for (auto bit = counter.bits.rbegin(); bit != counter.bits.rend(); ++bit) *bit = add();
  return counters_.emplace_back(counter);
}

void Registers::drive(const Counter& counter, const bdd& load, const bdd& clear) {
  const bdd counts = counter.running() - clear;
  bdd borrow = bddtrue;
  for (std::size_t i = 0; i < counter.bits.size(); ++i) {
    const bdd bit = bdd_ithvar(counter.bits[i]);
    const bdd counted = counts & (bit ^ borrow);
    registers_[counter.bits[i]].terms = {(counter.start >> i & 1) != 0 ? counted | load
                                                                       : counted - load};
    borrow -= bit;
  }
}

std::vector<int> Registers::needed_by(const std::vector<bdd>& roots) const {
  std::set<int> needed;
  std::vector<bdd> waiting = roots;
  while (!waiting.empty()) {
    const std::vector<int> support = support_of(waiting.back());
    waiting.pop_back();
    for (const int variable : support) {
      if (!contains(variable) || !needed.insert(variable).second) continue;
      waiting.insert(waiting.end(), at(variable).terms.begin(), at(variable).terms.end());
    }
  }
  return {needed.begin(), needed.end()};
}

void check_latch_count(std::int64_t count) {
  if (count <= most_latches) return;
  throw Error(Status::unknown,
              fmt::format("the requirements need more than {} bits of state", most_latches), {},
              "a long delay that can be retriggered costs one bit for each step; so does a long "
              "window that is one of several alternatives");
}

}  // namespace stator::game
