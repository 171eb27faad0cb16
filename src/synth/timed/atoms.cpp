#include "synth/timed/atoms.h"

#include <algorithm>
#include <optional>

#include "logic/theory/solver.h"
#include "logic/theory/walk.h"
#include "support/diagnostic.h"
#include "synth/abstraction/partition.h"
#include "synth/timed/budgets.h"

namespace stator::timed {
namespace {

constexpr int few_points = 1024;
constexpr std::size_t most_paired_atoms = 24;

class Valuations {
 public:
  Valuations(Encoding& encoding, const std::vector<int>& atoms)
      : encoding_(encoding), bits_(atoms) {
    Terms formulas;
    for (const int atom : atoms) formulas.push_back(encoding[atom].term);
    variables_ = theory::variables_in(formulas);
    for (const Term variable : variables_) {
      points_ *= arena::size_of(variable);
      if (!is_control(variable)) continue;
      for (const int bit : encoding.bits(variable)) bits_.push_back(bit);
    }
    for (const int bit : bits_) literals_.push_back(encoding.literal(bit));
  }

  std::optional<bdd> all() { return points_ <= few_points ? by_evaluation() : by_solving(); }

 private:
  bdd by_evaluation() {
    bdd found = bddfalse;
    for (Integer point = 0; point < points_; ++point) {
      theory::Assignment values;
      Integer rest = point;
      for (const Term variable : variables_) {
        values[variable] = *variable.range().lo + Integer(rest % arena::size_of(variable));
        rest /= arena::size_of(variable);
      }
      theory::Evaluator at = theory::evaluator_at(values);
      bdd cube = bddtrue;
      for (std::size_t i = 0; i < bits_.size(); ++i)
        cube &= dd::literal_of(bits_[i], at.holds(literals_[i]));
      found |= cube;
    }
    return found;
  }

  std::optional<bdd> by_solving() {
    theory::Solver solver(theory::Solver::Effort::light);
    bdd found = bddfalse;
    try {
      for (std::size_t count = 0; solver.check(); ++count) {
        if (count == budget::valuations_of_atoms) return std::nullopt;
        bdd cube = bddtrue;
        Terms differs;
        for (std::size_t i = 0; i < bits_.size(); ++i) {
          const bool holds = solver.value(literals_[i]) != 0;
          cube &= dd::literal_of(bits_[i], holds);
          differs.push_back(holds ? negation(literals_[i]) : literals_[i]);
        }
        found |= cube;
        solver.add(disjunction(differs));
      }
    } catch (const Error& error) {
      if (error.status() != Status::unknown) throw;
      return std::nullopt;
    }
    return found;
  }

  Encoding& encoding_;
  std::vector<int> bits_;
  Terms variables_, literals_;
  Integer points_ = 1;
};

Terms data_of(Term formula) {
  Terms read = variables_of(formula);
  std::erase_if(read, is_control);
  return read;
}

}  // namespace

bdd AtomRelation::relate(const std::vector<int>& atoms) {
  if (const auto found = known_.find(atoms); found != known_.end()) return found->second;
  if (const std::optional<bdd> exact = Valuations(encoding_, atoms).all())
    return known_[atoms] = *exact;
  for (const int atom : atoms) encoding_.loosen(atom);
  bdd pairs = bddtrue;
  for (std::size_t i = 0; atoms.size() > 2 && i < std::min(atoms.size(), most_paired_atoms); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Terms a = data_of(encoding_[atoms[i]].term), b = data_of(encoding_[atoms[j]].term);
      if (std::find_first_of(a.begin(), a.end(), b.begin(), b.end()) == a.end()) continue;
      pairs &= Valuations(encoding_, {atoms[i], atoms[j]}).all().value_or(bddtrue);
    }
  }
  return known_[atoms] = pairs;
}

bdd AtomRelation::consistent() {
  const std::vector<int> atoms = encoding_.all({Kind::atom, Kind::loose_atom});
  std::vector<Terms> read;
  for (const int atom : atoms) read.push_back(data_of(encoding_[atom].term));
  bdd all = bddtrue;
  for (const std::vector<std::size_t>& group : abstraction::connected(read)) {
    std::vector<int> members;
    for (const std::size_t i : group) members.push_back(atoms[i]);
    all &= relate(members);
  }
  return all;
}

}  // namespace stator::timed
