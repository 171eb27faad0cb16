#include "run/stimulus/directed.h"

#include <algorithm>
#include <map>
#include <set>

#include "run/stimulus/solve.h"

namespace stator::stimulus {

namespace {

// A target that has never been hit goes to the solver, and is then tried less and less often.
constexpr int misses_before_solving = 3, most_solved_targets = 32;
constexpr std::size_t most_comparators = 2048;

// The inputs that a node reads in the same step.
InputSet cone_of(const std::vector<circuit::NodeId>& roots, const circuit::Circuit& circuit,
                 const std::map<circuit::NodeId, std::size_t>& places) {
  InputSet found;
  std::set<circuit::NodeId> seen;
  for (std::vector<circuit::NodeId> work = roots; !work.empty();) {
    const circuit::NodeId id = work.back();
    work.pop_back();
    if (!seen.insert(id).second) continue;
    if (const auto place = places.find(id); place != places.end()) found.push_back(place->second);
    work.insert(work.end(), circuit.nodes[id].args.begin(), circuit.nodes[id].args.end());
  }
  return found;
}

}  // namespace

DirectedStimulus::DirectedStimulus(World& world, const circuit::Circuit& circuit,
                                   const Inputs& inputs, Random& random,
                                   const EdgeListener& on_edge)
    : world_(world),
      inputs_(inputs),
      random_(random),
      on_edge_(on_edge),
      justifier_(world.everything(), std::bind_front(&DirectedStimulus::try_step, this), on_edge,
                 inputs, random) {
  add_formulas();
  add_comparators(circuit);
  targets_ = random_.shuffled(std::move(targets_));
}

void DirectedStimulus::add_formulas() {
  std::set<int> input_variables;
  for (const Input& input : inputs_) input_variables.insert(int(input.variable));
  for (const monitor::Instruction& instruction : world_.everything().program->instructions()) {
    const int slot = int(reads_only_inputs_.size());
    if (instruction.code <= monitor::Code::memory) {
      reads_only_inputs_.push_back(instruction.code != monitor::Code::variable ||
                                   input_variables.contains(instruction.a));
      continue;
    }
    const auto is_plain = [&](int operand) { return operand < 0 || reads_only_inputs_[operand]; };
    reads_only_inputs_.push_back(is_plain(instruction.a) && is_plain(instruction.b) &&
                                 is_plain(instruction.c));
    if (!instruction.is_truth) continue;
    for (const bool wanted : {false, true}) targets_.push_back({.slot = slot, .wanted = wanted});
  }
}

void DirectedStimulus::add_comparators(const circuit::Circuit& circuit) {
  std::map<circuit::NodeId, std::size_t> places;
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    places[circuit.ports[inputs_[i].variable].node] = i;
  }
  std::size_t count = 0;
  for (const circuit::Node& node : circuit.nodes) {
    if (node.op != circuit::Op::less && node.op != circuit::Op::equal) continue;
    if (++count > most_comparators) return;
    Target target{.left = node.args[0], .right = node.args[1]};
    target.movable = cone_of(node.args, circuit, places);
    if (!target.movable.empty()) targets_.push_back(std::move(target));
  }
}

bool DirectedStimulus::aim(trace::Word* frame) {
  if (targets_.empty()) return false;
  Target& target = targets_[next_++ % targets_.size()];
  if (!target.was_hit && random_.below(target.misses) > misses_before_solving) return false;
  const bool is_hit =
      target.slot < 0 ? aim_at_comparator(target, frame) : aim_at_formula(target, frame);
  target.was_hit |= is_hit;
  if (!target.was_hit) ++target.misses;
  return is_hit;
}

// The model is most of the cost of a try.
void DirectedStimulus::try_step(trace::Word* frame) {
  if (needs_outputs_) {
    world_.try_everything(frame);
  } else {
    world_.try_inputs(frame);
  }
}

bool DirectedStimulus::force(int slot, bool wanted, trace::Word* frame) {
  needs_outputs_ = !reads_only_inputs_[slot];
  return justifier_.force(slot, wanted, frame);
}

bool DirectedStimulus::aim_at_formula(Target& target, trace::Word* frame) {
  if (force(target.slot, target.wanted, frame)) return true;
  const bool is_stubborn = !target.was_hit && target.misses == misses_before_solving;
  if (!is_stubborn || !reads_only_inputs_[target.slot] || justifier_.movable(target.slot).empty() ||
      solver_calls_++ >= most_solved_targets) {
    return false;
  }
  if (!solve_for({{target.slot, target.wanted}}, world_.everything(), inputs_, frame)) return false;
  for (const std::size_t i : justifier_.movable(target.slot)) on_edge_(inputs_[i], frame);
  return true;
}

bool DirectedStimulus::aim_at_comparator(const Target& target, trace::Word* frame) {
  const Gauge gauge{
      [&](trace::Word* moved) -> Rational {
        world_.try_model(moved);
        return {world_.model().value(target.left) - world_.model().value(target.right)};
      },
      [] { return true; }};
  const Input* input = aim_at_edge(gauge, target.movable, inputs_, random_, frame);
  if (input != nullptr) on_edge_(*input, frame);
  return input != nullptr;
}

}  // namespace stator::stimulus
