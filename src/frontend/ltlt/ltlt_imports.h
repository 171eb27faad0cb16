// Finds and reads the files that `import` names, and records them in the Spec.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"
#include "frontend/spec/tokens.h"

namespace stator::spec {

class Importer {
 public:
  using File = std::shared_ptr<const SourceFile>;

  // If the Spec has imports already, they are a package's copies, and the disk is never read.
  explicit Importer(Spec& spec);

  // `name` is a path in quotes, or the bare name of a library. The result is null if that file was
  // read before; otherwise leave() follows once its statements are read.
  File enter(const Token& name, const Place& place);
  void leave() { open_.pop_back(); }

 private:
  File stored(const Place& place) const;
  File library(std::string_view name, const Place& place);
  File from_disk(const Place& place);

  Spec& spec_;
  Imports copies_;
  std::map<std::filesystem::path, File> known_;  // by canonical path
  std::set<File> entered_;
  std::vector<File> open_;
  std::size_t bytes_ = 0;
};

}  // namespace stator::spec
