// One run of `sim`, `hil` or `monitor`: stimulus goes to a device, and its answers go to the
// monitor and to the files that the user asked for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "backend/circuit/circuit.h"
#include "frontend/spec/spec.h"
#include "run/sim/device.h"
#include "run/sim/recording.h"
#include "run/sim/report.h"
#include "verify/trace/frame.h"

namespace stator::sim {

constexpr std::int64_t default_steps = 10'000;

struct SessionOptions : RecordingOptions {
  // The inputs come from a CSV file, or a plant's command line, or else the seed.
  std::string trace;
  std::string plant;
  std::optional<std::int64_t> steps;  // by default, all of a file's
  std::uint64_t seed = 1;
  bool probes = true;  // with seeded stimulus, also make short aimed runs, each from reset

  // Where a failing trace goes, shrunk. For seeded stimulus the default is `out`, or else
  // NAME_failure.csv, and the other files show that trace too.
  std::string failure;
};

struct Bench {
  const spec::Spec& spec;
  const trace::Layout& layout;
  const circuit::Circuit& circuit;  // the stimulus aims at its states and cases
  Device& device;
  std::string engine;             // for the report, as in "verilator"
  std::vector<Integer> literals;  // of the Verilog, for the probes to try as inputs
};

// A violation is in the report. If the device or the plant throws, the files are first completed
// with the steps so far.
Report run_session(const Bench& bench, const SessionOptions& options);

// Checks a CSV file of inputs and outputs.
Report check_recorded_trace(const spec::Spec& spec, const std::string& path,
                            const RecordingOptions& options);

}  // namespace stator::sim
