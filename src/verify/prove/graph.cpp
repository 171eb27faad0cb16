#include "verify/prove/graph.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "logic/bdd/diagrams.h"
#include "support/diagnostic.h"

namespace stator::prove {
namespace {

constexpr int many_nodes = 1'000'000;
constexpr int most_nodes = 16'000'000;
constexpr int cluster_nodes = 3'000;
constexpr int most_sifted_variables = 1'500;

void give_up(int code) {
  ensure(code == BDD_NODENUM || code == BDD_MEMORY, bdd_errstring(code));
  throw Error(Status::unknown, "the decision diagrams grew too large");
}

// Diagrams this large may be growing without end inside one operation, which cannot wait.
void sift_if_large(int /*before*/, int node_count) {
  if (node_count > many_nodes && bdd_varnum() <= most_sifted_variables) {
    bdd_autoreorder(BDD_REORDER_SIFT);
  }
}

void start_buddy(int variable_count) {
  static std::optional<dd::BddSession> session;
  session.emplace();
  bdd_error_hook(give_up);
  bdd_resize_hook(sift_if_large);
  bdd_setmaxnodenum(most_nodes);
  bdd_setmaxincrease(most_nodes / 4);
  dd::new_variables(variable_count);
}

// The leaves in the order in which they were first read. The bits of numbers come last, and those
// of a family are interleaved, so that sums and comparisons stay small.
std::vector<unsigned> ordered_leaves(const std::vector<Gates::Node>& nodes) {
  std::vector<unsigned> leaves;
  for (unsigned node = 1; node < nodes.size(); ++node) {
    if (nodes[node].is_leaf()) leaves.push_back(node);
  }
  const auto rank = [&](unsigned node) {
    return std::pair(nodes[node].family, -nodes[node].significance);
  };
  std::stable_sort(leaves.begin(), leaves.end(),
                   [&](unsigned a, unsigned b) { return rank(a) < rank(b); });
  return leaves;
}

}  // namespace

Graph::Graph(const Blaster& circuit) : circuit_(circuit) {
  declare_variables();
  initial_ = bddtrue;
  parts_.push_back(function(circuit.constraint()));
  for (const Blaster::Latch& latch : circuit.latches()) {
    const bdd value = function(latch.value);
    initial_ &= latch.initial ? value : !value;
    parts_.push_back(bdd_biimp(later(value), function(latch.next)));
  }
  functions_.clear();
}

void Graph::declare_variables() {
  std::unordered_set<unsigned> stored;
  for (const Blaster::Latch& latch : circuit_.latches()) stored.insert(latch.value / 2);
  for (const unsigned leaf : ordered_leaves(circuit_.gates().nodes())) {
    variables_[leaf] = kinds_.size();
    kinds_.push_back(stored.contains(leaf) ? Kind::present : Kind::input);
    if (stored.contains(leaf)) kinds_.push_back(Kind::next);
  }
  start_buddy(kinds_.size());
  to_next_ = bdd_newpair();
  to_present_ = bdd_newpair();
  state_variables_ = step_variables_ = bddtrue;
  for (int i = static_cast<int>(kinds_.size()) - 1; i >= 0; --i) {
    if (kinds_[i] == Kind::next) continue;
    step_variables_ &= bdd_ithvar(i);
    bdd_intaddvarblock(i, kinds_[i] == Kind::present ? i + 1 : i, BDD_REORDER_FIXED);
    if (kinds_[i] == Kind::input) continue;
    state_variables_ &= bdd_ithvar(i);
    bdd_setpair(to_next_, i, i + 1);
    bdd_setpair(to_present_, i + 1, i);
  }
}

// Sifting takes about the nodes times the variables. It waits until the search has done as much,
// and twice as long each time.
void Graph::sift_when_due() {
  bddStat statistics;
  bdd_stats(&statistics);
  if (statistics.produced < next_review_) return;
  bdd_gbc();
  const long price = patience_ * bdd_getnodenum() * bdd_varnum();
  if (statistics.produced - last_sift_ > price) {
    bdd_reorder(BDD_REORDER_SIFT);
    bdd_stats(&statistics);
    last_sift_ = statistics.produced;
    patience_ *= 2;
  }
  next_review_ = statistics.produced + 2L * statistics.nodenum;
}

bdd Graph::function(Literal literal) {
  const unsigned index = literal / 2;
  auto found = functions_.find(index);
  if (found == functions_.end()) {
    const Gates::Node node = circuit_.gates().nodes()[index];
    const bdd made = index == 0       ? bddfalse
                     : node.is_leaf() ? bdd_ithvar(variables_.at(index))
                                      : function(node.left) & function(node.right);
    found = functions_.emplace(index, made).first;
  }
  return literal % 2 == 0 ? found->second : !found->second;
}

bdd Graph::later(const bdd& states) const { return bdd_replace(states, to_next_); }

void Graph::forbid(const bdd& steps) {
  if (bdd_nodecount(parts_.front()) > cluster_nodes) parts_.insert(parts_.begin(), bddtrue);
  parts_.front() &= !steps;
  clusters_.clear();
}

// An input that only one cluster reads is quantified once, here, and not in every image.
void Graph::make_clusters() {
  clusters_.push_back({bddtrue, bddtrue, bddtrue});
  for (const bdd& part : parts_) {
    if (bdd_nodecount(clusters_.back().relation) + bdd_nodecount(part) > cluster_nodes) {
      clusters_.push_back({bddtrue, bddtrue, bddtrue});
    }
    clusters_.back().relation &= part;
  }
  std::vector<int> last(kinds_.size()), readers(kinds_.size());
  for (std::size_t i = 0; i < clusters_.size(); ++i) {
    for (const int variable : dd::support_of(clusters_[i].relation)) {
      last[variable] = i;
      ++readers[variable];
    }
  }
  std::vector<bdd> own(clusters_.size(), bddtrue);
  for (std::size_t i = 0; i < kinds_.size(); ++i) {
    Cluster& cluster = clusters_[last[i]];
    if (kinds_[i] == Kind::input && readers[i] <= 1) {
      own[last[i]] &= bdd_ithvar(i);
      continue;
    }
    if (kinds_[i] != Kind::next) cluster.last_forwards &= bdd_ithvar(i);
    if (kinds_[i] != Kind::present) cluster.last_backwards &= bdd_ithvar(i);
  }
  for (std::size_t i = 0; i < clusters_.size(); ++i) {
    clusters_[i].relation = bdd_exist(clusters_[i].relation, own[i]);
  }
}

bdd Graph::successors(const bdd& states) {
  if (clusters_.empty()) make_clusters();
  sift_when_due();
  bdd image = states;
  for (const Cluster& each : clusters_)
    image = bdd_relprod(image, each.relation, each.last_forwards);
  return bdd_replace(image, to_present_);
}

bdd Graph::predecessors(const bdd& states) {
  if (clusters_.empty()) make_clusters();
  sift_when_due();
  bdd image = later(states);
  for (const Cluster& each : clusters_) {
    image = bdd_relprod(image, each.relation, each.last_backwards);
  }
  return image;
}

bdd Graph::one_state(const bdd& states) const {
  ensure(!is_empty(states), "a path through the decision diagrams breaks off");
  return bdd_satoneset(states, state_variables_, bddfalse);
}

bdd Graph::one_step(const bdd& from, const bdd& to) const {
  bdd steps = from & later(to);
  for (const bdd& part : parts_) steps &= part;
  return is_empty(steps) ? steps : bdd_satoneset(steps, step_variables_, bddfalse);
}

}  // namespace stator::prove
