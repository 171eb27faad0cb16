#include "synth/provider/shapes.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "logic/theory/walk.h"

namespace stator::provider {

using theory::Op;
using theory::Term;
using theory::Terms;

namespace {

// A formula with a hole for each constant. Equal holes mean equal sums and equal ranks.
struct Skeleton {
  Term formula;
  theory::Assignment constants;  // by hole
};

Skeleton skeleton_of(Term formula) {
  std::map<std::pair<Term, Op>, std::map<Rational, Term>> ladders;
  for (const Term part : subterms_of(formula)) {
    if (!is_comparison(part) || part.args()[0].sort() != theory::Sort::integer) continue;
    ladders[{part.args()[0], part.op()}][part.args()[1].value()] = part;
  }
  Skeleton skeleton;
  theory::Substitution opened;
  for (const auto& [key, rungs] : ladders) {
    const auto [left, op] = key;
    int rank = 0;
    for (const auto& [constant, comparison] : rungs) {
      const Term hole =
          theory::variable(fmt::format("$hole {} {} {}", left.id(), static_cast<int>(op), rank++),
                           theory::Sort::integer);
      opened[comparison] = with_args(comparison, {left, hole});
      skeleton.constants[hole] = constant;
    }
  }
  skeleton.formula = substitute(formula, opened);
  return skeleton;
}

// Fills a hole with `offset + unit * parameter`, and shares the parameter if another hole's fits.
Term fill_hole(const std::vector<Integer>& column, Shape& shape) {
  const auto [lowest, highest] = std::minmax_element(column.begin(), column.end());
  Integer unit = 0;
  for (const Integer& constant : column) unit = gcd(unit, Integer(constant - *lowest));
  if (unit == 0) return theory::number(*lowest);
  for (const Term parameter : shape.parameters) {
    for (const auto& [offset, step] : {std::pair(*lowest, unit), {*highest, -unit}}) {
      bool fits = true;
      for (std::size_t i = 0; i < column.size(); ++i) {
        fits = fits && column[i] == offset + step * shape.values[i].at(parameter);
      }
      if (fits) return theory::number(offset) + scaled(step, parameter);
    }
  }
  const Integer patterns = power_of_two(bits_for(0, (*highest - *lowest) / unit));
  const Term parameter = theory::variable(fmt::format("$parameter {}", shape.parameters.size()),
                                          theory::Sort::integer, {0, Rational(patterns - 1)});
  shape.parameters.push_back(parameter);
  for (std::size_t i = 0; i < column.size(); ++i) {
    shape.values[i][parameter] = (column[i] - *lowest) / unit;
  }
  return theory::number(*lowest) + scaled(unit, parameter);
}

}  // namespace

std::vector<Shape> find_shapes(const Terms& formulas) {
  std::vector<Shape> shapes;
  std::vector<Skeleton> skeletons;
  std::map<Term, std::size_t> indices;
  for (const Term formula : formulas) {
    const Term open = skeletons.emplace_back(skeleton_of(formula)).formula;
    const auto [entry, is_new] = indices.emplace(open, shapes.size());
    if (is_new) shapes.push_back({open});
    shapes[entry->second].members.push_back(skeletons.size() - 1);
  }
  for (Shape& shape : shapes) {
    shape.values.resize(shape.members.size());
    theory::Substitution filled;
    for (const Term hole : variables_of(shape.formula)) {
      if (!skeletons[shape.members[0]].constants.contains(hole)) continue;
      std::vector<Integer> column;
      for (const std::size_t member : shape.members) {
        column.push_back(floor_of(skeletons[member].constants.at(hole)));
      }
      filled[hole] = fill_hole(column, shape);
    }
    shape.formula = substitute(shape.formula, filled);
  }
  return shapes;
}

}  // namespace stator::provider
