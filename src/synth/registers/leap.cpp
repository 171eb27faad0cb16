#include "synth/registers/leap.h"

#include <algorithm>
#include <optional>

#include "logic/projection/cover.h"
#include "logic/theory/cube.h"
#include "logic/theory/projection.h"
#include "logic/theory/skolem.h"

namespace stator::registers {

using theory::Op;
using theory::Term;
using theory::Terms;

namespace {

constexpr int any_area = 1'000'000;
constexpr int max_trials = 2;

// A cube, as the constant that each of its literals compares with. A face is the left side, the
// operator and whether the literal holds; for a Boolean it is the atom.
using Face = std::tuple<Term, Op, bool>;
using Faces = std::map<Face, Rational>;

Faces faces_of(Term cube) {
  Faces faces;
  for (const Term literal : conjuncts_of(cube)) {
    const Term atom = atom_of(literal);
    const bool is_new =
        is_comparison(atom) &&
        faces.emplace(Face(atom.args()[0], atom.op(), atom == literal), atom.args()[1].value())
            .second;
    if (!is_new) faces[{atom, Op::variable, atom == literal}] = 0;
  }
  return faces;
}

std::vector<Faces> cubes_of(Term region, Term care) {
  const Term cubes = region.is_constant() ? region : projection::cover(region, care, any_area);
  std::vector<Faces> all;
  if (!cubes || cubes.is_constant()) return all;
  for (const Term cube : cubes.op() == Op::or_ ? cubes.args() : Terms{cubes}) {
    all.push_back(faces_of(cube));
  }
  return all;
}

// How many constants differ, and by how much in all; nothing if the faces do.
std::optional<std::pair<int, Rational>> distance_between(const Faces& a, const Faces& b) {
  if (a.size() != b.size()) return {};
  std::pair<int, Rational> distance;
  for (const auto& [face, constant] : a) {
    const auto found = b.find(face);
    if (found == b.end()) return {};
    distance.first += found->second == constant ? 0 : 1;
    distance.second += abs(found->second - constant);
  }
  return distance;
}

// `cube`, moved `level` more times as it moved from `origin`.
Term moved_on(const Faces& origin, const Faces& cube, Term level) {
  Terms literals;
  for (const auto& [face, constant] : cube) {
    const auto [left, op, holds] = face;
    const Term right = theory::number(constant) + scaled(constant - origin.at(face), level);
    Term atom = left;
    if (op == Op::less_equal) atom = less_equal(left, right);
    if (op == Op::less) atom = less(left, right);
    if (op == Op::equal) atom = equal(left, right);
    literals.push_back(holds ? atom : negation(atom));
  }
  return conjunction(literals);
}

// Cubes of one node, over memory and the level. That of level 0 is won already.
struct Family {
  std::size_t node = 0;
  Term cube;
};

class Leap {
 public:
  Leap(const Subgame& subgame, const Share& share, Term level, Predecessors& predecessors)
      : subgame_(subgame), start_(share.region), level_(level), predecessors_(predecessors) {}

  void guess(const Region& earlier) {
    for (const auto& [node, region] : start_) {
      if (region == earlier.at(node)) continue;
      const std::vector<Faces> old = cubes_of(earlier.at(node), positions(node));
      for (const Faces& cube : old.empty() ? old : cubes_of(region, positions(node))) {
        const Faces* origin = nullptr;
        for (const Faces& other : old) {
          const auto distance = distance_between(cube, other);
          if (distance && (origin == nullptr || distance < distance_between(cube, *origin))) {
            origin = &other;
          }
        }
        if (origin == nullptr || *origin == cube) continue;
        const Family family{node, moved_on(*origin, cube, level_)};
        if (predecessors_.is_inhabited(node, missed(family, start_))) families_.push_back(family);
      }
    }
  }

