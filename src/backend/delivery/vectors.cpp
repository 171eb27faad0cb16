#include "backend/delivery/vectors.h"

#include <algorithm>
#include <set>

#include "backend/circuit/model.h"
#include "backend/delivery/survey.h"
#include "run/stimulus/random.h"

namespace stator::delivery {
namespace {

constexpr std::size_t least_vectors = 16, most_vectors = 256;
constexpr std::size_t work_budget = 200'000, work_per_port = 40;  // in nodes evaluated
constexpr int runs = 4, attempts_per_step = 8, steps_after_fault = 2;

// The numbers that the specification mentions, near which its comparisons change.
std::vector<Rational> landmarks_of(const spec::Spec& spec) {
  std::set<Rational> landmarks = {0};
  for (const spec::Expr* expr : all_expressions(spec)) {
    if (expr->op == spec::Op::constant) landmarks.insert(expr->value);
  }
  return {landmarks.begin(), landmarks.end()};
}

struct InputPort {
  std::size_t port;
  Integer scale;
  circuit::Interval pins, legal;
};

class VectorMaker {
 public:
  explicit VectorMaker(const package::Package& package)
      : model_(package.circuit),
        landmarks_(landmarks_of(package.spec)),
        latest_{.numbers = std::vector<Integer>(package.manifest.ports.size())} {
    for (std::size_t i = 0; i < package.manifest.ports.size(); ++i) {
      const emit::Port& port = package.manifest.ports[i];
      if (port.is_output()) continue;
      const spec::Type& type = package.spec.variables[i].type;
      const circuit::Interval pins = circuit::interval_of(port.width, port.is_signed);
      circuit::Interval legal = pins;
      if (type.lo) legal.lo = std::clamp(ceil_of(*type.lo * port.scale), pins.lo, pins.hi);
      if (type.hi) legal.hi = std::clamp(floor_of(*type.hi * port.scale), legal.lo, pins.hi);
      inputs_.push_back({i, port.scale, pins, legal});
    }
  }

  std::vector<Vector> make(std::size_t count) {
    std::vector<Vector> vectors;
    int faulty_steps = 0;
    for (std::size_t i = 0; i < count; ++i) {
      latest_.restarts = i % (count / runs) == 0 || faulty_steps > steps_after_fault;
      if (latest_.restarts) model_.reset();
      const std::size_t left_in_run = count / runs - i % (count / runs);
      take_step(left_in_run <= steps_after_fault);
      faulty_steps = latest_.env_fault ? (latest_.restarts ? 1 : faulty_steps + 1) : 0;
      vectors.push_back(latest_);
    }
    return vectors;
  }

 private:
  Integer draw(const InputPort& input) {
    const Integer nudge = random_.between(-1, 1);
    switch (random_.below(8)) {
      case 0: return random_.one_in(2) ? input.legal.lo : input.legal.hi;
      case 1: return latest_.numbers[input.port];
      case 2: return random_.pick(latest_.numbers) + nudge;
      case 3:
      case 4:
        if (input.legal.hi - input.legal.lo > 3) {
          return floor_of(random_.pick(landmarks_) * input.scale) + nudge;
        }
        [[fallthrough]];
      default: return random_.between(input.legal.lo, input.legal.hi);
    }
  }

  // A step that faults is tried again, with fewer inputs changed each time.
  void take_step(bool is_reckless) {
    const std::string before = model_.state();
    for (int attempt = 1;; ++attempt) {
      for (const InputPort& input : inputs_) {
        const Integer number = random_.one_in(attempt) ? draw(input) : latest_.numbers[input.port];
        model_.set(input.port, is_reckless ? random_.between(input.pins.lo, input.pins.hi)
                                           : std::clamp(number, input.legal.lo, input.legal.hi));
      }
      model_.step();
      if (is_reckless || !model_.env_fault() || attempt == attempts_per_step) break;
      model_.restore(before);
    }
    for (std::size_t i = 0; i < latest_.numbers.size(); ++i) latest_.numbers[i] = model_.get(i);
    latest_.env_fault = model_.env_fault();
    latest_.finished = model_.finished();
  }

  circuit::Model model_;
  std::vector<Rational> landmarks_;
  std::vector<InputPort> inputs_;
  stimulus::Random random_{1};
  Vector latest_;
};

}  // namespace

std::vector<Vector> make_vectors(const package::Package& package) {
  const std::size_t work =
      1 + package.circuit.nodes.size() + work_per_port * package.circuit.ports.size();
  const std::size_t count = std::clamp(work_budget / work, least_vectors, most_vectors);
  return VectorMaker(package).make(count / runs * runs);
}

}  // namespace stator::delivery
