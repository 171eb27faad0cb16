#include "synth/explain/play.h"

#include <map>

#include "support/limits.h"
#include "synth/driver/synthesize.h"
#include "synth/explain/reasons.h"
#include "verify/monitor/monitor.h"

namespace stator::explain {

namespace {

constexpr std::size_t longest_play = 5'000;
constexpr std::size_t longest_hindsight = 100;
constexpr int most_replays = 3;

class PlaySearch {
 public:
  explicit PlaySearch(const spec::Spec& spec) : spec_(spec), position_(spec) {}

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
    return best;
  }

 private:
  Play play(const std::vector<spec::Row>& advice) {
    const std::unique_ptr<synthesis::Opponent> opponent = synthesis::make_opponent(spec_);
    position_.restart();
    Play play;
    std::map<std::string, std::size_t> visits;
    for (std::size_t step = 0; step < longest_play; ++step) {
      const auto [visit, is_new] = visits.try_emplace(opponent->state(), step);
      if (!is_new && closes_loop(play, visit->second)) return play;
      visit->second = step;
      spec::Row row = opponent->inputs();
      const bool is_advised = step < advice.size();
      if (is_advised || step > 0) copy_outputs(is_advised ? advice[step] : play.rows.back(), row);
      position_.see(row);
      if (!position_.has_answer()) return end_in_dead_end(std::move(play), row);
      row = position_.answer(row, is_advised ? std::nullopt : std::optional(step));
      position_.advance(row);
      opponent->advance(row);
      play.rows.push_back(std::move(row));
    }
    return play;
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
};

}  // namespace

Play find_play(const spec::Spec& spec) {
  const Stage stage("playing the environment's strategy");
  return PlaySearch(spec).best_play();
}

}  // namespace stator::explain
