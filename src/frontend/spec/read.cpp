#include "frontend/spec/read.h"

#include <filesystem>

#include "frontend/spec/builder.h"
#include "frontend/spec/formats.h"
#include "frontend/spec/size_limits.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/text.h"

namespace stator::spec {

namespace {

constexpr const char* standard_input_name = "<stdin>";

Format format_of_path(const std::string& path) {
  const std::string ending = lower_case(std::filesystem::path(path).extension().string());
  if (ending == ".tlsf") return Format::tlsf;
  return ending == ".yaml" || ending == ".yml" ? Format::syntheos : Format::ltlt;
}

// What people give by mistake: a package, and a name without its ending.
void refuse_near_miss(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) return;
  const bool is_folder = std::filesystem::is_directory(path, ignored);
  if (!is_folder && std::filesystem::exists(path, ignored)) return;  // a pipe or a device
  std::string remedy = is_folder ? "give a .ltlt, .tlsf or .yaml file" : "";
  for (const char* ending : {".yaml", ".tlsf", ".ltlt"}) {
    if (std::filesystem::exists(path + ending, ignored))
      remedy = "did you mean " + path + ending + "?";
  }
  if (remedy.empty()) return;
  throw Error(Status::bad_input,
              "cannot read " + path + (is_folder ? ": it is a folder" : ": there is no such file"),
              {}, remedy);
}

}  // namespace

Spec read_spec(const std::string& path, const Overrides& overrides) {
  const Stage stage("reading the specification");
  if (path == "-") hide_progress();  // it may be typed in
  if (path != "-") refuse_near_miss(path);
  return parse_spec(read_input(path, size_limit::file_bytes),
                    path == "-" ? standard_input_name : path, format_of_path(path), overrides);
}

Spec parse_spec(const std::string& text, const std::string& path, Format format,
                const Overrides& overrides, const Imports& imports) {
  Spec spec;
  spec.name =
      path == standard_input_name ? "controller" : std::filesystem::path(path).stem().string();
  spec.source = std::make_shared<SourceFile>(SourceFile{path, decode_text(text)});
  spec.format = format;
  spec.overrides = overrides;
  spec.imports = imports;
  switch (format) {
    case Format::ltlt: read_ltlt(spec); break;
    case Format::tlsf: read_tlsf(spec); break;
    case Format::syntheos: read_syntheos(spec); break;
  }
  complete_labels(spec);
  return spec;
}

std::shared_ptr<const SourceFile> override_source(const std::string& name,
                                                  const std::string& value) {
  return std::make_shared<SourceFile>(SourceFile{"-D " + name, repair_utf8(value)});
}

void check_overrides(const Spec& spec, const std::vector<std::string>& known,
                     const std::string& kind) {
  for (const auto& [name, value] : spec.overrides) {
    if (std::find(known.begin(), known.end(), name) != known.end()) continue;
    std::string remedy = did_you_mean(name, known);
    if (remedy.empty()) remedy = "it has " + (known.empty() ? "none" : listed(known));
    throw Error(Status::bad_input,
                "-D " + name + ": " + spec.source->path + " has no " + kind + " of that name", {},
                remedy);
  }
}

}  // namespace stator::spec
