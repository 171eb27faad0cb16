#include "backend/package/manifest.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>
#include <span>

#include "backend/emit/names.h"
#include "support/diagnostic.h"
#include "support/json.h"
#include "support/text.h"
#include "support/version.h"

namespace stator::package {
namespace {

using Document = nlohmann::json;
using Words = std::span<const std::string_view>;

constexpr std::array<std::string_view, 2> bus_words = {"plain", "axis"};
constexpr std::array<std::string_view, 4> reset_words = {"sync", "async", "sync-low", "async-low"};
constexpr std::array<std::string_view, 3> engine_words = {"built-in", "ltlsynt", "strix"};
constexpr std::array<std::string_view, 3> role_names = {"input", "hint", "output"};
constexpr std::array<std::string_view, 3> format_words = {"ltlt", "tlsf", "syntheos"};
constexpr int widest_port = 1 << 20;

template <typename Enum>
std::optional<Enum> named(Words words, std::string_view word) {
  const auto found = std::find(words.begin(), words.end(), word);
  if (found == words.end()) return std::nullopt;
  return static_cast<Enum>(found - words.begin());
}

std::string json_string(std::string_view text) { return Json(text).compact(); }

std::string json_lines(const std::vector<std::string>& items) {
  return items.empty() ? "[]" : "[\n    " + joined(items, ",\n    ") + "\n  ]";
}

std::string json_paths(std::vector<std::string> paths) {
  for (std::string& path : paths) path = json_string(path);
  return json_lines(paths);
}

// Written by hand, because a scale can be longer than the numbers of a JSON library.
std::string json_port(const emit::Port& port) {
  return fmt::format(
      R"({{"name": {}, "port": {}, "role": "{}", "width": {}, "signed": {}, "scale": {}}})",
      json_string(port.name), json_string(port.port), role_names[static_cast<int>(port.role)],
      port.width, port.is_signed, port.scale.get_str());
}

std::string json_flags(const BuildFlags& flags) {
  return Json()
      .set("int_width", flags.synthesis.int_width)
      .set("real_width", flags.synthesis.real_width)
      .set("real_fraction", flags.synthesis.real_fraction)
      .set("solver", to_text(flags.synthesis.engine))
      .set("pipeline", flags.pipeline)
      .set("interface", to_text(flags.bus))
      .set("reset", to_text(flags.reset))
      .set("name", flags.name)
      .compact();
}

// Keeps a number that is not a machine integer as its text, for the same reason.
struct ExactParser : nlohmann::detail::json_sax_dom_parser<Document> {
  using json_sax_dom_parser::json_sax_dom_parser;

  bool number_float(double /*rounded*/, std::string text) { return string(text); }
};

std::optional<Document> parse_object(const std::string& text) {
  Document document;
  ExactParser parser(document, false);
  if (!Document::sax_parse(text, &parser) || !document.is_object()) return std::nullopt;
  return document;
}

// The members of one object, each checked as it is read.
class Fields {
 public:
  Fields(const Document& object, const std::string& path) : object_(object), path_(path) {}

  void require(bool holds, const char* key, std::string_view what) const {
    if (holds) return;
    throw Error(Status::bad_input, fmt::format("{}: \"{}\" must be {}", path_, key, what), {},
                "run 'stator synth' again");
  }

  const Document& get(const char* key, Document::value_t type, std::string_view what) const {
    require(object_.contains(key) && object_[key].type() == type, key, what);
    return object_[key];
  }

  Fields object(const char* key) const {
    return {get(key, Document::value_t::object, "an object"), path_};
  }

  bool truth(const char* key) const {
    return get(key, Document::value_t::boolean, "true or false");
  }
  std::string text(const char* key) const {
    return get(key, Document::value_t::string, "a string");
  }

  int number(const char* key, unsigned lo, unsigned hi) const {
    const std::string what = fmt::format("a whole number from {} to {}", lo, hi);
    const auto value = get(key, Document::value_t::number_unsigned, what).get<std::uint64_t>();
    require(lo <= value && value <= hi, key, what);
    return static_cast<int>(value);
  }

  Integer positive(const char* key) const {
    const char* what = "a positive whole number";
    require(object_.contains(key) && object_[key].is_primitive(), key, what);
    const Document& value = object_[key];
    Integer exact;
    const std::string digits = value.is_string() ? value.get<std::string>() : value.dump();
    require(exact.set_str(digits, 10) == 0 && exact > 0, key, what);
    return exact;
  }

  template <typename Enum>
  Enum word(const char* key, Words words) const {
    const std::optional<Enum> value = named<Enum>(words, text(key));
    require(value.has_value(), key,
            listed(std::vector<std::string>(words.begin(), words.end()), "or"));
    return *value;
  }

  std::string identifier(const char* key) const {
    require(emit::is_legal(text(key)), key, "a Verilog name");
    return text(key);
  }

  std::string path(const char* key) const {
    require(is_inner_path(text(key)), key, "a path inside the package");
    return text(key);
  }

  std::vector<std::string> paths(const char* key) const {
    const char* what = "a list of paths inside the package";
    std::vector<std::string> list;
    for (const Document& item : get(key, Document::value_t::array, what)) {
      require(item.is_string() && is_inner_path(item), key, what);
      list.push_back(item);
    }
    return list;
  }

