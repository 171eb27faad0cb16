#include "cli/package_options.h"

#include <fmt/core.h>

#include "backend/delivery/delivery.h"
#include "backend/emit/names.h"
#include "backend/rtl_monitor/checker.h"
#include "frontend/spec/read.h"
#include "support/text.h"
#include "synth/driver/synthesize.h"

namespace stator::cli {
namespace {

// A flag whose words `lookup` turns into values. The first word is the default.
template <typename Value>
void add_word_flag(Arguments& arguments, const std::string& flag, const std::string& value_name,
                   const std::vector<std::string>& words, Value& target,
                   std::optional<Value> (*lookup)(const std::string&), const std::string& help) {
  const auto assign = [&target, flag, words, lookup](const std::string& word) {
    const std::optional<Value> value = lookup(word);
    if (!value) {
      throw Error(Status::bad_input,
                  fmt::format("{} takes {}, not '{}'", flag, listed(words, "or"), word), {},
                  did_you_mean(word, words));
    }
    target = *value;
  };
  Argument& argument = arguments.custom(flag, value_name, assign, help);
  argument.choices = words;
  argument.default_text = words[0];
}

void read_real_format(const std::string& text, synthesis::Options& options) {
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos) {
    throw Error(Status::bad_input, "--real-format takes two numbers, not '" + text + "'", {},
                "give the width and the fraction bits, as in --real-format 32,16");
  }
  const auto part = [](const std::string& digits, int least) {
    return static_cast<int>(
        parse_whole_number("--real-format", digits, least, package::max_input_width));
  };
  options.real_width = part(text.substr(0, comma), 1);
  options.real_fraction = part(text.substr(comma + 1), 0);
}

void read_top_name(const std::string& text, package::BuildFlags& flags) {
  if (!emit::is_legal(text)) {
    throw Error(Status::bad_input, "--name '" + text + "' is not a free Verilog name", {},
                "try --name " + emit::legal_name(text + "_top"));
  }
  flags.name = text;
}

circuit::Design synthesize_or_throw(const spec::Spec& spec, const package::BuildFlags& flags) {
  std::optional<circuit::Design> design = synthesis::synthesize(spec, flags.synthesis);
  if (design) return std::move(*design);
  throw Error(Status::no, spec.source->path + " is UNREALIZABLE, so it has no controller", {},
              "'stator explain' says why");
}

// A package on disk is as it was built, whatever the command line says now.
void refuse_changes(const package::Manifest& manifest, const spec::Overrides& overrides,
                    const package::BuildFlags& flags) {
  const auto refuse_if = [](bool differs, const std::string& flag) {
    if (!differs) return;
    throw Error(Status::bad_input, "this package was not built with that " + flag, {},
                "give the specification instead of the folder, or run 'stator synth' again");
  };
  for (const auto& [name, value] : overrides) {
    const auto stored = manifest.overrides.find(name);
    refuse_if(stored == manifest.overrides.end() || stored->second != value, "-D " + name);
  }
  const auto compare = [&](const char* flag, auto field) {
    const auto given = field(flags);
    refuse_if(given != field(package::BuildFlags()) && given != field(manifest.flags), flag);
  };
  using Flags = const package::BuildFlags&;
  compare("--int-width", [](Flags f) { return f.synthesis.int_width; });
  compare("--real-format",
          [](Flags f) { return std::pair(f.synthesis.real_width, f.synthesis.real_fraction); });
  compare("--solver", [](Flags f) { return f.synthesis.engine; });
  compare("--pipeline", [](Flags f) { return f.pipeline; });
  compare("--interface", [](Flags f) { return f.bus; });
  compare("--reset", [](Flags f) { return package::to_text(f.reset); });
  compare("--name", [](Flags f) { return f.name; });
}

}  // namespace

void add_build_flags(Arguments& arguments, package::BuildFlags& flags) {
  arguments.integer("--int-width", "BITS", flags.synthesis.int_width,
                    "The width of the port of an int or nat input", 1, package::max_input_width);
  arguments
      .custom(
          "--real-format", "W,F",
          [&flags](const std::string& text) { read_real_format(text, flags.synthesis); },
          "The width and the fraction bits of the port of a real input")
      .default_text =
      fmt::format("{},{}", flags.synthesis.real_width, flags.synthesis.real_fraction);
  add_word_flag(arguments, "--solver", "TOOL", {"built-in", "ltlsynt", "strix"},
                flags.synthesis.engine, package::engine_named, "What solves the Boolean game");
  arguments.integer("--pipeline", "N", flags.pipeline,
                    "Answer each step N cycles later, for a faster clock", 0,
                    package::max_pipeline);
  add_word_flag(arguments, "--interface", "KIND", {"plain", "axis"}, flags.bus, package::bus_named,
                "With axis, add an AXI4-Stream wrapper");
  add_word_flag(arguments, "--reset", "STYLE", {"sync", "async", "sync-low", "async-low"},
                flags.reset, package::reset_named, "The reset; an active-low one is called rst_n");
  arguments.custom(
      "--name", "NAME", [&flags](const std::string& text) { read_top_name(text, flags); },
      "The name of the top module, which every other name starts with");
}

package::Package build_delivery(const spec::Spec& spec, const circuit::Design& design,
                                const package::BuildFlags& flags) {
  package::Package package = package::build(spec, design, flags);
  package.files[rtl_monitor::monitor_path(package.manifest.top)] =
      rtl_monitor::write_monitor(spec, package.manifest);
  delivery::add_files(package, design);
  return package;
}

const circuit::Design& OpenPackage::get_design() {
  if (design && !design->providers.empty()) return *design;
  package::BuildFlags flags = package.manifest.flags;
  flags.synthesis.needs_providers = true;
  design = synthesize_or_throw(package.spec, flags);
  return *design;
}

OpenPackage open_package(const std::string& argument, const spec::Overrides& overrides,
                         const package::BuildFlags& flags) {
  OpenPackage opened;
  std::error_code ignored;
  if (argument != "-" && std::filesystem::is_directory(argument, ignored)) {
    opened.package = package::load(argument);
    refuse_changes(opened.package.manifest, overrides, flags);
    return opened;
  }
  const spec::Spec spec = spec::read_spec(argument, overrides);
  opened.design = synthesize_or_throw(spec, flags);
  opened.package = package::build(spec, *opened.design, flags);
  opened.scratch = std::make_unique<ScratchFolder>();
  package::write(opened.package, opened.scratch->path() / "package");
  return opened;
}

}  // namespace stator::cli
