// All the files that one run is written to.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "run/sim/recorder.h"
#include "verify/monitor/monitor.h"

namespace stator::sim {

// A path that is empty is not written.
struct RecordingOptions {
  bool print_trace = false;  // as CSV, on standard output
  bool keep_trace = false;   // as CSV, in the report
  std::string out, vcd, plot, junit;
  std::string signals;  // the lanes of the plot
};

class Recording {
 public:
  Recording(const TraceFormat& format, const RecordingOptions& options);

  bool is_active() const { return !recorders_.empty(); }
  // After the monitor has taken the step.
  void add(const spec::Row& row, trace::Word flags, bool in_loop, const monitor::Monitor& monitor);
  void finish(const monitor::Verdict& verdict);
  const std::string& kept_trace() const { return *kept_; }

 private:
  std::vector<std::unique_ptr<Recorder>> recorders_;
  std::vector<monitor::Standing> standings_;
  std::unique_ptr<std::string> kept_ = std::make_unique<std::string>();
};

}  // namespace stator::sim
