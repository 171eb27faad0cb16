#include "synth/timed/reachability.h"

#include <algorithm>
#include <deque>

#include "synth/timed/budgets.h"

namespace stator::timed {
namespace {

using Flags = std::vector<bool>;  // for each tracked clock

class ZoneSearch {
 public:
  ZoneSearch(Encoding& encoding, const bdd& relation, const Reachability::Search& search)
      : encoding_(encoding), search_(search), place_(encoding.clocks.size() + 1, -1) {
    place_[0] = 0;
    for (const int index : search.tracked) {
      clocks_.push_back(&encoding.clocks[index]);
      place_[index + 1] = static_cast<int>(clocks_.size());
    }
    std::vector<int> ignored;
    for (std::size_t i = 0; i < encoding.clocks.size(); ++i) {
      if (place_[i + 1] >= 0) continue;
      ignored.insert(ignored.end(), {encoding.clocks[i].expires, encoding.clocks[i].starts});
    }
    for (const int variable : encoding.all({Kind::bound})) {
      const Bound& bound = encoding[variable].bound;
      if (place_[bound.left] < 0 || place_[bound.right] < 0) {
        ignored.push_back(variable);
      } else {
        bounds_[variable] = {place_[bound.left], place_[bound.right], bound.limit};
      }
    }
    relation_ = bdd_exist(relation, dd::variable_set(ignored));
    present_ = encoding.set_of({Kind::state, Kind::bound});
    for (const StateBit& bit : encoding.state) {
      stays_.set(bit.later, bdd_ithvar(bit.now));
    }
  }

  std::optional<bdd> run() {
    add(Flags(clocks_.size()), Zone(std::vector<std::int64_t>(clocks_.size())),
        encoding_.initial());
    for (std::size_t taken = 0; !waiting_.empty() && !is_bad_; ++taken) {
      if (taken == budget::zones && !clocks_.empty()) {
        throw arena::OutOfScope{"its timers can run together in too many ways"};
      }
      Entry& entry = *waiting_.front();
      waiting_.pop_front();
      const bdd states = std::exchange(entry.unexplored, bddfalse);
      if (!dd::is_false(states)) split_by_expiry({entry.running, entry.zone, states}, 0);
    }
    return is_bad_ ? std::nullopt : std::optional(reached_);
  }

 private:
  struct Entry {
    Flags running;
    Zone zone;
    bdd states, unexplored;
  };
  // Part of an entry, in which the same timers expire and the same bounds hold.
  struct Cell {
    Flags running;
    Zone zone;
    bdd states;
    bdd guards = bddtrue;
    std::vector<Bound> bounds = {};
    bool has_expiry = false;
  };

  int count() const { return static_cast<int>(clocks_.size()); }
  std::int64_t greatest(int i) const { return clocks_[i]->timer.duration - 1; }

  // A long timer beside a short cycle gives a new zone for each turn. So let time pass anywhere,
  // then for the longest timer alone, and at last forget the timers.
  void widen(const Flags& running, Zone& zone, std::size_t zones) const {
    std::vector<int> moving;
    for (int i = 0; i < count(); ++i) {
      if (running[i]) moving.push_back(i + 1);
    }
    const std::size_t degree = zones / (budget::zones_before_widening / 4);
    if (moving.empty() || zones < budget::zones_before_widening) return;
    std::stable_sort(moving.begin(), moving.end(),
                     [&](int a, int b) { return greatest(a - 1) > greatest(b - 1); });
    zone.fall(moving);
    for (std::size_t i = 0; i < moving.size() && i + 4 < degree; ++i) {
      zone.fall({moving[i]});
      zone.rise(moving[i], greatest(moving[i] - 1));
    }
  }

  void add(const Flags& running, Zone zone, bdd states) {
    const int deadline = search_.deadline < 0 ? 0 : place_[search_.deadline + 1];
    if (deadline > 0 && running[deadline - 1]) zone.rise(deadline, greatest(deadline - 1));
    std::deque<Entry>& entries = entries_[running];
    widen(running, zone, entries.size());
    dd::count_work(static_cast<std::int64_t>(entries.size()));
    for (const Entry& entry : entries) {
      if (entry.zone.includes(zone)) states -= entry.states;
      if (dd::is_false(states)) return;
    }
    Entry* same = nullptr;
    for (Entry& entry : entries) {
      if (entry.zone == zone) same = &entry;
      if (zone.includes(entry.zone)) entry.unexplored -= states;
    }
    if (same == nullptr) same = &entries.emplace_back(Entry{running, zone, bddfalse, bddfalse});
    if (dd::is_false(same->unexplored)) waiting_.push_back(same);
    same->states |= states;
    same->unexplored |= states;
  }

  template <typename Next>
  void branch(const Cell& cell, int variable, const Bound& bound, const Next& next) {
    for (const bool holds : {false, true}) {
      const Bound side = holds ? bound : bound.opposite();
      if (!cell.zone.admits(side)) continue;
      Cell part = cell;
      part.zone.restrict(side);
      part.guards &= dd::literal_of(variable, holds);
      next(part, side, holds);
    }
  }

  void split_by_expiry(Cell cell, int i) {
    for (; i < count() && !cell.running[i]; ++i) cell.guards &= bdd_nithvar(clocks_[i]->expires);
    if (i == count()) {
      return split_by_bounds(cell, bdd_restrict(relation_, cell.guards) & cell.states);
    }
    branch(cell, clocks_[i]->expires, {i + 1, 0, 0}, [&](Cell& part, const Bound&, bool holds) {
      part.has_expiry = part.has_expiry || holds;
      split_by_expiry(part, i + 1);
    });
  }

