// The incremental solver underneath sees linear arithmetic only. A product is a constant to it, and
// each model that multiplies wrongly is cut off by lemmas. A query that this leaves open goes to
// slower procedures, each of which is complete for one fragment.
#include "logic/theory/solver.h"

#include <algorithm>
#include <deque>

#include "logic/theory/allowance.h"
#include "logic/theory/lemmas.h"
#include "logic/theory/range.h"
#include "logic/theory/walk.h"
#include "logic/theory/z3.h"
#include "support/diagnostic.h"

namespace stator::theory {
namespace {

constexpr std::size_t kept_models = 16;
constexpr int lemma_rounds = 20;
constexpr int real_lemma_rounds = 3;
constexpr std::size_t terms_for_all_rounds = 400;  // a larger formula gets fewer
constexpr std::size_t most_products = 40;

Encoding& linear_encoding() {
  static auto* const encoding = new Encoding(Encoding::Products::opaque);
  return *encoding;
}

// Making a solver costs Z3 as much as dozens of small checks, so emptied ones are used again.
std::vector<Z3Solver>& idle_solvers() {
  static auto* const solvers = new std::vector<Z3Solver>;
  return *solvers;
}

Z3Solver take_solver() {
  if (idle_solvers().empty()) return linear_solver(linear_effort);
  Z3Solver solver = idle_solvers().back();
  idle_solvers().pop_back();
  return solver;
}

// As `7 * a + 11 * b == 59` with `a` unbounded both ways, where branch and bound may run away.
bool is_open_diophantine(Term term) {
  if (term.op() != Op::equal) return false;
  const Term left = term.args()[0];
  if (left.op() != Op::sum || left.sort() != Sort::integer) return false;
  const auto is_unit = [](const Rational& weight) { return abs(weight) == 1; };
  const auto is_open = [](Term part) { return !part.range().lo && !part.range().hi; };
  return std::none_of(left.coefficients().begin(), left.coefficients().end(), is_unit) &&
         std::any_of(left.args().begin(), left.args().end(), is_open);
}

}  // namespace

struct Solver::State {
  struct Scope {
    std::size_t formulas, introduced, products;
  };

  Effort effort = Effort::full;
  unsigned seed = 0;
  Z3Solver solver;  // null until it is needed
  Terms formulas;
  std::vector<Scope> scopes;
  std::unordered_set<Term> seen;  // the subterms whose background is asserted
  Terms introduced;               // the same, in order
  Terms products;                 // among them

  std::shared_ptr<Evaluator> values;
  std::deque<std::shared_ptr<Evaluator>> models;  // of `formulas`, the latest first
  Terms core;

  Z3_solver backend() {
    if (!solver) start();
    return solver.get();
  }

  // Brings a solver of Z3 to the present scope.
  void start() {
    solver = take_solver();
    if (seed != 0) set_option(solver, "random_seed", seed);
    seen.clear();
    introduced.clear();
    products.clear();
    Z3_solver_push(z3(), solver.get());
    std::size_t next = 0;
    for (Scope& scope : scopes) {
      while (next < scope.formulas) state(formulas[next++]);
      scope = {next, introduced.size(), products.size()};
      Z3_solver_push(z3(), solver.get());
    }
    while (next < formulas.size()) state(formulas[next++]);
  }

  Z3_ast introduce(Term formula) {
    const std::size_t before = introduced.size();
    for (Z3_ast fact : linear_encoding().background(formula, seen, introduced)) {
      Z3_solver_assert(z3(), backend(), fact);
    }
    std::copy_if(introduced.begin() + before, introduced.end(), std::back_inserter(products),
                 [](Term part) { return part.op() == Op::product; });
    return linear_encoding()(formula);
  }

  void state(Term formula) {
    Z3_ast encoded = introduce(formula);
    Z3_solver_assert(z3(), backend(), encoded);
  }

  void read_core(const Terms& assumptions) {
    Z3_ast_vector used = Z3_solver_get_unsat_core(z3(), backend());
    Z3_ast_vector_inc_ref(z3(), used);
    std::unordered_set<Z3_ast> members;
    for (unsigned i = 0; i < Z3_ast_vector_size(z3(), used); ++i) {
      members.insert(Z3_ast_vector_get(z3(), used, i));
    }
    Z3_ast_vector_dec_ref(z3(), used);
    for (const Term assumption : assumptions) {
      if (members.erase(linear_encoding()(assumption)) > 0) core.push_back(assumption);
    }
    if (!members.empty()) core = assumptions;
  }

