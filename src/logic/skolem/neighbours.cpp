// A set of moves is sought such that any two solutions y and z have a move d, from y towards z in
// each coordinate, for which y + d and z - d are solutions too; a Graver basis is such a set. For a
// separable convex f, f(y + d) + f(z - d) <= f(y) + f(z). So if no move improves y, z can walk to y
// without getting worse, and y is best.
#include "logic/skolem/neighbours.h"

#include <algorithm>

#include "logic/projection/opaque.h"
#include "logic/projection/polynomial.h"
#include "logic/theory/cube.h"
#include "logic/theory/solver.h"

namespace stator::skolem {
namespace {

constexpr std::size_t most_moves = 60;
constexpr int longest_move = 16;

using Move = std::vector<Rational>;

// The cost as far as one output matters: `linear * y + square * y * y + distances`.
struct Share {
  Term linear = number(0), distances = number(0);
  Rational square;
};

std::optional<Share> share_of(Term output, Term cost, const Terms& outputs) {
  if (output.sort() != Sort::integer) return std::nullopt;
  Terms others = outputs;
  std::erase(others, output);
  Dependence reads({output});
  Dependence reads_another(others);
  Share share;
  for (const auto& [part, weight] : Linear(cost).parts) {
    if (!reads(part)) continue;
    const bool is_distance = part.op() == Op::abs;
    const auto p = projection::polynomial_in(output, is_distance ? part.args()[0] : part);
    if (!p || p->size() < 2 || p->size() > 3 || reads_another(part)) return std::nullopt;
    if ((is_distance || p->size() == 3) && !p->back().is_constant()) return std::nullopt;
    if (is_distance) {
      if (weight < 0 || p->size() == 3) return std::nullopt;
      share.distances = share.distances + scaled(weight, part);
      continue;
    }
    share.linear = share.linear + scaled(weight, (*p)[1]);
    if (p->size() == 3) share.square += weight * p->back().value();
  }
  if (share.square < 0) return std::nullopt;
  return share;
}

Term growth(const Share& share, Term output, const Rational& step) {
  const Term distances = substitute(share.distances, {{output, output + number(step)}});
  return distances - share.distances + scaled(step, share.linear) +
         scaled(share.square * step, scaled(2, output) + number(step));
}

// That `point + sign * move` is a solution.
Term holds_after(Term relation, const Terms& outputs, const Terms& point, const Move& move,
                 int sign) {
  Substitution moved;
  Terms parts;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const Term value = moved[outputs[i]] = point[i] + number(sign * move[i]);
    parts.push_back(in_range(outputs[i], value));
  }
  parts.push_back(substitute(relation, moved));
  return conjunction(parts);
}

std::optional<std::vector<Move>> sufficient_moves(Term relation, const Terms& outputs, Term care) {
  Terms rivals;
  Terms gaps;
  for (const Term output : outputs) {
    rivals.push_back(fresh_variable(output.sort(), output.range()));
    gaps.push_back(abs(rivals.back() - output));
  }
  Solver unjoined;
  unjoined.add(conjunction({care, relation, less(number(0), sum(gaps))}));
  unjoined.add(holds_after(relation, outputs, rivals, Move(outputs.size()), 1));
  std::vector<Move> moves;
  const auto add = [&](const Move& move) {
    Terms joins{holds_after(relation, outputs, outputs, move, 1),
                holds_after(relation, outputs, rivals, move, -1)};
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      const Term gap = scaled(sgn(move[i]), rivals[i] - outputs[i]);
      joins.push_back(less_equal(number(::abs(move[i])), gap));
    }
    unjoined.add(negation(conjunction(joins)));
    moves.push_back(move);
  };
  for (int length = 1; unjoined.check(); ++length) {
    if (length > longest_move) return std::nullopt;
    while (unjoined.check({less_equal(sum(gaps), number(length))})) {
      if (moves.size() >= most_moves) return std::nullopt;
      Move forth;
      Move back;
      for (std::size_t i = 0; i < outputs.size(); ++i) {
        forth.push_back(unjoined.value(rivals[i] - outputs[i]));
        back.emplace_back(-forth.back());
      }
      add(forth);
      add(back);
    }
  }
  return moves;
}

}  // namespace

bool is_separable_and_convex(Term cost, const Terms& outputs) {
  return std::all_of(outputs.begin(), outputs.end(),
                     [&](Term output) { return share_of(output, cost, outputs).has_value(); });
}

Term no_better_neighbour(Term cost, Term relation, const Terms& outputs, Term care) {
  std::vector<Share> shares;
  for (const Term output : outputs) {
    const std::optional<Share> share = share_of(output, cost, outputs);
    if (!share) return {};
    shares.push_back(*share);
  }
  if (!projection::nonlinear_parts(relation, outputs).empty()) return {};
  const std::optional<std::vector<Move>> moves = sufficient_moves(relation, outputs, care);
  if (!moves) return {};
  Terms conditions;
  for (const Move& move : *moves) {
    Terms change;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      change.push_back(growth(shares[i], outputs[i], move[i]));
    }
    conditions.push_back(implies(holds_after(relation, outputs, outputs, move, 1),
                                 less_equal(number(0), sum(change))));
  }
  return conjunction(conditions);
}

}  // namespace stator::skolem
