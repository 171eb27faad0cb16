#include "cli/verdict.h"

#include <unistd.h>

#include "synth/explain/conflict.h"
#include "synth/explain/warnings.h"

namespace stator::cli {

namespace {

constexpr double seconds_for_conflict = 3, seconds_for_warnings = 1;

// The benchmark formats are mostly run by scripts that time the verdict and read nothing else.
bool has_audience(const Invocation& call, const spec::Spec& spec) {
  return call.json || spec.format == spec::Format::ltlt || isatty(STDOUT_FILENO) != 0;
}

}  // namespace

Status announce(Invocation& call, bool realizable) {
  call.print_verdict(realizable ? "REALIZABLE" : "UNREALIZABLE");
  return realizable ? Status::yes : Status::no;
}

void comment_on(Invocation& call, const spec::Spec& spec, bool realizable) {
  const Status status = realizable ? Status::yes : Status::no;
  call.settle(status);
  if (verbosity() == Verbosity::quiet && !call.json) return;
  explain::lint(spec);
  if (has_audience(call, spec)) {
    explain::Inquiry inquiry(realizable ? seconds_for_warnings : seconds_for_conflict);
    if (realizable) return explain::warn_of_vacuity(spec, inquiry, false);
    const explain::Conflict conflict = explain::find_conflict(spec, inquiry);
    call.print(to_text(conflict, spec));
    call.result.merge(to_json(conflict, spec));
    call.settle(status);
  }
  if (!realizable) note("'stator explain' shows how the environment wins, and looks for a cure");
}

}  // namespace stator::cli
