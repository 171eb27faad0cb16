#include "backend/lowering/choices.h"

#include <algorithm>
#include <set>

#include "logic/theory/walk.h"

namespace stator::lowering {
namespace {

using theory::Op;
using theory::Term;

// The conditions grow with the square of this.
constexpr std::size_t largest_tree = 128;
constexpr std::size_t most_compared_sums = 8;
constexpr std::size_t worth_of_a_reset = 6;  // in inputs of gates

bool is_choice(Term term) {
  const bool is_word = term.sort() == theory::Sort::integer;
  return is_word && (term.op() == Op::ite || term.op() == Op::min || term.op() == Op::max);
}

std::size_t gate_inputs(const std::vector<Arm>& arms) {
  theory::Terms pending;
  for (const Arm& arm : arms) pending.push_back(arm.condition);
  std::set<Term> seen;
  std::size_t count = 0;
  while (!pending.empty()) {
    const Term formula = pending.back();
    pending.pop_back();
    if (theory::is_comparison(formula) || !seen.insert(formula).second) continue;
    if (formula.op() != Op::not_) count += formula.args().size();
    pending.insert(pending.end(), formula.args().begin(), formula.args().end());
  }
  return count;
}

// What two sums have in common, if each has just one more addend, which needs no logic.
Term common_part(Term a, Term b) {
  theory::Linear first(a), second(b), common;
  for (const auto& [part, weight] : first.parts) {
    if (second.weight(part) == weight) common.add(weight, part);
  }
  const auto is_plain = [&](Term sum) {
    const Term rest = sum - common.term();
    return rest != theory::number(0) && rest.op() != Op::sum;
  };
  return !common.parts.empty() && is_plain(a) && is_plain(b) ? common.term() : Term();
}

// The flags, the signs and the tests for a constant that a formula's variables give at once.
theory::Terms early_bits(Term formula) {
  theory::Terms bits;
  for (const Term term : theory::subterms_of(formula)) {
    const bool is_test = term.op() == Op::equal && term.args()[0].op() == Op::variable;
    if (is_test || (term.op() == Op::variable && term.sort() == theory::Sort::boolean)) {
      bits.push_back(term);
    } else if (term.op() == Op::variable && *term.range().lo < 0) {
      bits.push_back(theory::less(term, theory::number(0)));
    }
  }
  return bits;
}

class ChoiceTree {
 public:
  ChoiceTree(Term root, const Sharing& sharing) : sharing_(sharing) { add(root); }

  std::vector<Arm> arms() const {
    theory::Terms values = leaves();
    if (2 * values.size() - 1 == branches_.size()) {
      const Branch& root = branches_[0];
      const Branch &then = branches_[root.then], &otherwise = branches_[root.otherwise];
      // A chain reads best if it goes on in its last arm.
      if (then.condition && !otherwise.condition) {
        return {{theory::negation(root.condition), otherwise.value},
                {theory::truth(true), then.value}};
      }
      return {{root.condition, then.value}, {theory::truth(true), otherwise.value}};
    }
    const std::vector<Arm> in_order = chain_of(values);
    // The flip-flops that follow can often take an outer constant as their reset.
    std::stable_partition(values.begin(), values.end(), [](Term v) { return v.is_constant(); });
    const std::vector<Arm> constants_first = chain_of(values);
    const bool is_worth_it =
        gate_inputs(constants_first) <= gate_inputs(in_order) + worth_of_a_reset;
    return is_worth_it ? constants_first : in_order;
  }

  Term with_shared_adder(RangeProver& prover) const {
    theory::Terms sums = leaves();
    std::erase_if(
        sums, [&](Term value) { return value.op() != Op::sum || sharing_.readers(value) != 1; });
    sums.resize(std::min(sums.size(), most_compared_sums));
    for (auto a = sums.begin(); a != sums.end(); ++a) {
      for (auto b = std::next(a); b != sums.end(); ++b) {
        const Term common = common_part(*a, *b);
        const Term bit = common ? separator(*a, *b, prover) : Term();
        if (!bit) continue;
        const Term both = common + theory::ite(bit, *a - common, *b - common);
        return rebuild(branches_[0], {{*a, both}, {*b, both}});
      }
    }
    return branches_[0].value;
  }

