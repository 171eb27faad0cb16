#include "run/stimulus/generator.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace stator::stimulus {

namespace {

using trace::Word;

constexpr std::size_t watched_steps = 20'000;  // of each trace; aiming costs microseconds
constexpr std::size_t pool_capacity = 1024;
constexpr int most_suggestions = 32;      // for each input
constexpr int first_retreat_limit = 128;  // retreats in one stretch
constexpr std::size_t long_stretch = 1024, short_stretch = 32;

}  // namespace

Generator::Generator(const spec::Spec& spec, const trace::Layout& layout,
                     const circuit::Circuit& circuit, std::int64_t horizon, std::uint64_t seed,
                     Domain domain)
    : domain_(domain),
      random_(seed),
      inputs_(inputs_of(spec, layout, domain)),
      drivers_(inputs_.begin(), inputs_.end()),
      world_(spec, layout, circuit),
      directed_(world_, circuit, inputs_, random_, std::bind_front(&Generator::note_edge, this)),
      keeper_(
          world_.assumed(), std::bind_front(&World::try_assumptions, &world_),
          [](const Input&, const Word*) {}, inputs_, random_),
      pool_(layout.stride()),
      held_(layout.stride()),
      horizon_(horizon),
      is_free_(domain == Domain::unconstrained),
      iteration_limit_(first_retreat_limit) {
  for (const monitor::Conjunct& assumption : world_.assumptions()) {
    std::vector<int> variables;
    for (const spec::Expr* leaf : monitor::leaves_of(*assumption.expr)) {
      if (leaf->op == spec::Op::variable) variables.push_back(leaf->index);
    }
    movable_.push_back(inputs_behind(variables, inputs_));
  }
  for (RandomDriver& driver : drivers_) driver.retune(random_);
}

void Generator::restart(const trace::Frames& taken) {
  world_.restart();
  release();
  is_free_ = domain_ == Domain::unconstrained;
  phase_left_ = 0;
  steps_ = taken.size();
  trace::Frames copy = taken;
  replay(copy, 0);
}

void Generator::suggest(const std::vector<Integer>& numbers) {
  const std::vector<Integer> order = random_.shuffled(numbers);
  std::vector<Word> frame(pool_.stride());
  for (const Input& input : inputs_) {
    int room = most_suggestions;
    for (std::size_t i = 0; i < order.size() && room > 0; ++i) {
      if (order[i] >= power_of_two(input.port.width)) continue;
      for (const Integer& number : {order[i], Integer(-order[i])}) {
        input.port.set_number(frame.data(), number);
        const Integer held = input.port.number(frame.data());
        if (input.clamp(held) != held || (number < 0 && held != number)) continue;
        note_edge(input, frame.data());
        --room;
      }
    }
  }
}

void Generator::replay(trace::Frames& frames, std::size_t first) {
  for (std::size_t i = first; i < frames.size(); ++i) world_.take(frames[i], false);
}

void Generator::extend(trace::Frames& frames, std::size_t count, bool is_obliging) {
  is_obliging_ = is_obliging;
  while (count > 0) {
    if (steps_ >= watched_steps) world_.stop_watching();
    const bool is_wary = has_met_dead_end_ || world_.is_watching();
    const std::size_t stretch = std::min(count, is_wary ? short_stretch : long_stretch);
    if (world_.has_dead_ends() && !is_free_) {
      extend_with_retreats(frames, stretch);
    } else if (!world_.is_watching()) {
      coast(frames, stretch);
    } else {
      extend_freely(frames, stretch);
    }
    is_hold_suspended_ = false;
    steps_ += stretch;
    count -= stretch;
  }
}

// With nothing to aim at, and no assumption that looks beyond one step, each driver makes a whole
// phase at once.
void Generator::coast(trace::Frames& frames, std::size_t count) {
  const Word* before = world_.last_step();
  const std::size_t first = frames.size();
  frames.resize(first + count);
  for (std::size_t at = first; at < frames.size();) {
    if (phase_left_ == 0) begin_phase();
    const std::size_t end = std::min<std::size_t>(frames.size(), at + phase_left_);
    for (const RandomDriver& driver : drivers_) driver.turn(random_, before, frames, at, end - at);
    if (pool_rarity_ != 0 && !pool_.empty()) {
      for (std::size_t i = at; i < end; i += 1 + random_.below(2 * pool_rarity_)) {
        std::copy_n(pool_[random_.below(pool_.size())], pool_.stride(), frames[i]);
      }
    }
    for (std::size_t i = at; i < end && !held_.empty(); ++i) take_held(frames[i]);
    phase_left_ -= std::int64_t(end - at);
    for (; at < end; before = frames[at++]) {
      if (!is_free_ && !movable_.empty()) hold_back(before, frames[at]);
    }
  }
  world_.take(frames[frames.size() - 1], true);
}