  // What the round gives at each level, without the families that it leaves behind at once.
  std::optional<Share> try_round(const Round& round) {
    for (int trial = 0; trial < max_trials && !families_.empty(); ++trial) {
      Share share{start_};
      for (const Family& family : families_) {
        Term& region = share.region[family.node];
        region = theory::disjunction({region, up_to_level(family)});
      }
      round(share);
      const auto fails_early = [&](const Family& family) {
        const Term early = less_equal(level_, theory::number(1));
        return predecessors_.is_inhabited(
            family.node, theory::conjunction({missed(family, share.region), early}));
      };
      if (std::erase_if(families_, fails_early) == 0) return share;
    }
    return {};
  }

  // The levels up to the first at which the induction breaks off.
  Term proved_levels(const Region& gained) const {
    Terms failures;
    for (const Family& family : families_) {
      failures.push_back(theory::conjunction({missed(family, gained), positions(family.node)}));
    }
    theory::Solver solver;
    solver.add(disjunction(failures));
    if (!solver.check()) return theory::truth(true);
    Integer first = floor_of(solver.value(level_));
    for (Integer safe = 0; safe < first;) {
      const Integer middle = (safe + first) / 2;
      if (solver.check({less_equal(level_, theory::number(middle))})) {
        first = floor_of(solver.value(level_));
      } else {
        safe = middle + 1;
      }
    }
    return less_equal(level_, theory::number(first));
  }

  // A position plays by the rules of its least level, which no play raises.
  void keep(const Share& gained, Share& share) {
    const Term proved = proved_levels(gained.region);
    std::map<std::size_t, Term> least;
    for (const auto& [node, region] : gained.region) {
      const Term won = theory::conjunction({region, proved});
      const Term invariant = predecessors_.graph().nodes[node].invariant;
      share.region[node] = project(won, {level_}, invariant);
      const Term care = theory::conjunction({invariant, negation(start_.at(node))});
      if (!gained.rules.empty()) {
        least[node] = theory::skolemize({won, {level_}, care, {{level_}}}).functions.at(0);
      }
    }
    for (Rule rule : gained.rules) {
      const theory::Substitution at_least = {{level_, least.at(rule.node)}};
      const Term region =
          theory::conjunction({share.region.at(rule.node), negation(start_.at(rule.node)),
                               substitute(rule.region, at_least)});
      rule.region = predecessors_.tidy(rule.node, region);
      if (!predecessors_.is_inhabited(rule.node, rule.region)) continue;
      rule.steps = simplify(substitute(rule.steps, at_least),
                            theory::conjunction({rule.region, positions(rule.node)}));
      share.rules.push_back(rule);
    }
  }

 private:
  Term positions(std::size_t node) const {
    return theory::conjunction(
        {predecessors_.graph().nodes[node].invariant, subgame_.domain.at(node)});
  }

  // The part of the family's next cube that lies outside `region`.
  Term missed(const Family& family, const Region& region) const {
    return theory::conjunction({substitute(family.cube, {{level_, level_ + theory::number(1)}}),
                                subgame_.domain.at(family.node), negation(region.at(family.node))});
  }

  Term up_to_level(const Family& family) const {
    const Term lower = theory::variable(level_.name() + " or less", level_.sort(), level_.range());
    const Term some = theory::conjunction(
        {less_equal(lower, level_), substitute(family.cube, {{level_, lower}})});
    return theory::conjunction({project(some, {lower}), subgame_.domain.at(family.node)});
  }

  const Subgame& subgame_;
  const Region start_;
  Term level_;
  Predecessors& predecessors_;
  std::vector<Family> families_;
};

}  // namespace

bool leap(const Subgame& subgame, const Region& earlier, Share& share, const Round& round,
          Term level, Predecessors& predecessors) {
  Leap attempt(subgame, share, level, predecessors);
  attempt.guess(earlier);
  const std::optional<Share> gained = attempt.try_round(round);
  if (!gained) return false;
  Share extended = share;  // so that running out of work leaves `share` whole
  attempt.keep(*gained, extended);
  share = std::move(extended);
  return true;
}

}  // namespace stator::registers
