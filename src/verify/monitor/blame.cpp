#include "verify/monitor/blame.h"

#include <algorithm>
#include <utility>

#include "verify/monitor/breach.h"

namespace stator::monitor {

BlameAssignment::BlameAssignment(const spec::Spec& spec, const trace::Layout* layout,
                                 Watched watched)
    : spec_(&spec),
      watched_(watched),
      stride_(layout == nullptr ? 0 : layout->stride()),
      list_(make_checklist(spec, layout)),
      evaluator_(list_.program, layout),
      conjuncts_of_(list_.requirements.size()),
      triggers_(list_.premises.size()) {
  for (std::size_t i = 0; i < list_.conjuncts.size(); ++i) {
    const Conjunct& conjunct = list_.conjuncts[i];
    if (conjunct.tracker) {
      tracked_.push_back(i);
    } else {
      invariant_slots_.push_back(conjunct.slot);
    }
    if (conjunct.subject != Subject::type) conjuncts_of_[conjunct.owner].push_back(i);
  }
  restart();
}

void BlameAssignment::restart() {
  run_ = Run();
  run_.broken.resize(list_.conjuncts.size());
  run_.has_rested.resize(list_.conjuncts.size());
  evaluator_.reset();
  for (const std::size_t i : tracked_) list_.conjuncts[i].tracker->reset();
}

void BlameAssignment::step(const Step& step) {
  if (run_.loop) remember(step);
  const bool had_suspect = run_.suspect.has_value();
  take(step);
  if (!had_suspect && run_.suspect && !run_.violation && assumptions_hold_if_repeated(step)) {
    blame_controller(*run_.suspect);
  }
}

void BlameAssignment::take(const Step& step) {
  if (step.frame != nullptr) {
    evaluator_.evaluate(step.frame);
  } else {
    evaluator_.evaluate(*step.row);
  }
  const trace::Word* truths = evaluator_.truths();
  if (step.has_broken_tracker || !advance_conjuncts()) note_breaks();
  if ((step.flags & ~trace::flag::finished) != 0 || run_.fault_cause || run_.fault_has_risen) {
    check_ports(step.flags);
  }
  if (!is_over() && !run_.given_steps) {
    for (std::size_t i = 0; i < triggers_.size(); ++i)
      triggers_[i] += truths[list_.premises[i].slot];
  }
  if (spec_->finite && !run_.finished && !run_.is_out_of_range) check_finish(step.flags);
  if (run_.suspect) note_rests();
  if (run_.loop)
    run_.loop->truths.emplace_back(truths, truths + list_.program.instructions().size());
  evaluator_.advance();
  ++run_.steps;
}

// Says whether all of them are intact.
bool BlameAssignment::advance_conjuncts() {
  const trace::Word* truths = evaluator_.truths();
  trace::Word intact = 1;
  for (const int slot : invariant_slots_) intact &= truths[slot];
  if (run_.finished) return intact != 0;
  for (const std::size_t i : tracked_) intact &= !list_.conjuncts[i].tracker->step(truths);
  return intact != 0;
}

void BlameAssignment::note_breaks() {
  for (std::size_t i = 0; i < list_.conjuncts.size(); ++i) {
    const Conjunct& conjunct = list_.conjuncts[i];
    const bool is_output_type = conjunct.subject == Subject::type && !conjunct.is_assumed;
    if (run_.broken[i] || (run_.finished && !is_output_type)) continue;
    // The controller has put some other value in the hint's place, which the trace does not show.
    if (run_.stray_hint && conjunct.subject == Subject::constraint) continue;
    if (conjunct.tracker ? conjunct.tracker->standing() == Standing::broken
                         : evaluator_.truths()[conjunct.slot] == 0) {
      note_break(i, breach_in_step(*spec_, list_, conjunct, evaluator_, run_.steps));
    }
  }
}

void BlameAssignment::note_break(std::size_t index, Breach breach) {
  const Conjunct& conjunct = list_.conjuncts[index];
  run_.broken[index] = true;
  if (conjunct.is_assumed) {
    blame_environment(conjunct, breach);
  } else if (conjunct.subject == Subject::type) {
    blame_controller(breach);
  } else {
    suspect(std::move(breach));
  }
}

void BlameAssignment::blame_environment(const Conjunct& conjunct, const Breach& breach) {
  const bool is_type = conjunct.subject == Subject::type;
  const bool is_hint = is_type && spec_->variables[conjunct.owner].role == spec::Role::hint;
  run_.is_out_of_range |= is_type && !is_hint;
  if (!run_.fault_cause && (is_type || !conjunct.is_live())) run_.fault_cause = breach;
  std::optional<Breach>& first = is_hint ? run_.stray_hint : run_.broken_assumption;
  if (!first) first = breach;
  if (is_hint) return;
  for (const std::size_t i : tracked_) list_.conjuncts[i].tracker->ignore_expiries();
}

void BlameAssignment::suspect(Breach breach) {
  std::optional<Breach>& place = run_.broken_assumption ? run_.excused : run_.suspect;
  if (!place) place = std::move(breach);
}

void BlameAssignment::blame_controller(const Breach& breach) {
  if (!run_.violation) run_.violation = breach;
}

void BlameAssignment::check_ports(trace::Word flags) {
  if (run_.violation) return;
  const std::int64_t step = run_.steps;
  if ((flags & trace::flag::mistimed) != 0) {
    blame_controller(breach_of_port("step_done", "does not follow step by the latency", step, ""));
  }
  if ((flags & trace::flag::undefined) != 0) {
    blame_controller(breach_of_port("an output", "is x or z", step, ""));
  }
  if ((flags & trace::flag::unlike_model) != 0) {
    const bool breaks_guarantee = run_.suspect && run_.suspect->step == step;
    blame_controller(breaks_guarantee
                         ? *run_.suspect
                         : breach_of_port("the answer", "differs from the model's", step, ""));
  }
  if (!watched_.env_fault || run_.finished) return;
  if ((flags & trace::flag::env_fault) != 0) {
    if (!run_.fault_has_risen && !run_.broken_assumption && !run_.stray_hint) {
      suspect(breach_of_port("env_fault", "rises", step, ", although the assumptions hold"));
    }
    run_.fault_has_risen = true;
  } else if (run_.fault_has_risen) {
    blame_controller(breach_of_port("env_fault", "falls", step, ", with no reset"));
  } else if (run_.fault_cause) {
    const Breach& cause = *run_.fault_cause;
    Breach breach = breach_of_port("env_fault", "is low", step, ", although " + cause.message);
    breach.place = cause.place;
    breach.values = cause.values;
    blame_controller(breach);
  }
}

void BlameAssignment::check_finish(trace::Word flags) {
  const bool is_assumed = all_hold(Subject::assumption);
  const bool is_satisfied = !is_assumed || all_hold(Subject::guarantee);
  if (watched_.finished && is_satisfied != ((flags & trace::flag::finished) != 0)) {
    blame_controller(breach_of_port("finished", is_satisfied ? "is low" : "rises", run_.steps,
                                    is_satisfied
                                        ? ", although the trace satisfies the specification"
                                        : ", before the trace satisfies the specification"));
  }
  if (!is_satisfied) return;
  run_.finished = run_.steps;
  if (run_.suspect && is_assumed) blame_controller(*run_.suspect);
}

void BlameAssignment::note_rests() {
  for (std::size_t i = 0; i < list_.conjuncts.size(); ++i) {
    if (standing_of(i) != Standing::open) run_.has_rested[i] = true;
  }
}

Standing BlameAssignment::standing_of(std::size_t conjunct) const {
  if (run_.broken[conjunct]) return Standing::broken;
  const std::optional<Tracker>& tracker = list_.conjuncts[conjunct].tracker;
  const Standing so_far = tracker ? tracker->standing() : Standing::holds;
  if (spec_->finite) return run_.finished && so_far == Standing::holds ? Standing::met : so_far;
  return run_.is_closed ? Standing::met : so_far;
}

bool BlameAssignment::all_hold(Subject subject) const {
  for (std::size_t i = 0; i < list_.conjuncts.size(); ++i) {
    if (list_.conjuncts[i].subject != subject) continue;
    const Standing standing = standing_of(i);
    if (standing == Standing::open || standing == Standing::broken) return false;
  }
  return true;
}

Standing BlameAssignment::standing(std::size_t requirement) const {
  Standing result = Standing::met;
  for (const std::size_t i : conjuncts_of_[requirement]) {
    const Standing standing = standing_of(i);
    if (standing == Standing::broken) return standing;
    if (standing != Standing::met && result != Standing::open) result = standing;
  }
  return result;
}

bool BlameAssignment::is_blamed_at_the_end(Doubt doubt) const {
  if (is_over()) return false;
  if (run_.is_closed) return true;
  const std::int64_t waited = run_.steps - 1 - run_.suspect->step;
  std::int64_t horizon = 0;
  for (std::size_t i = 0; i < list_.conjuncts.size(); ++i) {
    const Conjunct& conjunct = list_.conjuncts[i];
    if (conjunct.subject != Subject::assumption || standing_of(i) == Standing::met) continue;
    horizon = add_steps(horizon, conjunct.horizon());
    if (doubt == Doubt::excuses_controller) {
      if (conjunct.is_live() || waited <= horizon) return false;
    } else if (conjunct.reads_outputs && !run_.has_rested[i]) {
      if (conjunct.is_live() || waited < horizon) return false;
    }
  }
  return true;
}

std::vector<Timer> BlameAssignment::timers() const {
  std::vector<Timer> timers = list_.timers;
  for (Timer& timer : timers) {
    const std::optional<Tracker>& tracker = list_.conjuncts[timer.conjunct].tracker;
    for (const int node : timer.nodes) timer.has_expired |= tracker && tracker->has_expired(node);
  }
  return timers;
}

Verdict BlameAssignment::verdict(Doubt doubt) const {
  Verdict verdict{.steps = steps(),
                  .requirements = list_.requirements,
                  .violation = run_.violation,
                  .broken_assumption = run_.broken_assumption,
                  .stray_hint = run_.stray_hint,
                  .finished = run_.finished};
  if (!verdict.violation && run_.suspect && is_blamed_at_the_end(doubt)) {
    verdict.violation = run_.suspect;
    verdict.is_presumed = !run_.is_closed;
  }
  if (!verdict.violation) {
    const bool is_requirement = run_.suspect && run_.suspect->subject != Subject::port;
    verdict.excused = is_requirement ? run_.suspect : run_.excused;
  }
  for (std::size_t i = 0; i < verdict.requirements.size(); ++i) {
    verdict.requirements[i].standing = standing(i);
  }
  for (std::size_t i = 0; i < triggers_.size(); ++i) {
    std::optional<std::int64_t>& count =
        verdict.requirements[list_.premises[i].requirement].triggers;
    count = std::min(count.value_or(triggers_[i]), triggers_[i]);
  }
  return verdict;
}

}  // namespace stator::monitor
