// Running other programs.
#include "support/process.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "support/child.h"
#include "support/diagnostic.h"
#include "support/files.h"
#include "support/shared_status.h"
#include "support/text.h"

namespace stator {

namespace {

bool is_program(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

std::filesystem::path locate_program(const ProcessSpec& spec) {
  ensure(!spec.arguments.empty(), "a process has no program");
  const std::string& name = spec.arguments[0];
  const bool is_path = name.find('/') != std::string::npos;
  if (const auto path = find_program(is_path ? (spec.directory / name).string() : name)) {
    return *path;
  }
  throw Error(Status::failure,
              fmt::format("cannot find the program '{}'{}", name,
                          spec.package.empty() ? "" : " of the package " + spec.package),
              {}, spec.package.empty() ? "" : "install it with: sudo apt install " + spec.package);
}

// The program's temporary files go to `temporary_folder`, unless that is empty.
int start_program(const ProcessSpec& spec, const std::array<int, 3>& streams,
                  const std::filesystem::path& temporary_folder) {
  const std::filesystem::path program = locate_program(spec);
  log_detail("running " + joined(spec.arguments, " "));
  std::vector<char*> arguments;
  for (const std::string& word : spec.arguments) {
    arguments.push_back(const_cast<char*>(word.c_str()));
  }
  arguments.push_back(nullptr);

  Pipe failure;  // closed by a successful exec
  const int pid = fork_child(SIGKILL);
  if (pid == 0) {
    for (int stream = 0; stream < 3; ++stream) dup2(streams[stream], stream);
    std::signal(SIGPIPE, SIG_DFL);
    if (!temporary_folder.empty()) setenv("TMPDIR", temporary_folder.c_str(), 1);
    if (spec.directory.empty() || chdir(spec.directory.c_str()) == 0) {
      execv(program.c_str(), arguments.data());
    }
    write_fully(failure.writer.get(), std::strerror(errno));
    _exit(EXIT_FAILURE);
  }
  failure.writer.reset();
  std::string reason;
  while (read_some(failure.reader.get(), reason)) continue;
  if (reason.empty()) return pid;
  wait_for_child(pid);
  throw Error(Status::failure, fmt::format("cannot run {}: {}", program.string(), reason));
}

Descriptor memory_file(std::string_view contents) {
  Descriptor file(memfd_create("input", MFD_CLOEXEC));
  if (!file.is_open() || !write_fully(file.get(), contents)) {
    throw Error(Status::failure, std::string("cannot pass on input: ") + std::strerror(errno));
  }
  lseek(file.get(), 0, SEEK_SET);
  return file;
}

std::string last_lines(std::string_view text) {
  constexpr std::size_t kept = 2000;
  if (text.size() > kept) {
    text.remove_prefix(text.size() - kept);
    text.remove_prefix(text.find('\n') + 1);
  }
  return std::string(trimmed(text));
}

}  // namespace

std::optional<std::filesystem::path> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) {
    if (is_program(name)) return std::filesystem::absolute(name);
    return std::nullopt;
  }
  const char* variable = std::getenv("PATH");
  std::string_view folders = variable != nullptr ? variable : "/usr/local/bin:/usr/bin:/bin";
  while (!folders.empty()) {
    const std::string_view folder = folders.substr(0, folders.find(':'));
    const std::filesystem::path candidate = std::filesystem::path(folder) / name;
    if (is_program(candidate)) return std::filesystem::absolute(candidate);
    folders.remove_prefix(std::min(folder.size() + 1, folders.size()));
  }
  return std::nullopt;
}

ProcessResult run_process(const ProcessSpec& spec) {
  Pipe output, errors;
  const Descriptor input = memory_file(spec.input);
  const int pid =
      start_program(spec, {input.get(), output.writer.get(), errors.writer.get()}, scratch_root());
  output.writer.reset();
  errors.writer.reset();
  ProcessResult result;
  std::array<pollfd, 2> streams{
      {{output.reader.get(), POLLIN, 0}, {errors.reader.get(), POLLIN, 0}}};
  while (streams[0].fd >= 0 || streams[1].fd >= 0) {
    if (poll(streams.data(), streams.size(), -1) < 0) continue;
    if (streams[0].revents != 0 && !read_some(streams[0].fd, result.output)) streams[0].fd = -1;
    if (streams[1].revents != 0 && !read_some(streams[1].fd, result.errors)) streams[1].fd = -1;
  }
  result.status = wait_for_child(pid);
  return result;
}

ProcessResult run_tool(const ProcessSpec& spec) {
  ProcessResult result = run_process(spec);
  if (result.status == 0) return result;
  const std::string said =
      last_lines(trimmed(result.errors).empty() ? result.output : result.errors);
  throw Error(Status::failure,
              fmt::format("{}{} failed with status {}{}", spec.arguments[0],
                          spec.package.empty() ? "" : " (package " + spec.package + ")",
                          result.status, said.empty() ? "" : ":\n" + said));
}

Process::Process(const ProcessSpec& spec) {
  std::signal(SIGPIPE, SIG_IGN);  // a write to a program that has ended then fails with EPIPE
  Pipe to_child, from_child;
  pid_ = start_program(spec, {to_child.reader.get(), from_child.writer.get(), STDERR_FILENO}, {});
  input_ = to_child.writer.release();
  output_ = from_child.reader.release();
  write_fully(input_, spec.input);
}

Process::~Process() {
  if (pid_ > 0) kill(pid_, SIGKILL);
  wait();
  close(output_);
}

void Process::close_input() { Descriptor(std::exchange(input_, -1)).reset(); }

int Process::wait() {
  close_input();
  if (pid_ > 0) status_ = wait_for_child(std::exchange(pid_, -1));
  return status_;
}

}  // namespace stator
