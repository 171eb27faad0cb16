// The flags and the ending that `sim`, `hil` and `monitor` share.
#pragma once

#include <string>
#include <vector>

#include "cli/arguments.h"
#include "cli/invocation.h"
#include "run/sim/session.h"

namespace stator::cli {

void add_recording_options(Arguments& arguments, sim::RecordingOptions& options);
void add_session_options(Arguments& arguments, sim::SessionOptions& options);  // those too

// Refuses to write a file twice, or where none can be written, or over one of `inputs`, of which a
// package stands for its files.
void check_output_paths(const std::vector<std::string>& outputs,
                        const std::vector<std::string>& inputs);

// As check_output_paths, and allows standard output one result. `failure` is a further output.
void check_recording(const sim::RecordingOptions& options, const std::string& failure,
                     const std::vector<std::string>& inputs, const Invocation& call);

// Checks the flags against each other, and decides where the trace goes. `subject` is the SPEC or
// DIR argument. Call it before any long work.
void prepare_session(sim::SessionOptions& options, const std::string& subject,
                     const Invocation& call);

// Gives the warning of `check` if no trace meets the assumptions, since then every run passes.
void check_assumptions(const spec::Spec& spec);

// Prints the report, to standard error if the trace is on standard output.
Status finish_session(const sim::Report& report, const sim::RecordingOptions& options,
                      Invocation& call);

}  // namespace stator::cli
