// Yosys only elaborates. Its optimisations would pick values for x, and its connections would merge
// the drivers of a net, so none of the former runs and each of the latter is made a buffer.
#include "verify/netlist/netlist.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <set>
#include <unordered_map>

#include "support/files.h"
#include "support/process.h"
#include "verify/netlist/subset.h"

namespace stator::netlist {
namespace {

using Json = nlohmann::json;

std::string scratch_name(std::size_t index) { return fmt::format("source{}.v", index); }

std::string with_real_paths(std::string text, const std::vector<SourceFile>& sources) {
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const std::string name = scratch_name(i);
    if (const std::size_t at = text.find(name); at != std::string::npos) {
      return text.replace(at, name.size(), sources[i].path);
    }
  }
  return text;
}

// The line that Yosys names first in `text`, as in "source0.v:12".
Place line_named_in(const std::string& text, const std::vector<SourceFile>& sources) {
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const std::string name = scratch_name(i) + ":";
    const std::size_t at = text.find(name);
    if (at == std::string::npos) continue;
    const std::string& file = sources[i].text;
    std::size_t start = 0;
    for (long line = std::strtol(&text[at + name.size()], nullptr, 10); line > 1; --line) {
      start = std::min(file.find('\n', start), file.size() - 1) + 1;
    }
    start = std::min(file.find_first_not_of(" \t", start), file.size());
    return {std::make_shared<SourceFile>(sources[i]), start,
            std::min(file.find('\n', start), file.size()) - start};
  }
  return {};
}

std::optional<Error> first_doubt(const std::vector<SourceFile>& sources, const std::string& said) {
  try {
    for (const SourceFile& source : sources) check_subset(source);
  } catch (const Error& error) {
    return error;
  }
  const std::size_t at = said.find("Warning: ");
  if (at == std::string::npos) return std::nullopt;
  const std::string warning = said.substr(at, said.find('\n', at) - at);
  return Error(Status::unknown,
               "the proof does not accept Verilog that yosys warns of:" +
                   with_real_paths(warning.substr(warning.find(' ')), sources),
               line_named_in(said.substr(0, at) + warning, sources));
}

struct Elaboration {
  std::string netlist, messages;
};

Elaboration elaborate(const std::vector<SourceFile>& sources, const std::string& top) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (top.empty() || !std::all_of(top.begin(), top.end(), is_plain)) {
    throw Error(Status::bad_input, "the name of the top module is not an identifier");
  }
  const ScratchFolder folder;
  std::string script = "read_verilog -mem2reg";
  for (std::size_t i = 0; i < sources.size(); ++i) {
    write_file(folder.path() / scratch_name(i), sources[i].text);
    script += " " + scratch_name(i);
  }
  script += "; hierarchy -check -top " + top +
            "; insbuf; proc -norom -noopt; flatten; insbuf; write_json netlist.json";
  const ProcessResult result =
      run_process({{"yosys", "-q", "-p", script}, folder.path(), "", "yosys"});
  const std::string said = result.errors + result.output;
  if (result.status == 0) return {read_file(folder.path() / "netlist.json"), said};
  const std::size_t complaint = said.find("ERROR");
  const std::size_t start = complaint == std::string::npos ? 0 : said.rfind('\n', complaint) + 1;
  const std::string line =
      with_real_paths(said.substr(start, said.find('\n', start) - start), sources);
  const bool is_rejection = line.find("ERROR") != std::string::npos;
  throw Error(is_rejection ? Status::bad_input : Status::failure,
              "yosys cannot read the Verilog: " + line);
}

Bit constant_bit(char digit) {
  return {digit == '0' ? Bit::Kind::zero : digit == '1' ? Bit::Kind::one : Bit::Kind::undefined};
}

bool is_set(const Json& cell, const char* parameter) {
  return cell["parameters"].value(parameter, "").find('1') != std::string::npos;
}

class Reader {
 public:
  Reader(const Json& module, const std::vector<SourceFile>& sources)
      : module_(module), sources_(sources) {}

  Netlist read() && {
    name_nets();
    add_inputs();
    std::vector<const Json*> kept;
    for (const Json& cell : module_["cells"]) {
      if (cell["type"] == "$_BUF_") {
        drive(cell["connections"]["Y"][0], {.copy_of = &cell["connections"]["A"][0]});
      } else {
        add_cell(cell);
        kept.push_back(&cell);
      }
    }
    for (std::size_t i = 0; i < kept.size(); ++i) {
      for (const auto& [pin, nets] : (*kept[i])["connections"].items()) {
        if (!is_output(*kept[i], pin)) netlist_.cells[i].inputs[pin] = resolve_all(nets);
      }
    }
    name_cells();
    for (const auto& [name, port] : module_["ports"].items()) {
      if (port["direction"] == "output") netlist_.outputs[name] = resolve_all(port["bits"]);
    }
    return std::move(netlist_);
  }

 private:
  struct Driver {
    Bit bit;
    const Json* copy_of = nullptr;
  };
  struct Wire {
    std::string name;
    bool is_signed = false;
    const Json* declaration = nullptr;
  };

  // A pin of unknown direction may drive its net.
  static bool is_output(const Json& cell, const std::string& pin) {
    return !cell.contains("port_directions") || cell["port_directions"].value(pin, "") != "input";
  }

  void name_nets() {
    for (const auto& [name, wire] : module_["netnames"].items()) {
      if (wire["hide_name"] != 0) continue;
      for (const Json& net : wire["bits"]) {
        if (net.is_number()) wires_[net] = {name, wire.contains("signed"), &wire};
      }
    }
  }

