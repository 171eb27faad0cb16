#include "run/fpga/results.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/diagnostic.h"

namespace stator::fpga {
namespace {

using Report = nlohmann::json;

// What a mapped cell takes of the device. The first kind whose prefix matches counts.
struct CellKind {
  Family family;
  const char* prefix;
  int luts;
  int Area::*counter;
};

constexpr CellKind cell_kinds[] = {
    {Family::ice40, "SB_LUT4", 1, nullptr},
    {Family::ice40, "SB_DFF", 0, &Area::flip_flops},
    {Family::ice40, "SB_CARRY", 0, &Area::carries},
    {Family::ice40, "SB_RAM", 0, &Area::block_rams},
    {Family::ecp5, "LUT4", 1, nullptr},
    {Family::ecp5, "CCU2", 2, &Area::carries},
    {Family::ecp5, "TRELLIS_DPR16X4", 6, nullptr},
    {Family::ecp5, "TRELLIS_FF", 0, &Area::flip_flops},
    {Family::ecp5, "DP16KD", 0, &Area::block_rams},
    {Family::ecp5, "PDPW16KD", 0, &Area::block_rams},
    {Family::ecp5, "MULT18", 0, &Area::multipliers},
    {Family::xilinx7, "LUT", 1, nullptr},
    {Family::xilinx7, "INV", 1, nullptr},
    {Family::xilinx7, "SRL", 1, nullptr},
    {Family::xilinx7, "RAMB", 0, &Area::block_rams},
    {Family::xilinx7, "RAM32X1D", 2, nullptr},
    {Family::xilinx7, "RAM64X1D", 2, nullptr},
    {Family::xilinx7, "RAM", 4, nullptr},
    {Family::xilinx7, "FD", 0, &Area::flip_flops},
    {Family::xilinx7, "CARRY4", 0, &Area::carries},
    {Family::xilinx7, "DSP48", 0, &Area::multipliers},
};

template <class Reader>
auto reading(const std::string& tool, const Reader& reader) {
  try {
    return reader();
  } catch (const Report::exception& error) {
    throw Error(Status::failure, "cannot read the report of " + tool + ": " + error.what());
  }
}

bool is_made_up(const std::string& net) {
  return net.find('$') != std::string::npos || net.find("_SB_") != std::string::npos;
}

// A net's name as the Verilog has it, without what the tools and the measuring frame add.
std::string signal_name(std::string net) {
  for (const std::string_view added : {"stator__core.", "__held", "$SB_IO_OUT", "$SB_IO_IN"}) {
    if (const auto at = net.find(added); at != std::string::npos) net.erase(at, added.size());
  }
  return net.substr(0, std::min(net.find("_SB_"), net.find('$', 1)));
}

// Yosys names a register that has no name, such as a memory's, after some signal next to it.
std::string register_name(const std::string& net) {
  const std::size_t mark = net.find("_SB_");
  return (mark == std::string::npos ? "" : "a register near ") + signal_name(net);
}

// The net that a placed cell drives, which for a register has the register's name.
std::string output_of(const Report& routed, const std::string& cell) {
  const Report& module = routed.at("modules").front();
  const Report bits = module.at("cells").at(cell).at("connections").value("O", Report::array());
  for (const auto& [name, net] : module.at("netnames").items()) {
    if (!bits.empty() && net.at("bits") == bits) return name;
  }
  return cell;
}

Path read_path(const Report& segments, const Report& routed) {
  Path path;
  for (const Report& segment : segments) {
    const std::string type = segment.at("type");
    (type == "routing" ? path.routing_ns : path.logic_ns) += segment.at("delay").get<double>();
    if (type == "logic") ++(segment.at("to").at("port") == "COUT" ? path.carries : path.luts);
    if (type != "routing") continue;
    const std::string net = segment.at("net");
    if (path.from.empty()) {
      path.from = register_name(net);
    } else if (!is_made_up(net)) {
      path.through.push_back(signal_name(net));
    }
  }
  path.to = register_name(output_of(routed, segments.back().at("to").at("cell")));
  std::erase(path.through, path.to);
  return path;
}

}  // namespace

Area read_area(const std::string& statistics, Family family) {
  return reading("Yosys", [&] {
    const Report report = Report::parse(statistics);
    Area area;
    const std::string creator = report.at("creator");
    area.tool = creator.substr(0, creator.find(" ("));
    for (const auto& entry : report.at("design").at("num_cells_by_type").items()) {
      const auto* kind = std::find_if(std::begin(cell_kinds), std::end(cell_kinds), [&](auto& k) {
        return k.family == family && entry.key().starts_with(k.prefix);
      });
      if (kind == std::end(cell_kinds)) continue;
      const int count = entry.value();
      area.luts += kind->luts * count;
      if (kind->counter != nullptr) area.*kind->counter += count;
    }
    return area;
  });
}

Timing read_timing(const std::string& report_text, const std::string& routed) {
  return reading("nextpnr", [&] {
    const Report report = Report::parse(report_text);
    const Report& cells = report.at("utilization").at("ICESTORM_LC");
    Timing timing{.cells_used = cells.at("used"), .cells_available = cells.at("available")};
    if (report.at("fmax").empty()) return timing;
    timing.mhz = report.at("fmax").front().at("achieved").get<double>();
    for (const Report& path : report.at("critical_paths")) {
      if (path.at("from") == "<async>" || path.at("to") == "<async>") continue;
      timing.critical = read_path(path.at("path"), Report::parse(routed));
    }
    return timing;
  });
}

}  // namespace stator::fpga