 private:
  const Document& object_;
  const std::string& path_;
};

emit::ResetStyle reset_at(int index) { return {index % 2 == 1, index / 2 == 1}; }

BuildFlags read_flags(const Fields& fields) {
  BuildFlags flags;
  flags.synthesis.int_width = fields.number("int_width", 1, max_input_width);
  flags.synthesis.real_width = fields.number("real_width", 1, max_input_width);
  flags.synthesis.real_fraction = fields.number("real_fraction", 0, max_input_width);
  flags.synthesis.engine = fields.word<game::Engine>("solver", engine_words);
  flags.pipeline = fields.number("pipeline", 0, max_pipeline);
  flags.bus = fields.word<Bus>("interface", bus_words);
  flags.reset = reset_at(fields.word<int>("reset", reset_words));
  flags.name = fields.text("name");
  return flags;
}

std::vector<emit::Port> read_ports(const Fields& fields, const std::string& path) {
  std::vector<emit::Port> ports;
  std::set<std::string> taken(emit::control_ports().begin(), emit::control_ports().end());
  for (const Document& item : fields.get("ports", Document::value_t::array, "a list")) {
    const Fields port(item, path);
    ports.push_back(
        {port.text("name"), port.identifier("port"), port.word<spec::Role>("role", role_names),
         port.number("width", 1, widest_port), port.truth("signed"), port.positive("scale")});
    port.require(taken.insert(ports.back().port).second, "port", "different for each port");
  }
  return ports;
}

}  // namespace

std::string to_json(const Manifest& manifest) {
  std::vector<std::string> ports;
  for (const emit::Port& port : manifest.ports) ports.push_back(json_port(port));
  Json overrides = Json::object();
  for (const auto& [name, value] : manifest.overrides) overrides.set(name, value);
  std::vector<std::pair<const char*, std::string>> members = {
      {"format", std::to_string(format_version)},
      {"generator", json_string("stator " + std::string(version()))},
      {"top", json_string(manifest.top)},
      {"latency", std::to_string(manifest.latency)},
      {"reset", json_string(to_text(manifest.reset))},
      {"finite", Json(manifest.finite).compact()},
      {"ports", json_lines(ports)},
      {"sources", json_paths(manifest.sources)},
      {"aiger", json_string(manifest.aiger)},
      {"c_model", json_string(manifest.c_model)},
      {"circuit", json_string(manifest.circuit)},
      {"specification", json_string(manifest.specification)},
      {"language", json_string(format_words[static_cast<int>(manifest.specification_format)])},
      {"defines", overrides.compact()},
      {"flags", json_flags(manifest.flags)},
      {"files", json_paths(manifest.files)}};
  if (!manifest.imports.empty()) members.emplace_back("imports", json_paths(manifest.imports));
  std::vector<std::string> lines;
  for (const auto& [key, value] : members) lines.push_back(fmt::format("  \"{}\": {}", key, value));
  return "{\n" + joined(lines, ",\n") + "\n}\n";
}

Manifest parse_manifest(const std::string& text, const std::string& path) {
  const std::optional<Document> document = parse_object(text);
  if (!document) throw Error(Status::bad_input, path + " is not a JSON object");
  const Fields fields(*document, path);
  if (const Integer format = fields.positive("format"); format != format_version) {
    throw Error(Status::bad_input,
                fmt::format("{} has format {}, and this Stator reads format {}", path,
                            format.get_str(), format_version),
                {}, "use a newer Stator, or run 'stator synth' again");
  }
  Manifest manifest;
  manifest.top = fields.identifier("top");
  manifest.latency = fields.number("latency", 0, max_pipeline);
  manifest.reset = reset_at(fields.word<int>("reset", reset_words));
  manifest.finite = fields.truth("finite");
  manifest.ports = read_ports(fields, path);
  manifest.sources = fields.paths("sources");
  fields.require(!manifest.sources.empty(), "sources", "a list of at least one file");
  manifest.aiger = fields.path("aiger");
  manifest.c_model = fields.path("c_model");
  manifest.circuit = fields.path("circuit");
  manifest.specification = fields.path("specification");
  manifest.specification_format = fields.word<spec::Format>("language", format_words);
  const Fields defines = fields.object("defines");
  for (const auto& item : (*document)["defines"].items()) {
    manifest.overrides[item.key()] = defines.text(item.key().c_str());
  }
  if (document->contains("imports")) manifest.imports = fields.paths("imports");
  manifest.flags = read_flags(fields.object("flags"));
  manifest.files = fields.paths("files");
  return manifest;
}

std::optional<std::vector<std::string>> listed_files(const std::string& text) {
  std::optional<Document> document = parse_object(text);
  if (!document) return std::nullopt;
  const Document& generator = (*document)["generator"];
  if (!generator.is_string() || !generator.get<std::string>().starts_with("stator ")) {
    return std::nullopt;
  }
  std::vector<std::string> files;
  for (const Document& item : (*document)["files"]) {
    if (item.is_string() && is_inner_path(item)) files.push_back(item);
  }
  return files;
}

bool is_inner_path(const std::string& text) {
  const std::filesystem::path path(text);
  const auto is_plain = [](const std::filesystem::path& part) {
    return !part.empty() && part != "." && part != "..";
  };
  return !text.empty() && text.find('\0') == std::string::npos && path.is_relative() &&
         std::all_of(path.begin(), path.end(), is_plain);
}

std::string to_text(Bus bus) { return std::string(bus_words[static_cast<int>(bus)]); }

std::string to_text(emit::ResetStyle reset) {
  return std::string(reset_words[(reset.asynchronous ? 1 : 0) + (reset.active_low ? 2 : 0)]);
}

std::string to_text(game::Engine engine) {
  return std::string(engine_words[static_cast<int>(engine)]);
}

std::optional<Bus> bus_named(const std::string& word) { return named<Bus>(bus_words, word); }

std::optional<emit::ResetStyle> reset_named(const std::string& word) {
  const std::optional<int> index = named<int>(reset_words, word);
  return index ? std::optional(reset_at(*index)) : std::nullopt;
}

std::optional<game::Engine> engine_named(const std::string& word) {
  return named<game::Engine>(engine_words, word);
}

}  // namespace stator::package
