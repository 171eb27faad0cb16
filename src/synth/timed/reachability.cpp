#include "synth/timed/reachability.h"

#include <algorithm>
#include <deque>

#include "synth/timed/budgets.h"

namespace stator::timed {
namespace {

constexpr int work_for_cell = 100;  // in diagram nodes

using Flags = std::vector<bool>;  // for each dimension, whether it is running

// A timer or a gauge as a clock of the zones. All clocks fall by one pace in a step that counts.
struct Dimension {
  struct Effect {
    enum class Form { counts, stops, is_set, shifts, rises, is_unknown } form;
    std::int64_t amount;
    bdd marks;  // the values of the `start` variables that announce it
  };

  std::int64_t greatest = 0, initial = 0;
  int running = -1, expires = -1;  // a gauge has neither variable, and always runs
  std::vector<Effect> effects;
};
using Form = Dimension::Effect::Form;

// The clocks of one search, and the variables that test them.
struct Layout {
  Layout(const Encoding& encoding, const Reachability::Search& search);
  void add_gauge(const Gauge& gauge);

  std::int64_t pace = 1;
  std::vector<Dimension> dimensions;
  std::map<int, Bound> tests;  // by variable
  int deadline = -1;           // its dimension
  int horizon = -1;            // likewise
  std::vector<int> deadlines;  // the clocks of all, if there is a horizon
  std::set<int> variables;     // all that the above read
};

Layout::Layout(const Encoding& encoding, const Reachability::Search& search) {
  if (search.gauge != nullptr) pace = std::abs(search.gauge->pace);
  std::map<int, int> places = {{0, 0}};
  for (const int index : search.tracked) {
    const Clock& clock = encoding.clocks[index];
    if (index == search.deadline) deadline = static_cast<int>(dimensions.size());
    const std::int64_t greatest = (clock.timer.duration - 1) * pace;
    const bdd starts = bdd_ithvar(clock.starts);
    dimensions.push_back({greatest,
                          0,
                          clock.running,
                          clock.expires,
                          {{Form::stops, 0, !starts},
                           {Form::counts, 0, !starts},
                           {Form::is_set, greatest, starts}}});
    places[index + 1] = static_cast<int>(dimensions.size());
    variables.insert({clock.expires, clock.starts});
  }
  for (const int variable : encoding.all({Kind::bound})) {
    const Bound& bound = encoding[variable].bound;
    if (!places.contains(bound.left) || !places.contains(bound.right)) continue;
    tests[variable] = {places[bound.left], places[bound.right], bound.limit * pace};
  }
  if (search.horizon > 0) {
    horizon = static_cast<int>(dimensions.size());
    dimensions.push_back({search.horizon, search.horizon, -1, -1, {{Form::counts, 0, bddtrue}}});
    for (const int index : search.tracked) {
      if (encoding.clocks[index].timer.is_deadline) deadlines.push_back(places[index + 1]);
    }
  }
  if (search.gauge != nullptr) add_gauge(*search.gauge);
  for (const auto& [variable, bound] : tests) variables.insert(variable);
}

// Its clock is the distance to the end of its range that it counts towards.
void Layout::add_gauge(const Gauge& gauge) {
  const std::int64_t lo = gauge.value.range().lo->get_num().get_si(),
                     hi = gauge.value.range().hi->get_num().get_si();
  const bool counts_up = gauge.pace > 0;
  const auto position = [&](std::int64_t value) { return counts_up ? hi - value : value - lo; };
  Dimension& dimension = dimensions.emplace_back(Dimension{hi - lo, position(gauge.initial)});
  for (const Gauge::Effect& effect : gauge.effects) {
    bdd marks = bddtrue;
    for (const Gauge::Effect& other : gauge.effects)
      marks &= dd::literal_of(other.variable, &other == &effect);
    const std::int64_t shift = counts_up ? -effect.amount : effect.amount;
    Dimension::Effect own{Form::is_unknown, 0, marks};
    if (effect.form == Gauge::Effect::Form::set)
      own = {Form::is_set, position(effect.amount), marks};
    if (effect.form == Gauge::Effect::Form::add) {
      own = {shift == -pace ? Form::counts : shift > 0 ? Form::rises : Form::shifts, shift, marks};
    }
    dimension.effects.push_back(own);
    variables.insert(effect.variable);
  }
  const int clock = static_cast<int>(dimensions.size());
  for (const Gauge::Test& test : gauge.tests) {
    tests[test.variable] =
        counts_up ? Bound{0, clock, -position(test.limit)} : Bound{clock, 0, position(test.limit)};
  }
}

class ZoneSearch {
 public:
  ZoneSearch(Encoding& encoding, const bdd& relation, const Reachability::Search& search)
      : encoding_(encoding),
        bad_(search.bad),

