#include "run/sim/cache.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <chrono>

#include "support/descriptor.h"
#include "support/files.h"
#include "support/process.h"

namespace stator::sim {

namespace {

namespace fs = std::filesystem;

constexpr std::size_t key_digits = 32;
constexpr std::chrono::days entry_lifetime(30);
constexpr std::string_view entry_prefix = "stator-";

// The kernel releases the lock however the process ends. Without it, runs only repeat work.
Descriptor lock_file(const fs::path& path) {
  Descriptor file(open(path.c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, 0666));
  while (file.is_open() && flock(file.get(), LOCK_EX) != 0 && errno == EINTR) {
  }
  return file;
}

bool is_built(const fs::path& path) {
  std::error_code error;
  return fs::file_size(path, error) > 0 && !error;
}

// Whether a name is stator-KIND-DIGEST, or its lock. The folder may hold the user's files too.
bool is_entry(const fs::path& path) {
  const std::string stem = path.stem();
  return stem.starts_with(entry_prefix) &&
         stem.size() - 1 - stem.find_last_not_of("0123456789abcdef") == key_digits &&
         (!path.has_extension() || path.extension() == ".lock");
}

// Each use renews an entry, so none that another run has just found is taken from it.
void remove_stale_entries(const fs::path& folder) {
  const fs::file_time_type oldest = fs::file_time_type::clock::now() - entry_lifetime;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (is_entry(entry.path()) && entry.last_write_time(error) < oldest) fs::remove(entry, error);
  }
}

std::string staged_name(const std::vector<SourceFile>& sources, std::size_t index) {
  std::string name = fs::path(sources[index].path).stem().string().substr(0, 60);
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return fmt::format("source{}_{}.v", index, name);
}

}  // namespace

fs::path cached(const std::string& kind, const std::vector<std::string>& ingredients,
                const Recipe& recipe) {
  std::string all;
  for (const std::string& ingredient : ingredients) {
    all += fmt::format("{}:{}", ingredient.size(), ingredient);
  }
  fs::path result = fs::absolute(cache_folder()) /
                    fmt::format("{}{}-{}", entry_prefix, kind, digest(all).substr(0, key_digits));
  std::error_code ignored;
  fs::last_write_time(result, fs::file_time_type::clock::now(), ignored);
  if (!is_built(result)) {
    const Descriptor lock = lock_file(result.string() + ".lock");
    if (!is_built(result)) {
      log_detail(fmt::format("compiling {}", result.string()));
      const ScratchFolder scratch(result.parent_path());
      fs::rename(scratch.path() / recipe(scratch.path()), result);
      remove_stale_entries(result.parent_path());
      return result;
    }
  }
  log_detail(fmt::format("using the cached {}", result.string()));
  return result;
}

std::string program_stamp(const std::string& program, const std::string& package) {
  const std::optional<fs::path> path = find_program(program);
  if (!path) {
    throw Error(Status::failure, fmt::format("cannot find the program '{}'", program), {},
                fmt::format("install the package {}", package));
  }
  return fmt::format("{} {} {}", path->string(), fs::file_size(*path),
                     fs::last_write_time(*path).time_since_epoch().count());
}

std::vector<std::string> stage_sources(const std::vector<SourceFile>& sources,
                                       const fs::path& folder) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    names.push_back(staged_name(sources, i));
    write_file(folder / names.back(), sources[i].text);
  }
  return names;
}

Error rejection(const std::string& simulator, std::string output,
                const std::vector<SourceFile>& sources) {
  output.resize(std::min<std::size_t>(output.find_last_not_of('\n') + 1, 2000));
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const std::string staged = staged_name(sources, i);
    for (std::size_t at = 0; (at = output.find(staged, at)) != std::string::npos;
         at += sources[i].path.size()) {
      output.replace(at, staged.size(), sources[i].path);
    }
  }
  return {Status::bad_input, fmt::format("{} rejects the Verilog:\n{}", simulator, output)};
}

}  // namespace stator::sim
