// A package's folder, which may also hold files of the user's. The manifest lists the files that
// are Stator's, and no other is ever replaced or removed.
//
// New files are first written aside. Where the folder holds only Stator's, the two folders then
// change places in one atomic step. Otherwise one rename commits the update inside the folder, and
// its files move into place; if a kill cuts that short, whoever opens the folder next completes it.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "support/descriptor.h"

namespace stator::package {

// While one lives, no other Stator process reads or writes the package.
class Folder {
 public:
  explicit Folder(const std::filesystem::path& path);

  // Throws Status::bad_input if writing `file` would cost the user something.
  void check_writable(const std::string& file) const;

  // `files` includes the manifest, which lists the others.
  void replace(const std::map<std::string, std::string>& files);

 private:
  bool holds_only_own_files() const;
  bool can_swap() const;
  void complete_update();

  std::filesystem::path given_, path_;  // as the user wrote it, and without links
  Descriptor lock_;
  std::set<std::string> own_;
};

}  // namespace stator::package
