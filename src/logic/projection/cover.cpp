// Two-level minimisation modulo arithmetic. The solver finds a point that is not yet covered; its
// cube grows, by dropping and loosening literals, until it touches the formula's complement. Cubes
// that others cover are then dropped, and isl fuses neighbours.
#include "logic/projection/cover.h"

#include <algorithm>

#include "logic/projection/area.h"
#include "logic/theory/cube.h"
#include "logic/theory/polyhedra.h"
#include "logic/theory/solver.h"

namespace stator::projection {
namespace {

constexpr std::size_t most_cubes = 400;

bool is_inequality(Term atom) { return atom.op() == Op::less_equal || atom.op() == Op::less; }

// Of two inequalities on one sum.
bool is_tighter(Term a, Term b) {
  const int order = cmp(a.args()[1].value(), b.args()[1].value());
  return order < 0 || (order == 0 && a.op() == Op::less && b.op() != Op::less);
}

Term cube_term(const Terms& cube) { return conjunction(merge_bounds(cube)); }

Term union_term(const std::vector<Terms>& cubes) {
  Terms parts;
  for (const Terms& cube : cubes) parts.push_back(cube_term(cube));
  return disjunction(parts);
}

class Coverer {
 public:
  Coverer(Term formula, Term care) : formula_(formula), care_(care) {
    complement_.add(care);
    complement_.add(negation(formula));
    for (const Term part : subterms_of(formula)) {
      if (is_comparison(part)) add_rungs(part);
    }
  }

  Term run(int area) {
    if (!complement_.check()) return truth(true);
    Solver uncovered(Solver::Effort::light);
    uncovered.add(care_);
    uncovered.add(formula_);
    while (uncovered.check()) {
      Evaluator point([&](Term variable) { return uncovered.value(variable); });
      cubes_.push_back(grow(implicant(
          formula_, point, [](Term) { return true; }, Disequalities::kept)));
      uncovered.add(negation(conjunction(cubes_.back())));
      if (cubes_.size() > most_cubes || area_of(union_term(cubes_)) > 3 * area / 2 + 8) return {};
    }
    drop_covered();
    fuse();
    return union_term(cubes_);
  }

 private:
  void add_rungs(Term atom) {
    const Term left = atom.args()[0];
    const Term right = atom.args()[1];
    Terms& ladder = ladders_[left];
    for (const Term rung :
         atom.op() == Op::equal ? Terms{less(left, right), less_equal(left, right)} : Terms{atom}) {
      if (!is_inequality(rung)) continue;
      const auto place = std::lower_bound(ladder.begin(), ladder.end(), rung, is_tighter);
      if (place == ladder.end() || *place != rung) ladder.insert(place, rung);
    }
  }

  bool stays_inside(const Terms& cube) { return !complement_.check(cube); }

  void keep_core(Terms& cube) {
    const Terms core = complement_.core();
    std::erase_if(cube,
                  [&](Term t) { return std::find(core.begin(), core.end(), t) == core.end(); });
  }

  Terms grow(Terms cube) {
    std::map<Term, int> areas;
    for (const Term literal : cube) areas[literal] = area_of(literal);
    std::stable_sort(cube.begin(), cube.end(), [&](Term a, Term b) { return areas[a] > areas[b]; });
    // A core drops many literals at once, but takes no heed of their cost.
    constexpr std::size_t few = 6;
    for (const Term literal : Terms(cube)) {
      Terms rest = cube;
      if (std::erase(rest, literal) == 0 || rest.empty() || !stays_inside(rest)) continue;
      cube = rest;
      if (cube.size() > few) keep_core(cube);
    }
    for (std::size_t i = 0; i < cube.size(); ++i) loosen(cube, i);
    return cube;
  }

  // Moves a bound out to the farthest constant that the formula compares its sum with.
  void loosen(Terms& cube, std::size_t index) {
    const Term atom = atom_of(cube[index]);
    if (!is_inequality(atom)) return;
    add_rungs(atom);
    const Terms& ladder = ladders_[atom.args()[0]];
    const auto here = std::find(ladder.begin(), ladder.end(), atom);
    Terms looser;
    if (atom == cube[index]) {
      looser.assign(here + 1, ladder.end());
    } else {
      std::transform(std::make_reverse_iterator(here), ladder.rend(), std::back_inserter(looser),
                     negation);
    }
    Terms trial = cube;
    const auto fits = [&](Term literal) {
      trial[index] = literal;
      return stays_inside(trial);
    };
    if (looser.empty() || !fits(looser[0])) return;
    cube[index] = *(std::partition_point(looser.begin() + 1, looser.end(), fits) - 1);
  }

  void drop_covered() {
    if (cubes_.size() < 2) return;
    Solver solver(Solver::Effort::light);
    solver.add(care_);
    for (std::size_t i = 0; i < cubes_.size();) {
      Terms alone = cubes_[i];
      for (std::size_t j = 0; j < cubes_.size(); ++j) {
        if (j != i) alone.push_back(negation(conjunction(cubes_[j])));
      }
      if (solver.check(alone)) {
        ++i;
      } else {
        cubes_.erase(cubes_.begin() + i);
      }
    }
  }

  // Cubes are fused only if they agree on all but their integer inequalities.
  void fuse() {
    std::map<Term, std::vector<Terms>> groups;
    for (const Terms& cube : cubes_) {
      Terms polyhedron;
      Terms others;
      for (const Term literal : cube) {
        const bool is_face =
            is_constraint(literal) && atom_of(literal).args()[0].sort() == Sort::integer;
        (is_face ? polyhedron : others).push_back(literal);
      }
      groups[conjunction(others)].push_back(polyhedron);
    }
    std::vector<Terms> fused;
    for (const auto& [others, polyhedra] : groups) {
      for (const Terms& polyhedron : coalesce(polyhedra)) {
        fused.push_back(conjuncts_of(conjunction({others, conjunction(polyhedron)})));
      }
    }
    if (fused.size() >= cubes_.size()) return;
    if (quickly_satisfiable(negation(iff(union_term(fused), union_term(cubes_)))) != false) return;
    cubes_.clear();
    for (const Terms& cube : fused) cubes_.push_back(grow(cube));
    drop_covered();
  }

  Term formula_, care_;
  Solver complement_{Solver::Effort::light};
  std::map<Term, Terms> ladders_;  // for each sum, the inequalities on it, tightest first
  std::vector<Terms> cubes_;
};

}  // namespace

Term cover(Term formula, Term care, int area) { return Coverer(formula, care).run(area); }

}  // namespace stator::projection
