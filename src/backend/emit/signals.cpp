#include "backend/emit/signals.h"

#include <fmt/core.h>

#include "backend/emit/interface.h"

namespace stator::emit {
namespace {

using circuit::no_node;
using circuit::NodeId;

// The constant that the bits from `begin` on start with, and where it ends.
std::pair<Integer, int> constant_run(const Bits& bits, int begin) {
  Integer value;
  int end = begin;
  for (; end < static_cast<int>(bits.size()) && bits[end].signal == no_node; ++end) {
    if (bits[end].index != 0) mpz_setbit(value.get_mpz_t(), end - begin);
  }
  return {value, end};
}

}  // namespace

void Signals::connect(NodeId id) {
  const circuit::Node& node = nodes_[id];
  Bits result;
  if (node.op == circuit::Op::shift_right) {
    result = bits(node.args[0], node.width + node.amount);
    result.erase(result.begin(), result.begin() + node.amount);
  } else {
    result = node.op == circuit::Op::concat ? bits(node.args[1], node.amount) : Bits(node.amount);
    const Bits high = bits(node.args[0], node.width);
    result.insert(result.end(), high.begin(), high.end());
    result.resize(node.width);
  }
  wiring_[id] = std::move(result);
}

Bits Signals::bits(NodeId id, int width) const {
  const circuit::Node& node = nodes_[id];
  Bits result;
  if (is_signal(id)) {
    for (int i = 0; i < node.width; ++i) result.push_back({id, i});
  } else if (node.op == circuit::Op::constant) {
    for (int i = 0; i < node.width; ++i) {
      result.push_back({no_node, mpz_tstbit(node.lo.get_mpz_t(), i)});
    }
  } else {
    result = wiring_.at(id);
  }
  result.resize(width, node.is_signed ? result.back() : Bit{});
  return result;
}

bool Signals::is_signed_signal(const Bits& some) const {
  const NodeId id = some[0].signal;
  return id != no_node && nodes_[id].is_signed && some == bits(id, nodes_[id].width);
}

std::string Signals::slice(NodeId id, int high, int low) const {
  if (high - low + 1 == nodes_[id].width) return names_[id];
  if (high == low) return fmt::format("{}[{}]", names_[id], low);
  return fmt::format("{}[{}:{}]", names_[id], high, low);
}

std::string Signals::read(const Bits& bits, circuit::Part reader) {
  const int size = static_cast<int>(bits.size());
  std::vector<std::string> pieces;
  for (int begin = 0, end = 0; begin < size; begin = end) {
    const Bit first = bits[begin];
    if (first.signal == no_node) {
      const auto [value, after] = constant_run(bits, begin);
      end = after;
      pieces.push_back(verilog_literal(value, end - begin, false));
      continue;
    }
    end = begin + 1;
    while (end < size && bits[end] == first) ++end;
    const int copies = end - begin;
    while (copies == 1 && end < size && bits[end] == Bit{first.signal, bits[end - 1].index + 1}) {
      ++end;
    }
    const int high = bits[end - 1].index;
    const std::string text = slice(first.signal, high, first.index);
    pieces.push_back(copies == 1 ? text : fmt::format("{{{}{{{}}}}}", copies, text));
    std::vector<bool>& seen = reads_[first.signal][static_cast<int>(reader)];
    seen.resize(nodes_[first.signal].width);
    std::fill(seen.begin() + first.index, seen.begin() + high + 1, true);
  }
  std::string text = pieces.back();
  for (std::size_t i = pieces.size() - 1; i-- > 0;) text += ", " + pieces[i];
  return pieces.size() == 1 ? text : "{" + text + "}";
}

bool Signals::is_read(NodeId id, circuit::Part reader) const {
  return !reads_[id][static_cast<int>(reader)].empty();
}

std::vector<std::string> Signals::unread(NodeId id, circuit::Part reader) const {
  if (!is_read(id, reader)) return {names_[id]};
  const std::vector<bool>& seen = reads_[id][static_cast<int>(reader)];
  std::vector<std::string> slices;
  for (int high = nodes_[id].width - 1; high >= 0; --high) {
    if (seen[high]) continue;
    int low = high;
    while (low > 0 && !seen[low - 1]) --low;
    slices.push_back(slice(id, high, low));
    high = low;
  }
  return slices;
}

}  // namespace stator::emit
