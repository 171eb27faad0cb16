#include "frontend/spec/operators.h"

#include <span>

namespace stator::spec {

namespace {

struct SpelledOperator {
  std::string_view spelling;
  Op op;
};

constexpr SpelledOperator infix_spellings[] = {
    {"&&", Op::and_},       {"||", Op::or_},        {"->", Op::implies}, {"<->", Op::iff},
    {"+", Op::add},         {"-", Op::subtract},    {"*", Op::multiply}, {"/", Op::divide},
    {"div", Op::floor_div}, {"%", Op::modulo},      {"==", Op::equal},   {"!=", Op::not_equal},
    {"<", Op::less},        {"<=", Op::less_equal}, {">", Op::greater},  {">=", Op::greater_equal},
    {"U", Op::until},       {"W", Op::weak_until},  {"R", Op::release},  {"S", Op::since}};

constexpr SpelledOperator prefix_spellings[] = {
    {"!", Op::not_},         {"-", Op::negate},
    {"X", Op::next},         {"WX", Op::weak_next},
    {"F", Op::eventually},   {"G", Op::always},
    {"Y", Op::yesterday},    {"O", Op::once},
    {"H", Op::historically}, {"abs", Op::abs},
    {"min", Op::min},        {"max", Op::max},
    {"prev", Op::prev},      {"forall", Op::forall},
    {"exists", Op::exists},  {"F", Op::eventually_within},
    {"G", Op::always_within}};

Op operator_spelled(std::span<const SpelledOperator> table, std::string_view spelling) {
  for (const SpelledOperator& entry : table) {
    if (entry.spelling == spelling) return entry.op;
  }
  throw Error(Status::failure, "internal error: no operator is spelled " + std::string(spelling));
}

}  // namespace

Op infix_operator(std::string_view spelling) { return operator_spelled(infix_spellings, spelling); }

Op prefix_operator(std::string_view spelling) {
  return operator_spelled(prefix_spellings, spelling);
}

std::string_view spelling_of(Op op) {
  using Table = std::span<const SpelledOperator>;
  for (const Table table : {Table(infix_spellings), Table(prefix_spellings)}) {
    for (const SpelledOperator& entry : table) {
      if (entry.op == op) return entry.spelling;
    }
  }
  return {};
}

}  // namespace stator::spec
