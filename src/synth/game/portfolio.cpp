// One process keeps to the usual tactic. The other takes the rest in turn, under growing budgets.
// Any verdict is final. A circuit is not: it counts only once the rival has done more work without
// solving the game, so the same tactic wins in every run.
#include "synth/game/portfolio.h"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <limits>

#include "support/diagnostic.h"
#include "support/process.h"
#include "synth/game/controller.h"
#include "synth/game/explore.h"
#include "synth/game/play.h"

namespace stator::game {
namespace {

constexpr std::array other_tactics{
    Tactic{StepMemory::signals, Ordering::as_read},
    Tactic{StepMemory::obligations, Ordering::by_ties, true},
};

// What the two processes know of each other.
class Scoreboard {
 public:
  Scoreboard() {
    void* memory =
        mmap(nullptr, sizeof(Lanes), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    lanes_ = new (memory) Lanes();
  }
  ~Scoreboard() { munmap(lanes_, sizeof(Lanes)); }
  Scoreboard(const Scoreboard&) = delete;
  Scoreboard& operator=(const Scoreboard&) = delete;

  void enter(int lane) {
    lane_ = lane;
    own().process = getpid();
  }

  // Twice the work plus the lane, so that there is no tie.
  void report(std::int64_t work) { own().score = 2 * work + lane_; }
  void report_solved() { own().solved = true; }
  bool is_beaten() const { return rival().solved && rival().score < own().score; }

  bool wait_for_victory() const {
    constexpr useconds_t pause = 1000;
    const auto is_gone = [](pid_t process) { return process != 0 && kill(process, 0) != 0; };
    while (rival().score < own().score && !rival().solved && !is_gone(rival().process)) {
      usleep(pause);
    }
    return !is_beaten();
  }

 private:
  struct Lane {
    std::atomic<std::int64_t> score = -1;
    std::atomic<bool> solved = false;
    std::atomic<pid_t> process = 0;
  };
  using Lanes = std::array<Lane, 2>;

  Lane& own() const { return (*lanes_)[lane_]; }
  Lane& rival() const { return (*lanes_)[1 - lane_]; }

  Lanes* lanes_ = nullptr;
  int lane_ = 0;
};

// One tactic, in a session of its own.
class Attempt {
 public:
  Attempt(const Game& game, bool verdict_only) : game_(game), verdict_only_(verdict_only) {}

  bool solve(const Tactic& tactic, const std::function<bool(std::int64_t)>& should_stop) {
    return run_until(should_stop, [&] {
      board_ = build_board(game_, tactic);
      log_detail(fmt::format("a Boolean game of {} signals, {} latches and {} colours",
                             game_.signals.size(), board_.arena.latches.size(),
                             board_.arena.colours.size()));
      Sifter sifter(board_.movable);
      const std::optional<Player> winner =
          tactic.explores ? explore(board_, sifter, verdict_only_) : std::nullopt;
      if (winner) {
        solution_.realizable = winner == Player::controller;
      } else if (verdict_only_) {
        solution_.realizable = controller_wins(board_, sifter);
      } else {
        solution_ = controller_strategy(board_, sifter, true);
      }
    });
  }

  bool needs_circuit() const { return solution_.realizable && !verdict_only_; }

  std::optional<Aig> answer() const {
    if (needs_circuit()) return controller_circuit(game_, board_, solution_);
    return solution_.realizable ? std::optional(Aig()) : std::nullopt;
  }

 private:
  BddSession session_;
  const Game& game_;
  bool verdict_only_;
  Board board_;
  Solution solution_;
};

// The answer as AIGER, or as an empty text if there is no controller.
std::optional<std::string> run_lane(int lane, const Game& game, bool verdict_only,
                                    std::int64_t budget, Scoreboard& scores) {
  scores.enter(lane);
  if (lane == 0) budget = std::numeric_limits<std::int64_t>::max();
  std::int64_t spent = 0;
  for (std::size_t turn = 0; !scores.is_beaten(); ++turn) {
    Attempt attempt(game, verdict_only);
    const auto should_stop = [&](std::int64_t work) {
      scores.report(spent + work);
      return work > budget || scores.is_beaten();
    };
    const Tactic tactic = lane == 0 ? Tactic() : other_tactics[turn % other_tactics.size()];
    const bool solved = attempt.solve(tactic, should_stop);
    scores.report(spent += work_done());
    if (solved) {
      scores.report_solved();
      if (attempt.needs_circuit() && !scores.wait_for_victory()) break;
      const std::optional<Aig> answer = attempt.answer();
      return answer ? to_aiger(*answer) : "";
    }
    if (lane != 0) budget *= 2;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Aig> solve_by_portfolio(const Game& game, bool verdict_only,
                                      std::int64_t head_start) {
  if (Attempt alone(game, verdict_only);
      alone.solve({}, [&](std::int64_t work) { return work > head_start; })) {
    return alone.answer();
  }
  log_detail("racing other tactics against the usual one");
  Scoreboard scores;
  const auto job = [&](int lane) -> Job {
    return [&, lane] { return run_lane(lane, game, verdict_only, 2 * head_start + 1, scores); };
  };
  const std::string answer = race({job(0), job(1)}).value();
  return answer.empty() ? std::nullopt : std::optional(parse_aiger(answer));
}

}  // namespace stator::game