        layout_(encoding, search),
        dimensions_(layout_.dimensions) {
    std::vector<int> ignored = encoding.all({Kind::expiry, Kind::start, Kind::bound, Kind::test});
    std::erase_if(ignored, [&](int variable) { return layout_.variables.contains(variable); });
    relation_ = bdd_exist(relation, dd::variable_set(ignored));
    tests_ = encoding.set_of({Kind::bound, Kind::test});
    present_ = encoding.set_of({Kind::state}) & tests_;
    for (const StateBit& bit : encoding.state) stays_.set(bit.later, bdd_ithvar(bit.now));
  }

  std::optional<bdd> run() {
    Zone start{std::vector<std::int64_t>(dimensions_.size())};
    Flags running;
    for (int i = 0; i < count(); ++i) {
      start.assign(i + 1, dimensions_[i].initial);
      running.push_back(dimensions_[i].running < 0);
    }
    add(running, start, encoding_.initial());
    for (std::size_t taken = 0; !waiting_.empty() && !is_bad_; ++taken) {
      if (taken == budget::zones && count() > 0)
        throw arena::OutOfScope{"its timers can run together in too many ways"};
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
  // Part of an entry, in which the same timers expire and the same tests hold.
  struct Cell {
    Flags running;
    Zone zone;
    bdd states;
    bdd guards = bddtrue;
    std::vector<Bound> bounds = {};
    bool has_expiry = false;
  };
  using Effects = std::vector<const Dimension::Effect*>;

  int count() const { return static_cast<int>(dimensions_.size()); }

  // A long timer beside a short cycle gives a new zone for each turn. So let time pass anywhere,
  // and then forget one clock after another, the longest first.
  void widen(const Flags& running, Zone& zone, std::size_t zones) const {
    if (zones < budget::zones_before_widening) return;
    std::vector<int> moving;
    for (int i = 0; i < count(); ++i) {
      if (running[i]) moving.push_back(i + 1);
    }
    const auto greatest = [&](int clock) { return dimensions_[clock - 1].greatest; };
    std::stable_sort(moving.begin(), moving.end(),
                     [&](int a, int b) { return greatest(a) > greatest(b); });
    zone.fall(moving);
    const std::size_t forgotten =
        4 * (zones - budget::zones_before_widening) / budget::zones_before_widening;
    for (std::size_t i = 0; i < std::min(moving.size(), forgotten); ++i) {
      zone.sink(moving[i]);
      zone.rise(moving[i], greatest(moving[i]));
    }
  }

  void add(const Flags& running, Zone zone, bdd states) {
    const int deadline = layout_.deadline;
    if (deadline >= 0 && running[deadline]) zone.rise(deadline + 1, dimensions_[deadline].greatest);
    if (const int horizon = layout_.horizon; horizon >= 0) {
      for (const int clock : layout_.deadlines) zone.sink(clock);
      zone.rise(horizon + 1, dimensions_[horizon].greatest);
    }
    std::deque<Entry>& entries = entries_[running];
    if (entries.size() >= budget::zones_before_widening) {
      const auto is_revisited = [&](const Entry& entry) {
        return dd::intersects(entry.states, states);
      };
      widen(running, zone, std::count_if(entries.begin(), entries.end(), is_revisited));
    }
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

  static bool narrow(Zone& zone, const std::vector<Bound>& bounds) {
    for (const Bound& bound : bounds) {
      if (!zone.admits(bound)) return false;
      zone.restrict(bound);
    }
    return true;
  }

  void split_by_expiry(const Cell& cell, int i) {
    if (i == count() || dimensions_[i].expires < 0) {
      return split_by_tests(cell, bdd_restrict(relation_, cell.guards) & cell.states);
    }
    for (const bool expires : {false, true}) {
      Cell part = cell;
      const Bound bound = expires ? Bound{i + 1, 0, 0} : Bound{0, i + 1, -layout_.pace};
      if (cell.running[i] ? !narrow(part.zone, {bound}) : expires) continue;
      part.guards &= dd::literal_of(dimensions_[i].expires, expires);
      part.has_expiry = part.has_expiry || expires;
      split_by_expiry(part, i + 1);
    }
  }

  static bool applies(const Bound& bound, const Flags& running) {
    return (bound.left == 0 || running[bound.left - 1]) &&
           (bound.right == 0 || running[bound.right - 1]);
  }

  void split_by_tests(const Cell& cell, const bdd& steps) {
    for (const int variable : layout_.tests.empty() ? std::vector<int>{} : dd::support_of(steps)) {
      const auto found = layout_.tests.find(variable);
      if (found == layout_.tests.end() || !applies(found->second, cell.running)) continue;
      for (const bool holds : {false, true}) {
        Cell part = cell;
        part.bounds.push_back(holds ? found->second : found->second.opposite());
        if (!narrow(part.zone, {part.bounds.back()})) continue;
        part.guards &= dd::literal_of(variable, holds);
        split_by_tests(part, bdd_restrict(steps, dd::literal_of(variable, holds)));
      }
      return;
    }
    dd::count_work(work_for_cell);
    record(cell);
    Effects effects;
    if (!cell.has_expiry) split_by_effect(cell, bdd_exist(stays_(steps), tests_), effects, true);
    split_by_effect(cell, stays_(bdd_exist(steps, present_)), effects, false);
  }

  void record(const Cell& cell) {
    bdd known = cell.guards;
    for (const auto& [variable, bound] : layout_.tests) {
      if (!applies(bound, cell.running)) continue;
      if (cell.zone.implies(bound)) known &= bdd_ithvar(variable);
      if (!cell.zone.admits(bound)) known &= bdd_nithvar(variable);
    }
    known &= cell.states;
    reached_ |= known;
    const bool lasts = layout_.horizon >= 0 && cell.zone.admits({layout_.horizon + 1, 0, 0});
    is_bad_ = is_bad_ || lasts || dd::intersects(known, bad_);
  }

  // `image` is over the next state and the marks. With `repeats`, it holds only the states that the
  // step leaves as they are.
  void split_by_effect(const Cell& cell, const bdd& image, Effects& effects, bool repeats) {
    if (dd::is_false(image)) return;
    if (effects.size() == dimensions_.size()) return take_step(cell, image, effects, repeats);
    const Dimension& dimension = dimensions_[effects.size()];
    for (const Dimension::Effect& effect : dimension.effects) {
      bdd part = bdd_restrict(image, effect.marks);
      if (dimension.running >= 0)
        part &= dd::literal_of(dimension.running, effect.form != Form::stops);
      effects.push_back(&effect);
      split_by_effect(cell, part, effects, repeats);
      effects.pop_back();
    }
  }

  // A step that leaves the state alone can repeat for as long as the cell's tests hold.
  void take_step(const Cell& cell, const bdd& states, const Effects& effects, bool repeats) {
    Zone zone = cell.zone;
    Flags running;
    std::vector<int> counting;
    for (int i = 0; i < count(); ++i) {
      const auto& [form, amount, marks] = *effects[i];
      const std::int64_t greatest = dimensions_[i].greatest;
      running.push_back(form != Form::stops);
      if (form == Form::counts) counting.push_back(i + 1);
      if (form == Form::stops || form == Form::is_set || form == Form::is_unknown) {
        zone.assign(i + 1, amount);
      } else {
        zone.shift(i + 1, form == Form::counts ? -layout_.pace : amount);
      }
      if (!narrow(zone, {{0, i + 1, 0}, {i + 1, 0, greatest}})) return;
      if (form == Form::rises || form == Form::is_unknown) zone.rise(i + 1, greatest);
    }
    if (repeats) {
      if (counting.empty() || !narrow(zone, cell.bounds)) return;
      zone.fall(counting);
      narrow(zone, cell.bounds);
    }
    add(running, zone, states);
  }

  Encoding& encoding_;
  bdd bad_;

  Layout layout_;
  const std::vector<Dimension>& dimensions_;
  bdd relation_, tests_, present_;
  dd::Substitution stays_;  // the later state by the present one
  std::map<Flags, std::deque<Entry>> entries_;
  std::deque<Entry*> waiting_;
  bdd reached_ = bddfalse;
  bool is_bad_ = false;
};

}  // namespace

// Each signal of the step is quantified as soon as no further part of the relation reads it.
Reachability::Reachability(Encoding& encoding, const bdd& steps, const std::vector<Gauge>& gauges)
    : encoding_(encoding) {
  std::vector<std::pair<int, bdd>> parts;
  const auto define = [&](int variable, const bdd& value) {
    parts.emplace_back(-bdd_var2level(variable), bdd_biimp(bdd_ithvar(variable), value));
  };
  for (const StateBit& bit : encoding.state) define(bit.later, bit.next);
  for (const Clock& clock : encoding.clocks) define(clock.starts, clock.start);
  for (const Gauge& gauge : gauges) {
    for (const Gauge::Effect& effect : gauge.effects) define(effect.variable, effect.when);
  }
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
