// From a design to the files of its package.
#include <fmt/core.h>

#include <set>

#include "backend/circuit/pipeline.h"
#include "backend/circuit/text.h"
#include "backend/emit/c_model.h"
#include "backend/emit/verilog.h"
#include "backend/lowering/lower.h"
#include "backend/package/package.h"
#include "support/limits.h"
#include "support/text.h"

namespace stator::package {
namespace {

constexpr std::size_t most_named_registers = 4;

const char* ending_of(spec::Format format) {
  switch (format) {
    case spec::Format::tlsf: return ".tlsf";
    case spec::Format::syntheos: return ".yaml";
    default: return ".ltlt";
  }
}

// Where each imported file is kept: beside the specification as it was, if it lay in or below the
// specification's folder, and otherwise under a number.
std::vector<std::string> import_paths(const spec::Spec& spec, const std::string& specification) {
  namespace fs = std::filesystem;
  const fs::path home = fs::path(spec.source->path).lexically_normal().parent_path();
  std::map<const SourceFile*, std::string> kept;
  std::set<std::string> taken = {specification};
  std::vector<std::string> paths;
  for (const auto& file : spec.imports) {
    std::string& path = kept[file.get()];
    if (path.empty()) {
      const std::string relative = fs::path(file->path).lexically_normal().lexically_relative(home);
      path = "specification/" + relative;
      const bool is_library = file->path.starts_with('<');
      if (is_library || !is_inner_path(relative) || !taken.insert(path).second)
        path = fmt::format("imports/{}.ltlt", kept.size());
    }
    paths.push_back(path);
  }
  return paths;
}

Manifest manifest_for(const spec::Spec& spec, const circuit::Design& design,
                      const BuildFlags& flags) {
  Manifest manifest;
  manifest.top = flags.name.empty() ? spec.name : flags.name;
  for (const circuit::DesignPort& port : design.ports) {
    manifest.ports.push_back({port.name, {}, port.role, port.width, port.is_signed, port.scale});
  }
  emit::choose_names(manifest, spec);
  manifest.latency = flags.pipeline;
  manifest.reset = flags.reset;
  manifest.finite = spec.finite;
  manifest.aiger = manifest.top + ".aag";
  manifest.c_model = "model/" + manifest.top + ".h";
  manifest.circuit = "model/" + manifest.top + ".circuit";
  manifest.specification = "specification/" + manifest.top + ending_of(spec.format);
  manifest.specification_format = spec.format;
  manifest.overrides = spec.overrides;
  manifest.imports = import_paths(spec, manifest.specification);
  manifest.flags = flags;
  return manifest;
}

void report_loop(std::vector<std::string> registers) {
  if (registers.empty()) return;
  const std::size_t count = registers.size();
  if (count > most_named_registers) registers.resize(most_named_registers);
  for (std::string& name : registers) name = "'" + name + "'";
  if (count > registers.size())
    registers.push_back(fmt::format("{} more", count - registers.size()));
  note(
      fmt::format("the feedback loop through {} bounds the clock rate: each step needs the result "
                  "of the one before, so the loop stays in one stage and a longer pipeline cannot "
                  "shorten it",
                  listed(registers)));
}

}  // namespace

Package build(const spec::Spec& spec, const circuit::Design& design, const BuildFlags& flags) {
  const Stage stage("building the circuit");
  Package package{manifest_for(spec, design, flags), spec, lowering::lower(design)};
  Manifest& manifest = package.manifest;
  const circuit::Pipeline pipeline = circuit::pipeline(package.circuit, flags.pipeline);
  report_loop(pipeline.slowest_loop);
  for (emit::VerilogModule& module : emit::write_verilog(pipeline.circuit, manifest, spec)) {
    manifest.sources.push_back("rtl/" + module.name + ".v");
    package.files[manifest.sources.back()] = std::move(module.text);
  }
  package.files[manifest.aiger] = game::to_aiger(design.controller);
  package.files[manifest.c_model] = emit::write_c_model(package.circuit, manifest, spec);
  package.files[manifest.circuit] = circuit::to_text(package.circuit);
  package.files[manifest.specification] = spec.source->text;
  for (std::size_t i = 0; i < spec.imports.size(); ++i)
    package.files[manifest.imports[i]] = spec.imports[i]->text;
  return package;
}

}  // namespace stator::package
