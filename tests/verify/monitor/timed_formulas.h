// Random requirements with long bounds over the inputs a and b and the output c, and traces that
// hold their values long enough for those bounds to run out.
#pragma once

#include <string>
#include <vector>

#include "frontend/spec/read.h"
#include "run/stimulus/random.h"

namespace stator::monitor {

// Each long bound is a little above `bound`.
inline std::string random_timed_formula(stimulus::Random& random, int depth, int bound) {
  using Texts = std::vector<std::string>;
  if (depth == 0) return random.pick(Texts{"a", "b", "c", "!a", "!b", "(a || c)", "(b && !Y b)"});
  const auto operand = [&](int most) {
    return "(" + random_timed_formula(random, int(random.below(most + 1)), bound) + ")";
  };
  const auto near = [&](int least) { return std::to_string(least + random.below(3)); };
  if (random.one_in(6)) {
    const std::string prefix = random.pick(Texts{"X", "!", "F", "G", "Y", "F[0..2]", "G[1..2]"});
    return prefix + operand(depth - 1);
  }
  if (depth == 1 || random.one_in(4)) {
    const std::string kind = random.one_in(2) ? "F[" : "G[", first = near(0), far = near(bound);
    const std::string prefix = random.pick(
        Texts{"X[" + far + "]", kind + "0.." + far + "]", kind + first + ".." + far + "]",
              kind + far + ".." + std::to_string(bound + 3) + "]"});
    return prefix + operand(depth - 1);
  }
  const std::string left = operand(depth - 1);
  const std::string middle = random.pick(Texts{"&&", "||", "->", "->", "->", "<->", "U", "W", "R"});
  const int right_depth = middle.size() == 1 ? int(random.below(2)) : depth - 1;
  return left + middle + "(" + random_timed_formula(random, right_depth, bound) + ")";
}

inline std::string random_timed_requirement(stimulus::Random& random, int bound,
                                            int most_depth = 3) {
  const std::string body = random_timed_formula(random, int(random.between(2, most_depth)), bound);
  return random.one_in(8) ? body : "G (" + body + ")";
}

inline spec::Spec spec_over_abc(const std::string& formula, const std::string& preamble = "") {
  return spec::parse_spec(preamble + "input a, b : bool; output c : bool; guarantee " + formula +
                          ";");
}

inline std::vector<spec::Row> random_held_bits(stimulus::Random& random, std::size_t steps,
                                               int hold) {
  std::vector<spec::Row> rows(steps);
  for (int variable = 0; variable < 3; ++variable) {
    const int stays[] = {random.one_in(3) ? 2 : hold, random.one_in(3) ? 2 : hold};
    int value = int(random.below(2));
    for (spec::Row& row : rows) {
      if (random.one_in(stays[value])) value = 1 - value;
      row.emplace_back(value);
    }
  }
  return rows;
}

}  // namespace stator::monitor
