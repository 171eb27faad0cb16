// How the generator keeps a step within the assumptions, or breaks them on purpose.
#include <algorithm>

#include "run/stimulus/generator.h"
#include "run/stimulus/solve.h"

namespace stator::stimulus {

namespace {

using trace::Word;

constexpr int repair_rounds = 10, most_solved_steps = 100;

}  // namespace

// The step before kept the assumptions, and they have no memory.
void Generator::hold_back(const Word* before, Word* frame) {
  if (!find_broken(frame)) return;
  for (const std::size_t assumption : broken_) {
    for (const std::size_t i : movable_[assumption]) {
      const trace::Port& port = inputs_[i].port;
      for (std::size_t k = port.offset; k < port.offset + port.words; ++k) frame[k] = before[k];
    }
  }
  if (movable_.size() > 1 && find_broken(frame)) std::copy_n(before, pool_.stride(), frame);
}

bool Generator::find_broken(Word* frame) {
  world_.try_assumptions(frame);
  broken_.clear();
  for (std::size_t i = 0; i < movable_.size(); ++i) {
    if (world_.breaks(i)) broken_.push_back(i);
  }
  return !broken_.empty();
}

// It ends with the frame tried, whatever the result. Some early steps take the remedies in reverse,
// which moves inputs that the assumptions tie together.
bool Generator::keep_assumptions(Word* frame) {
  const bool is_bold = world_.is_watching() && random_.one_in(2);
  for (int round = 0;; ++round) {
    if (!find_broken(frame)) return true;
    if (round < repair_rounds) {
      for (const std::size_t i : broken_)
        repair(i, is_bold ? repair_rounds - 1 - round : round, frame);
    } else if (round > repair_rounds || !solve_assumptions(frame)) {
      return false;
    }
  }
}

// Cheap remedies come first. Retuning weeds out the manners that the assumption cannot bear.
void Generator::repair(std::size_t assumption, int round, Word* frame) {
  constexpr int holding_round = 2;
  if (round > holding_round) {
    serve(world_.assumptions()[assumption], true, frame);
    return;
  }
  for (const std::size_t i : movable_[assumption]) {
    if (round == holding_round) {
      inputs_[i].hold(world_.last_step(), frame);
    } else {
      if (round > 0) drivers_[i].retune(random_);
      drivers_[i].turn(random_, world_.last_step(), frame);
    }
  }
}

// In negation normal form, an atom that holds as it is written can only help.
void Generator::serve(const monitor::Conjunct& assumption, bool wanted, Word* frame) {
  if (!assumption.tracker) {
    keeper_.force(assumption.slot, wanted, frame);
    return;
  }
  for (const monitor::FormulaNode& node : random_.shuffled(assumption.tracker->formula().nodes)) {
    const bool is_positive = node.form == monitor::Form::atom;
    if (!is_positive && node.form != monitor::Form::negated_atom) continue;
    if (keeper_.force(node.a, is_positive == wanted, frame) && random_.one_in(2)) return;
  }
}

bool Generator::solve_assumptions(Word* frame) {
  std::vector<std::pair<int, bool>> goals;
  bool is_needed = false;
  for (std::size_t i = 0; i < movable_.size(); ++i) {
    if (world_.assumptions()[i].tracker) continue;
    goals.emplace_back(world_.assumptions()[i].slot, true);
    is_needed |= world_.breaks(i);
  }
  return is_needed && solver_calls_++ < most_solved_steps &&
         solve_for(goals, world_.assumed(), inputs_, frame);
}

void Generator::break_assumption(trace::Frames& frames) {
  std::vector<std::pair<const Input*, Integer>> outside;
  for (const Input& input : inputs_) {
    if (input.port.role != spec::Role::input) continue;
    for (const Integer& number : {input.port.lowest(), Integer(input.lo - 1), Integer(input.hi + 1),
                                  input.port.highest()}) {
      const bool fits = number >= input.port.lowest() && number <= input.port.highest();
      if (fits && input.clamp(number) != number) outside.emplace_back(&input, number);
    }
  }
  frames.resize(frames.size() + 1);
  Word* frame = frames[frames.size() - 1];
  propose(frame);
  keep_assumptions(frame);
  if (!world_.assumptions().empty() && (outside.empty() || random_.one_in(2))) {
    serve(random_.pick(world_.assumptions()), false, frame);
  } else if (!outside.empty()) {
    const auto& [input, number] = random_.pick(outside);
    input->port.set_number(frame, number);
  }
  world_.take(frame, false);
  is_free_ = true;
}

}  // namespace stator::stimulus
