// Terms over constants fold to constants, so lifting a netlist from constants evaluates it.
#include "verify/netlist/simulator.h"

#include "verify/netlist/lift.h"

namespace stator::netlist {
namespace {

using Pattern = Simulator::Pattern;

class Instant {
 public:
  Instant(const Netlist& netlist, const std::vector<Pattern>& state, const Simulator::Pins& pins)
      : lifter_(netlist, words_, [&](const Bit& leaf) {
          Pattern known;
          if (leaf.kind == Bit::Kind::cell) {
            known = state[leaf.source];
          } else if (const auto pin = pins.find(netlist.inputs[leaf.source].name);
                     pin != pins.end()) {
            known = pin->second;
          }
          return Leaf{theory::number(Rational(known.value_or(0))), theory::truth(!known)};
        }) {}

  Pattern operator()(const Bits& bits) {
    if (!lifter_.undefined(bits).is_false()) return std::nullopt;
    return lifter_.number(bits, false).value().get_num();
  }

 private:
  Words words_;
  Lifter lifter_;
};

Pattern next_value(const Cell& cell, Instant& now) {
  if (const auto reset = cell.inputs.find("ARST"); reset != cell.inputs.end()) {
    const Pattern level = now(reset->second);
    if (!level) return std::nullopt;
    if ((*level != 0) == cell.resets_when_high) return now(cell.reset_value);
  }
  return now(cell.inputs.at("D"));
}

}  // namespace

Pattern Simulator::read(const Bits& bits, const Pins& pins) const {
  return Instant(netlist_, state_, pins)(bits);
}

void Simulator::tick(const Pins& pins) {
  Instant now(netlist_, state_, pins);
  std::vector<Pattern> next(state_.size());
  for (std::size_t i = 0; i < next.size(); ++i) {
    if (netlist_.cells[i].is_register()) next[i] = next_value(netlist_.cells[i], now);
  }
  state_ = std::move(next);
}

}  // namespace stator::netlist
