// What the working processes and their supervisor tell each other, through shared memory.
// A worker can be killed between any two writes, so every state of the board must be readable.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace stator {

// A text of bounded length that lives in shared memory.
template <std::size_t Capacity>
class SharedText {
 public:
  static constexpr std::size_t capacity = Capacity;

  void set(std::string_view text) {
    size_ = 0;
    size_ = text.copy(bytes_.data(), Capacity);
  }
  std::string get() const { return {bytes_.data(), size_}; }

 private:
  std::atomic<std::size_t> size_;
  std::array<char, Capacity> bytes_;
};

// Zeroed memory that forked processes share. Only the pages that are touched cost anything.
void* map_shared(std::size_t size);

struct SharedStatus {
  enum class Line { absent, changing, shown };

  SharedText<200> stage, progress;
  std::atomic<Line> line;
  std::atomic<bool> hides_progress;
  std::atomic<double> last_output;  // as by monotonic_seconds

  SharedText<4096> scratch_root;
  struct TemporaryFile {
    std::atomic<bool> is_taken;
    SharedText<4096> path;
  };
  std::atomic<bool> has_litter;
  std::array<TemporaryFile, 16> litter;
};

// Null in a process with no supervisor.
SharedStatus* shared_status();
void open_shared_status();

double monotonic_seconds();

// Has the supervisor remove `path` at the end, unless `forget_litter` is called first.
void mark_litter(const std::filesystem::path& path);
void forget_litter(const std::filesystem::path& path);
void remove_litter();

// The folder for temporary files, created if need be. Under a supervisor it goes with the run.
std::filesystem::path scratch_root();

// Sixteen random hexadecimal digits, for the names of temporary files.
std::string unique_suffix();

}  // namespace stator
