// One game in concrete values: the environment's winning strategy against a controller that does
// its best. The monitor, which shares nothing with either, confirms that the controller loses.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"
#include "support/json.h"

namespace stator::explain {

struct Play {
  enum class Ending {
    dead_end,    // the last row has inputs that no outputs answer
    loop,        // the rows from `loop_start` on repeat for ever
    unfinished,  // it is longer than is worth showing
  };

  std::vector<spec::Row> rows;
  // If not empty, the step of each row, which repeats until the next row's.
  std::vector<std::int64_t> step_numbers;
  bool holds_inputs = false;  // they never change, and defeat every controller
  Ending ending = Ending::unfinished;
  std::size_t loop_start = 0;
  std::string starved;  // the label of a guarantee that the loop breaks, if one does

  // Why no outputs do, in step `reason_step`.
  std::vector<std::string> reasons;
  std::size_t reason_step = 0;
  bool defeats_all = false;  // no other outputs would last through these inputs either
  // If not 0, these outputs would meet deadlines that are so much longer, and none meet shorter.
  std::int64_t shortfall = 0;

  std::int64_t step_of(std::size_t row) const {
    if (step_numbers.empty()) return std::int64_t(row);
    return row < step_numbers.size() ? step_numbers[row] : step_numbers.back() + 1;
  }
};

// For an unrealizable specification. A play that is still going on after `seconds` is unfinished.
Play find_play(const spec::Spec& spec, double seconds);

// The variables worth showing: those that the guarantees read, and the assumptions with them.
std::vector<int> shown_variables(const spec::Spec& spec);

std::string to_text(const Play& play, const spec::Spec& spec);
Json to_json(const Play& play, const spec::Spec& spec);

}  // namespace stator::explain