  // A cell that drives no named wire itself is named after one that copies all of its output.
  void name_cells() {
    for (const auto& [name, wire] : module_["netnames"].items()) {
      if (wire["hide_name"] != 0 || wire["bits"].empty()) continue;
      const Bits bits = resolve_all(wire["bits"]);
      if (bits[0].kind != Bit::Kind::cell) continue;
      Cell& cell = netlist_.cells[bits[0].source];
      const Bit top{Bit::Kind::cell, bits[0].source, cell.width - 1};
      if (!cell.name.empty() || std::ssize(bits) != cell.width || bits.back() != top) continue;
      cell.name = name;
      cell.is_signed = wire.contains("signed");
    }
  }

  void add_inputs() {
    for (const auto& [name, port] : module_["ports"].items()) {
      if (port["direction"] == "output") continue;
      const int index = netlist_.inputs.size();
      int width = 0;
      for (const Json& net : port["bits"]) drive(net, {{Bit::Kind::input, index, width++}});
      netlist_.inputs.push_back({name, width});
    }
  }

  void add_cell(const Json& json) {
    const int index = netlist_.cells.size();
    Cell cell{.type = json["type"],
              .place = place_of(json),
              .a_signed = is_set(json, "A_SIGNED"),
              .b_signed = is_set(json, "B_SIGNED"),
              .on_rising_edge = is_set(json, "CLK_POLARITY"),
              .resets_when_high = is_set(json, "ARST_POLARITY")};
    for (const auto& [pin, nets] : json["connections"].items()) {
      if (!is_output(json, pin)) continue;
      for (const Json& net : nets) drive(net, {{Bit::Kind::cell, index, cell.width++}});
      if (!nets.empty() && nets[0].is_number()) {
        cell.name = wires_[nets[0]].name;
        cell.is_signed = wires_[nets[0]].is_signed;
      }
    }
    const std::string digits = json["parameters"].value("ARST_VALUE", "");
    std::transform(digits.rbegin(), digits.rend(), std::back_inserter(cell.reset_value),
                   constant_bit);
    netlist_.cells.push_back(std::move(cell));
  }

  // Yosys writes "file:line.column-line.column", after the places of the enclosing instances.
  static std::string origin_of(const Json& object) {
    const std::string places = object["attributes"].value("src", "");
    return places.substr(places.rfind('|') + 1);
  }

  std::string place_of(const Json& cell) const {
    const std::string place = origin_of(cell);
    return with_real_paths(place.substr(0, place.find('.', place.find(':'))), sources_);
  }

  void drive(const Json& net, const Driver& driver) {
    if (!net.is_number()) {
      throw Error(Status::unknown, "the Verilog drives a net that is also tied to a constant");
    }
    if (drivers_.try_emplace(net, driver).second) return;
    const Wire& wire = wires_[net];
    throw Error(Status::unknown, "the net '" + wire.name + "' has more than one driver",
                wire.declaration != nullptr ? line_named_in(origin_of(*wire.declaration), sources_)
                                            : Place());
  }

  Bit resolve(const Json* net) const {
    for (std::size_t hops = 0; hops <= drivers_.size(); ++hops) {
      if (!net->is_number()) return constant_bit(net->get<std::string>()[0]);
      const auto found = drivers_.find(*net);
      if (found == drivers_.end()) break;
      if (found->second.copy_of == nullptr) return found->second.bit;
      net = found->second.copy_of;
    }
    return {Bit::Kind::undefined};  // undriven, or a ring of connections
  }

  Bits resolve_all(const Json& nets) const {
    Bits bits;
    for (const Json& net : nets) bits.push_back(resolve(&net));
    return bits;
  }

  const Json& module_;
  const std::vector<SourceFile>& sources_;
  std::unordered_map<int, Driver> drivers_;
  std::unordered_map<int, Wire> wires_;
  Netlist netlist_;
};

}  // namespace

std::string Cell::describe() const {
  if (place.empty()) return name.empty() ? type : "'" + name + "'";
  return name.empty() ? place : fmt::format("'{}' ({})", name, place);
}

Netlist read_verilog(const std::vector<SourceFile>& sources, const std::string& top) {
  const Elaboration elaborated = elaborate(sources, top);
  try {
    Netlist netlist = Reader(Json::parse(elaborated.netlist).at("modules").at(top), sources).read();
    netlist.doubt = first_doubt(sources, elaborated.messages);
    return netlist;
  } catch (const Json::exception& error) {
    throw Error(Status::failure,
                fmt::format("yosys wrote an unreadable netlist: {}", error.what()));
  }
}

Bits sources_of(const Netlist& netlist, const Bits& bits) {
  std::set<std::pair<Bit::Kind, int>> seen;
  Bits sources;
  for (Bits pending = bits; !pending.empty();) {
    const Bit bit = pending.back();
    pending.pop_back();
    if (bit.kind < Bit::Kind::input || !seen.emplace(bit.kind, bit.source).second) continue;
    if (bit.kind == Bit::Kind::input || netlist.cells[bit.source].is_register()) {
      sources.push_back({bit.kind, bit.source});
      continue;
    }
    for (const auto& [pin, read] : netlist.cells[bit.source].inputs) {
      pending.insert(pending.end(), read.begin(), read.end());
    }
  }
  return sources;
}

}  // namespace stator::netlist
