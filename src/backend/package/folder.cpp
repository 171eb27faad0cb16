#include "backend/package/folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdio>

#include "backend/package/manifest.h"
#include "support/diagnostic.h"
#include "support/files.h"
#include "support/limits.h"

namespace stator::package {
namespace {

namespace fs = std::filesystem;

constexpr const char* update_name = ".stator-update";

fs::file_type type_of(const fs::path& path) {
  std::error_code ignored;
  return fs::symlink_status(path, ignored).type();
}

// The files that the manifest in `folder` lists, and itself. None if it is not Stator's.
std::set<std::string> own_files(const fs::path& folder) {
  if (type_of(folder / manifest_name) != fs::file_type::regular) return {};
  const auto listed = listed_files(read_file(folder / manifest_name));
  if (!listed) return {};
  std::set<std::string> files(listed->begin(), listed->end());
  files.insert(manifest_name);
  return files;
}

// The first part of the way to `file` that is there, but is no plain folder; or else `file`.
fs::path first_obstacle(const fs::path& folder, const fs::path& file) {
  fs::path way;
  for (const fs::path& part : file.parent_path()) {
    way /= part;
    const fs::file_type type = type_of(folder / way);
    if (type != fs::file_type::directory && type != fs::file_type::not_found) return way;
  }
  return file;
}

void remove_with_empty_folders(const fs::path& folder, const fs::path& file) {
  if (first_obstacle(folder, file) != file || type_of(folder / file) != fs::file_type::regular)
    return;
  fs::remove(folder / file);
  fs::path above = file.parent_path();
  while (!above.empty() && rmdir((folder / above).c_str()) == 0) above = above.parent_path();
}

bool is_inside(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
         folder.end();
}

}  // namespace

// The lock is on the parent, since the folder itself may be swapped for another.
Folder::Folder(const fs::path& path)
    : given_(path), path_(fs::weakly_canonical(fs::absolute(path))) {
  if (!path_.has_filename()) path_ = path_.parent_path();
  if (fs::exists(path_) && !fs::is_directory(path_)) {
    throw Error(Status::bad_input, given_.string() + " is a file, not a folder");
  }
  fs::create_directories(path_.parent_path());
  lock_ = Descriptor(open(path_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  while (lock_.is_open() && flock(lock_.get(), LOCK_EX) != 0 && errno == EINTR) continue;
  own_ = own_files(path_);
  if (type_of(path_ / update_name) == fs::file_type::directory) complete_update();
}

void Folder::check_writable(const std::string& file) const {
  ensure(is_inner_path(file), "a package's file is inside it");
  const fs::path obstacle = first_obstacle(path_, file);
  const fs::file_type type = type_of(path_ / obstacle);
  if (type == fs::file_type::not_found) return;
  if (obstacle == file && type == fs::file_type::regular && own_.contains(file)) return;
  throw Error(Status::bad_input,
              fmt::format("{} is in the way, and is not a file of an earlier package",
                          (given_ / obstacle).string()),
              {}, "move it, or choose another folder");
}

bool Folder::holds_only_own_files() const {
  std::error_code error;
  for (fs::recursive_directory_iterator entry(path_, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string file = entry->path().lexically_relative(path_).string();
    if (type_of(entry->path()) == fs::file_type::directory) {
      const auto inner = own_.lower_bound(file + "/");
      if (inner == own_.end() || !inner->starts_with(file + "/")) return false;
    } else if (type_of(entry->path()) != fs::file_type::regular || !own_.contains(file)) {
      return false;
    }
  }
  return !error;
}

// Not if it is the current folder, a mount point or somebody else's.
bool Folder::can_swap() const {
  struct stat folder {};
  struct stat parent {};
  std::error_code ignored;
  return stat(path_.c_str(), &folder) == 0 && stat(path_.parent_path().c_str(), &parent) == 0 &&
         folder.st_dev == parent.st_dev && folder.st_uid == geteuid() &&
         access(path_.c_str(), W_OK) == 0 && access(path_.parent_path().c_str(), W_OK) == 0 &&
         !is_inside(fs::current_path(ignored), path_) && holds_only_own_files();
}

void Folder::replace(const std::map<std::string, std::string>& files) {
  for (const auto& [file, contents] : files) check_writable(file);
  const auto write_into = [&](const ScratchFolder& draft) {
    for (const auto& [file, contents] : files) write_file(draft.path() / file, contents);
  };
  const bool is_new = !fs::exists(path_);
  if (is_new || can_swap()) {
    const ScratchFolder draft(path_.parent_path());
    write_into(draft);
    if (is_new) return fs::rename(draft.path(), path_);
    fs::permissions(draft.path(), fs::status(path_).permissions());
    if (renameat2(AT_FDCWD, draft.path().c_str(), AT_FDCWD, path_.c_str(), RENAME_EXCHANGE) == 0) {
      return;
    }
  }
  const ScratchFolder draft(path_);
  write_into(draft);
  for (const auto& [file, contents] : files) fs::create_directories((path_ / file).parent_path());
  const Uninterrupted uninterrupted;
  fs::rename(draft.path(), path_ / update_name);
  complete_update();
}

// Each step can be repeated, and the manifest moves last, so this can resume from any point.
void Folder::complete_update() {
  const fs::path update = path_ / update_name;
  std::set<std::string> files = own_files(update);
  if (!files.empty()) {
    for (const std::string& file : files) {
      if (file == manifest_name || !fs::exists(update / file)) continue;
      check_writable(file);
      fs::create_directories((path_ / file).parent_path());
      fs::rename(update / file, path_ / file);
    }
    for (const std::string& file : own_) {
      if (!files.contains(file)) remove_with_empty_folders(path_, file);
    }
    fs::rename(update / manifest_name, path_ / manifest_name);
    own_ = std::move(files);
  }
  fs::remove_all(update);
}

}  // namespace stator::package
