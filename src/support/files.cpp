#include "support/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <nettle/sha2.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <limits>

#include "support/descriptor.h"
#include "support/diagnostic.h"
#include "support/shared_status.h"

namespace stator {

namespace {

// A wrong path is the user's to mend; a full or faulty disk is a failure.
Error file_error(std::string_view action, const std::filesystem::path& path, int code = errno) {
  const bool is_failure = code == ENOSPC || code == EDQUOT || code == EIO || code == EFBIG;
  return {is_failure ? Status::failure : Status::bad_input,
          fmt::format("cannot {} {}: {}", action, path.string(), std::strerror(code))};
}

std::string read_to_end(int descriptor, const std::filesystem::path& path, std::size_t limit) {
  std::string contents;
  std::array<char, 1 << 16> block;
  while (const ssize_t count = read(descriptor, block.data(), block.size())) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw file_error("read", path);
    contents.append(block.data(), count);
    if (contents.size() > limit) {
      throw Error(Status::bad_input,
                  fmt::format("{} is larger than the limit of {} MiB", path.string(), limit >> 20));
    }
  }
  return contents;
}

std::string read_path(const std::filesystem::path& path, std::size_t limit) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) throw file_error("read", path);
  return read_to_end(file.get(), path, limit);
}

void create_folder(const std::filesystem::path& folder) {
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) throw file_error("create the folder", folder, error.value());
}

bool write_and_close(Descriptor file, std::string_view contents) {
  return file.is_open() && write_fully(file.get(), contents) && close(file.release()) == 0;
}

void replace_file(const std::filesystem::path& path, std::string_view contents, mode_t mode) {
  const std::filesystem::path draft = path.parent_path() / (".stator-" + unique_suffix());
  mark_litter(draft);
  const int flags = O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC;
  const bool is_written = write_and_close(Descriptor(open(draft.c_str(), flags, mode)), contents) &&
                          rename(draft.c_str(), path.c_str()) == 0;
  const int code = errno;
  if (!is_written) unlink(draft.c_str());
  forget_litter(draft);
  if (!is_written) throw file_error("write", path, code);
}

std::filesystem::path create_fresh_folder(const std::filesystem::path& path) {
  if (mkdir(path.c_str(), ACCESSPERMS) != 0) throw file_error("create the folder", path);
  return path;
}

}  // namespace

std::string read_file(const std::filesystem::path& path) {
  return read_path(path, std::numeric_limits<std::size_t>::max());
}

std::string read_input(const std::string& path, std::size_t limit) {
  return path == "-" ? read_to_end(STDIN_FILENO, "standard input", limit) : read_path(path, limit);
}

bool write_fully(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

void write_file(const std::filesystem::path& path, std::string_view contents) {
  struct stat existing {};
  if (stat(path.c_str(), &existing) != 0) {
    create_folder(path.parent_path());
    replace_file(path, contents, DEFFILEMODE);
  } else if (S_ISREG(existing.st_mode)) {  // through any link, and with the same permissions
    replace_file(std::filesystem::is_symlink(path) ? std::filesystem::canonical(path) : path,
                 contents, existing.st_mode & ACCESSPERMS);
  } else if (!write_and_close(Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC)), contents)) {
    throw file_error("write", path);  // a device or a pipe is written to, never replaced
  }
}

std::filesystem::path cache_folder() {
  const std::pair<const char*, const char*> choices[] = {
      {"STATOR_CACHE", "."}, {"XDG_CACHE_HOME", "stator"}, {"HOME", ".cache/stator"}};
  for (const auto& [variable, below] : choices) {
    const char* value = std::getenv(variable);
    if (value == nullptr || *value == '\0') continue;
    std::filesystem::path folder = (std::filesystem::absolute(value) / below).lexically_normal();
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (!error && access(folder.c_str(), W_OK) == 0) return folder;
    log_detail(fmt::format("the cache {} cannot be written", folder.string()));
    break;
  }
  // A cache only saves time, so a run can do with one that ends with it.
  static const ScratchFolder for_this_run;
  return for_this_run.path();
}

ScratchFolder::ScratchFolder()
    : path_(create_fresh_folder(scratch_root() / ("stator-" + unique_suffix()))) {}

ScratchFolder::ScratchFolder(const std::filesystem::path& parent)
    : path_(parent / (".stator-" + unique_suffix())) {
  create_folder(parent);
  mark_litter(path_);
  create_fresh_folder(path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  forget_litter(path_);
}

std::string digest(std::string_view bytes) {
  sha256_ctx context{};
  sha256_init(&context);
  sha256_update(&context, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> sum{};
  sha256_digest(&context, sum.size(), sum.data());
  std::string text;
  for (const std::uint8_t byte : sum) text += fmt::format("{:02x}", byte);
  return text;
}

}  // namespace stator
