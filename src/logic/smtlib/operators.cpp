#include "logic/smtlib/operators.h"

#include <limits>
#include <map>
#include <numeric>

namespace stator::smtlib {
namespace {

using namespace theory;

using Binary = Term (*)(Term, Term);

constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

struct Operator {
  std::optional<Sort> operands;  // empty: formulas or numbers, as the last one is
  std::size_t fewest, most;
  Term (*apply)(const Terms& args);
};

template <Binary combine>
Term from_the_left(const Terms& args) {
  return std::accumulate(args.begin() + 1, args.end(), args[0], combine);
}

template <Binary relate>
Term chained(const Terms& args) {
  Terms links;
  for (std::size_t i = 1; i < args.size(); ++i) links.push_back(relate(args[i - 1], args[i]));
  return conjunction(links);
}

template <Term (*function)(Term)>
Term of_one(const Terms& args) {
  return function(args[0]);
}

Term all_distinct(const Terms& args) {
  Terms pairs;
  for (std::size_t i = 0; i < args.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) pairs.push_back(negation(equal(args[j], args[i])));
  }
  return conjunction(pairs);
}

Term implication(const Terms& args) {
  return implies(conjunction({args.begin(), args.end() - 1}), args.back());
}

Term subtraction(const Terms& args) {
  return args.size() == 1 ? -args[0] : args[0] - sum({args.begin() + 1, args.end()});
}

Term conditional(const Terms& args) { return ite(args[0], args[1], args[2]); }
Term unchanged(Term a) { return a; }
Term is_whole(Term a) { return equal(floor(a), a); }
Term differs(Term a, Term b) { return negation(iff(a, b)); }
Term greater(Term a, Term b) { return less(b, a); }
Term greater_equal(Term a, Term b) { return less_equal(b, a); }
Term times(Term a, Term b) { return a * b; }
Term divided(Term a, Term b) { return scaled(1 / b.value(), a); }

// SMT-LIB divides as Euclid does: the remainder is never negative.
Term euclidean_mod(Term a, Term b) { return mod(a, ::abs(b.value().get_num())); }
Term euclidean_div(Term a, Term b) {
  return scaled(sgn(b.value()), div(a, ::abs(b.value().get_num())));
}

const std::map<std::string, Operator, std::less<>>& operators() {
  static const std::map<std::string, Operator, std::less<>> table{
      {"not", {Sort::boolean, 1, 1, of_one<negation>}},
      {"and", {Sort::boolean, 0, any_number, conjunction}},
      {"or", {Sort::boolean, 0, any_number, disjunction}},
      {"xor", {Sort::boolean, 2, any_number, from_the_left<differs>}},
      {"=>", {Sort::boolean, 2, any_number, implication}},
      {"=", {std::nullopt, 2, any_number, chained<equal>}},
      {"distinct", {std::nullopt, 2, any_number, all_distinct}},
      {"ite", {std::nullopt, 3, 3, conditional}},
      {"<", {Sort::real, 2, any_number, chained<less>}},
      {"<=", {Sort::real, 2, any_number, chained<less_equal>}},
      {">", {Sort::real, 2, any_number, chained<greater>}},
      {">=", {Sort::real, 2, any_number, chained<greater_equal>}},
      {"+", {Sort::real, 1, any_number, sum}},
      {"-", {Sort::real, 1, any_number, subtraction}},
      {"*", {Sort::real, 1, any_number, from_the_left<times>}},
      {"/", {Sort::real, 2, any_number, from_the_left<divided>}},
      {"div", {Sort::integer, 2, any_number, from_the_left<euclidean_div>}},
      {"mod", {Sort::integer, 2, 2, from_the_left<euclidean_mod>}},
      {"abs", {Sort::real, 1, 1, of_one<theory::abs>}},
      {"to_real", {Sort::real, 1, 1, of_one<unchanged>}},
      {"to_int", {Sort::real, 1, 1, of_one<theory::floor>}},
      {"is_int", {Sort::real, 1, 1, of_one<is_whole>}}};
  return table;
}

void require_constant_divisors(const Expression& call, const Terms& args) {
  for (std::size_t i = 1; i < args.size(); ++i) {
    if (args[i].is_constant() && args[i].value() != 0) continue;
    throw Error(Status::bad_input, "a divisor must be a constant other than 0",
                call.items[i + 1].place, "name the quotient, and multiply by the divisor instead");
  }
}

}  // namespace

std::string name_of(Sort sort) {
  if (sort == Sort::boolean) return "Bool";
  return sort == Sort::integer ? "Int" : "Real";
}

void require_sort(Sort sort, Term term, const Expression& written) {
  if (term.sort() == sort || (sort == Sort::real && term.sort() == Sort::integer)) return;
  const std::string wanted = sort == Sort::real ? "a number" : name_of(sort);
  throw Error(Status::bad_input, "expected " + wanted + ", but this is " + name_of(term.sort()),
              written.place);
}

Term apply_operator(const Expression& call, const Terms& args) {
  const auto found = operators().find(call.head());
  if (found == operators().end()) return {};
  const auto& [name, operation] = *found;
  if (args.size() < operation.fewest || args.size() > operation.most) {
    const std::string count = std::to_string(operation.fewest);
    throw Error(Status::bad_input, "wrong number of arguments for '" + name + "'", call.place,
                "it takes " + count + (operation.most == any_number ? " or more" : ""));
  }
  for (std::size_t i = 0; i < args.size(); ++i) {
    const bool is_formula = args.back().sort() == Sort::boolean || (name == "ite" && i == 0);
    const Sort alike = is_formula ? Sort::boolean : Sort::real;
    require_sort(operation.operands.value_or(alike), args[i], call.items[i + 1]);
  }
  if (name == "/" || name == "div" || name == "mod") require_constant_divisors(call, args);
  return operation.apply(args);
}

std::vector<std::string> operator_names() {
  std::vector<std::string> names;
  for (const auto& [name, operation] : operators()) names.push_back(name);
  return names;
}

}  // namespace stator::smtlib
