// The budgets at which the methods on arenas choose another way or give up. All count work, never
// seconds, so every run gives the same result.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stator::timed::budget {

// Delays up to the first length are always shift registers. Those up to the second become so if
// their triggers can overlap.
constexpr std::int64_t short_shift = 2, long_shift = 64;
// The cases into which a number may split, over the control that it reads.
constexpr std::size_t cases_of_a_term = 1024;
// Comparisons of free wide outputs that the state remembers; each doubles the controller's moves.
constexpr std::size_t choices = 6;
// The ways in which related comparisons can hold together, before only pairs are related.
constexpr std::size_t valuations_of_atoms = 300;
// Zones of one control state, before the search widens them.
constexpr std::size_t zones_before_widening = 120;
// Zones in all, and rounds of the exact game.
constexpr std::size_t zones = 12'000;
constexpr int rounds = 300;
// Diagram nodes and solver queries for one method on one part: a few seconds each.
constexpr std::int64_t diagram_work = 12'000'000;
constexpr std::uint64_t solver_work = 40'000;

// Diagram nodes for a search with exact zones, before it is done without.
constexpr std::int64_t work_for_exact_zones = 400'000;

}  // namespace stator::timed::budget