  void read_values(const Z3Model& model) {
    values = std::make_shared<Evaluator>([model](Term variable) {
      Z3_ast constant = linear_encoding()(variable);
      Z3_func_decl name = Z3_get_app_decl(z3(), Z3_to_app(z3(), constant));
      if (!Z3_model_has_interp(z3(), model.get(), name)) return nearest_to_zero(variable.range());
      // A value outside the range is that of a variable that this solver has no formula on.
      Rational value = z3_value(model, constant);
      const Range& range = variable.range();
      const bool fits = (!range.lo || *range.lo <= value) && (!range.hi || value <= *range.hi);
      return fits ? value : nearest_to_zero(range);
    });
  }

  void refine_products(const Z3Model& model) {
    const auto value = [&](Term term) { return z3_value(model, linear_encoding()(term)); };
    for (const Term lemma : product_lemmas(products, value)) state(lemma);
  }

  // Lemmas converge on integers, but on reals their numbers only grow longer.
  bool is_worth_refining(int round) const {
    const auto is_real = [](Term product) { return product.sort() == Sort::real; };
    if (std::any_of(products.begin(), products.end(), is_real)) return round < real_lemma_rounds;
    const int rounds = effort == Effort::light ? lemma_rounds / 2 : lemma_rounds;
    if (round * introduced.size() > rounds * terms_for_all_rounds) return false;
    return round < rounds && (round == 0 || products.size() <= most_products);
  }

  // With one factor of each product held at its value in the model, the lemmas are exact.
  std::vector<Z3_ast> held_factors(const Z3Model& model, int side) {
    std::vector<Z3_ast> held;
    for (const Term product : Terms(products)) {
      const Term factor = product.args()[side];
      const Term other = product.args()[1 - side];
      const Rational value = z3_value(model, linear_encoding()(factor));
      const Term is_held = equal(factor, number(value));
      state(implies(is_held, equal(product, scaled(value, other))));
      if (!is_held.is_true()) held.push_back(introduce(is_held));
    }
    return held;
  }

  bool has_true_model(const Terms& assumptions, std::vector<Z3_ast> literals,
                      const std::vector<Z3_ast>& held) {
    literals.insert(literals.end(), held.begin(), held.end());
    if (Z3_solver_check_assumptions(z3(), backend(), literals.size(), literals.data()) !=
        Z3_L_TRUE) {
      return false;
    }
    read_values(own_model(Z3_solver_get_model(z3(), backend())));
    return all_hold(formulas) && all_hold(assumptions);
  }

  std::optional<bool> check_linearly(const Terms& assumptions) {
    backend();
    std::vector<Z3_ast> literals;
    for (const Term assumption : assumptions) {
      if (!assumption.is_true()) literals.push_back(introduce(assumption));
    }
    if (std::any_of(introduced.begin(), introduced.end(), is_open_diophantine)) {
      solver.reset();
      return std::nullopt;
    }
    for (int round = 0;; ++round) {
      spend(1 + introduced.size() / 64 + divisions());
      const Z3_lbool answer =
          Z3_solver_check_assumptions(z3(), backend(), literals.size(), literals.data());
      if (answer == Z3_L_UNDEF) break;
      if (answer == Z3_L_FALSE) {
        if (!literals.empty()) read_core(assumptions);
        return false;
      }
      const Z3Model model = own_model(Z3_solver_get_model(z3(), backend()));
      read_values(model);
      if (products.empty() || (all_hold(formulas) && all_hold(assumptions))) return true;
      if (!is_worth_refining(round)) break;
      // The model knows only the products so far, so it is read before there are more.
      const bool tries_holding = round % 3 == 2;
      const auto held = tries_holding ? held_factors(model, round % 2) : std::vector<Z3_ast>();
      refine_products(model);
      for (const Term lemma : round == 0 ? opening_lemmas(products, introduced) : Terms()) {
        state(lemma);
      }
      if (tries_holding && has_true_model(assumptions, literals, held)) return true;
    }
    solver.reset();  // Z3 is not trusted after an interrupted check, and the lemmas were no help
    return std::nullopt;
  }

