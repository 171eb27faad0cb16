// Short runs from reset, for what one long run cannot show: the first steps, states that are left
// for good, liveness, and the answer to a broken assumption. A probe that reaches something new
// becomes the start of later ones, as in a coverage-guided fuzzer, and the solver finds the rest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "run/sim/confirmation.h"
#include "run/sim/report.h"
#include "run/sim/trial.h"
#include "run/stimulus/coverage.h"
#include "run/stimulus/generator.h"

namespace stator::sim {

class Prober {
 public:
  Prober(const Bench& bench, Trials& trials, stimulus::Generator& generator,
         Confirmation& confirmation, stimulus::CoverageMeter& meter, Report& report);

  // Measures the coverage of a run from reset, and keeps what is new in it.
  void learn_from(const trace::Frames& run);

  // Spends about `budget` steps, and half as many again after faults, and gives the first probe
  // that fails.
  std::optional<Trial> explore(std::int64_t budget);

 private:
  struct Path {
    std::shared_ptr<const trace::Frames> run;
    std::size_t length = 0;
    trace::Frames steps() const { return run->slice(0, length); }
  };

  trace::Frames pick_stem(std::int64_t budget);
  Lasso invent(std::int64_t budget);
  std::optional<Trial> probe_at_random(std::int64_t budget);
  std::optional<Trial> probe_the_frontier();
  std::optional<Trial> probe_after_faults(std::int64_t budget);
  std::optional<Trial> probe(const Lasso& inputs);

  const Bench& bench_;
  Trials& trials_;
  stimulus::Generator& generator_;
  Confirmation& confirmation_;
  stimulus::CoverageMeter& meter_;
  Report& report_;
  std::vector<Path> paths_, paths_to_states_;
  std::size_t iteration_limit_;
  std::int64_t spent_ = 0, spent_on_long_loops_ = 0, long_loop_budget_ = 0;
};

}  // namespace stator::sim
