#include "cli/invocation.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "support/descriptor.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/shared_status.h"

namespace stator::cli {

struct Invocation::Ledger {
  std::atomic<bool> has_verdict, is_settled, has_finished;
  std::atomic<Status> status;  // once settled or finished
  SharedText<1 << 20> result;  // once settled
};

namespace {

Json error_json(const Error& error) {
  Json json;
  json.set("message", error.message());
  if (const Place& place = error.place(); place.file) {
    json.set("file", place.file->path).set("line", place.line()).set("column", place.column());
  }
  if (!error.remedy().empty()) json.set("remedy", error.remedy());
  return json;
}

// Points standard output at nothing, and returns a descriptor for where it went before.
int divert_standard_output() {
  const int original = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  const Descriptor nothing(open("/dev/null", O_WRONLY | O_CLOEXEC));
  dup2(nothing.get(), STDOUT_FILENO);
  return original;
}

}  // namespace

Invocation::Invocation() : ledger_(static_cast<Ledger*>(map_shared(sizeof(Ledger)))) {}

void Invocation::print(std::string_view text) const {
  if (json) return;
  clear_progress();
  std::fwrite(text.data(), 1, text.size(), stdout);
}

void Invocation::print_verdict(const std::string& verdict) {
  const Uninterrupted as_one_step;
  result.set("verdict", verdict);
  print(verdict + "\n");
  std::fflush(stdout);
  ledger_->has_verdict = true;
}

void Invocation::settle(Status status) {
  const Uninterrupted as_one_step;
  std::fflush(stdout);
  const std::string text = json ? result.compact() : "{}";
  ledger_->result.set(text.size() <= ledger_->result.capacity ? text : "{}");
  ledger_->status = status;
  ledger_->is_settled = true;
}

Status Invocation::execute(const std::function<Status()>& body, bool prints_verdict) {
  prints_verdict_ = prints_verdict;
  const auto work = [&] {
    if (json) json_descriptor_ = divert_standard_output();
    try {
      return finish(body());
    } catch (...) {
      return fail(current_error());
    }
  };
  return supervise(limits, work, [&](const Error& reason) { return fail(reason); });
}

Status Invocation::fail(const Error& error) {
  if (ledger_->has_finished) return ledger_->status;
  if (ledger_->is_settled) {
    note("the answer stands, but no more can be said about it: " + error.message());
    result = Json::parse(ledger_->result.get());
    return finish(ledger_->status);
  }
  const bool owes_verdict = prints_verdict_ && (json || !ledger_->has_verdict);
  if (error.status() == Status::unknown && owes_verdict) print_verdict("UNKNOWN");
  report(error);
  result.set("error", error_json(error));
  return finish(error.status());
}

Status Invocation::finish(Status status) {
  const Uninterrupted as_one_step;
  clear_progress();
  bool is_written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
  if (json) {
    result.set("warnings", issued_warnings()).set("exit_status", static_cast<int>(status));
    is_written = write_fully(json_descriptor_, result.pretty());
  }
  if (!is_written && errno != EPIPE) {
    status = Status::failure;
    report(Error(status, std::string("cannot write the result: ") + std::strerror(errno)));
  }
  ledger_->status = status;
  ledger_->has_finished = true;
  return status;
}

}  // namespace stator::cli
