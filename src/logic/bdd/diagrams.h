// Binary decision diagrams. This is the only code that starts BuDDy or gives it variables, since
// both need repairs to be safe when a garbage collection falls inside a call.
#pragma once

#include <bdd.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace stator::dd {

// Owns BuDDy, which is one global instance: only one session lives at a time, and every `bdd` must
// be gone before it ends. Starting one is cheap.
class BddSession {
 public:
  BddSession();
  ~BddSession();
  BddSession(const BddSession&) = delete;
  BddSession& operator=(const BddSession&) = delete;
};

int new_variable();  // last in the order
bdd variable_set(const std::vector<int>& variables);
// In the order of the variables' numbers. BuDDy's own bdd_support crashes in a second session.
std::vector<int> support_of(const bdd& function);

struct Latch {  // false in the first step
  int variable = 0;
  bdd next;  // over latches and signals
};
using Latches = std::vector<Latch>;

inline bool is_false(const bdd& f) { return f.id() == 0; }
inline bool is_true(const bdd& f) { return f.id() == 1; }
inline bool is_constant(const bdd& f) { return f.id() <= 1; }
inline bool intersects(const bdd& a, const bdd& b) { return !is_false(a & b); }
inline bool implies(const bdd& a, const bdd& b) { return is_false(a - b); }
inline bdd literal_of(int variable, bool value) {
  return value ? bdd_ithvar(variable) : bdd_nithvar(variable);
}

// Combines neighbours first, which keeps the intermediate results small.
bdd conjunction(std::vector<bdd> terms);
bdd disjunction(std::vector<bdd> terms);

std::vector<int> new_variables(int count);
void set_order(std::vector<int> variables);  // all of them, the topmost first
std::vector<int> variables_of(const Latches& latches);

// Replaces variables by functions, all at once.
class Substitution {
 public:
  Substitution() : pairs_(bdd_newpair(), bdd_freepair) {}
  explicit Substitution(const Latches& latches);  // each latch by its next value

  void set(int variable, const bdd& function);
  bdd operator()(const bdd& f) const { return bdd_veccompose(f, pairs_.get()); }

 private:
  std::unique_ptr<bddPair, void (*)(bddPair*)> pairs_;
};

// Work is counted in the nodes that a session makes, so a limit on it strikes at the same point in
// every run.
std::int64_t work_done();
// Adds a pass over `diagram` to the count, for loops that may make few nodes however long they run.
void count_pass(const bdd& diagram);
void count_work(std::int64_t work);

// Runs `task`, but stops it soon after `should_stop` holds of the work done. Says whether it ran to
// its end. Diagrams stay valid either way; whatever else the task was changing does not.
bool run_until(const std::function<bool(std::int64_t)>& should_stop,
               const std::function<void()>& task);
bool run_within(std::int64_t work, const std::function<void()>& task);

// Reorders variables by sifting (Rudell, ICCAD 1993) when the diagrams have grown, but only at the
// points where it is asked to.
class Sifter {
 public:
  // `groups` are runs of consecutive variables that move as one. They have not moved before, and
  // no other variable lies between them.
  explicit Sifter(std::vector<std::vector<int>> groups) : groups_(std::move(groups)) {}
  ~Sifter();
  Sifter(const Sifter&) = delete;
  Sifter& operator=(const Sifter&) = delete;

  void sift_if_grown();

 private:
  std::vector<std::vector<int>> groups_;
  bool has_sifted_ = false;
  int threshold_ = 0;
  std::int64_t next_work_ = 0;
};

}  // namespace stator::dd
