#include "verify/prove/paths.h"

#include <algorithm>

#include "logic/bdd/diagrams.h"
#include "support/diagnostic.h"

namespace stator::prove {
namespace {

// A breadth-first search, forwards or backwards, that keeps to `region`.
class Wave {
 public:
  enum class Way { forwards, backwards };

  Wave(Graph& graph, Way way, const bdd& start, const bdd& region = bddtrue)
      : graph_(graph), way_(way), region_(region), rings_{start & region}, reached_(rings_[0]) {}

  const bdd& front() const { return rings_.back(); }
  const bdd& reached() const { return reached_; }
  long work() const { return work_; }

  void spread() {
    const long before = dd::work_done();
    rings_.push_back((neighbours(front(), way_) & region_) - reached_);
    reached_ |= front();
    work_ += 1 + bdd_nodecount(front()) + dd::work_done() - before;
  }

  // Says whether it got there.
  bool spread_to(const bdd& goal) {
    while (!is_empty(front()) && is_empty(front() & goal)) spread();
    return !is_empty(front());
  }

  // From the start of the search to a state that it has reached.
  std::vector<bdd> way_to(const bdd& state) {
    std::size_t ring = 0;
    while (is_empty(rings_[ring] & state)) ++ring;
    const Way back = way_ == Way::forwards ? Way::backwards : Way::forwards;
    std::vector<bdd> states{state};
    while (ring-- > 0) {
      states.push_back(graph_.one_state(neighbours(states.back(), back) & rings_[ring]));
    }
    std::reverse(states.begin(), states.end());
    return states;
  }

 private:
  bdd neighbours(const bdd& states, Way way) {
    return way == Way::forwards ? graph_.successors(states) : graph_.predecessors(states);
  }

  Graph& graph_;
  Way way_;
  bdd region_;
  std::vector<bdd> rings_;
  bdd reached_;
  long work_ = 0;
};

// Backwards, the states of `region` from which a run can stay inside it and be fair. Forwards,
// those that such a run can come to after any number of rounds.
bdd fair_hull(Graph& graph, Wave::Way way, bdd region, const std::vector<bdd>& fair) {
  for (bdd before = bddfalse; before.id() != region.id();) {
    before = region;
    for (const bdd& set : fair) {
      Wave wave(graph, way, set, region);
      wave.spread_to(bddfalse);
      region = wave.reached();
    }
    for (bdd larger = bddfalse; larger.id() != region.id();) {
      larger = region;
      region &= way == Wave::Way::forwards ? graph.successors(region) : graph.predecessors(region);
    }
  }
  return region;
}

// Goes on from the last state, for at least one step, if `goal` can be reached inside `region`.
bool extend_path(Graph& graph, std::vector<bdd>& states, const bdd& goal, const bdd& region) {
  Wave wave(graph, Wave::Way::forwards, graph.successors(states.back()), region);
  if (!wave.spread_to(goal)) return false;
  const std::vector<bdd> more = wave.way_to(graph.one_state(wave.front() & goal));
  states.insert(states.end(), more.begin(), more.end());
  return true;
}

}  // namespace

std::optional<Path> find_path(Graph& graph, const bdd& goal) {
  Wave ahead(graph, Wave::Way::forwards, graph.initial());
  Wave behind(graph, Wave::Way::backwards, goal);
  while (is_empty(ahead.front() & behind.front())) {
    if (is_empty(ahead.front()) || is_empty(behind.front())) return std::nullopt;
    (ahead.work() <= behind.work() ? ahead : behind).spread();
  }
  const bdd meeting = graph.one_state(ahead.front() & behind.front());
  Path path{ahead.way_to(meeting)};
  const std::vector<bdd> rest = behind.way_to(meeting);
  path.states.insert(path.states.end(), rest.rbegin() + 1, rest.rend());
  return path;
}

// A round through the fair sets that cannot get back to its start has gone down into a later
// component, and there are only so many of those.
std::optional<Path> find_lasso(Graph& graph, std::vector<bdd> fair) {
  if (fair.empty()) fair.push_back(bddtrue);
  Wave all(graph, Wave::Way::forwards, graph.initial());
  all.spread_to(bddfalse);
  // Images are much cheaper forwards, so the way back is taken only where there is a loop to show.
  if (is_empty(fair_hull(graph, Wave::Way::forwards, all.reached(), fair))) return std::nullopt;
  const bdd hull = fair_hull(graph, Wave::Way::backwards, all.reached(), fair);
  for (bdd start = graph.initial();;) {
    std::vector<bdd> round{start};
    for (const bdd& set : fair) {
      ensure(extend_path(graph, round, set, hull), "a fair state is out of reach");
    }
    if (round.back().id() == start.id() || extend_path(graph, round, start, hull)) {
      Path path{all.way_to(start)};
      path.loop_start = path.states.size() - 1;
      path.states.insert(path.states.end(), round.begin() + 1, round.end());
      return path;
    }
    Wave onwards(graph, Wave::Way::forwards, round.back(), hull);
    for (; !is_empty(onwards.front()); onwards.spread()) start = graph.one_state(onwards.front());
  }
}

}  // namespace stator::prove