 private:
  struct Branch {
    Term value;
    Term condition;  // null at a leaf
    std::size_t then = 0, otherwise = 0;
  };

  std::vector<Arm> chain_of(const theory::Terms& values) const {
    std::vector<Arm> arms;
    for (const Term value : values) arms.push_back({selects(branches_[0], value, arms), value});
    return arms;
  }

  theory::Terms leaves() const {
    theory::Terms values;
    for (const Branch& branch : branches_) {
      const bool is_new = std::find(values.begin(), values.end(), branch.value) == values.end();
      if (!branch.condition && is_new) values.push_back(branch.value);
    }
    return values;
  }

  // An early bit that holds where the tree gives `a`, and fails where it gives `b`; or null.
  Term separator(Term a, Term b, RangeProver& prover) const {
    const Term gives_a = selects(branches_[0], a, {}), gives_b = selects(branches_[0], b, {});
    for (const Term bit : early_bits(gives_a)) {
      for (const Term test : {bit, theory::negation(bit)}) {
        const Term separates =
            theory::ite(test, theory::negation(gives_b), theory::negation(gives_a));
        if (prover.is_valid(separates)) return test;
      }
    }
    return {};
  }

  Term rebuild(const Branch& branch, const theory::Substitution& changes) const {
    if (!branch.condition) {
      const auto change = changes.find(branch.value);
      return change == changes.end() ? branch.value : change->second;
    }
    return theory::ite(branch.condition, rebuild(branches_[branch.then], changes),
                       rebuild(branches_[branch.otherwise], changes));
  }

  // A capped quotient has a circuit of its own.
  bool can_dissolve(Term choice) const {
    const auto is_quotient = [](Term arg) { return arg.op() == Op::quotient; };
    const bool is_cap = choice.op() == Op::min &&
                        std::any_of(choice.args().begin(), choice.args().end(), is_quotient);
    return !is_cap && sharing_.readers(choice) == 1;
  }

  std::size_t add(Term term) {
    const std::size_t index = branches_.size();
    branches_.push_back({term});
    const bool is_ite = term.op() == Op::ite;
    if (!is_choice(term)) return index;
    if (index > 0 && (index > largest_tree || !can_dissolve(term))) return index;
    const std::size_t then = add(term.args()[is_ite ? 1 : 0]);
    const std::size_t otherwise = add(term.args().back());
    branches_[index] = {term, is_ite ? term.args()[0] : sharing_.takes_first(term), then,
                        otherwise};
    return index;
  }

  // Whether the branch gives `value`, where no earlier arm applies. Null if one always does.
  Term selects(const Branch& branch, Term value, const std::vector<Arm>& earlier) const {
    if (!branch.condition) {
      const auto is_taken = [&](const Arm& arm) { return arm.value == branch.value; };
      if (std::any_of(earlier.begin(), earlier.end(), is_taken)) return {};
      return theory::truth(branch.value == value);
    }
    const Term then = selects(branches_[branch.then], value, earlier);
    const Term otherwise = selects(branches_[branch.otherwise], value, earlier);
    if (!then || !otherwise) return then ? then : otherwise;
    return theory::ite(branch.condition, then, otherwise);
  }

  const Sharing& sharing_;
  std::vector<Branch> branches_;
};

}  // namespace

std::vector<Arm> arms_of(Term choice, const Sharing& sharing) {
  return ChoiceTree(choice, sharing).arms();
}

Term share_adders(Term choice, const Sharing& sharing, RangeProver& prover) {
  return is_choice(choice) ? ChoiceTree(choice, sharing).with_shared_adder(prover) : choice;
}

}  // namespace stator::lowering
