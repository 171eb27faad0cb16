// The working side of the limits: it keeps the shared_status up to date for the supervisor.
#include "support/limits.h"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <utility>

#include "support/diagnostic.h"
#include "support/files.h"
#include "support/shared_status.h"

namespace stator {

namespace {

std::string& current_stage() {
  static std::string name;
  return name;
}

void publish_stage() {
  if (shared_status() == nullptr) return;
  shared_status()->stage.set(current_stage());
  shared_status()->progress.set("");
}

int uninterrupted_depth = 0;

void mask_interrupts(int how) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&signals, signal);
  sigprocmask(how, &signals, nullptr);
}

}  // namespace

Stage::Stage(std::string_view name) : outer_(std::exchange(current_stage(), name)) {
  static const double first_start = monotonic_seconds();
  publish_stage();
  if (verbosity() == Verbosity::verbose) {
    log_detail(fmt::format("[{:.3f} s] {}", monotonic_seconds() - first_start, name));
  }
}

Stage::~Stage() {
  current_stage() = std::move(outer_);
  publish_stage();
  if (current_stage().empty()) clear_progress();
}

void Stage::set_progress(std::string_view detail) {
  if (shared_status() != nullptr) shared_status()->progress.set(detail);
}

void clear_progress() {
  if (shared_status() == nullptr) return;
  shared_status()->last_output = monotonic_seconds();
  // The wait is bounded, since the supervisor can be stuck on a terminal that is paused.
  for (int tries = 0; shared_status()->line == SharedStatus::Line::changing && tries < 100;
       ++tries) {
    usleep(1000);
  }
  auto expected = SharedStatus::Line::shown;
  if (shared_status()->line.compare_exchange_strong(expected, SharedStatus::Line::absent)) {
    write_fully(STDERR_FILENO, "\r\033[K");
  }
}

void hide_progress() {
  if (shared_status() != nullptr) shared_status()->hides_progress = true;
  clear_progress();
}

Uninterrupted::Uninterrupted() {
  if (uninterrupted_depth++ == 0) mask_interrupts(SIG_BLOCK);
}

Uninterrupted::~Uninterrupted() {
  if (--uninterrupted_depth == 0) mask_interrupts(SIG_UNBLOCK);
}

}  // namespace stator
