// The part of a specification that this step and earlier ones decide, as a straight-line program:
// all arithmetic, `prev`, and past operators with no future operator below them.
#pragma once

#include <map>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::monitor {

// Truth is 0 or 1, so `and` is min, `or` is max and `implies` is less_equal.
// clang-format off
enum class Code {
  constant,  // `value`
  variable,  // Spec::variables[a]
  memory,    // what slot `a` held one step ago, and `value` in the first step
  add, subtract, multiply, min, max,
  floor_div, modulo,  // by the positive constant in slot `b`
  abs,
  select,  // c ? a : b
  equal, not_equal, less, less_equal,
};
// clang-format on

// Its result is in the slot of its own number. Only the memory of a truth reads a later slot.
struct Instruction {
  Code code = Code::constant;
  int a = -1, b = -1, c = -1;
  bool is_truth = false;
  Rational value;
};

class Program {
 public:
  const std::vector<Instruction>& instructions() const { return instructions_; }

  bool has_future(const spec::Expr& expr);
  int compile(const spec::Expr& expr);  // which has no future operator; gives its slot
  int compile_variable(int variable) { return intern({Code::variable, variable}); }
  int compile_membership(int variable, const spec::Type& type);
  int slot_of(const spec::Expr& expr) const { return slots_.at(&expr); }  // once compiled

  // The variables of this step that a slot reads.
  std::vector<int> variables_of(int slot) const;

 private:
  int translate(const spec::Expr& expr);
  int fold(Code code, const spec::Expr& expr);
  int since(int kept, int start);
  int constant(const Rational& value, bool is_truth = false);
  int negation(int truth);
  int emit(Code code, int a, int b);
  int intern(const Instruction& instruction);

  std::vector<Instruction> instructions_;
  std::map<std::tuple<Code, int, int, int, bool, Rational>, int> known_;
  std::unordered_map<const spec::Expr*, int> slots_;
  std::unordered_map<const spec::Expr*, bool> futures_;
};

bool is_comparison(Code code);

}  // namespace stator::monitor
