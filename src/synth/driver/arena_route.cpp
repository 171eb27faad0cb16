#include "synth/driver/arena_route.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/limits.h"
#include "synth/arena/components.h"
#include "synth/arena/definitions.h"
#include "synth/arena/translate.h"
#include "synth/extraction/design.h"
#include "synth/extraction/extract.h"
#include "synth/timed/budgets.h"

namespace stator::synthesis {
namespace {

using arena::Arena;
using arena::OutOfScope;

// Shorter bounds are a few latches, which the Boolean engine encodes better. In TLSF, where what
// counts is gates and not a readable counter, it does so for longer.
constexpr std::int64_t shortest_long_bound = 5, shortest_long_bound_in_tlsf = 32;

bool has_part(std::vector<const spec::Expr*> open,
              const std::function<bool(const spec::Expr&)>& fits) {
  for (std::set<const spec::Expr*> seen; !open.empty();) {
    const spec::Expr* expr = open.back();
    open.pop_back();
    if (!seen.insert(expr).second) continue;
    if (fits(*expr)) return true;
    for (const spec::ExprPtr& arg : expr->args) open.push_back(arg.get());
  }
  return false;
}

// Giving a defined output another value may break an assumption at once, and so win. Says whether
// the arena lacks such moves, in which case it cannot tell that the game is lost.
bool check_scope(Arena& arena) {
  bool lacks_moves = false;
  for (const theory::Term variable : arena.read_now(formulas_of(arena.assumptions))) {
    const bool is_defined = arena.functions.contains(variable);
    lacks_moves = lacks_moves || is_defined;
    if (is_defined ? variable.sort() == theory::Sort::boolean && arena.objectives.empty()
                   : !arena.is_free(variable) || arena::is_control(variable)) {
      continue;
    }
    throw OutOfScope{"an assumption reads '" + variable.name() + "' in its own step"};
  }
  for (theory::Goal& goal : arena.objectives) {
    if (std::exchange(goal.tolerance, 0) == 0 || &goal == &arena.objectives.back()) continue;
    throw OutOfScope{"an objective has 'within'"};
  }
  return lacks_moves;
}

// Liveness over free wide outputs needs ranking functions, which the game over words finds. That
// cannot take long timers, and may exploit assumptions.
bool is_left_to_the_word_game(const Arena& arena) {
  const std::set<theory::Term> read = arena.read_now(formulas_of(arena.goals));
  return arena.timers.empty() && arena.assumptions.empty() &&
         std::any_of(read.begin(), read.end(), [&](theory::Term variable) {
           return arena.is_free(variable) && !arena::is_control(variable);
         });
}

class ArenaRoute {
 public:
  ArenaRoute(const spec::Spec& spec, std::int64_t longest_shift)
      : lowering_(spec), whole_(arena::translate(lowering_, longest_shift, names_)) {}

  bool has_separations() const { return !whole_.separations.empty(); }

  // A part that cannot be decided hides no other that is lost.
  ArenaAnswer run(bool wants_design) {
    Arena reduced = whole_;
    define_outputs(reduced);
    if (is_left_to_the_word_game(reduced)) throw OutOfScope{"its goals rest on wide outputs"};
    const bool lacks_moves = check_scope(reduced);
    if (whole_.sees_breaches_late && !timed::can_keep_assumptions(whole_)) {
      throw OutOfScope{"a controller could hide a breach by making an assumption fail"};
    }
    log_detail(fmt::format("arena: {} outputs are defined and {} are free; {} timers",
                           reduced.functions.size(), reduced.outputs.size(),
                           reduced.timers.size()));
    ArenaAnswer answer;
    std::vector<extraction::Logic> logic;
    for (const Arena& part : components_of(reduced)) {
      try {
        if (solve(part, wants_design && answer.obstacle.empty(), logic) == timed::Verdict::won)
          continue;
        if (!lacks_moves && whole_.fairness.empty() && timed::can_keep_assumptions(whole_))
          return {.realizable = false};
        throw OutOfScope{"only a controller that makes an assumption fail could meet it"};
      } catch (const OutOfScope& limit) {
        if (answer.obstacle.empty()) answer.obstacle = limit.reason;
      }
    }
    if (!answer.obstacle.empty()) return answer;
    answer.realizable = true;
    if (wants_design) answer.design = make_design(lowering_, whole_, std::move(logic), names_);
    return answer;
  }

 private:
  // The verdict needs no objectives, but they may be what keeps the data in bounds.
  timed::Verdict solve(const Arena& part, bool wants_logic, std::vector<extraction::Logic>& logic) {
    if (!wants_logic) {
      Arena plain = part;
      plain.objectives.clear();
      try {
        return timed::solve(plain, names_, {});
      } catch (const OutOfScope&) {
        if (part.objectives.empty()) throw;
      }
      return timed::solve(part, names_, {});
    }
    return timed::solve(part, names_, [&](const timed::Solution& solution) {
      logic.push_back(extraction::extract(solution, names_));
    });
  }

  abstraction::Lowering lowering_;
  arena::Names names_;
  Arena whole_;
};

}  // namespace

bool suits_arena(const spec::Spec& spec) {
  const bool is_tlsf = spec.format == spec::Format::tlsf;
  const std::int64_t least = is_tlsf ? shortest_long_bound_in_tlsf : shortest_long_bound;
  std::vector<const spec::Expr*> roots;
  for (const spec::Requirement& each : spec.assumptions) roots.push_back(each.formula.get());
  const auto is_output = [&](const spec::Expr& expr) {
    return expr.op == spec::Op::variable && spec.variables[expr.index].role == spec::Role::output;
  };
  if (!is_tlsf && has_part(roots, is_output)) return true;
  for (const spec::Requirement& each : spec.guarantees) roots.push_back(each.formula.get());
  for (const spec::Objective& objective : spec.objectives) roots.push_back(objective.term.get());
  return has_part(roots, [&](const spec::Expr& expr) {
    return expr.to >= least || (expr.op == spec::Op::prev && !expr.is_boolean);
  });
}

ArenaAnswer solve_on_arena(const spec::Spec& spec, bool wants_design) {
  const Stage stage("solving the game over timers and registers");
  ArenaAnswer answer;
  try {
    for (const std::int64_t shift : {timed::budget::short_shift, timed::budget::long_shift}) {
      ArenaRoute route(spec, shift);
      answer = route.run(wants_design);
      if (answer.realizable || !route.has_separations()) break;
    }
  } catch (const OutOfScope& limit) {
    answer.obstacle = limit.reason;
  }
  if (!answer.realizable) log_detail("the arena gives no verdict: " + answer.obstacle);
  return answer;
}

}  // namespace stator::synthesis
