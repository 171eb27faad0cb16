// Packages on disk.
#include "backend/package/package.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "backend/circuit/text.h"
#include "backend/package/folder.h"
#include "frontend/spec/read.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/text.h"

namespace stator::package {
namespace {

// Gives the errors of std::filesystem the form and the status of ours.
void on_disk(const char* action, const std::filesystem::path& folder,
             const std::function<void()>& work) {
  try {
    work();
  } catch (const std::filesystem::filesystem_error& error) {
    const int code = error.code().value();
    const bool is_failure = code == ENOSPC || code == EDQUOT || code == EIO;
    throw Error(is_failure ? Status::failure : Status::bad_input,
                fmt::format("cannot {} {}: {}", action, folder.string(), error.code().message()));
  }
}

bool agree(const emit::Port& port, const spec::Variable& variable, const circuit::Port& stored,
           const circuit::Node& node) {
  return port.name == variable.name && port.name == stored.name && port.role == variable.role &&
         port.role == stored.role && port.width == node.width && port.is_signed == node.is_signed &&
         (variable.type.kind == spec::Kind::real || port.scale == variable.type.scale);
}

void check_consistency(const Package& package) {
  const std::vector<emit::Port>& ports = package.manifest.ports;
  const circuit::Circuit& circuit = package.circuit;
  const auto require = [&](bool holds, const std::string& what) {
    if (holds) return;
    throw Error(Status::bad_input,
                fmt::format("the manifest, the specification and the circuit in {} differ in {}",
                            package.folder.string(), what),
                {}, "run 'stator synth' again");
  };
  require(ports.size() == package.spec.variables.size() && ports.size() == circuit.ports.size(),
          "the number of ports");
  for (std::size_t i = 0; i < ports.size(); ++i) {
    const circuit::Port& stored = circuit.ports[i];
    require(agree(ports[i], package.spec.variables[i], stored, circuit.nodes[stored.node]),
            "the port '" + ports[i].name + "'");
  }
  require(package.manifest.finite == package.spec.finite &&
              package.manifest.finite == (circuit.finished != circuit::no_node),
          "their semantics");
}

Manifest read_manifest(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / manifest_name;
  if (!std::filesystem::is_regular_file(path)) {
    throw Error(Status::bad_input,
                fmt::format("{} is not a package: it has no {}", folder.string(), manifest_name),
                {}, "make one with 'stator synth SPEC -o DIR'");
  }
  return parse_manifest(read_file(path), path.string());
}

void read_contents(Package& package) {
  const Manifest& manifest = package.manifest;
  const auto path = [&](const std::string& file) { return (package.folder / file).string(); };
  std::map<std::string, std::shared_ptr<const SourceFile>> copies;
  spec::Imports imports;
  for (const std::string& file : manifest.imports) {
    auto& copy = copies[file];
    if (!copy)
      copy =
          std::make_shared<SourceFile>(SourceFile{path(file), decode_text(read_file(path(file)))});
    imports.push_back(copy);
  }
  package.spec =
      spec::parse_spec(read_file(path(manifest.specification)), path(manifest.specification),
                       manifest.specification_format, manifest.overrides, imports);
  package.circuit =
      circuit::parse_circuit(read_file(path(manifest.circuit)), path(manifest.circuit));
  for (const std::string& source : manifest.sources)
    package.files[source] = read_file(path(source));
}

}  // namespace

void write(Package& package, const std::filesystem::path& folder) {
  const Stage stage("writing the package");
  package.manifest.files.clear();
  for (const auto& [file, contents] : package.files) package.manifest.files.push_back(file);
  std::map<std::string, std::string> files = package.files;
  files[manifest_name] = to_json(package.manifest);
  on_disk("write", folder, [&] { Folder(folder).replace(files); });
  package.folder = folder;
}

Package load(const std::filesystem::path& folder) {
  Package package{.folder = folder};
  on_disk("read", folder, [&] {
    if (!std::filesystem::is_directory(folder)) {
      throw Error(Status::bad_input, "there is no folder " + folder.string());
    }
    const Folder lock(folder);
    package.manifest = read_manifest(folder);
    read_contents(package);
  });
  check_consistency(package);
  return package;
}

// The manifest lists a new file before it exists, so that it is never taken for the user's.
void update_file(Package& package, const std::string& path, const std::string& contents) {
  on_disk("write", package.folder, [&] {
    const Folder folder(package.folder);
    folder.check_writable(path);
    Manifest manifest = read_manifest(package.folder);
    std::vector<std::string>& files = manifest.files;
    if (std::find(files.begin(), files.end(), path) == files.end()) {
      files.insert(std::upper_bound(files.begin(), files.end(), path), path);
      write_file(package.folder / manifest_name, to_json(manifest));
    }
    write_file(package.folder / path, contents);
    package.manifest.files = files;
  });
  package.files[path] = contents;
}

std::vector<SourceFile> verilog_sources(const Package& package) {
  std::vector<SourceFile> sources;
  for (const std::string& source : package.manifest.sources) {
    sources.push_back({(package.folder / source).string(), package.files.at(source)});
  }
  return sources;
}

}  // namespace stator::package
