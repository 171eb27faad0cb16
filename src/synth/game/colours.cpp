// A set that settles needs no colour, because it can be folded into the colours beside it:
// "c recurs and w settles" is "c and w recurs". Alternatives that recur merge into one colour, too.
// So safety assumptions and guarantees add nothing to the depth of the fixpoints.
#include "synth/game/colours.h"

#include <algorithm>
#include <map>

namespace stator::game {
namespace {

// An Acceptance with sets in place of colours. Without parts, `all` says that `set` settles.
struct Shape {
  Acceptance::Kind kind = Acceptance::Kind::all;
  bdd set = bddtrue;
  std::vector<Shape> parts;

  bool settles() const { return kind == Acceptance::Kind::all && parts.empty(); }
};

Shape opposite(Shape shape) {
  using Kind = Acceptance::Kind;
  if (shape.settles()) return {Kind::all, !shape.set};
  for (Shape& part : shape.parts) part = opposite(std::move(part));
  if (shape.parts.empty()) {
    shape.kind =
        shape.kind == Kind::infinitely_often ? Kind::finitely_often : Kind::infinitely_often;
  } else {
    shape.kind = shape.kind == Kind::all ? Kind::any : Kind::all;
  }
  return shape;
}

void require_settled(Shape& shape, const bdd& settled) {
  if (shape.kind == Acceptance::Kind::infinitely_often) shape.set &= settled;
  if (shape.kind == Acceptance::Kind::finitely_often) shape.set |= !settled;
  for (Shape& part : shape.parts) require_settled(part, settled);
}

Shape all_of_shapes(const std::vector<Shape>& parts) {
  std::vector<bdd> settling;
  std::vector<bdd> ceasing;
  Shape whole;
  const std::function<void(const Shape&)> add = [&](const Shape& part) {
    const auto same_goal = [&](const Shape& other) {
      return other.kind == Acceptance::Kind::infinitely_often && other.kind == part.kind &&
             other.set == part.set;
    };
    if (part.settles()) {
      settling.push_back(part.set);
    } else if (part.kind == Acceptance::Kind::all) {
      std::for_each(part.parts.begin(), part.parts.end(), add);
    } else if (part.kind == Acceptance::Kind::finitely_often) {
      ceasing.push_back(part.set);
    } else if (std::none_of(whole.parts.begin(), whole.parts.end(), same_goal)) {
      whole.parts.push_back(part);
    }
  };
  std::for_each(parts.begin(), parts.end(), add);
  const bdd settled = conjunction(settling);
  if (!ceasing.empty()) {
    whole.parts.push_back({Acceptance::Kind::finitely_often, disjunction(ceasing)});
  }
  if (whole.parts.empty() || is_false(settled)) return {Acceptance::Kind::all, settled};
  require_settled(whole, settled);
  return whole.parts.size() == 1 ? whole.parts[0] : whole;
}

class ShapeFolder {
 public:
  ShapeFolder(const std::vector<ConditionNode>& nodes, const Substitution& copy)
      : nodes_(nodes), copy_(copy) {}

  Shape fold(Condition condition) {
    if (!shapes_.contains(condition / 2)) shapes_[condition / 2] = fold_node(nodes_[condition / 2]);
    const Shape& shape = shapes_.at(condition / 2);
    return condition % 2 == 0 ? shape : opposite(shape);
  }

 private:
  Shape fold_node(const ConditionNode& node) {
    if (node.kind == ConditionNode::Kind::all) {
      std::vector<Shape> parts;
      for (const Condition part : node.parts) parts.push_back(fold(part));
      return all_of_shapes(parts);
    }
    const bdd set = copy_(node.set);
    const bool recurs = node.kind == ConditionNode::Kind::recurs && !is_constant(set);
    return {recurs ? Acceptance::Kind::infinitely_often : Acceptance::Kind::all, set};
  }

  const std::vector<ConditionNode>& nodes_;
  const Substitution& copy_;
  std::map<Condition, Shape> shapes_;
};

Acceptance number_colours(const Shape& shape, std::vector<bdd>& colours) {
  if (shape.settles() && is_constant(shape.set)) {
    return {is_true(shape.set) ? Acceptance::Kind::all : Acceptance::Kind::any};
  }
  Acceptance acceptance{shape.settles() ? Acceptance::Kind::infinitely_often : shape.kind};
  for (const Shape& part : shape.parts) acceptance.parts.push_back(number_colours(part, colours));
  if (!shape.parts.empty()) return acceptance;
  const auto known = std::find(colours.begin(), colours.end(), shape.set);
  acceptance.colour = static_cast<int>(known - colours.begin());
  if (known == colours.end()) colours.push_back(shape.set);
  return acceptance;
}

}  // namespace

void colour(const std::vector<ConditionNode>& nodes, Condition root, const Substitution& copy,
            Arena& arena) {
  arena.acceptance = number_colours(ShapeFolder(nodes, copy).fold(root), arena.colours);
}

bdd final_steps(const std::vector<ConditionNode>& nodes, Condition root, const Substitution& copy) {
  return ShapeFolder(nodes, copy).fold(root).set;
}

}  // namespace stator::game
