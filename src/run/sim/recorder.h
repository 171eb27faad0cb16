// Writes a run to a file as it goes.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "verify/monitor/verdict.h"
#include "verify/trace/frame.h"

namespace stator::sim {

struct Sample {
  const spec::Row& row;
  trace::Word flags;
  bool in_loop;
  const std::vector<monitor::Standing>& standings;  // of the requirements, after this step
};

// What a recorder knows before the first step.
struct TraceFormat {
  const spec::Spec& spec;
  const trace::Layout* layout;  // null for a recorded trace
  std::vector<monitor::RequirementState> requirements;
  bool has_loop;
};

// One that is destroyed before finish() leaves no file.
class Recorder {
 public:
  virtual ~Recorder() = default;
  virtual void add(const Sample& sample) = 0;
  virtual void finish(const monitor::Verdict& verdict) = 0;
};

std::unique_ptr<Recorder> make_vcd_recorder(const TraceFormat& format, const std::string& path);

// `lanes` is as in "temp,wanted+power": commas part the lanes, and '+' draws signals in one.
std::unique_ptr<Recorder> make_plot_recorder(const TraceFormat& format, const std::string& path,
                                             const std::string& lanes);

}  // namespace stator::sim
