#include "synth/driver/synthesize.h"

#include <algorithm>

#include "logic/theory/allowance.h"
#include "synth/driver/arena_route.h"
#include "synth/driver/decide.h"
#include "synth/provider/assemble.h"
#include "synth/provider/widths.h"

namespace stator::synthesis {

namespace {

constexpr std::uint64_t work_for_bounds = 20'000;

std::optional<circuit::Design> design_for(const spec::Spec& spec, const Options& options) {
  abstraction::Lowering lowering(spec);
  const abstraction::Clauses clauses(lowering);
  const Decision decision = decide(lowering, clauses, Wanted::controller, options.engine);
  if (!decision.realizable) return {};
  return provider::assemble(lowering, clauses, decision.contributions,
                            {options.int_width, options.real_width, options.real_fraction});
}

// Otherwise a bound could change the best move, or leave no move but to break an assumption.
bool any_controller_will_do(const spec::Spec& spec) {
  abstraction::Lowering lowering(spec);
  const abstraction::Clauses clauses(lowering);
  return spec.objectives.empty() && spec.constraints.empty() &&
         std::all_of(clauses.assumptions().begin(), clauses.assumptions().end(),
                     [](const abstraction::Clause& clause) { return clause.outputs.empty(); });
}

// A controller that keeps `output`, and any other that would grow, within `bits`. It is one for the
// specification as written too.
std::optional<circuit::Design> design_within(spec::Spec spec, int output, int bits,
                                             const Options& options) {
  spec::Type& type = spec.variables[output].type;
  if (type.kind != spec::Kind::integer) return {};
  if (!type.lo) type.lo = -power_of_two(bits - 1);
  type.hi = *type.lo + power_of_two(bits) - 1;
  try {
    return design_for(spec, options);
  } catch (const provider::Growth& growth) {
    return design_within(spec, growth.output, bits, options);
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    return {};
  }
}

}  // namespace

bool is_realizable(const spec::Spec& spec, const Options& options) {
  if (options.engine == game::Engine::built_in && suits_arena(spec)) {
    if (const auto verdict = solve_on_arena(spec, false).realizable) return *verdict;
  }
  abstraction::Lowering lowering(spec);
  const abstraction::Clauses clauses(lowering);
  return decide(lowering, clauses, Wanted::verdict, options.engine).realizable;
}

std::optional<circuit::Design> synthesize(const spec::Spec& spec, const Options& options) {
  if (options.engine == game::Engine::built_in && !options.needs_providers && suits_arena(spec)) {
    if (ArenaAnswer answer = solve_on_arena(spec, true); answer.realizable)
      return std::move(answer.design);
  }
  try {
    return design_for(spec, options);
  } catch (const provider::Growth& growth) {
    if (!any_controller_will_do(spec)) throw;
    std::optional<circuit::Design> design;
    theory::within_allowance(work_for_bounds, [&] {
      for (const int bits : {4, 8, 16}) {
        if (!design) design = design_within(spec, growth.output, bits, options);
      }
    });
    if (!design) throw;
    return design;
  }
}

}  // namespace stator::synthesis
