#include "support/shared_status.h"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "support/diagnostic.h"

namespace stator {

namespace {

SharedStatus* shared_shared_status = nullptr;

std::filesystem::path system_temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return std::filesystem::absolute(chosen != nullptr && *chosen != '\0' ? chosen : "/tmp");
}

}  // namespace

void* map_shared(std::size_t size) {
  void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return memory;
}

SharedStatus* shared_status() { return shared_shared_status; }

void open_shared_status() {
  shared_shared_status = static_cast<SharedStatus*>(map_shared(sizeof(SharedStatus)));
  shared_shared_status->scratch_root.set(
      (system_temporary_folder() / ("stator-" + unique_suffix())).string());
}

double monotonic_seconds() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

void mark_litter(const std::filesystem::path& path) {
  if (shared_status() == nullptr) return;
  const std::string absolute = std::filesystem::absolute(path).string();
  shared_status()->has_litter = true;
  for (SharedStatus::TemporaryFile& slot : shared_status()->litter) {
    // A path that was cut short would name something else.
    if (absolute.size() <= slot.path.capacity && !slot.is_taken.exchange(true)) {
      return slot.path.set(absolute);
    }
  }
}

void forget_litter(const std::filesystem::path& path) {
  if (shared_status() == nullptr) return;
  for (SharedStatus::TemporaryFile& slot : shared_status()->litter) {
    if (!slot.is_taken || !slot.path.get().ends_with(path.filename().string())) continue;
    slot.path.set("");
    slot.is_taken = false;
  }
}

void remove_litter() {
  std::error_code ignored;
  std::filesystem::remove_all(shared_status()->scratch_root.get(), ignored);
  if (!shared_status()->has_litter) return;
  for (const SharedStatus::TemporaryFile& slot : shared_status()->litter) {
    if (slot.is_taken) std::filesystem::remove_all(slot.path.get(), ignored);
  }
}

std::filesystem::path scratch_root() {
  if (shared_status() == nullptr) return system_temporary_folder();
  std::filesystem::path root = shared_status()->scratch_root.get();
  if (mkdir(root.c_str(), S_IRWXU) != 0 && errno != EEXIST) {
    throw Error(Status::failure,
                fmt::format("cannot create a temporary folder in {}: {}",
                            root.parent_path().string(), std::strerror(errno)),
                {}, "set TMPDIR to a folder that can be written");
  }
  return root;
}

std::string unique_suffix() {
  std::uint64_t bits = 0;
  ensure(getrandom(&bits, sizeof bits, 0) == sizeof bits, "the system gave no random bytes");
  return fmt::format("{:016x}", bits);
}

}  // namespace stator
