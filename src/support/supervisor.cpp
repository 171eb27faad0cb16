// Three processes make a run. The caller only waits and passes signals on. Its child, the keeper,
// watches the clock and the memory, draws the progress line and cleans up. The keeper's child does
// the work. The keeper has a process group of its own and is told when the caller dies, so it
// outlives even a SIGKILL to the whole job for long enough to end every descendant.
#include "support/supervisor.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <ucontext.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "support/child.h"
#include "support/descendants.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/shared_status.h"

namespace stator {

namespace {

constexpr int interrupts[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
constexpr int worker_status_base = 100;  // tells the worker's own statuses from a library's exit()
constexpr double grace_seconds = 2;

bool is_interrupt(int signal) {
  return std::find(std::begin(interrupts), std::end(interrupts), signal) != std::end(interrupts);
}

// Signals that are ignored, as under nohup, stay ignored.
sigset_t awaited_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  for (const int signal : interrupts) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN || signal == SIGTERM) sigaddset(&signals, signal);
  }
  return signals;
}

const std::function<Status()>* worker_task = nullptr;

void run_worker_task() { _exit(worker_status_base + static_cast<int>((*worker_task)())); }

// Formulas and decision diagrams are walked by recursion. Untouched pages of the stack cost
// nothing.
[[noreturn]] void run_on_large_stack(const std::function<Status()>& work) {
  constexpr std::size_t stack_size = std::size_t{1} << 30, guard_size = std::size_t{1} << 20;
  worker_task = &work;
  void* stack = mmap(nullptr, stack_size, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  ucontext_t context{};
  if (stack != MAP_FAILED && getcontext(&context) == 0) {
    madvise(stack, stack_size, MADV_NOHUGEPAGE);
    mprotect(stack, guard_size, PROT_NONE);
    context.uc_stack.ss_sp = stack;
    context.uc_stack.ss_size = stack_size;
    makecontext(&context, run_worker_task, 0);
    setcontext(&context);
  }
  run_worker_task();  // under a tight limit on address space, the ordinary stack has to do
  std::abort();
}

std::string stage_phrase() {
  const std::string stage = shared_status()->stage.get();
  return stage.empty() ? "" : " in the stage '" + stage + "'";
}

class Keeper {
 public:
  Keeper(const Limits& limits, const sigset_t& signals, int worker, int job)
      : limits_(limits), signals_(signals), worker_(worker), job_(job) {}

  // The result is an exit status, or 128 + a signal for the caller to die of.
  int run(const std::function<Status(const Error&)>& on_stop) {
    const int ending = watch();
    end_descendants();
    remove_litter();
    clear_progress();
    if (interrupt_ != 0) return 128 + interrupt_;
    const int status = ending - worker_status_base;
    if (status >= 0 && status <= static_cast<int>(Status::failure)) return status;
    if (limit_reached_) return static_cast<int>(on_stop(*limit_reached_));
    if (is_interrupt(ending - 128) || ending == 128 + SIGPIPE) return ending;
    return static_cast<int>(on_stop(crash(ending)));
  }

 private:
  double elapsed() const { return monotonic_seconds() - start_; }

  int watch() {
    while (true) {
      const double pause = next_pause();
      const timespec timeout{0, static_cast<long>(pause * 1e9)};
      const int signal = sigtimedwait(&signals_, nullptr, &timeout);
      if (is_interrupt(signal)) {
        interrupt_ = signal;
        ask_to_stop();
      }
      int status = 0;
      while (const pid_t ended = waitpid(-1, &status, WNOHANG)) {
        if (ended != worker_ && ended > 0) continue;  // an orphan
        return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
      }
      if (!stop_time_) {
        check_limits();
        draw_progress();
      } else if (elapsed() > *stop_time_ + grace_seconds) {
        kill(worker_, SIGKILL);
      }
    }
  }

  double next_pause() const {
    double pause = limits_.mebibytes ? std::clamp(elapsed() / 4, 0.002, 0.04) : 0.25;
    if (limits_.seconds && !stop_time_) pause = std::min(pause, *limits_.seconds - elapsed());
    return std::max(pause, 0.0);
  }

  void ask_to_stop() {
    if (!stop_time_) stop_time_ = elapsed();
    kill(worker_, SIGTERM);
  }

  void check_limits() {
    if (limits_.seconds && elapsed() >= *limits_.seconds) {
      reach_limit(fmt::format("time limit of {} s", *limits_.seconds), "--timeout");
    } else if (limits_.mebibytes && descendants_exceed(*limits_.mebibytes << 20)) {
      reach_limit(fmt::format("memory limit of {} MiB", *limits_.mebibytes), "--memory");
    }
  }

  void reach_limit(const std::string& limit, const std::string& flag) {
    limit_reached_.emplace(Status::unknown, "the " + limit + " was reached" + stage_phrase(),
                           Place{}, "raise " + flag + ", or try a smaller instance first");
    ask_to_stop();
  }

  static Error crash(int ending) {
    if (ending == 128 + SIGKILL || ending == 128 + SIGXCPU) {
      return {Status::unknown,
              "the system ended the run" + stage_phrase(),
              {},
              ending == 128 + SIGKILL ? "it has probably run out of memory"
                                      : "its limit on CPU time was reached"};
    }
    const std::string cause =
        ending > 128 ? strsignal(ending - 128) : fmt::format("exit with status {}", ending);
    return {Status::failure,
            "internal error: " + cause + stage_phrase(),
            {},
            "this is a fault in Stator: please report it, with the input"};
  }

  void draw_progress() const {
    SharedStatus& board = *shared_status();
    if (elapsed() < 1 || verbosity() == Verbosity::quiet || tcgetpgrp(STDERR_FILENO) != job_)
      return;
    const char* terminal = std::getenv("TERM");
    if (terminal != nullptr && std::strcmp(terminal, "dumb") == 0) return;
    SharedStatus::Line state = board.line.exchange(SharedStatus::Line::changing);
    const std::string stage = board.stage.get(), progress = board.progress.get();
    if (!stage.empty() && !board.hides_progress && monotonic_seconds() > board.last_output + 1) {
      std::string line = fmt::format("[{:.0f} s] {}", elapsed(), stage);
      if (!progress.empty()) line += ": " + progress;
      winsize size{};
      ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
      write_fully(STDERR_FILENO,
                  "\r\033[K" + line.substr(0, size.ws_col > 0 ? size.ws_col - 1 : 79));
      state = SharedStatus::Line::shown;
    }
    board.line = state;
  }

  Limits limits_;
  sigset_t signals_;
  int worker_;
  int job_;  // the process group of the caller and the worker
  double start_ = monotonic_seconds();
  std::optional<double> stop_time_;
  std::optional<Error> limit_reached_;
  int interrupt_ = 0;
};

int keep(const Limits& limits, const sigset_t& signals, const std::function<Status()>& work,
         const std::function<Status(const Error&)>& on_stop) {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const int job = getpgrp();
  const int worker = fork_child(SIGKILL);
  if (worker == 0) {
    sigprocmask(SIG_UNBLOCK, &signals, nullptr);
    std::signal(SIGTERM, SIG_DFL);
    std::signal(SIGXFSZ, SIG_IGN);  // a write past the limit on file size then fails like any other
    run_on_large_stack(work);
  }
  std::signal(SIGTTOU, SIG_IGN);
  setpgid(0, 0);
  return Keeper(limits, signals, worker, job).run(on_stop);
}

}  // namespace

Status supervise(const Limits& limits, const std::function<Status()>& work,
                 const std::function<Status(const Error&)>& on_stop) {
  open_shared_status();
  std::signal(SIGCHLD, SIG_DFL);
  const sigset_t signals = awaited_signals();
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  const int keeper = fork_child(SIGTERM);
  if (keeper == 0) {
    try {
      _exit(keep(limits, signals, work, on_stop));
    } catch (...) {
      _exit(static_cast<int>(on_stop(current_error())));
    }
  }
  int status = 0;
  while (waitpid(keeper, &status, WNOHANG) == 0) {
    const int signal = sigwaitinfo(&signals, nullptr);
    if (is_interrupt(signal)) kill(keeper, signal);
  }
  sigprocmask(SIG_UNBLOCK, &signals, nullptr);
  const int ending = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  if (ending <= 128) return static_cast<Status>(ending);
  std::raise(ending - 128);
  return Status::failure;
}

}  // namespace stator
