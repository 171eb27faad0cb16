// One step of formula progression (Bacchus and Kabanza, 2000): from what was owed before a step,
// and the step's atoms, to what is owed after it. A past operator over a future one remembers what
// its value one step ago still depends on.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "verify/monitor/formula.h"
#include "verify/monitor/residuals.h"

namespace stator::monitor {

// The residual of the whole formula, and then one for each of its past operators, in order.
using ResidualFormulas = std::vector<Residual>;

ResidualFormulas initial_residuals(const Formula& formula, Residuals& residuals);

// Stands for the whole formula before the first step.
constexpr int start_node = -1;

class Progression {
 public:
  // `read` gives the truth of a slot. It is asked only for the atoms that matter, in an order that
  // depends on nothing but `before` and its own answers. `clock` is the value of the clock in this
  // step, and may be left out while no obligation on it ends.
  Progression(const Formula& formula, Residuals& residuals, const ResidualFormulas& before,
              std::optional<std::int64_t> clock, std::function<bool(int slot)> read);

  ResidualFormulas after();

 private:
  Residual of_node(int node);  // what is owed if the node is to hold in this step
  Residual expand(int node);
  Residual of_residual(Residual residual);
  Residual of_obligation(const Obligation& obligation);
  Residual of_clocked(const Obligation& obligation);
  Residual of_window(int node, std::int64_t count);
  Residual unfold(const FormulaNode& node, bool is_until, const std::function<Residual()>& again);
  Residual join(bool all, Residual first, const std::function<Residual()>& second);

  const Formula& formula_;
  Residuals& residuals_;
  const ResidualFormulas& before_;
  std::optional<std::int64_t> clock_;
  std::function<bool(int)> read_;
  std::vector<int> past_nodes_;
  std::vector<Residual> nodes_;
  std::unordered_map<Residual, Residual> progressed_;
};

}  // namespace stator::monitor
