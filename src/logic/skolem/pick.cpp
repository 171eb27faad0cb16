// Candidates come from the bounds in the relation's cubes. A few that cover all inputs between them
// are chosen, guided by counterexamples, and joined into a decision list whose conditions use the
// freedom that overlapping candidates leave.
#include "logic/skolem/pick.h"

#include <algorithm>
#include <deque>

#include "logic/projection/area.h"
#include "logic/projection/eliminate.h"
#include "logic/projection/interval.h"
#include "logic/projection/linearize.h"
#include "logic/projection/opaque.h"
#include "logic/skolem/candidates.h"
#include "logic/theory/cube.h"
#include "logic/theory/projection.h"
#include "logic/theory/range.h"
#include "logic/theory/solver.h"
#include "support/diagnostic.h"

namespace stator::skolem {
namespace {

using projection::area_of;
using projection::smallest;

class Picker {
 public:
  Picker(Term output, Term relation, Term care)
      : output_(output), relation_(relation), region_(conjunction({care, relation})) {
    solver_.add(region_);
  }

  Term run() {
    const std::optional<Bounds> bounds = projection::bounds_on(output_, relation_);
    add_candidates({number(nearest_to_zero(output_.range()))});
    if (!bounds) {
      add_candidates(candidates_despite_gaps(output_, relation_));
      const Term list = decision_list(std::numeric_limits<std::size_t>::max());
      return smallest({cheapest_single(area_of(list)), list});
    }
    add_candidates(candidates_from(*bounds));
    const Term inside = any_value(with_fewer_bounds(*bounds, region_));
    const Term single = cheapest_single(std::numeric_limits<int>::max());
    if (single && area_of(single) <= 2 * projection::width_of(output_)) return single;
    const Term best = smallest({single, inside ? simplify(inside, region_) : inside});
    constexpr std::size_t short_list = 6;
    return smallest(
        {best, decision_list(best ? short_list : std::numeric_limits<std::size_t>::max())});
  }

 private:
  struct Candidate {
    Term value;
    Term serves;  // the inputs at which the value meets the relation
    int area;
  };

  void add_candidates(const Terms& values) {
    for (const Term value : values) {
      const auto is_same = [&](const Candidate& known) { return known.value == value; };
      if (std::any_of(pool_.begin(), pool_.end(), is_same)) continue;
      const Term serves =
          conjunction({substitute(relation_, {{output_, value}}), in_range(output_, value)});
      if (!serves.is_false()) pool_.push_back({value, serves, area_of(value)});
    }
    std::stable_sort(pool_.begin(), pool_.end(),
                     [](const Candidate& a, const Candidate& b) { return a.area < b.area; });
  }

  // Whether some input has a solution but lies outside `covered`. It becomes a sample.
  bool find_sample(Term covered) {
    if (!solver_.check({negation(covered)})) return false;
    samples_.push_back(evaluator_at(solver_.model(variables_of(region_))));
    return true;
  }

  bool serves_all_samples(Term serves) {
    return std::all_of(samples_.begin(), samples_.end(),
                       [&](Evaluator& sample) { return sample.holds(serves); });
  }

  Term cheapest_single(int area_limit) {
    for (const Candidate& candidate : pool_) {
      if (candidate.area >= area_limit) break;
      if (serves_all_samples(candidate.serves) && !find_sample(candidate.serves)) {
        return smallest({candidate.area > 0 ? common_constant() : Term(), candidate.value});
      }
    }
    return common_constant();
  }

  // A constant that lies on no bound can serve all inputs only between strict bounds.
  Term common_constant() {
    if (output_.sort() != Sort::real) return {};
    for (int round = 0; round < 3; ++round) {
      Terms demands;
      for (Evaluator& sample : samples_) demands.push_back(relation_at(sample));
      const std::optional<Assignment> model = find_model(conjunction(demands));
      if (!model) break;
      const Term value = number(evaluator_at(*model)(output_));
      if (!find_sample(substitute(relation_, {{output_, value}}))) return value;
    }
    return {};
  }

  Term relation_at(Evaluator& sample) const {
    Substitution inputs;
    for (const Term v : variables_of(relation_)) {
      if (v != output_) inputs[v] = constant_of(v.sort(), sample(v));
    }
    return substitute(relation_, inputs);
  }

  // Extends `chosen` until it serves every sample, by the most samples served for the area.
  void choose_greedily(std::vector<Candidate>& chosen) {
    std::vector<Evaluator*> open;
    for (Evaluator& sample : samples_) open.push_back(&sample);
    const int case_area = 2 * projection::width_of(output_);
    for (std::size_t next = 0;; ++next) {
      if (next < chosen.size()) {
        std::erase_if(open, [&](Evaluator* sample) { return sample->holds(chosen[next].serves); });
      }
      if (open.empty()) return;
      if (next + 1 < chosen.size()) continue;
      const Candidate* best = nullptr;
      long best_gain = 0;
      for (const Candidate& candidate : pool_) {
        const long gain = std::count_if(open.begin(), open.end(), [&](Evaluator* sample) {
          return sample->holds(candidate.serves);
        });
        const int best_area = best != nullptr ? best->area : 0;
        if (gain * (best_area + case_area) <= best_gain * (candidate.area + case_area)) continue;
        best = &candidate;
        best_gain = gain;
      }
      if (best == nullptr)
        throw Error(Status::failure, "internal error: an input has no candidate");
      chosen.push_back(*best);
      next = chosen.size() - 2;
    }
  }

