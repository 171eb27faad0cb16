#include <unistd.h>

#include <iostream>

#include "cli/command.h"
#include "cli/verdict.h"
#include "frontend/spec/read.h"
#include "support/limits.h"
#include "support/shared_status.h"
#include "synth/driver/synthesize.h"
#include "synth/explain/deadlines.h"
#include "synth/explain/held_inputs.h"
#include "synth/explain/interactive_play.h"
#include "synth/explain/play.h"
#include "synth/explain/repairs.h"
#include "synth/explain/warnings.h"

namespace stator::cli {
namespace {

// Sums of the conflict's bounds. The environment's strategy can cost steps in proportion to them,
// where the verdict does not.
constexpr std::int64_t short_bounds = 64, long_bounds = 5'000;

class ExplainCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("SPEC", path_, "a .ltlt, .tlsf or .yaml file, or - for standard input");
    arguments.flag("--play", plays_, "Choose the outputs yourself, against the environment");
  }

  Status run(Invocation& call) override {
    if (plays_ && (path_ == "-" || call.json)) {
      throw Error(Status::bad_input, "--play is a dialogue on standard input and output", {},
                  call.json ? "leave out --json" : "give the specification as a file");
    }
    start_ = monotonic_seconds();
    const spec::Spec spec = spec::read_spec(path_, call.overrides);
    const bool realizable = synthesis::is_realizable(spec);
    verdict_seconds_ = monotonic_seconds() - start_;
    const Status status = announce(call, realizable);
    call.settle(status);
    explain::lint(spec);
    realizable ? explain_yes(call, spec) : explain_no(call, spec);
    return status;
  }

  // A part of the explanation gets `seconds`, and more where the verdict was slow. Under --timeout
  // it gets a share of the time that is left.
  double time_for(const Invocation& call, double seconds, double share) const {
    if (!call.limits.seconds) return seconds + 5 * verdict_seconds_;
    return share * (start_ + *call.limits.seconds - monotonic_seconds());
  }

  void explain_yes(Invocation& call, const spec::Spec& spec) const {
    explain::Inquiry inquiry(time_for(call, 10, 0.9), 0.5);
    explain::warn_of_vacuity(spec, inquiry, true);
    call.result.set("conflict", std::vector<std::string>());
    if (inquiry.was_hurried()) {
      call.print("Some checks were cut short; a --timeout gives them that long.\n");
    } else if (issued_warnings().empty()) {
      call.print("Nothing suggests that it is realizable too cheaply.\n");
    }
    if (plays_) note("there is nothing to play: the environment has no winning strategy");
  }

  void explain_no(Invocation& call, const spec::Spec& spec) const {
    explain::Inquiry for_conflict(time_for(call, 60, 0.6), 0.25);
    explain::Conflict conflict = explain::find_conflict(spec, for_conflict);
    explain::Inquiry for_parts(time_for(call, 3, 0.2), 0.5);
    explain::narrow(conflict, spec, for_parts);
    call.print(to_text(conflict, spec) + "\n");
    call.result.merge(to_json(conflict, spec));
    call.settle(Status::no);
    const spec::Spec game = explain::restricted(spec, conflict.parts);
    if (plays_ && has_opponent_in_time(call, game)) {
      hide_progress();
      return explain::play_interactively(game, std::cin, std::cout, isatty(STDIN_FILENO) == 0);
    }
    if (plays_) note("the environment's strategy takes too long to build, so you cannot play");
    show_play(call, game);
    call.settle(Status::no);
    show_repairs(call, spec, conflict);
  }

  bool has_opponent_in_time(const Invocation& call, const spec::Spec& game) const {
    if (explain::sum_of_bounds(game) <= short_bounds) return true;
    explain::Inquiry inquiry(time_for(call, plays_ ? 10 : 2, 0.2));
    inquiry.attempt([&] { return synthesis::make_opponent(game)->state(); });
    return !inquiry.was_hurried();
  }

  static std::string render(const Invocation& call, const explain::Play& play,
                            const spec::Spec& game) {
    return call.json ? to_json(play, game).compact() : to_text(play, game);
  }

  std::optional<std::string> held_play(const Invocation& call, const spec::Spec& game) const {
    explain::Inquiry inquiry(time_for(call, 4, 0.2), 0.5);
    const std::optional<spec::Row> inputs = explain::find_winning_held_inputs(game, inquiry);
    if (!inputs) return std::nullopt;
    return inquiry.attempt([&]() -> std::optional<std::string> {
      const std::optional<explain::Play> play = explain::play_against_held_inputs(game, *inputs);
      return play ? std::optional(render(call, *play, game)) : std::nullopt;
    });
  }

  void show_play(Invocation& call, const spec::Spec& game) const {
    const bool is_long = explain::sum_of_bounds(game) > long_bounds;
    std::optional<std::string> play = is_long ? held_play(call, game) : std::nullopt;
    std::string excuse =
        "the environment's strategy takes too long to build for these bounds.\n"
        "Smaller bounds, as with -D, or a --timeout may give one";
    if (!play && !plays_ && has_opponent_in_time(call, game)) {
      const double seconds = time_for(call, 10, 0.5);
      explain::Inquiry inquiry(seconds);
      play = inquiry.attempt(
          [&] { return render(call, explain::find_play(game, seconds / 2), game); });
      excuse = inquiry.was_hurried() ? "time ran out" : inquiry.last_doubt();
    } else if (!is_long) {
      play = held_play(call, game);
    }
    if (call.json) call.result.set("play", play ? Json::parse(*play) : Json());
    call.print(play.value_or("No play can be shown: " + excuse + ".\n") + "\n");
  }

  // A bisection over a long bound asks some tens of questions.
  void show_repairs(Invocation& call, const spec::Spec& spec,
                    const explain::Conflict& conflict) const {
    const bool has_deadlines = !explain::deadlines_in(conflict.parts).empty();
    const double rounds = has_deadlines && !call.limits.seconds ? 8 : 1;
    explain::Inquiry inquiry(rounds * time_for(call, 3, 0.9), rounds > 1 ? 0.5 / rounds : 0.25);
    const std::vector<explain::Repair> repairs = explain::find_repairs(spec, conflict, inquiry);
    call.print(to_text(repairs, inquiry.was_hurried()));
    call.result.set("cures", to_json(repairs));
  }

  std::string path_;
  bool plays_ = false;
  double start_ = 0, verdict_seconds_ = 0;
};

const Registration<ExplainCommand> explain_registration(
    {.name = "explain",
     .summary = "Say why a specification is unrealizable, or realizable too cheaply",
     .prints_verdict = true,
     .example = "stator explain draft.ltlt"});

}  // namespace
}  // namespace stator::cli
