#include "backend/delivery/delivery.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/delivery/axis.h"
#include "backend/delivery/datasheet.h"
#include "backend/delivery/template.h"
#include "backend/delivery/testbench.h"
#include "support/files.h"
#include "support/text.h"

namespace stator::delivery {
namespace {

using Paths = std::vector<std::string>;

bool has_axis(const package::Package& package) {
  return package.manifest.flags.bus == package::Bus::axis;
}

Paths verilog_in(const package::Package& package, const std::string& folder) {
  Paths paths;
  for (const auto& [path, contents] : package.files) {
    if (path.starts_with(folder) && path.ends_with(".v")) paths.push_back(path);
  }
  return paths;
}

std::string yaml_items(const Paths& paths) {
  std::string text;
  for (const std::string& path : paths) text += "      - \"" + path + "\"\n";
  return text;
}

std::string instantiation_template(const Module& module) {
  std::string text =
      fmt::format("// An instance of {}, to copy into your design.\n\n", module.name);
  for (const Pin& pin : module.pins) {
    const std::string wire =
        fmt::format("  wire {}{};", emit::verilog_type(pin.width, pin.is_signed), pin.name);
    text += fmt::format("{:36}  // {}{}{}\n", wire, pin.is_output ? "out" : "in",
                        pin.comment.empty() ? "" : ": ", pin.comment);
  }
  std::string name = "u_" + module.name;
  const auto is_taken = [&](const Pin& pin) { return pin.name == name; };
  while (std::any_of(module.pins.begin(), module.pins.end(), is_taken)) name += "_0";
  return text + '\n' + instance(module, name, {});
}

std::string clock_constraints(const Module& module) {
  std::vector<std::string> inputs;
  for (const Pin& pin : module.pins) {
    if (pin.is_output || pin.name == "clk") continue;
    const bool is_vector = !emit::verilog_type(pin.width, pin.is_signed).empty();
    inputs.push_back(pin.name + (is_vector ? "[*]" : ""));
  }
  return fill("delivery/clock.sdc", {{"module", module.name}, {"inputs", joined(inputs, " ")}});
}

}  // namespace

void add_files(package::Package& package, const circuit::Design& design) {
  const std::string& top = package.manifest.top;
  const Module outer = outer_module(package);
  std::map<std::string, std::string>& files = package.files;
  Paths rtl = package.manifest.sources;

  const std::vector<Vector> vectors = make_vectors(package);
  files["tb/" + top + "_tb.v"] = write_testbench(package, vectors);
  if (has_axis(package)) {
    rtl.push_back(axis_path(package.manifest));
    files[rtl.back()] = write_axis(package);
    files["tb/" + outer.name + "_tb.v"] = write_axis_testbench(package, vectors);
  }

  const Paths monitor = verilog_in(package, "monitor/");
  files[top + ".f"] = joined(rtl, "\n") + '\n';
  files[top + ".core"] =
      fill("delivery/package.core", {{"top", top},
                                     {"module", outer.name},
                                     {"rtl_files", yaml_items(rtl)},
                                     {"has_monitor", !monitor.empty()},
                                     {"monitor_files", yaml_items(monitor)},
                                     {"testbench_files", yaml_items(verilog_in(package, "tb/"))}});
  files[top + ".veo"] = instantiation_template(outer);
  for (const char* ending : {".sdc", ".xdc"}) {
    files["constraints/" + top + ending] = clock_constraints(outer);
  }
  std::string datasheet = write_datasheet(package, design);
  files[datasheet_path] = std::move(datasheet);
}

Module outer_module(const package::Package& package) {
  return has_axis(package) ? axis_module(package) : controller_module(package);
}

std::vector<SourceFile> outer_sources(const package::Package& package) {
  std::vector<SourceFile> sources = package::verilog_sources(package);
  if (!has_axis(package)) return sources;
  const std::string file = axis_path(package.manifest);
  const std::filesystem::path path = package.folder / file;
  const Paths& written = package.manifest.files;
  const bool is_on_disk = std::find(written.begin(), written.end(), file) != written.end();
  sources.push_back({path.string(), is_on_disk ? read_file(path) : write_axis(package)});
  return sources;
}

}  // namespace stator::delivery
