// Runs a circuit in process, bit for bit as its Verilog does. Operations whose values fit a machine
// word take a few instructions each, and only the wider ones use exact numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::circuit {

class Model {
 public:
  explicit Model(const Circuit& circuit);  // which it copies; it starts as after reset()
  Model(Model&& other) noexcept;
  Model& operator=(Model&& other) noexcept;
  ~Model();

  void reset();

  // Ports are numbered as Spec::variables, and carry value * scale. An input or a hint keeps the
  // low bits that fit its port, until it is set again. Words are two's complement, least
  // significant first.
  void set(std::size_t port, const Integer& number);
  void set_words(std::size_t port, std::span<const std::int64_t> words);

  // Answers the inputs, and moves to the next step.
  void step();

  // Of the latest step.
  Integer get(std::size_t port) const;
  void get_words(std::size_t port, std::span<std::int64_t> words) const;  // extended to fill them
  bool env_fault() const;
  bool finished() const;
  Integer value(NodeId node) const;

  // All registers, as bytes: equal states mean equal futures.
  std::string state() const;
  void restore(const std::string& state);
  // The Boolean controller's latches alone, a '0' or a '1' for each.
  std::string controller_state() const;

  // The arms of the muxes between Skolem cases, as in "power: !(temp > 90)".
  const std::vector<std::string>& cases() const;
  NodeId case_mux(std::size_t index) const;  // an even index is its first arm
  // Sets `taken[i]` if the latest step's outputs came through case i. It clears nothing.
  void mark_cases(std::vector<bool>& taken) const;

 private:
  struct Machine;
  std::unique_ptr<Machine> machine_;
};

}  // namespace stator::circuit
