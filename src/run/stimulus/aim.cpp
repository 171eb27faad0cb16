#include "run/stimulus/aim.h"

#include <utility>

namespace stator::stimulus {

namespace {

using monitor::Code;
using trace::Word;

constexpr int newton_rounds = 12, flat_retries = 2;
constexpr std::size_t most_inputs_moved = 6;
constexpr int justification_effort = 256;

// Says whether the input ends within a step of a zero. Where the difference is flat it tries
// elsewhere, and if that fails too it leaves the input as it was.
bool seek_zero(const Gauge& gauge, const Input& input, Random& random, Word* frame) {
  const auto difference_at = [&](const Integer& number) {
    input.port.set_number(frame, number);
    return gauge.difference(frame);
  };
  Integer best = input.port.number(frame), number = best;
  bool is_near = false;
  for (int round = 0, flats = 0; round < newton_rounds && !is_near; ++round) {
    const int side = number == input.hi || (number > input.lo && random.one_in(2)) ? -1 : 1;
    const Rational here = difference_at(number);
    const Rational slope = (difference_at(number + side) - here) * side;
    if (slope == 0 && here != 0) {
      if (++flats > flat_retries) break;
      number = random.between(input.lo, input.hi);
      continue;
    }
    const Integer stride = here == 0 ? Integer(0) : Integer(-here / slope);
    is_near = stride == 0;
    best = input.clamp(number + stride);
    if (std::exchange(number, best) == best) break;
  }
  input.port.set_number(frame, best);
  return is_near;
}

bool connect(Code code, bool a, bool b) {
  switch (code) {
    case Code::min: return a && b;
    case Code::max: return a || b;
    case Code::equal: return a == b;
    case Code::not_equal: return a != b;
    case Code::less: return !a && b;
    default: return !a || b;
  }
}

}  // namespace

const Input* aim_at_edge(const Gauge& gauge, const InputSet& movable, const Inputs& inputs,
                         Random& random, Word* frame) {
  InputSet order = random.shuffled(movable);
  order.resize(std::min(order.size(), most_inputs_moved));
  for (const std::size_t index : order) {
    const Input& input = inputs[index];
    if (input.lo == input.hi || !seek_zero(gauge, input, random, frame)) continue;
    const Integer zero = input.port.number(frame);
    for (const int offset : random.shuffled<int>({0, 0, -1, 1})) {
      input.port.set_number(frame, input.clamp(zero + offset));
      gauge.difference(frame);
      if (gauge.is_as_wanted()) return &input;
    }
  }
  return nullptr;
}

Justifier::Justifier(const World::View& view, std::function<void(Word*)> evaluate,
                     std::function<void(const Input&, const Word*)> on_edge, const Inputs& inputs,
                     Random& random)
    : view_(view),
      evaluate_(std::move(evaluate)),
      on_edge_(std::move(on_edge)),
      inputs_(inputs),
      random_(random) {}

const InputSet& Justifier::movable(int slot) {
  const auto [entry, is_new] = movable_.try_emplace(slot);
  if (is_new) entry->second = inputs_behind(view_.program->variables_of(slot), inputs_);
  return entry->second;
}

bool Justifier::force(int slot, bool wanted, Word* frame) {
  effort_ = justification_effort;
  evaluate_(frame);
  justify(slot, wanted, frame);
  return truth(slot) == wanted;
}

void Justifier::justify(int slot, bool wanted, Word* frame) {
  if (--effort_ < 0 || movable(slot).empty()) return;
  const std::vector<monitor::Instruction>& program = view_.program->instructions();
  const monitor::Instruction& instruction = program[slot];
  if (instruction.code == Code::variable) {
    const Input& input = inputs_[random_.pick(movable(slot))];
    if (input.variable != std::size_t(instruction.a)) return;
    input.port.set_number(frame, wanted ? 1 : 0);
    evaluate_(frame);
  } else if (instruction.code == Code::select) {
    justify(instruction.c, random_.one_in(2), frame);
    justify(truth(instruction.c) ? instruction.a : instruction.b, wanted, frame);
  } else if (program[instruction.a].is_truth && program[instruction.b].is_truth) {
    justify_connective(instruction, wanted, frame);
  } else {
    justify_comparison(slot, wanted, frame);
  }
}

// Picks truths for the two operands that give the wanted one. An operand that is right already is
// mostly left alone, since moving it could undo what was just done for the other.
void Justifier::justify_connective(const monitor::Instruction& instruction, bool wanted,
                                   Word* frame) {
  const auto can_be = [&](int slot, bool value) {
    return truth(slot) == value || !movable(slot).empty();
  };
  for (const int pair : random_.shuffled<int>({0, 1, 2, 3})) {
    const bool a = (pair & 1) != 0, b = (pair & 2) != 0;
    if (connect(instruction.code, a, b) != wanted) continue;
    if (!can_be(instruction.a, a) || !can_be(instruction.b, b)) continue;
    if (truth(instruction.a) != a || random_.one_in(4)) justify(instruction.a, a, frame);
    if (connect(instruction.code, truth(instruction.a), truth(instruction.b)) != wanted) {
      justify(instruction.b, b, frame);
    }
    return;
  }
}

void Justifier::justify_comparison(int slot, bool wanted, Word* frame) {
  const monitor::Instruction& instruction = view_.program->instructions()[slot];
  const Gauge gauge{[&](Word* moved) -> Rational {
                      evaluate_(moved);
                      return view_.evaluator.value(instruction.a) -
                             view_.evaluator.value(instruction.b);
                    },
                    [&] { return truth(slot) == wanted; }};
  effort_ -= 3;
  if (const Input* input = aim_at_edge(gauge, movable(slot), inputs_, random_, frame)) {
    on_edge_(*input, frame);
  } else {
    evaluate_(frame);
  }
}

}  // namespace stator::stimulus
