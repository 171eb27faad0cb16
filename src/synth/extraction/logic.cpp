#include "synth/extraction/logic.h"

#include <fmt/core.h>

namespace stator::extraction {

Term add_counter(Logic& logic, const std::string& name, std::int64_t length, Term counts,
                 const std::string& comment) {
  const Term count =
      theory::variable(name, theory::Sort::integer, {Rational(0), Rational(length - 1)});
  logic.registers.push_back({count, ite(counts, count + theory::number(1), theory::number(0)), 0});
  logic.comments[count] = comment;
  return count;
}

void add_plain_state(Logic& logic, const arena::Arena& arena, arena::Names& names) {
  logic.registers.insert(logic.registers.end(), arena.registers.begin(), arena.registers.end());
  for (const arena::Timer& timer : arena.timers) {
    const Term counts = theory::conjunction({timer.runs_next(), negation(timer.start)});
    const Term count =
        add_counter(logic, names.fresh(timer.name + "_count"), timer.duration, counts,
                    fmt::format("Times {}: {} steps.", timer.name, timer.duration));
    logic.registers.push_back({timer.running, timer.runs_next(), 0});
    logic.functions[timer.expires] =
        theory::conjunction({timer.running, equal(count, theory::number(timer.duration - 1))});
  }
}

}  // namespace stator::extraction