void Generator::extend_freely(trace::Frames& frames, std::size_t count) {
  const std::size_t first = frames.size();
  frames.resize(first + count);
  for (std::size_t i = first; i < frames.size(); ++i) {
    propose(frames[i]);
    const bool is_checked = !is_free_ && !world_.assumptions().empty();
    if (is_checked && !keep_assumptions(frames[i])) {
      for (const Input& input : inputs_) input.hold(world_.last_step(), frames[i]);
      is_free_ = !keep_assumptions(frames[i]);
    }
    world_.take(frames[i], is_checked);
  }
}

// It goes a little beyond the stretch, so as not to end just before a dead end.
void Generator::extend_with_retreats(trace::Frames& frames, std::size_t count) {
  const std::size_t first = frames.size(), end = first + count;
  const std::size_t lookahead = 4 + std::min<std::int64_t>(horizon_, short_stretch);
  const World start = world_;
  const auto retreat_to = [&](std::size_t size) {
    frames.resize(size);
    world_ = start;
    replay(frames, first);
  };
  for (int retreats = 0; frames.size() < end + lookahead;) {
    const std::size_t at = frames.size();
    frames.resize(at + 1);
    propose(frames[at]);
    if (keep_assumptions(frames[at])) {
      world_.take(frames[at], true);
    } else if (++retreats <= iteration_limit_) {
      retreat_to(at - std::min<std::size_t>(at - first, 1 + random_.below(retreats)));
      has_met_dead_end_ = is_hold_suspended_ = true;
      phase_left_ = 0;
    } else {
      iteration_limit_ = std::max(2, iteration_limit_ / 2);
      is_free_ = at < end;
      retreat_to(std::min(at, end));
      extend_freely(frames, end - frames.size());
      return;
    }
  }
  retreat_to(end);
}

void Generator::begin_phase() {
  const bool is_early = world_.is_watching();
  const std::int64_t longest =
      std::clamp<std::int64_t>(3 * horizon_, is_early ? 256 : 1024, 1 << 24);
  const bool is_long = random_.one_in(is_early ? 64 : 8);
  phase_left_ = 1 + random_.below(is_long ? longest : std::int64_t{1} << random_.below(6));
  const auto rarity = [&] { return random_.one_in(2) ? 0 : 1 << random_.below(4); };
  aim_rarity_ = is_long ? 0 : rarity();
  pool_rarity_ = is_long ? 0 : 2 * rarity();
  phase_obliges_ = random_.one_in(2);
  for (RandomDriver& driver : drivers_) {
    if (random_.one_in(2)) driver.retune(random_);
  }
}

void Generator::propose(Word* frame) {
  if (!held_.empty() && !is_hold_suspended_) return take_held(frame);
  if (phase_left_ == 0) begin_phase();
  --phase_left_;
  if (pool_rarity_ != 0 && !pool_.empty() && random_.one_in(pool_rarity_)) {
    std::copy_n(pool_[random_.below(pool_.size())], pool_.stride(), frame);
  } else {
    for (const RandomDriver& driver : drivers_) driver.turn(random_, world_.last_step(), frame);
  }
  if (world_.is_watching()) aim(frame);
}

void Generator::aim(Word* frame) {
  const bool is_aimed =
      std::exchange(must_aim_, false) || (aim_rarity_ != 0 && random_.one_in(aim_rarity_));
  if (is_aimed && directed_.aim(frame)) {
    if (pool_.size() < pool_capacity) {
      pool_.push_back(frame);
    } else {
      std::copy_n(frame, pool_.stride(), pool_[random_.below(pool_capacity)]);
    }
  }
  if (!is_obliging_ && !phase_obliges_) return;
  for (const monitor::Conjunct& assumption : world_.assumptions()) {
    if (assumption.is_live() && (is_obliging_ || random_.one_in(4))) serve(assumption, true, frame);
  }
}

void Generator::note_edge(const Input& input, const Word* frame) {
  drivers_[&input - inputs_.data()].add_landmark(random_, frame);
}

}  // namespace stator::stimulus
