#include "run/sim/probes.h"

#include <algorithm>

#include "run/stimulus/frontier.h"

namespace stator::sim {

namespace {

constexpr std::size_t short_loop_steps = 64, unconstrained_steps = 128;
constexpr std::size_t most_paths = 4096;
constexpr std::size_t most_searched_states = 64;
constexpr int most_frontier_queries = 128;

}  // namespace

Prober::Prober(const Bench& bench, Trials& trials, stimulus::Generator& generator,
               Confirmation& confirmation, stimulus::CoverageMeter& meter, Report& report)
    : bench_(bench),
      trials_(trials),
      generator_(generator),
      confirmation_(confirmation),
      meter_(meter),
      report_(report),
      paths_{{std::make_shared<const trace::Frames>(bench.layout.stride())}},
      paths_to_states_(paths_),
      iteration_limit_(short_loop_steps) {}

void Prober::learn_from(const trace::Frames& run) {
  std::shared_ptr<const trace::Frames> kept;
  meter_.restart();
  for (std::size_t i = 0; i < run.size(); ++i) {
    const stimulus::Novelty novelty = meter_.step(run[i]);
    if (novelty == stimulus::Novelty::none || paths_.size() == most_paths) continue;
    if (!kept) kept = std::make_shared<const trace::Frames>(run);
    paths_.push_back({kept, i + 1});
    if (novelty == stimulus::Novelty::state) paths_to_states_.push_back(paths_.back());
  }
}

std::optional<Trial> Prober::explore(std::int64_t budget) {
  long_loop_budget_ = trials_.sees_state() ? 16 * budget : budget / 2;
  generator_.suggest(bench_.literals);
  std::optional<Trial> failure = probe_at_random(budget / 3);
  if (!failure) failure = probe_the_frontier();
  if (!failure) failure = probe_at_random(budget);
  if (!failure) failure = probe_after_faults(budget * 3 / 2);
  return failure;
}

std::optional<Trial> Prober::probe_at_random(std::int64_t budget) {
  while (spent_ < budget) {
    if (std::optional<Trial> failure = probe(invent(budget))) return failure;
  }
  return std::nullopt;
}

// Outputs must stay in their types whatever comes in, and the logic for that is idle until then.
std::optional<Trial> Prober::probe_after_faults(std::int64_t budget) {
  const auto has_spare_patterns = [](const stimulus::Input& input) {
    return input.lo != input.port.lowest() || input.hi != input.port.highest();
  };
  if (bench_.spec.assumptions.empty() &&
      std::ranges::none_of(generator_.inputs(), has_spare_patterns)) {
    return std::nullopt;
  }
  stimulus::Generator unconstrained(bench_.spec, bench_.layout, bench_.circuit, 0,
                                    generator_.random().bits(), stimulus::Domain::unconstrained);
  while (spent_ < budget) {
    Lasso inputs{pick_stem(budget)};
    unconstrained.restart(inputs.steps);
    unconstrained.extend(inputs.steps, 1 + unconstrained.random().below(unconstrained_steps));
    if (std::optional<Trial> failure = probe(inputs)) return failure;
  }
  return std::nullopt;
}

// A long path is taken seldom enough that it costs no more than a short one.
trace::Frames Prober::pick_stem(std::int64_t budget) {
  stimulus::Random& random = generator_.random();
  const Path& path = random.pick(paths_);
  const bool is_affordable =
      std::int64_t(path.length) <= budget / 4 && random.below(path.length) < 16;
  return (is_affordable ? path : paths_.front()).steps();
}

Lasso Prober::invent(std::int64_t budget) {
  stimulus::Random& random = generator_.random();
  Lasso inputs{pick_stem(budget)};
  generator_.restart(inputs.steps);
  if (random.one_in(2)) generator_.aim_next_step();
  generator_.extend(inputs.steps, random.below(2 << random.below(4)));

  const bool has_liveness = trials_.monitor().needs_loops();
  if (random.one_in(6)) {
    generator_.break_assumption(inputs.steps);
    generator_.extend(inputs.steps, random.below(4));
  } else if (has_liveness && !random.one_in(4)) {
    inputs.loop_start = inputs.steps.size();
    generator_.extend(inputs.steps, 1 + random.below(1 << random.below(4)), random.one_in(2));
  } else {
    generator_.extend(inputs.steps, 2 + random.below(8));
  }
  return inputs;
}

std::optional<Trial> Prober::probe(const Lasso& inputs) {
  const std::int64_t before = trials_.steps_taken();
  const bool may_wait = spent_on_long_loops_ + std::int64_t(iteration_limit_) <= long_loop_budget_;
  Trial trial = trials_.attempt(inputs, may_wait ? iteration_limit_ : short_loop_steps);
  const bool has_failed = confirmation_.confirms(trial);
  const std::int64_t cost = trials_.steps_taken() - before;
  const std::int64_t usual = std::min<std::int64_t>(cost, inputs.steps.size() + short_loop_steps);
  spent_ += usual;
  spent_on_long_loops_ += cost - usual;
  ++report_.probes;
  report_.probe_steps += cost;
  if (has_failed) return trial;
  if (trial.verdict.violation && !report_.unconfirmed)
    report_.unconfirmed = trial.verdict.violation;

  learn_from(trial.run.steps);
  if (trial.run.loop_start && !trial.verdict.broken_assumption) ++report_.loops;
  if (inputs.loop_start && !trial.run.loop_start) {
    ++report_.unclosed_loops;
    if (may_wait) iteration_limit_ *= 2;
  }
  return std::nullopt;
}

std::optional<Trial> Prober::probe_the_frontier() {
  if (!stimulus::is_searchable(bench_.circuit)) return std::nullopt;
  std::size_t state = 0;
  try {
    for (int queries = 0; state < paths_to_states_.size(); ++queries) {
      if (queries == most_frontier_queries || paths_to_states_.size() > most_searched_states) {
        return std::nullopt;
      }
      Lasso inputs{paths_to_states_[state].steps()};
      if (!stimulus::extend_to_frontier(inputs.steps, bench_.circuit, bench_.layout,
                                        generator_.inputs(), meter_.coverage())) {
        ++state;
        continue;
      }
      generator_.restart(inputs.steps);
      generator_.extend(inputs.steps, 4);
      if (std::optional<Trial> failure = probe(inputs)) return failure;
    }
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    return std::nullopt;
  }
  if (stimulus::has_only_latches(bench_.circuit) && state == meter_.coverage().states.size()) {
    meter_.mark_complete();
  }
  return std::nullopt;
}

}  // namespace stator::sim
