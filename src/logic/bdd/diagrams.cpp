// The one BuDDy instance: its start, growth, limits and reordering.
#include "logic/bdd/diagrams.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "support/diagnostic.h"

// BuDDy's stack of intermediate results; see renew_reference_stack.
extern "C" int* bddrefstack;
extern "C" int* bddrefstacktop;
// Doubles BuDDy's table of nodes.
extern "C" int bdd_noderesize(int rehash);

namespace stator::dd {
namespace {

struct OutOfWork {
  std::size_t limit = 0;
};

struct SessionState {
  std::vector<std::function<bool(std::int64_t)>> limits;  // the outermost first
  std::int64_t other_work = 0;
  int live_nodes = 0;  // at the last collection
  int variables = 0;
  bool sifting = false;
};
SessionState session_state;

void on_bdd_error(int code) {
  if (code == BDD_MEMORY || code == BDD_NODENUM) throw std::bad_alloc();
  throw Error(Status::failure, fmt::format("internal error: BuDDy: {}", bdd_errstring(code)));
}

// STATOR_BDD_NODES keeps the table small, so that tests see many collections.
int forced_node_count() {
  static const char* const text = std::getenv("STATOR_BDD_NODES");
  return text == nullptr ? 0 : std::max(std::atoi(text), 16);
}

void check_limits() {
  for (std::size_t i = 0; i < session_state.limits.size(); ++i) {
    if (session_state.limits[i](work_done())) throw OutOfWork{i};
  }
}

// A collection empties the caches, so a small table grows even when it is mostly garbage.
void on_collection(int starting, bddGbcStat* statistics) {
  if (session_state.sifting) return;
  if (starting != 0) {
    // BuDDy has changed nothing yet, and caches only whole results, so it can be left from here.
    check_limits();
    return;
  }
  constexpr int small_table = 1 << 17;
  constexpr int large_table = 1 << 21;
  session_state.live_nodes = statistics->nodes - statistics->freenodes;
  const int wanted_free = statistics->nodes < large_table ? 80 : 40;
  bdd_setminfreenodes(statistics->nodes < small_table ? 100 : wanted_free);
  if (forced_node_count() > 0) bdd_setminfreenodes(10);
}

// BuDDy 2.4 sizes this stack for one recursion over the variables, but composition nests two, and
// its collector reads slots that are reserved and not yet written. So give it a larger, clean one.
void renew_reference_stack() {
  auto* stack = static_cast<int*>(std::calloc(6 * bdd_varnum() + 16, sizeof(int)));
  if (stack == nullptr) throw std::bad_alloc();
  std::free(bddrefstack);
  bddrefstack = bddrefstacktop = stack;
}

// bdd_setvarnum replaces the stack with one that is not cleared, and then makes two nodes for each
// variable. A collection there would read that stack, so the nodes must be free beforehand.
void reserve_nodes(int count) {
  const auto is_short = [&] { return bdd_getallocnum() - bdd_getnodenum() <= count; };
  if (is_short()) bdd_gbc();
  while (is_short()) {
    const int before = bdd_getallocnum();
    bdd_noderesize(1);
    if (bdd_getallocnum() == before) throw std::bad_alloc();
  }
}

bdd combine_pairwise(std::vector<bdd> terms, int operation) {
  for (std::size_t width = 1; width < terms.size(); width *= 2) {
    for (std::size_t i = 0; i + width < terms.size(); i += 2 * width) {
      terms[i] = bdd_apply(terms[i], terms[i + width], operation);
      terms[i + width] = bddfalse;
    }
  }
  return terms[0];
}

}  // namespace

BddSession::BddSession() {
  ensure(bdd_isrunning() == 0, "two decision-diagram sessions overlap");
  const int first_nodes = forced_node_count() > 0 ? forced_node_count() : 4000;
  constexpr int nodes_per_cache_entry = 4;
  if (bdd_init(first_nodes, first_nodes / nodes_per_cache_entry) != 0) throw std::bad_alloc();
  session_state = {};
  bdd_error_hook(on_bdd_error);
  bdd_gbc_hook(on_collection);
  bdd_reorder_hook(nullptr);
  bdd_setcacheratio(nodes_per_cache_entry);
  bdd_setmaxincrease(1 << 23);
  // Without a variable, bdd_done would free the tables of the previous session again.
  bdd_setvarnum(1);
  renew_reference_stack();
}

BddSession::~BddSession() { bdd_done(); }

std::vector<int> new_variables(int count) {
  // Variable 0 exists from the start.
  const int first = session_state.variables == 0 && bdd_varnum() == 1 ? 0 : bdd_varnum();
  session_state.variables += count;
  if (first + count > bdd_varnum()) {
    // Unlike an operation, this cannot be left half done.
    auto limits = std::exchange(session_state.limits, {});
    reserve_nodes(2 * count);
    bdd_setvarnum(first + count);
    renew_reference_stack();
    session_state.limits = std::move(limits);
  }
  std::vector<int> variables(count);
  std::iota(variables.begin(), variables.end(), first);
  return variables;
}

void set_order(std::vector<int> variables) {
  ensure(std::ssize(variables) == bdd_varnum(), "an order leaves out some variables");
  session_state.sifting = true;
  bdd_setvarorder(variables.data());
  session_state.sifting = false;
}

int new_variable() { return new_variables(1)[0]; }

bdd variable_set(const std::vector<int>& variables) {
  std::vector<int> sorted = variables;
  std::sort(sorted.begin(), sorted.end(),
            [](int a, int b) { return bdd_var2level(a) < bdd_var2level(b); });
  return bdd_makeset(sorted.data(), static_cast<int>(sorted.size()));
}

std::vector<int> support_of(const bdd& function) {
  std::vector<int> support;
  if (is_constant(function)) return support;
  const std::unique_ptr<int, void (*)(void*)> profile(bdd_varprofile(function), std::free);
  for (int variable = 0, count = bdd_varnum(); variable < count; ++variable) {
    if (profile.get()[variable] > 0) support.push_back(variable);
  }
  return support;
}

bdd conjunction(std::vector<bdd> terms) {
  return terms.empty() ? bddtrue : combine_pairwise(std::move(terms), bddop_and);
}

bdd disjunction(std::vector<bdd> terms) {
  return terms.empty() ? bddfalse : combine_pairwise(std::move(terms), bddop_or);
}

std::vector<int> variables_of(const Latches& latches) {
  std::vector<int> variables;
  for (const Latch& latch : latches) variables.push_back(latch.variable);
  return variables;
}

Substitution::Substitution(const Latches& latches) : Substitution() {
  for (const Latch& latch : latches) set(latch.variable, latch.next);
}

void Substitution::set(int variable, const bdd& function) {
  bdd_setbddpair(pairs_.get(), variable, function);
}

std::int64_t work_done() {
  bddStat statistics;
  bdd_stats(&statistics);
  return statistics.produced + session_state.other_work;
}

void count_pass(const bdd& diagram) {
  if (!session_state.limits.empty()) count_work(1 + bdd_nodecount(diagram));
}

void count_work(std::int64_t work) {
  session_state.other_work += work;
  check_limits();
}

bool run_until(const std::function<bool(std::int64_t)>& should_stop,
               const std::function<void()>& task) {
  const std::size_t own = session_state.limits.size();
  session_state.limits.push_back(should_stop);
  try {
    task();
  } catch (const OutOfWork& stop) {
    session_state.limits.resize(own);
    if (stop.limit != own) throw;
    return false;
  } catch (...) {
    session_state.limits.resize(own);
    throw;
  }
  session_state.limits.resize(own);
  return true;
}

bool run_within(std::int64_t work, const std::function<void()>& task) {
  return run_until([end = work_done() + work](std::int64_t done) { return done > end; }, task);
}

Sifter::~Sifter() {
  if (has_sifted_) bdd_clrvarblocks();
}

void Sifter::sift_if_grown() {
  constexpr int first_threshold = 20000;
  constexpr std::size_t most_groups = 400;
  if (groups_.size() < 2 || groups_.size() > most_groups) return;
  if (session_state.live_nodes < std::max(threshold_, first_threshold)) return;
  if (work_done() < next_work_) return;
  if (!has_sifted_) {
    for (const std::vector<int>& group : groups_) {
      bdd_intaddvarblock(group.front(), group.back(), BDD_REORDER_FIXED);
    }
    has_sifted_ = true;
  }
  session_state.sifting = true;
  bdd_reorder(BDD_REORDER_SIFT);
  session_state.sifting = false;
  session_state.live_nodes = bdd_getnodenum();
  threshold_ = 2 * session_state.live_nodes;
  next_work_ = 2 * work_done();
}

}  // namespace stator::dd