  bool applies(const Bound& bound, const Flags& running) const {
    return running[bound.left - 1] && (bound.right == 0 || running[bound.right - 1]);
  }

  void split_by_bounds(const Cell& cell, const bdd& steps) {
    for (const int variable : bounds_.empty() ? std::vector<int>{} : dd::support_of(steps)) {
      const auto found = bounds_.find(variable);
      if (found == bounds_.end() || !applies(found->second, cell.running)) continue;
      return branch(cell, variable, found->second, [&](Cell& part, const Bound& side, bool holds) {
        part.bounds.push_back(side);
        split_by_bounds(part, bdd_restrict(steps, dd::literal_of(variable, holds)));
      });
    }
    record(cell);
    Flags started(count()), running(count());
    if (!cell.has_expiry) linger(cell, stays_(steps), started, 0);
    split_by_effect(cell, stays_(bdd_exist(steps, present_)), started, running, 0);
  }

  void record(const Cell& cell) {
    bdd known = cell.guards;
    for (const auto& [variable, bound] : bounds_) {
      if (!applies(bound, cell.running)) continue;
      if (cell.zone.implies(bound)) known &= bdd_ithvar(variable);
      if (!cell.zone.admits(bound)) known &= bdd_nithvar(variable);
    }
    known &= cell.states;
    reached_ |= known;
    is_bad_ = is_bad_ || dd::intersects(known, search_.bad);
  }

  Zone after_step(Zone zone, const Flags& started, const Flags& running) const {
    for (int i = 0; i < count(); ++i) {
      if (running[i] && !started[i]) {
        zone.decrement(i + 1);
      } else {
        zone.assign(i + 1, running[i] ? greatest(i) : 0);
      }
    }
    return zone;
  }

  // `image` is over the next state, and the timers that start.
  void split_by_effect(const Cell& cell, const bdd& image, Flags& started, Flags& running, int i) {
    if (dd::is_false(image)) return;
    if (i == count()) return add(running, after_step(cell.zone, started, running), image);
    const bdd runs = bdd_ithvar(clocks_[i]->running), starts = bdd_ithvar(clocks_[i]->starts);
    started[i] = running[i] = false;
    split_by_effect(cell, bdd_relprod(image, !runs, starts), started, running, i + 1);
    running[i] = true;
    split_by_effect(cell, bdd_restrict(image, !starts) & runs, started, running, i + 1);
    started[i] = true;
    split_by_effect(cell, bdd_restrict(image, starts) & runs, started, running, i + 1);
  }

  // `loops` are the states that a step leaves as they are, with the timers that it starts. Such a
  // step can repeat for as long as the cell's bounds hold.
  void linger(const Cell& cell, const bdd& loops, Flags& started, int i) {
    if (dd::is_false(loops)) return;
    if (i < count()) {
      for (const bool starts : {false, true}) {
        started[i] = starts;
        linger(cell, bdd_restrict(loops, dd::literal_of(clocks_[i]->starts, starts)), started,
               i + 1);
      }
      return;
    }
    std::vector<int> moving;
    for (int j = 0; j < count(); ++j) {
      if (cell.running[j] && !started[j]) moving.push_back(j + 1);
    }
    Zone zone = after_step(cell.zone, started, cell.running);
    if (moving.empty() || !keep_inside(zone, cell)) return;
    zone.fall(moving);
    keep_inside(zone, cell);
    add(cell.running, zone, bdd_exist(loops, encoding_.set_of({Kind::bound})));
  }

  static bool keep_inside(Zone& zone, const Cell& cell) {
    for (const Bound& bound : cell.bounds) {
      if (!zone.admits(bound)) return false;
      zone.restrict(bound);
    }
    return true;
  }

  Encoding& encoding_;
  const Reachability::Search& search_;
  std::vector<const Clock*> clocks_;
  std::vector<int> place_;       // in this search's zones, of each clock of the encoding
  std::map<int, Bound> bounds_;  // by variable
  bdd relation_, present_;
  dd::Substitution stays_;  // the later state by the present one
  std::map<Flags, std::deque<Entry>> entries_;
  std::deque<Entry*> waiting_;
  bdd reached_ = bddfalse;
  bool is_bad_ = false;
};

}  // namespace

// Each signal of the step is quantified as soon as no further part of the relation reads it.
Reachability::Reachability(Encoding& encoding, const bdd& steps) : encoding_(encoding) {
  std::vector<std::pair<int, bdd>> parts;
  const auto define = [&](int variable, const bdd& value) {
    parts.emplace_back(-bdd_var2level(variable), bdd_biimp(bdd_ithvar(variable), value));
  };
  for (const StateBit& bit : encoding.state) define(bit.later, bit.next);
  for (const Clock& clock : encoding.clocks) define(clock.starts, clock.start);
  std::sort(parts.begin(), parts.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<std::size_t> last_reader(encoding.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (const int variable : dd::support_of(parts[i].second)) last_reader[variable] = i + 1;
  }
  std::vector<std::vector<int>> done(parts.size() + 1);
  for (const int signal : encoding.all({Kind::input, Kind::output, Kind::atom, Kind::loose_atom})) {
    done[last_reader[signal]].push_back(signal);
  }
  relation_ = bdd_exist(steps, dd::variable_set(done[0]));
  for (std::size_t i = 0; i < parts.size(); ++i) {
    relation_ = bdd_relprod(relation_, parts[i].second, dd::variable_set(done[i + 1]));
  }
}

std::optional<bdd> Reachability::states(const Search& search) const {
  return ZoneSearch(encoding_, relation_, search).run();
}

}  // namespace stator::timed
