// Forward search over the bits of a closed loop. A step costs microseconds, so it goes far deeper
// than the search over terms.
#include <fmt/core.h>

#include <algorithm>

#include "synth/abstraction/meaning.h"
#include "synth/abstraction/partition.h"
#include "synth/abstraction/scaling.h"
#include "synth/game/image.h"
#include "synth/provider/reachability.h"
#include "synth/registers/port_bits.h"

namespace stator::provider {

using registers::port_width;
using theory::Term;
using theory::Terms;

namespace {

constexpr int max_forward_steps = 1'100'000;
constexpr std::int64_t max_forward_work = 40'000'000;

// Each bit of memory is stored as its difference from the first step's, since latches start false.
class BitLoop {
 public:
  BitLoop(const ClosedLoop& loop, const Terms& variables) : loop_(loop) {
    for (const abstraction::Memory& one : loop.state) initial_[one.variable] = one.initial;
    add_signals(variables);
    for (const Term variable : variables) {
      const registers::Bits word = registers::as_word(bits_.at(variable), variable);
      blaster_.define(variable, word);
      legal_ &= meaning_.function(registers::in_range(word, variable));
    }
  }

  std::optional<Reached> search(Term target) {
    const game::Latches state = latches();
    const game::Image image(state);
    const bdd goal = legal_ & function_of(target);
    const bdd steps = legal_ & function_of(loop_.goes_on);
    bdd frontier = game::initial_state(state);
    bdd seen = frontier;
    for (int step = 0; step < max_forward_steps; ++step) {
      if (game::intersects(frontier, goal)) return Reached{values_in(frontier & goal), step};
      frontier = image(frontier & steps) - seen;
      if (game::is_false(frontier)) return {};
      seen |= frontier;
    }
    throw Error(Status::unknown, fmt::format("not within {} steps", max_forward_steps));
  }

 private:
  // Bits of equal weight lie side by side, the most significant first.
  void add_signals(const Terms& variables) {
    int widest = 0;
    for (const Term variable : variables) widest = std::max(widest, port_width(variable));
    std::vector<int> numbers;
    for (int bit = widest; bit-- > 0;) {
      for (const Term variable : variables) {
        if (bit >= port_width(variable)) continue;
        const game::Ltl signal = game::ltl_signal(static_cast<int>(numbers.size()));
        numbers.push_back(game::new_variable());
        const auto initial = initial_.find(variable);
        const bool starts_set =
            initial != initial_.end() && mpz_tstbit(initial->second.get_num_mpz_t(), bit) != 0;
        bits_[variable].insert(bits_[variable].begin(), starts_set ? !signal : signal);
      }
    }
    meaning_ = abstraction::Meaning({}, numbers);
  }

  game::Latches latches() {
    game::Latches all;
    for (const abstraction::Memory& one : loop_.state) {
      const Term next = scaler_.integer(one.next);
      const registers::Bits word = next.sort() == theory::Sort::boolean
                                       ? registers::Bits{blaster_.formula(next)}
                                       : blaster_.word(next);
      const registers::Bits& stored = bits_.at(one.variable);
      for (std::size_t i = 0; i < stored.size(); ++i) {
        const bdd value = meaning_.function(word[std::min(i, word.size() - 1)]);
        const bool is_flipped = stored[i].op() == game::LtlOp::not_;
        all.push_back({bdd_var(meaning_.function(stored[i])), is_flipped ? !value : value});
      }
    }
    return all;
  }

  bdd function_of(Term formula) {
    return meaning_.function(blaster_.formula(scaler_.integer(formula)));
  }

  theory::Assignment values_in(const bdd& steps) const {
    const bdd point =
        bdd_satoneset(steps, game::variable_set(meaning_.signal_variables()), bddfalse);
    theory::Assignment values;
    for (const auto& [variable, bits] : bits_) {
      Rational& value = values[variable];
      for (std::size_t i = 0; i < bits.size(); ++i) {
        if (!game::intersects(point, meaning_.function(bits[i]))) continue;
        value += registers::weight_of(variable, i, bits.size());
      }
    }
    return values;
  }

  const ClosedLoop& loop_;
  theory::Assignment initial_;
  std::map<Term, registers::Bits> bits_;
  abstraction::Meaning meaning_;
  abstraction::Scaler scaler_;
  registers::Blaster blaster_;
  bdd legal_ = bddtrue;
};

}  // namespace

std::optional<Reached> reach_by_bits(const ClosedLoop& loop, Term target) {
  Terms terms = {target, loop.goes_on};
  for (const abstraction::Memory& one : loop.state)
    terms.insert(terms.end(), {one.variable, one.next});
  Terms variables;
  for (const Term term : terms) {
    for (const Term read : variables_of(term)) variables.push_back(read);
  }
  variables = abstraction::distinct(variables);
  std::optional<Reached> reached;
  if (!std::all_of(variables.begin(), variables.end(), abstraction::is_finite) ||
      !game::run_within(max_forward_work,
                        [&] { reached = BitLoop(loop, variables).search(target); })) {
    throw Error(Status::unknown, "too many bits");
  }
  return reached;
}

}  // namespace stator::provider
