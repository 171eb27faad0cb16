#include "run/sim/trial.h"

#include <algorithm>
#include <unordered_map>

#include "run/sim/engines.h"

namespace stator::sim {

namespace {

using trace::Frames;

constexpr std::size_t least_confirming_steps = 8192, most_confirming_steps = 1 << 22;

void run_and_append(Device& device, const Frames& inputs, Frames& steps) {
  for (std::size_t first = 0; first < inputs.size(); first += batch_steps) {
    Frames batch = inputs.slice(first, std::min(inputs.size(), first + batch_steps));
    device.run(batch);
    steps.append(batch);
  }
}

Frames loop_of(const Lasso& lasso) {
  return lasso.steps.slice(*lasso.loop_start, lasso.steps.size());
}

Lasso run_until_state_repeats(Device& device, const Lasso& inputs, std::size_t loop_limit) {
  Lasso run{Frames(inputs.steps.stride())};
  device.reset();
  run_and_append(device, inputs.steps.slice(0, *inputs.loop_start), run.steps);
  const Frames loop = loop_of(inputs);
  std::unordered_map<std::string, std::size_t> turns;
  for (const std::size_t end = inputs.steps.size() + loop_limit; run.steps.size() <= end;) {
    const auto [turn, is_new] = turns.try_emplace(*device.state(), run.steps.size());
    if (!is_new) {
      run.loop_start = turn->second;
      break;
    }
    run_and_append(device, loop, run.steps);
  }
  return run;
}

// Cuts a run down to a stem and one period, if its second half repeats at least twice.
void fold_repetition(Lasso& run, std::size_t stem, std::size_t turn) {
  const Frames& steps = run.steps;
  const std::size_t half = (steps.size() - stem) / 2;
  for (std::size_t period = turn; 2 * period <= half; period += turn) {
    std::size_t start = steps.size() - period;
    while (start > stem && std::equal(steps[start - 1], steps[start], steps[start - 1 + period])) {
      --start;
    }
    if (start <= stem + half) {
      run = {steps.slice(0, start + period), start};
      return;
    }
    // Any other period that fits beside this one into the repeating end would stop where it did
    // (Fine and Wilf). Skipping those keeps the search from being quadratic.
    const std::size_t matched = steps.size() - period - start;
    period = std::max(period, matched / turn * turn);
  }
}

}  // namespace

Trials::Trials(const Bench& bench)
    : bench_(bench),
      monitor_(bench.spec, bench.layout),
      objectives_(bench.spec, bench.layout, bench.circuit) {
  if (!bench.device.state()) shadow_ = make_model_device(bench.circuit, bench.layout);
}

Trial Trials::attempt(const Lasso& inputs, std::size_t loop_limit, monitor::Doubt doubt) {
  Lasso run = inputs;
  is_guess_ = false;
  if (!inputs.loop_start) {
    run_from_reset(run.steps);
  } else if (sees_state()) {
    run = run_until_state_repeats(bench_.device, inputs, loop_limit);
    steps_taken_ += run.steps.size();
  } else {
    run = run_blind(inputs, loop_limit);
  }
  Trial trial{run, judge(run, doubt)};
  // A long timer can pass for a loop.
  const std::size_t enough =
      std::min<std::size_t>(most_confirming_steps, least_confirming_steps + 4 * monitor_.horizon());
  if (is_guess_ && trial.verdict.violation && trial.verdict.violation->in_loop &&
      loop_limit < enough) {
    return attempt(inputs, enough, doubt);
  }
  return trial;
}

// While the device answers as the model does, the model's state stands for its own.
Lasso Trials::run_blind(const Lasso& inputs, std::size_t loop_limit) {
  Lasso expected = run_until_state_repeats(*shadow_, inputs, loop_limit);
  Frames wanted = expected.steps;
  if (expected.loop_start) wanted.append(loop_of(expected));
  Lasso run{wanted};
  run_from_reset(run.steps);
  if (run.steps == wanted) return expected;

  const Frames loop = loop_of(inputs);
  Frames more(loop.stride());
  while (more.size() < std::max(loop_limit, 8 * loop.size())) more.append(loop);
  run_and_append(bench_.device, more, run.steps);
  steps_taken_ += more.size();
  fold_repetition(run, *inputs.loop_start, loop.size());
  is_guess_ = true;
  return run;
}

void Trials::run_from_reset(Frames& steps) {
  Frames answered(steps.stride());
  bench_.device.reset();
  run_and_append(bench_.device, steps, answered);
  steps_taken_ += answered.size();
  steps = std::move(answered);
}

monitor::Verdict Trials::judge(const Lasso& run, monitor::Doubt doubt) {
  monitor_.restart();
  objectives_.restart();
  for (std::size_t i = 0; i < run.steps.size(); ++i) {
    if (run.loop_start == i) monitor_.begin_loop();
    monitor_.step(run.steps[i]);
    objectives_.step(run.steps[i]);
  }
  if (run.loop_start) monitor_.close_loop();
  return objectives_.added_to(monitor_.verdict(doubt));
}

}  // namespace stator::sim
