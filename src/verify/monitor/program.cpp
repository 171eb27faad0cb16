#include "verify/monitor/program.h"

#include <set>

namespace stator::monitor {

using spec::Op;

bool is_comparison(Code code) {
  return code == Code::equal || code == Code::not_equal || code == Code::less ||
         code == Code::less_equal;
}

bool Program::has_future(const spec::Expr& expr) {
  if (!expr.is_temporal) return false;
  if (const auto found = futures_.find(&expr); found != futures_.end()) return found->second;
  bool result = expr.op >= Op::next && expr.op <= Op::always_within;
  for (const spec::ExprPtr& arg : expr.args) result = result || has_future(*arg);
  return futures_[&expr] = result;
}

int Program::compile(const spec::Expr& expr) {
  if (const auto found = slots_.find(&expr); found != slots_.end()) return found->second;
  const int slot = translate(expr);
  return slots_[&expr] = slot;
}

int Program::translate(const spec::Expr& expr) {
  std::vector<int> args;
  for (const spec::ExprPtr& arg : expr.args) args.push_back(compile(*arg));
  const bool is_truth = expr.is_boolean;
  switch (expr.op) {
    case Op::constant: return constant(expr.value, is_truth);
    case Op::variable: return intern({Code::variable, expr.index, -1, -1, is_truth});
    case Op::negate: return emit(Code::subtract, constant(0), args[0]);
    case Op::add: return fold(Code::add, expr);
    case Op::subtract: return fold(Code::subtract, expr);
    case Op::multiply: return fold(Code::multiply, expr);
    case Op::divide: return emit(Code::multiply, args[0], constant(1 / expr.args[1]->value));
    case Op::floor_div: return fold(Code::floor_div, expr);
    case Op::modulo: return fold(Code::modulo, expr);
    case Op::abs: return intern({Code::abs, args[0]});
    case Op::min:
    case Op::and_: return fold(Code::min, expr);
    case Op::max:
    case Op::or_: return fold(Code::max, expr);
    case Op::conditional: return intern({Code::select, args[1], args[2], args[0], is_truth});
    case Op::prev: return intern({Code::memory, args[0], -1, -1, is_truth, expr.value});
    case Op::equal:
    case Op::iff: return fold(Code::equal, expr);
    case Op::not_equal: return fold(Code::not_equal, expr);
    case Op::less: return fold(Code::less, expr);
    case Op::less_equal:
    case Op::implies: return fold(Code::less_equal, expr);
    case Op::greater: return emit(Code::less, args[1], args[0]);
    case Op::greater_equal: return emit(Code::less_equal, args[1], args[0]);
    case Op::not_: return negation(args[0]);
    case Op::yesterday: return intern({Code::memory, args[0], -1, -1, true});
    case Op::once: return since(constant(1, true), args[0]);
    case Op::historically: return negation(since(constant(1, true), negation(args[0])));
    case Op::since: return since(args[0], args[1]);
    default: throw Error(Status::failure, "the monitor cannot evaluate this", expr.place);
  }
}

int Program::fold(Code code, const spec::Expr& expr) {
  int slot = slot_of(*expr.args[0]);
  for (std::size_t i = 1; i < expr.args.size(); ++i) {
    slot = emit(code, slot, slot_of(*expr.args[i]));
  }
  return slot;
}

int Program::since(int kept, int start) {
  const int before = instructions_.size();
  instructions_.push_back({Code::memory, -1, -1, -1, true});
  const int now = emit(Code::max, start, emit(Code::min, kept, before));
  instructions_[before].a = now;
  return now;
}

int Program::compile_membership(int variable, const spec::Type& type) {
  const int value = compile_variable(variable);
  int slot = constant(1, true);
  if (type.kind != spec::Kind::real) {
    const int excess = emit(Code::modulo, value, constant(ratio(1, type.scale)));
    slot = emit(Code::equal, excess, constant(0));
  }
  if (type.lo) slot = emit(Code::min, slot, emit(Code::less_equal, constant(*type.lo), value));
  if (type.hi) slot = emit(Code::min, slot, emit(Code::less_equal, value, constant(*type.hi)));
  return slot;
}

int Program::constant(const Rational& value, bool is_truth) {
  return intern({Code::constant, -1, -1, -1, is_truth, value});
}

int Program::negation(int truth) { return emit(Code::equal, truth, constant(0, true)); }

int Program::emit(Code code, int a, int b) {
  const bool joins_truths = (code == Code::min || code == Code::max) && instructions_[a].is_truth &&
                            instructions_[b].is_truth;
  return intern({code, a, b, -1, joins_truths || is_comparison(code)});
}

int Program::intern(const Instruction& instruction) {
  const auto& [code, a, b, c, is_truth, value] = instruction;
  const auto [entry, is_new] =
      known_.try_emplace({code, a, b, c, is_truth, value}, instructions_.size());
  if (is_new) instructions_.push_back(instruction);
  return entry->second;
}

std::vector<int> Program::variables_of(int slot) const {
  std::set<int> seen, variables;
  for (std::vector<int> work = {slot}; !work.empty();) {
    const int at = work.back();
    work.pop_back();
    if (at < 0 || !seen.insert(at).second) continue;
    const Instruction& instruction = instructions_[at];
    if (instruction.code == Code::variable) {
      variables.insert(instruction.a);
    } else if (instruction.code != Code::memory) {
      work.insert(work.end(), {instruction.a, instruction.b, instruction.c});
    }
  }
  return {variables.begin(), variables.end()};
}

}  // namespace stator::monitor
