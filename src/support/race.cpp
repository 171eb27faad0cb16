// Jobs in forked processes. BuDDy is one global instance and Z3 can overrun its own timeout, so
// work that may have to be abandoned runs in a process, which can always be killed.
#include <fmt/core.h>
#include <poll.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <list>

#include "support/child.h"
#include "support/diagnostic.h"
#include "support/files.h"
#include "support/process.h"
#include "support/shared_status.h"

namespace stator {

namespace {

// A job's exit status says what it wrote to its pipe. None is a status that a library would give.
enum JobEnding { job_answered = 100, job_withdrew, job_threw };

std::string encode_error(const Error& error) {
  const Place& place = error.place();
  std::string bytes;
  for (const std::string& field :
       {std::to_string(static_cast<int>(error.status())), error.message(), error.remedy(),
        place.file ? place.file->path : "", place.file ? place.file->text : "",
        std::to_string(place.offset), std::to_string(place.length)}) {
    bytes += std::to_string(field.size()) + ":" + field;
  }
  return bytes;
}

Error decode_error(const std::string& bytes) {
  std::vector<std::string> fields;
  for (std::size_t at = 0; at < bytes.size(); at += fields.back().size()) {
    const std::size_t colon = bytes.find(':', at);
    fields.push_back(bytes.substr(colon + 1, std::stoul(bytes.substr(at, colon - at))));
    at = colon + 1;
  }
  Place place{nullptr, std::stoul(fields.at(5)), std::stoul(fields.at(6))};
  if (!fields[3].empty())
    place.file = std::make_shared<SourceFile>(SourceFile{fields[3], fields[4]});
  return {static_cast<Status>(std::stoi(fields[0])), fields[1], place, fields[2]};
}

JobEnding perform_job(const Job& job, int descriptor) {
  try {
    const std::optional<std::string> answer = job();
    return answer && write_fully(descriptor, *answer) ? job_answered : job_withdrew;
  } catch (...) {
    return write_fully(descriptor, encode_error(current_error())) ? job_threw : job_withdrew;
  }
}

class Runner {
 public:
  explicit Runner(const Job& job) : pid_(fork_child(SIGKILL)) {
    if (pid_ == 0) _exit(perform_job(job, pipe_.writer.get()));
    pipe_.writer.reset();
  }
  ~Runner() {
    if (!is_running()) return;
    kill(pid_, SIGKILL);
    wait_for_child(pid_);
  }
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;

  bool is_running() const { return pipe_.reader.is_open(); }
  int descriptor() const { return pipe_.reader.get(); }

  // Reads what has arrived, and gives the answer once it is whole.
  std::optional<std::string> receive() {
    if (read_some(descriptor(), received_)) return std::nullopt;
    pipe_.reader.reset();
    ending_ = wait_for_child(pid_);
    if (ending_ == job_answered) return std::move(received_);
    return std::nullopt;
  }

  void throw_any_error() const {
    if (ending_ == job_threw) throw decode_error(received_);
    if (ending_ == 128 + SIGKILL) throw std::bad_alloc();  // the kernel's answer to a full memory
    ensure(ending_ == job_withdrew,
           ending_ > 128 ? fmt::format("a job crashed ({})", strsignal(ending_ - 128))
                         : fmt::format("a job ended with status {}", ending_));
  }

 private:
  Pipe pipe_;
  int pid_;
  int ending_ = job_withdrew;
  std::string received_;
};

std::optional<std::string> race_until(const std::vector<Job>& jobs,
                                      std::optional<double> deadline) {
  std::list<Runner> runners;
  for (const Job& job : jobs) runners.emplace_back(job);
  while (std::any_of(runners.begin(), runners.end(), std::mem_fn(&Runner::is_running))) {
    std::vector<pollfd> pipes;
    for (const Runner& runner : runners) pipes.push_back({runner.descriptor(), POLLIN, 0});
    const double left = deadline ? std::min(*deadline - monotonic_seconds(), 1000.0) : 1000.0;
    if (left <= 0) return std::nullopt;
    if (poll(pipes.data(), pipes.size(), static_cast<int>(left * 1000) + 1) <= 0) continue;
    auto pipe = pipes.begin();
    for (Runner& runner : runners) {
      if ((pipe++)->revents == 0) continue;
      if (std::optional<std::string> answer = runner.receive()) return answer;
    }
  }
  for (const Runner& runner : runners) runner.throw_any_error();
  return std::nullopt;
}

// The jobs name their own stages, and one that is killed leaves its name on the shared_status.
std::optional<std::string> race_in_stage(const std::vector<Job>& jobs,
                                         std::optional<double> deadline) {
  const std::string stage = shared_status() != nullptr ? shared_status()->stage.get() : "";
  std::optional<std::string> answer = race_until(jobs, deadline);
  if (shared_status() != nullptr) shared_status()->stage.set(stage);
  return answer;
}

}  // namespace

std::optional<std::string> race(const std::vector<Job>& jobs) {
  return race_in_stage(jobs, std::nullopt);
}

std::optional<std::string> run_for(double seconds, const Job& job) {
  return race_in_stage({job}, monotonic_seconds() + seconds);
}

}  // namespace stator