  static Term served_by(const std::vector<Candidate>& candidates) {
    Terms parts;
    for (const Candidate& candidate : candidates) parts.push_back(candidate.serves);
    return disjunction(parts);
  }

  // Null if it takes more than `longest` cases.
  Term decision_list(std::size_t longest) {
    constexpr std::size_t samples_with_fresh_choice = 40;
    std::vector<Candidate> chosen;
    for (std::size_t studied = 0; studied < samples_.size() || find_sample(served_by(chosen));) {
      for (; studied < samples_.size(); ++studied) {
        add_candidates(candidates_at(output_, relation_, samples_[studied]));
      }
      if (samples_.size() <= samples_with_fresh_choice) chosen.clear();
      choose_greedily(chosen);
      if (chosen.size() > longest) return {};
    }
    if (chosen.empty()) return number(nearest_to_zero(output_.range()));
    drop_needless(chosen);
    constexpr std::size_t few = 4;
    const Term broad_last = joined({chosen.rbegin(), chosen.rend()});
    return chosen.size() <= few ? smallest({broad_last, joined(chosen)}) : broad_last;
  }

  void drop_needless(std::vector<Candidate>& chosen) {
    for (std::size_t i = 0; i < chosen.size() && chosen.size() > 1;) {
      std::vector<Candidate> rest = chosen;
      rest.erase(rest.begin() + i);
      if (serves_all_samples(served_by(rest)) && !find_sample(served_by(rest))) {
        chosen = rest;
      } else {
        ++i;
      }
    }
  }

  Term joined(std::vector<Candidate> cases) const {
    std::vector<std::pair<Term, Term>> steps;
    Term region = region_;
    while (cases.size() > 1) {
      const Candidate first = cases.front();
      cases.erase(cases.begin());
      const Term either_serves = conjunction({first.serves, served_by(cases)});
      const Term matters = conjunction({region, negation(either_serves)});
      Term condition = simplify(first.serves, matters);
      if (cases.size() == 1) {
        condition = smallest({condition, simplify(negation(cases[0].serves), matters)});
      }
      steps.emplace_back(condition, first.value);
      region = conjunction({region, negation(condition)});
    }
    Term result = cases[0].value;
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      result = ite(step->first, step->second, result);
    }
    return result;
  }

  Term output_, relation_;
  Term region_;  // the output is free in it, so its models are the inputs that have a solution
  Solver solver_;
  std::vector<Candidate> pool_;  // cheapest first
  std::deque<Evaluator> samples_;
};

Term pick_flag(Term output, Term relation, Term care) {
  const Term on = substitute(relation, {{output, truth(true)}});
  const Term off = substitute(relation, {{output, truth(false)}});
  const Term matters = conjunction({care, negation(iff(on, off))});
  if (!satisfiable(conjunction({matters, on}))) return truth(false);
  return smallest({simplify(on, matters), simplify(negation(off), matters)});
}

// The value that an equation forces, or a constant bound that no other on its side can pass.
Term evident_value(Term output, Term relation) {
  const std::optional<Bounds> bounds = projection::bounds_on(output, relation);
  if (!bounds) return {};
  if (const Term forced = bounds->forced_value()) return forced;
  if (bounds->lower.size() != 1 || !bounds->lower[0].guard.is_true()) return {};
  const Term least = bounds->nearest_above(bounds->lower[0]);
  return least && least.is_constant() && least.value() >= 0 ? least : Term();
}

}  // namespace

Term pick(Term output, Term relation, Term care) {
  Dependence reads({output});
  Terms own;
  Terms known{care};
  for (const Term part : conjuncts_of(relation)) (reads(part) ? own : known).push_back(part);
  projection::OpaqueProducts products({output});
  relation = conjunction(own);
  if (output.sort() == Sort::boolean) return pick_flag(output, relation, conjunction(known));
  if (const Term linear = projection::linearize(relation, output)) relation = linear;
  if (const Term evident = evident_value(output, relation)) return evident;
  // A product that stays is solved by trying values, which needs the exact region.
  if (!projection::nonlinear_parts(relation, {output}).empty()) {
    return Picker(output, relation, conjunction(known)).run();
  }
  relation = products.hide(relation);
  return products.reveal(Picker(output, relation, products.hide(conjunction(known))).run());
}

}  // namespace stator::skolem
