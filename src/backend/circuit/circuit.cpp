#include "backend/circuit/circuit.h"

#include <algorithm>

namespace stator::circuit {

Interval interval_of(int width, bool is_signed) {
  if (!is_signed) return {0, power_of_two(width) - 1};
  const Integer half = power_of_two(width - 1);
  return {-half, half - 1};
}

Interval interval_of(const Node& node, const std::vector<Interval>& args) {
  const auto shift = static_cast<mp_bitcnt_t>(node.amount);
  switch (node.op) {
    case Op::constant:
    case Op::input:
    case Op::state: return {node.lo, node.hi};
    case Op::resize: return args[0];
    case Op::mux: return {std::min(args[1].lo, args[2].lo), std::max(args[1].hi, args[2].hi)};
    case Op::add: return {args[0].lo + args[1].lo, args[0].hi + args[1].hi};
    case Op::subtract: return {args[0].lo - args[1].hi, args[0].hi - args[1].lo};
    case Op::multiply: {
      const auto [lo, hi] =
          std::minmax<Integer>({args[0].lo * args[1].lo, args[0].lo * args[1].hi,
                                args[0].hi * args[1].lo, args[0].hi * args[1].hi});
      return {lo, hi};
    }
    case Op::shift_left: return {args[0].lo << shift, args[0].hi << shift};
    case Op::shift_right: return {args[0].lo >> shift, args[0].hi >> shift};
    case Op::concat: {
      const Interval any = interval_of(node.amount, false);
      const Interval& low = any.contains(args[1]) ? args[1] : any;
      return {(args[0].lo << shift) + low.lo, (args[0].hi << shift) + low.hi};
    }
    default: return {0, 1};
  }
}

Integer wrap(const Integer& value, int width, bool is_signed) {
  Integer low;
  mpz_fdiv_r_2exp(low.get_mpz_t(), value.get_mpz_t(), width);
  if (is_signed && mpz_tstbit(low.get_mpz_t(), width - 1)) low -= power_of_two(width);
  return low;
}

namespace {

Integer exact_value(const Node& node, const std::vector<Integer>& args) {
  const auto shift = static_cast<mp_bitcnt_t>(node.amount);
  const auto is_set = [](const Integer& bit) { return bit != 0; };
  switch (node.op) {
    case Op::resize: return args[0];
    case Op::not_: return args[0] == 0;
    case Op::and_: return std::all_of(args.begin(), args.end(), is_set);
    case Op::or_: return std::any_of(args.begin(), args.end(), is_set);
    case Op::xor_: return args[0] != args[1];
    case Op::less: return args[0] < args[1];
    case Op::equal: return args[0] == args[1];
    case Op::mux: return args[0] != 0 ? args[1] : args[2];
    case Op::add: return args[0] + args[1];
    case Op::subtract: return args[0] - args[1];
    case Op::multiply: return args[0] * args[1];
    case Op::shift_left: return args[0] << shift;
    case Op::shift_right: return args[0] >> shift;
    case Op::concat: return (args[0] << shift) + wrap(args[1], node.amount, false);
    default: return node.lo;
  }
}

}  // namespace

Integer evaluate(const Node& node, const std::vector<Integer>& args) {
  return wrap(exact_value(node, args), node.width, node.is_signed);
}

bool is_leaf(Op op) {
  return op == Op::constant || op == Op::input || op == Op::state || op == Op::step;
}

bool is_wiring(Op op) {
  return op == Op::resize || op == Op::shift_left || op == Op::shift_right || op == Op::concat;
}

std::vector<NodeId> outputs_of(const Circuit& circuit) {
  std::vector<NodeId> outputs;
  for (const Port& port : circuit.ports) {
    if (port.role == spec::Role::output) outputs.push_back(port.node);
  }
  for (const NodeId control : {circuit.step_done, circuit.env_fault, circuit.finished}) {
    if (control != no_node) outputs.push_back(control);
  }
  return outputs;
}

void renumber_roots(Circuit& circuit, const std::vector<NodeId>& new_ids) {
  const auto renumber = [&](NodeId& id) {
    if (id != no_node) id = new_ids[id];
  };
  for (Port& port : circuit.ports) renumber(port.node);
  for (Register& reg : circuit.registers) {
    renumber(reg.value);
    renumber(reg.next);
    renumber(reg.enable);
  }
  renumber(circuit.step_done);
  renumber(circuit.env_fault);
  renumber(circuit.finished);
}

}  // namespace stator::circuit
