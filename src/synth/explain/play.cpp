#include "synth/explain/play.h"

#include <algorithm>
#include <map>

#include "support/limits.h"
#include "support/shared_status.h"
#include "synth/driver/synthesize.h"
#include "synth/explain/deadlines.h"
#include "synth/explain/reasons.h"
#include "synth/explain/repair_search.h"
#include "verify/monitor/monitor.h"

namespace stator::explain {

namespace {

// A step that only waits for a timer costs far less than one that needs the solver.
constexpr std::size_t most_busy_steps = 5'000, longest_play = 250'000;
constexpr std::size_t idle_steps_between_visits = 256;
constexpr std::size_t longest_hindsight = 100;
constexpr int most_replays = 3, largest_shortfall = 64;

class PlaySearch {
 public:
  PlaySearch(const spec::Spec& spec, double seconds)
      : spec_(spec), position_(spec), end_time_(monotonic_seconds() + seconds) {}

  // A controller that walked into a dead end may only have been careless. So it plays again, with
  // outputs that would have lasted, until these inputs leave none or it gets no further.
  Play best_play() {
    Play best = play({});
    for (int replay = 0; best.ending == Play::Ending::dead_end; ++replay) {
      if (best.rows.size() > longest_hindsight) break;
      const std::optional<std::vector<spec::Row>> wiser = position_.with_hindsight(best.rows);
      best.defeats_all = !wiser;
      if (!wiser || replay == most_replays) break;
      Play again = play(*wiser);
      if (again.ending == Play::Ending::unfinished) break;
      if (again.ending == Play::Ending::dead_end && again.rows.size() <= best.rows.size()) break;
      best = std::move(again);
    }
    if (best.ending == Play::Ending::loop) find_obstacle(best);
    if (best.defeats_all && best.rows.size() > 1) come_closest(best);
    return best;
  }

 private:
  Play play(const std::vector<spec::Row>& advice) {
    const std::unique_ptr<synthesis::Opponent> opponent = synthesis::make_opponent(spec_);
    position_.restart();
    Play play;
    std::map<std::string, std::size_t> visits;
    std::size_t busy_steps = 0, repeats = 0, next_loop_check = 0;
    for (std::size_t step = 0; step < longest_play && busy_steps < most_busy_steps; ++step) {
      const bool is_long = step >= most_busy_steps;
      if (!is_long || repeats == 0 || step % idle_steps_between_visits == 0) {
        if (monotonic_seconds() > end_time_) break;
        const auto [visit, is_new] = visits.try_emplace(opponent->state(), step);
        if (!is_new && step >= next_loop_check) {
          if (closes_loop(play, visit->second)) return play;
          next_loop_check = is_long ? step + step / 8 : 0;
        }
        visit->second = step;
      }
      spec::Row row = opponent->inputs();
      const bool is_advised = step < advice.size();
      if (is_advised || step > 0) copy_outputs(is_advised ? advice[step] : play.rows.back(), row);
      repeats = position_.is_idle(row) ? repeats + 1 : 0;
      // Once each guarantee has had its turn to be served first, the answer stays the same.
      if (repeats <= spec_.guarantees.size()) {
        ++busy_steps;
        position_.see(row);
        if (!position_.has_answer()) return end_in_dead_end(std::move(play), row);
        row = position_.answer(row, is_advised ? std::nullopt : std::optional(step));
      }
      position_.advance(row);
      opponent->advance(row);
      play.rows.push_back(std::move(row));
    }
    return play;
  }

  // A controller that cannot meet a deadline has no reason to try. The outputs that meet the least
  // longer deadline show how far it falls short.
  void come_closest(Play& best) {
    const std::vector<Deadline> deadlines = deadlines_in(spec_.guarantees);
    if (deadlines.empty()) return;
    std::map<Integer, std::vector<spec::Row>> plans;
    const std::optional<Integer> shortfall =
        least_that_works(largest_shortfall, [&](const Integer& steps) {
          spec::Spec relaxed = spec_;
          lengthen(relaxed, deadlines, steps.get_si());
          std::vector<spec::Row> rows = best.rows;
          rows.resize(rows.size() + steps.get_ui(), best.rows.back());
          const auto plan = Position(relaxed).with_hindsight(std::move(rows));
          if (plan) plans[steps] = *plan;
          return plan.has_value();
        });
    if (!shortfall) return;
    const std::vector<spec::Row>& plan = plans[*shortfall];
    Play again = play(plan);
    if (again.ending != Play::Ending::dead_end || again.rows.size() != best.rows.size()) return;
    if (!std::equal(again.rows.begin(), again.rows.end(), plan.begin())) return;
    again.defeats_all = true;
    again.shortfall = shortfall->get_si();
    best = std::move(again);
  }

  void copy_outputs(const spec::Row& from, spec::Row& to) const {
    for (std::size_t i = 0; i < to.size(); ++i) {
      if (spec_.variables[i].role == spec::Role::output) to[i] = from[i];
    }
  }

  Play end_in_dead_end(Play play, const spec::Row& row) {
    play.ending = Play::Ending::dead_end;
    play.reasons = obstacle_at(position_);
    play.reason_step = play.rows.size();
    play.rows.push_back(row);
    const monitor::Verdict verdict = monitor::judge(spec_, play.rows);
    ensure(!verdict.finished, "a play that is lost satisfies the specification");
    return play;
  }

  // The environment is back in a state, so the same outputs would bring the same inputs again.
  bool closes_loop(Play& play, std::size_t start) const {
    const monitor::Verdict verdict = monitor::judge(spec_, play.rows, start);
    const bool is_starved = verdict.violation && verdict.violation->in_loop;
    if (verdict.broken_assumption || verdict.finished) return false;
    if (!is_starved && (verdict.violation || !spec_.finite)) return false;
    play.ending = Play::Ending::loop;
    play.loop_start = start;
    if (is_starved && verdict.violation->subject == monitor::Subject::guarantee) {
      play.starved = verdict.violation->label;
    }
    shorten_loop(play);
    return true;
  }

  // The same infinite trace, with the shortest period and then the shortest stem.
  static void shorten_loop(Play& play) {
    std::vector<spec::Row>& rows = play.rows;
    const auto loop = rows.begin() + static_cast<std::ptrdiff_t>(play.loop_start);
    const std::ptrdiff_t length = rows.end() - loop;
    std::ptrdiff_t period = 1;
    while (length % period != 0 || !std::equal(loop + period, rows.end(), loop)) ++period;
    rows.erase(loop + period, rows.end());
    while (play.loop_start > 0 && rows[play.loop_start - 1] == rows.back()) {
      rows.pop_back();
      --play.loop_start;
    }
  }

  // The loop is run twice, since its first round may owe less than the later ones.
  void find_obstacle(Play& play) {
    if (play.starved.empty()) return;
    position_.restart();
    for (const spec::Row& row : play.rows) position_.advance(row);
    for (std::size_t step = play.loop_start; step < play.rows.size(); ++step) {
      position_.see(play.rows[step]);
      play.reasons = obstacle_at(position_, play.starved);
      play.reason_step = step;
      if (!play.reasons.empty()) return;
      position_.advance(play.rows[step]);
    }
  }

  const spec::Spec& spec_;
  Position position_;
  double end_time_;
};

}  // namespace

Play find_play(const spec::Spec& spec, double seconds) {
  const Stage stage("playing the environment's strategy");
  return PlaySearch(spec, seconds).best_play();
}

}  // namespace stator::explain
