// The user's program in the loop. In each step it writes one line with the inputs and hints, and
// then reads one line with the outputs, both as name=value pairs.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"
#include "run/sim/line_channel.h"
#include "verify/trace/cell.h"

namespace stator::sim {

// Splits a command line into words at blanks, minding quotes and backslashes. Nothing is expanded.
std::vector<std::string> split_command(const std::string& command);

class Plant {
 public:
  Plant(const std::string& command, const spec::Spec& spec, const trace::Layout& layout);

  bool read_inputs(trace::Word* frame);  // false once the plant has ended
  void write_outputs(const trace::Word* frame);
  void stop();  // for a plant that has not ended: closes its input, and gives it time to tidy up

 private:
  std::map<std::size_t, std::string> fields_of(const std::string& line) const;
  [[noreturn]] void fail(const std::string& what, const std::string& line) const;

  const spec::Spec& spec_;
  const trace::Layout& layout_;
  LineChannel channel_;
  trace::CellReader cells_;
  std::map<std::string, std::size_t> by_name_;
  std::vector<std::size_t> inputs_;
  std::int64_t step_ = 0;
};

}  // namespace stator::sim