  bool all_hold(const Terms& parts) {
    return values &&
           std::all_of(parts.begin(), parts.end(), [&](Term part) { return values->holds(part); });
  }

  // Each makes branch and bound much slower.
  std::size_t divisions() const {
    return std::count_if(introduced.begin(), introduced.end(),
                         [](Term part) { return part.op() == Op::div; });
  }

  bool has_known_model(const Terms& assumptions) {
    for (const std::shared_ptr<Evaluator>& model : models) {
      values = model;
      if (all_hold(assumptions)) return true;
    }
    values.reset();
    return false;
  }

  bool check_slowly(const Terms& assumptions) {
    spend(200);
    const Term whole = conjunction({conjunction(formulas), conjunction(assumptions)});
    if (verbosity() == Verbosity::verbose) log_detail("a hard query: " + to_text(whole, 1000));
    Decision decision = decide_slowly(whole, effort == Effort::light);
    if (!decision.satisfiable) {
      throw Error(Status::unknown, "the solver could not decide " + to_text(whole, 200), {},
                  "give the variables bounded integer or fixed-point types");
    }
    values = std::make_shared<Evaluator>(evaluator_at(std::move(decision.model)));
    if (decision.is_irrational) {
      values = std::make_shared<Evaluator>([](Term) -> Rational {
        throw Error(Status::unknown, "a product of reals calls for an irrational value");
      });
    }
    core = assumptions;
    return *decision.satisfiable;
  }
};

Solver::Solver(Effort effort) : state_(std::make_unique<State>()) { state_->effort = effort; }

Solver::~Solver() {
  if (!state_->solver || state_->seed != 0 || std::uncaught_exceptions() > 0) return;
  Z3_solver_pop(z3(), state_->solver.get(), state_->scopes.size() + 1);
  idle_solvers().push_back(state_->solver);
}

void Solver::set_seed(unsigned seed) { state_->seed = seed; }

void Solver::add(Term formula) {
  if (formula.is_true()) return;
  ensure(formula.sort() == Sort::boolean, "a number is used as a formula");
  state_->formulas.push_back(formula);
  state_->models.clear();
  if (state_->solver) state_->state(formula);
}

void Solver::push() {
  State& s = *state_;
  if (s.solver) Z3_solver_push(z3(), s.solver.get());
  s.scopes.push_back({s.formulas.size(), s.introduced.size(), s.products.size()});
}

void Solver::pop() {
  State& s = *state_;
  ensure(!s.scopes.empty(), "a solver has no scope to leave");
  const State::Scope scope = s.scopes.back();
  s.scopes.pop_back();
  s.formulas.resize(scope.formulas);
  if (!s.solver) return;
  Z3_solver_pop(z3(), s.solver.get(), 1);
  for (std::size_t i = scope.introduced; i < s.introduced.size(); ++i)
    s.seen.erase(s.introduced[i]);
  s.introduced.resize(scope.introduced);
  s.products.resize(scope.products);
}

bool Solver::check(const Terms& assumptions) {
  State& s = *state_;
  s.core.clear();
  s.values.reset();
  if (std::find(assumptions.begin(), assumptions.end(), truth(false)) != assumptions.end()) {
    s.core = {truth(false)};
    return false;
  }
  if (!s.solver) {
    if (std::any_of(s.formulas.begin(), s.formulas.end(), std::mem_fn(&Term::is_false)))
      return false;
    s.values = std::make_shared<Evaluator>(evaluator_at({}));
    if (s.all_hold(s.formulas) && s.all_hold(assumptions)) return true;
  }
  if (s.has_known_model(assumptions)) {
    spend(1);
    return true;
  }
  const std::optional<bool> answer = s.check_linearly(assumptions);
  if (answer == true) s.models.push_front(s.values);
  if (s.models.size() > kept_models) s.models.pop_back();
  return answer ? *answer : s.check_slowly(assumptions);
}

Rational Solver::value(Term term) {
  if (!state_->values) throw Error(Status::failure, "internal error: the solver has no model");
  return (*state_->values)(term);
}

Assignment Solver::model(const Terms& variables) {
  Assignment result;
  for (const Term variable : variables) result[variable] = value(variable);
  return result;
}

Terms Solver::core() { return state_->core; }

}  // namespace stator::theory
