// Verdicts against brute force, and the winner's strategy against the monitor.
#include <gtest/gtest.h>

#include <set>

#include "frontend/spec/read.h"
#include "synth/driver/plays.h"
#include "synth/driver/synthesize.h"

namespace stator::small {
namespace {

void expect_verdict(const std::string& text, bool realizable, Generator& generator) {
  SCOPED_TRACE(text);
  const spec::Spec spec = spec::parse_spec(text);
  try {
    const std::optional<circuit::Design> design = synthesis::synthesize(spec);
    ASSERT_EQ(design.has_value(), realizable);
    EXPECT_TRUE(design ? meets_specification(spec, *design, generator)
                       : opponent_always_wins(spec, generator));
  } catch (const Error& error) {
    ADD_FAILURE() << error.what();
  }
}

void agree_with_explicit_solver(Shape shape, unsigned count) {
  std::set<bool> verdicts;
  for (unsigned seed = 0; seed < seeds(count); ++seed) {
    Generator generator(seed);
    const Game game = random_game(generator, shape);
    const bool realizable = Solver(game).wins({});
    verdicts.insert(realizable);
    expect_verdict(game.text(), realizable, generator);
  }
  EXPECT_EQ(verdicts.size(), 2);
}

TEST(Verdict, Safety) { agree_with_explicit_solver({}, 40); }
TEST(Verdict, Liveness) { agree_with_explicit_solver({.liveness = true}, 40); }
TEST(Verdict, SafetyAcrossTime) { agree_with_explicit_solver({.memory = true}, 30); }
TEST(Verdict, LivenessAcrossTime) { agree_with_explicit_solver({true, true}, 30); }

// A formula over the atoms @0 to @3.
std::string random_ltl(Generator& generator, int depth) {
  if (depth == 0) return "@" + std::to_string(generator.pick(0, 3));
  static const std::vector<std::string> unary = {"!",   "X", "G",       "F",       "G F",
                                                 "F G", "Y", "F[0..2]", "G[1..2]", "O"};
  static const std::vector<std::string> binary = {"&&", "||", "->", "->", "<->",
                                                  "U",  "W",  "R",  "S"};
  const std::string right = random_ltl(generator, generator.pick(0, depth - 1));
  if (generator.pick(0, 1) == 0) return "(" + unary[generator.pick(0, 9)] + " " + right + ")";
  const std::string left = random_ltl(generator, depth - 1);
  return "(" + left + " " + binary[generator.pick(0, 8)] + " " + right + ")";
}

std::string with_atoms(const std::string& formula, const std::vector<std::string>& atoms) {
  std::string text;
  for (std::size_t i = 0; i < formula.size(); ++i) {
    text += formula[i] == '@' ? "(" + atoms[formula[++i] - '0'] + ")" : std::string(1, formula[i]);
  }
  return text;
}

// The Boolean game in which the environment spells out x, found by trying every value.
std::string by_enumeration(const std::string& formula, const std::vector<Condition>& atoms) {
  const auto bit = [](const std::string& name, int i, bool value) {
    return (value ? " && " : " && !") + name + "[" + std::to_string(i) + "]";
  };
  std::string legal = "false";
  for (int code = 0; code < 8; ++code) {
    for (int y = y_lo; y <= y_hi; ++y) {
      for (int z = 0; z <= z_hi; ++z) {
        const Values values{std::min(x_lo + code, x_hi), y, z};
        legal += " || true";
        for (int i = 0; i < 3; ++i) legal += bit("c", i, ((code >> i) & 1) != 0);
        for (int i = 0; i < 4; ++i) legal += bit("a", i, atoms[i].value(values));
      }
    }
  }
  return "input c[3] : bool; output a[4] : bool; guarantee G (" + legal + "); guarantee " +
         with_atoms(formula, {"a[0]", "a[1]", "a[2]", "a[3]"}) + ";";
}

TEST(Verdict, AnyFormula) {
  std::set<bool> verdicts;
  for (unsigned seed = 0; seed < seeds(50); ++seed) {
    Generator generator(seed);
    std::vector<Condition> atoms;
    std::vector<std::string> texts;
    for (const char* names : {"x", "xy", "xyz", "xz"}) {
      atoms.push_back(generator.comparison(names));
      texts.push_back(atoms.back().text);
    }
    const std::string assumed = seed % 3 == 0 ? random_ltl(generator, 2) : "true";
    const std::string first = "G " + random_ltl(generator, 2);
    const std::string second = random_ltl(generator, 3);
    const bool realizable = synthesis::is_realizable(
        spec::parse_spec(by_enumeration(assumed + " -> " + first + " && " + second, atoms)));
    verdicts.insert(realizable);
    expect_verdict(declarations() + with_atoms("assume " + assumed + ";\nguarantee " + first +
                                                   ";\nguarantee " + second + ";\n",
                                               texts),
                   realizable, generator);
  }
  EXPECT_EQ(verdicts.size(), 2);
}

}  // namespace
}  // namespace stator::small
