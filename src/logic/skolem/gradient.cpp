// A convex cost is least where its gradient is balanced by the normals of the faces that the point
// lies on. The gradient of a quadratic is linear, so the multipliers can be projected away.
#include "logic/skolem/gradient.h"

#include <algorithm>

#include "logic/projection/bounds.h"
#include "logic/projection/opaque.h"
#include "logic/projection/polynomial.h"
#include "logic/theory/cube.h"
#include "logic/theory/projection.h"

namespace stator::skolem {
namespace {

// `form <= 0` where the guard holds.
struct Face {
  Term guard;
  Linear form;
};

// Whether the formula is a polyhedron in the outputs, whose faces are then added.
bool add_faces(Term guard, Term formula, const Terms& outputs, std::vector<Face>& faces) {
  constexpr std::size_t most_faces = 24;
  Dependence reads(outputs);
  for (const auto& [inner, part] : projection::guarded_conjuncts(formula, outputs)) {
    if (!reads(part)) continue;
    if (!is_constraint(part) || faces.size() > most_faces) return false;
    const Term both = conjunction({guard, inner});
    if (const Term simpler = unfold(part, std::ref(reads))) {
      if (!add_faces(both, simpler, outputs, faces)) return false;
      continue;
    }
    const Constraint constraint = constraint_of(part);
    const auto is_buried = [&](const auto& entry) {
      return reads(entry.first) && entry.first.op() != Op::variable;
    };
    if (constraint.op == Op::less || std::ranges::any_of(constraint.form.parts, is_buried)) {
      return false;
    }
    faces.push_back({both, constraint.form});
  }
  return true;
}

bool is_sum_of_squares(Term cost, const Terms& outputs) {
  Dependence reads(outputs);
  return std::ranges::all_of(Linear(cost).parts, [&](const auto& entry) {
    const auto& [part, weight] = entry;
    if (!reads(part) || part.op() == Op::variable) return true;
    return part.op() == Op::product && part.args()[0] == part.args()[1] && weight > 0 &&
           projection::nonlinear_parts(part.args()[0], outputs).empty();
  });
}

}  // namespace

Term no_descent(Term cost, Term relation, const Terms& outputs, Term care) {
  const auto is_real = [](Term output) { return output.sort() == Sort::real; };
  if (!std::ranges::all_of(outputs, is_real) || !is_sum_of_squares(cost, outputs)) return {};
  std::vector<Face> faces;
  if (!add_faces(truth(true), relation, outputs, faces)) return {};
  for (const Term output : outputs) {
    const Range& range = output.range();
    if (range.lo) faces.push_back({truth(true), difference(number(*range.lo), output)});
    if (range.hi) faces.push_back({truth(true), difference(output, number(*range.hi))});
  }
  Terms multipliers;
  Terms conditions;
  for (const auto& [guard, form] : faces) {
    multipliers.push_back(fresh_variable(Sort::real, {Rational(0), {}}));
    const Term touches = conjunction({guard, less_equal(number(0), form.term())});
    conditions.push_back(disjunction({touches, less_equal(multipliers.back(), number(0))}));
  }
  for (const Term output : outputs) {
    std::optional<projection::Polynomial> p = projection::polynomial_in(output, cost);
    if (!p) return {};
    p->resize(3, number(0));
    Term balance = (*p)[1] + scaled(2, (*p)[2] * output);
    for (std::size_t i = 0; i < faces.size(); ++i) {
      balance = balance + scaled(faces[i].form.weight(output), multipliers[i]);
    }
    conditions.push_back(equal(balance, number(0)));
  }
  return project(conjunction(conditions), multipliers, conjunction({care, relation}));
}

}  // namespace stator::skolem
