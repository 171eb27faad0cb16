#include "verify/netlist/retime.h"

#include <fmt/core.h>

#include <algorithm>

namespace stator::netlist {
namespace {

class Unfolder {
 public:
  Unfolder(const Netlist& netlist, int latency, const std::string& steady)
      : source_(netlist), latency_(latency), steady_(steady) {}

  Retimed run() && {
    Netlist& netlist = result_.netlist;
    netlist.inputs = source_.inputs;
    for (const auto& [name, bits] : source_.outputs) netlist.outputs[name] = copy(bits, latency_);
    for (std::size_t done = 0; done < netlist.cells.size(); ++done) {
      const Origin origin = result_.origins[done];
      const Cell& cell = source_.cells[origin.cell];
      for (const auto& [pin, bits] : cell.inputs) {
        if (cell.is_register() && pin != "D") continue;
        Bits copied = copy(bits, origin.lag);
        netlist.cells[done].inputs[pin] = std::move(copied);
      }
    }
    return std::move(result_);
  }

 private:
  bool is_delay(const Bit& bit) {
    if (bit.kind != Bit::Kind::cell || !source_.cells[bit.source].is_register()) return false;
    const auto [entry, is_new] = delays_.try_emplace(bit.source);
    if (is_new) {
      const Bits read = sources_of(source_, source_.cells[bit.source].inputs.at("D"));
      entry->second = std::count(read.begin(), read.end(), Bit{bit.kind, bit.source}) == 0;
    }
    return entry->second;
  }

  Bits copy(Bits bits, int lag) {
    for (Bit& bit : bits) bit = copy(bit, lag);
    return bits;
  }

  Bit copy(Bit bit, int lag) {
    for (; lag > 0 && is_delay(bit); --lag) {
      bit = source_.cells[bit.source].inputs.at("D")[bit.offset];
    }
    if (bit.kind == Bit::Kind::input && lag > 0 && source_.inputs[bit.source].name != steady_) {
      throw Error(Status::unknown,
                  fmt::format("the pipeline is not balanced: '{}' reaches an output after {} of "
                              "its {} stages",
                              source_.inputs[bit.source].name, latency_ - lag, latency_),
                  {}, "'stator sim' may show a step that goes wrong");
    }
    if (bit.kind != Bit::Kind::cell) return bit;
    const auto [entry, is_new] = copies_.try_emplace({bit.source, lag}, result_.origins.size());
    if (is_new) {
      result_.origins.push_back({bit.source, lag});
      result_.netlist.cells.push_back(source_.cells[bit.source]);
      result_.netlist.cells.back().inputs.clear();
    }
    return {bit.kind, entry->second, bit.offset};
  }

  const Netlist& source_;
  int latency_;
  const std::string& steady_;
  std::map<int, bool> delays_;
  std::map<std::pair<int, int>, int> copies_;
  Retimed result_;
};

}  // namespace

Retimed retime(const Netlist& netlist, int latency, const std::string& steady) {
  return Unfolder(netlist, latency, steady).run();
}

}  // namespace stator::netlist
