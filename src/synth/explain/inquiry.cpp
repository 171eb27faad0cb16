#include "synth/explain/inquiry.h"

#include <algorithm>

#include "frontend/spec/builder.h"
#include "support/shared_status.h"
#include "synth/driver/synthesize.h"
#include "synth/explain/formulas.h"
#include "synth/explain/witness.h"

namespace stator::explain {

namespace {

bool has_witness(const spec::Spec& spec, const Requirements& formulas) {
  return find_witnesses(spec, formulas, {spec::make_truth(true)})[0];
}

}  // namespace

Inquiry::Inquiry(double seconds, double share)
    : deadline_(monotonic_seconds() + seconds), longest_(seconds * share) {}

bool Inquiry::has_time() const { return monotonic_seconds() < deadline_; }

std::optional<std::string> Inquiry::attempt(const Job& job) {
  const double seconds = std::min(longest_, deadline_ - monotonic_seconds());
  const auto silently = [&job] {
    set_verbosity(Verbosity::quiet);
    return job();
  };
  try {
    std::optional<std::string> answer = seconds > 0 ? run_for(seconds, silently) : std::nullopt;
    timeouts_ += answer ? 0 : 1;
    return answer;
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    last_doubt_ = error.message();
    log_detail("a question stays open: " + last_doubt_);
    return std::nullopt;
  }
}

Answer Inquiry::realizable(const spec::Spec& spec) {
  const std::optional<std::string> answer = attempt([&spec] {
    spec::Spec game = spec;
    game.objectives.clear();
    game.constraints.clear();
    return std::string(synthesis::is_realizable(game) ? "yes" : "no");
  });
  return !answer ? Answer::unknown : *answer == "yes" ? Answer::yes : Answer::no;
}

Answer Inquiry::satisfiable(const spec::Spec& spec, const Requirements& formulas) {
  if (has_time() && has_witness(spec, formulas)) return Answer::yes;
  spec::Spec one_player = spec;
  for (spec::Variable& variable : one_player.variables) variable.role = spec::Role::output;
  one_player.assumptions.clear();
  one_player.guarantees = formulas;
  one_player.moore = false;
  return realizable(one_player);
}

Answer Inquiry::breakable(const spec::Spec& spec, const Requirements& assumptions) {
  const bool reads_outputs = std::ranges::any_of(assumptions, [&](const spec::Requirement& each) {
    return reads_role(each.formula, spec, spec::Role::output);
  });
  if (!reads_outputs && has_witness(spec, assumptions)) return Answer::no;
  spec::Spec sabotage = spec;
  sabotage.assumptions = assumptions;
  sabotage.guarantees = {{.label = "false", .formula = spec::make_truth(false)}};
  return realizable(sabotage);
}

// Tries to remove runs of members, each round with runs of half the length. A small core among
// many members then costs a logarithmic number of questions.
Core minimal_core(Requirements whole, const std::function<Answer(const Requirements&)>& suffices) {
  Core core{std::move(whole)};
  for (std::size_t run = core.members.size(); run > 1;) {
    run = (run + 1) / 2;
    for (std::size_t end = core.members.size(); end > 0;) {
      const std::size_t start = end - std::min(run, end);
      Requirements rest = core.members;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(start),
                 rest.begin() + static_cast<std::ptrdiff_t>(end));
      const Answer answer = rest.empty() ? Answer::no : suffices(rest);
      if (answer == Answer::yes) core.members = std::move(rest);
      if (answer == Answer::unknown && run == 1) core.is_minimal = false;
      end = start;
    }
  }
  core.is_minimal = core.is_minimal || core.members.size() == 1;
  return core;
}

Answer opposite(Answer answer) {
  return answer == Answer::yes ? Answer::no : answer == Answer::no ? Answer::yes : answer;
}

}  // namespace stator::explain
