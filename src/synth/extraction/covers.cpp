#include "synth/extraction/covers.h"

#include <algorithm>

namespace stator::extraction {
namespace {

using theory::Term;
using theory::Terms;

constexpr std::size_t most_cubes = 160;

Term variable_term(int variable, const timed::Encoding& encoding) {
  const timed::Variable& meaning = encoding[variable];
  return meaning.term.sort() == theory::Sort::boolean ? meaning.term
                                                      : bit_of(meaning.term, meaning.bit);
}

// What a cube says of one word: of an enumeration by its members, of a number by its bits.
Terms word_literals(Term word, const std::vector<int>& literals, const timed::Encoding& encoding) {
  Terms inside, outside, bits;
  for (const Integer& value : arena::values_of(word)) {
    const Integer code = value - timed::offset_of(word);
    const bool fits = std::all_of(literals.begin(), literals.end(), [&](int literal) {
      return mpz_tstbit(code.get_mpz_t(), encoding[literal / 2].bit) != literal % 2;
    });
    (fits ? inside : outside).push_back(equal(word, theory::number(value)));
  }
  const bool is_named = encoding.arena().enumerations.contains(word);
  if (is_named || (inside.size() == 1 && literals.size() > 1)) {
    return {inside.size() <= outside.size() ? disjunction(inside) : negation(disjunction(outside))};
  }
  for (const int literal : literals) {
    const Term bit = variable_term(literal / 2, encoding);
    bits.push_back(literal % 2 == 0 ? bit : negation(bit));
  }
  return bits;
}

Terms literals_of(const game::Cube& cube, const timed::Encoding& encoding) {
  Terms literals;
  std::map<Term, std::vector<int>> words;
  for (const int literal : cube) {
    const Term term = encoding[literal / 2].term;
    if (term.sort() == theory::Sort::boolean) {
      literals.push_back(literal % 2 == 0 ? term : negation(term));
    } else {
      words[term].push_back(literal);
    }
  }
  for (const auto& [word, bits] : words) {
    for (const Term literal : word_literals(word, bits, encoding)) literals.push_back(literal);
  }
  return literals;
}

// Takes out the most frequent literal, again and again.
Term factored(std::vector<Terms> cubes, int& cost) {
  std::map<Term, int> uses;
  for (const Terms& cube : cubes) {
    if (cube.empty()) return theory::truth(true);
    for (const Term literal : cube) ++uses[literal];
  }
  if (cubes.empty()) return theory::truth(false);
  const Term common = std::max_element(uses.begin(), uses.end(), [](const auto& a, const auto& b) {
                        return a.second < b.second;
                      })->first;
  std::vector<Terms> with, without;
  for (Terms& cube : cubes)
    (std::erase(cube, common) > 0 ? with : without).push_back(std::move(cube));
  ++cost;
  const Term first = theory::conjunction({common, factored(std::move(with), cost)});
  return theory::disjunction({first, factored(std::move(without), cost)});
}

Terms parts_of(Term formula, bool are_gates) {
  Terms found;
  std::set<Term> seen;
  for (Terms open = {formula}; !open.empty();) {
    const Term term = open.back();
    open.pop_back();
    if (term.is_constant() || !seen.insert(term).second) continue;
    if (is_gate(term) == are_gates) found.push_back(term);
    if (is_gate(term)) open.insert(open.end(), term.args().begin(), term.args().end());
  }
  return found;
}

Formula from_diagram(const bdd& function, const timed::Encoding& encoding) {
  Formula formula{{}, dd::support_of(function)};
  std::unordered_map<int, Term> known = {{0, theory::truth(false)}, {1, theory::truth(true)}};
  const std::function<Term(const bdd&)> convert = [&](const bdd& node) {
    if (const auto found = known.find(node.id()); found != known.end()) return found->second;
    const Term high = convert(bdd_high(node)), low = convert(bdd_low(node));
    formula.cost += high.is_constant() && low.is_constant()   ? 1
                    : high.is_constant() || low.is_constant() ? 2
                                                              : 3;
    return known[node.id()] = ite(variable_term(bdd_var(node), encoding), high, low);
  };
  formula.term = convert(function);
  return formula;
}

}  // namespace

bool is_gate(Term term) {
  using theory::Op;
  const Op op = term.op();
  return op == Op::not_ || op == Op::and_ || op == Op::or_ || op == Op::iff || op == Op::ite;
}

Terms gates_of(Term formula) { return parts_of(formula, true); }
Terms leaves_of(Term formula) { return parts_of(formula, false); }

Term bit_of(Term variable, int bit) {
  const Term code = variable - theory::number(timed::offset_of(variable));
  return equal(mod(div(code, power_of_two(bit)), 2), theory::number(1));
}

Formula formula_for(const game::Interval& interval, const timed::Encoding& encoding) {
  Formula best = from_diagram(bdd_simplify(interval.on, interval.on | interval.off), encoding);
  ++best.cost;
  for (const bool is_negated : {false, true}) {
    const auto cover = irredundant_cover(
        is_negated ? game::Interval{interval.off, interval.on} : interval, most_cubes);
    if (!cover) continue;
    Formula formula{{}, dd::support_of(cover->function)};
    std::vector<Terms> cubes;
    for (const game::Cube& cube : cover->cubes) cubes.push_back(literals_of(cube, encoding));
    const Term term = factored(cubes, formula.cost);
    formula.term = is_negated ? negation(term) : term;
    if (formula.cost < best.cost) best = formula;
  }
  return best;
}

}  // namespace stator::extraction
