#include "frontend/ltlt/ltlt_imports.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/spec/size_limits.h"
#include "support/files.h"
#include "support/resource.h"
#include "support/text.h"

namespace stator::spec {

namespace {

namespace fs = std::filesystem;

std::vector<std::string> library_names() {
  std::vector<std::string> names;
  for (const auto& [path, text] : resources()) {
    if (path.starts_with("stdlib/")) names.push_back(fs::path(path).stem());
  }
  return names;
}

// As it is in the file, since the lexer respells dashes. The quotes may be typographic.
std::string between_quotes(std::string_view text) {
  text.remove_prefix(first_character(text).size);
  while ((text.back() & 0xC0) == 0x80) text.remove_suffix(1);
  text.remove_suffix(1);
  return std::string(text);
}

std::string remedy_for_missing(const std::string& written) {
  const std::vector<std::string> names = library_names();
  if (std::find(names.begin(), names.end(), written) != names.end())
    return fmt::format("a library has no quotes: 'import {};'", written);
  if (written.find('\\') != std::string::npos) return "write / between folders";
  return "the path is relative to the file that imports it";
}

}  // namespace

Importer::Importer(Spec& spec)
    : spec_(spec), copies_(std::exchange(spec.imports, {})), open_{spec.source} {}

Importer::File Importer::enter(const Token& name, const Place& place) {
  File file = !copies_.empty()                 ? stored(place)
              : name.kind == Token::Kind::word ? library(name.text, place)
                                               : from_disk(place);
  if (const auto again = std::find(open_.begin(), open_.end(), file); again != open_.end()) {
    std::string circle;
    for (auto each = again; each != open_.end(); ++each) circle += (*each)->path + " -> ";
    throw fault(place, "this import is circular: " + circle + file->path,
                "move what the files share into one that imports neither");
  }
  spec_.imports.push_back(file);
  if (!entered_.insert(file).second) return nullptr;
  if (open_.size() > size_limit::import_depth) {
    throw fault(place, fmt::format("imports are nested deeper than the limit of {}",
                                   size_limit::import_depth));
  }
  open_.push_back(file);
  return file;
}

Importer::File Importer::stored(const Place& place) const {
  if (spec_.imports.size() < copies_.size()) return copies_[spec_.imports.size()];
  throw fault(place, "the package has no copy of this file", "run 'stator synth' again");
}

Importer::File Importer::library(std::string_view name, const Place& place) {
  const auto found = resources().find(fmt::format("stdlib/{}.ltlt", name));
  if (found == resources().end()) {
    throw fault(place, "there is no library " + quoted_text(name),
                "the libraries are " + listed(library_names()) + "; a file's path goes in quotes");
  }
  File& file = known_[found->first];
  if (!file) {
    file = std::make_shared<SourceFile>(
        SourceFile{fmt::format("<{}>", name), std::string(found->second)});
  }
  return file;
}

Importer::File Importer::from_disk(const Place& place) {
  const std::string written = between_quotes(place.text());
  const fs::path path = fs::path(place.file->path).parent_path() / written;
  const auto refusal = [&](const std::string& reason, const std::string& remedy = {}) {
    return fault(place, fmt::format("cannot import {}: {}", path.string(), reason), remedy);
  };
  if (written.empty() || written.find_first_of(std::string("\n\0", 2)) != std::string::npos)
    throw fault(place, "this is not the name of a file", "write it as in 'import \"common.inc\";'");
  std::error_code error;
  const fs::path identity = fs::canonical(path, error);
  if (error) throw refusal(error.message(), remedy_for_missing(written));
  if (!fs::is_regular_file(identity, error)) throw refusal("it is not a plain file");
  if (fs::equivalent(identity, spec_.source->path, error)) return spec_.source;
  File& file = known_[identity];
  if (file) return file;
  const std::uintmax_t size = fs::file_size(identity, error);
  if (error) throw refusal(error.message());
  if (size > size_limit::file_bytes - bytes_) {
    throw refusal(fmt::format("the imported files together are larger than the limit of {} MiB",
                              size_limit::file_bytes >> 20));
  }
  bytes_ += size;
  try {
    const std::string bytes = read_input(identity, size_limit::file_bytes);
    return file = std::make_shared<SourceFile>(SourceFile{path, decode_text(bytes)});
  } catch (const Error& failure) {
    throw fault(place, failure.message());
  }
}

}  // namespace stator::spec
