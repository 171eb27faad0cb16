#include "frontend/spec/reading.h"

namespace stator::spec {
namespace {

using testing::HasSubstr;

std::string syntheos_file(const std::string& property) {
  return "property: \"" + property +
         "\"\nvariables:\n"
         "  - {name: a, type: Int, owner: environment}\n"
         "  - {name: y, type: Int, owner: system}\n"
         "  - {name: r, type: Real, owner: system}\n";
}

TEST(Syntheos, ReadsAsThatToolDoes) {
  const Reading readings[] = {
      {"G([a>0] | [a>1] & [a>2])", "G ((a > 0 || a > 1) && a > 2)"},
      {"G([a>0] -> [a>1] -> [a>2])", "G ((a > 0 -> a > 1) -> a > 2)"},
      {"G([a>0] -> [a>1] W [a>2])", "G ((a > 0 -> a > 1) W a > 2)"},
      {"GXX![y==y(y(a))]", "G X X !(y == prev(prev(a)))"},
      {"X([y<y(y]) R [a>0])", "X (y < prev(y) R a > 0)"},
      {"[a>0] & G[a<9] -> [y>0] & F[y>1]", "a > 0, G (a < 9) => y > 0, F (y > 1)"},
      {"[y == a / 2] & [r == r / 2] & [r == 7 / 2]", "y == a div 2, r == r / 2, r == 3.5"},
      {"[y == a / -2] & [y == a % -2]", "y == -(a div 2), y == a % 2"},
      {"[y == -a ** 2]", "y == -(a * a)"},
      {"G([a ≥ −1] ∧ ¬[a ≠ 2])", "G (a >= -1 && !(a != 2))"}};
  for (const auto& [text, expected] : readings) {
    EXPECT_EQ(requirements_text(parse_spec(syntheos_file(text), "f", Format::syntheos)), expected);
  }
}

TEST(Syntheos, TheLastOfARepeatedEntryHolds) {
  const Spec spec = parse_spec(syntheos_file("[a > 0]") +
                                   "  - {name: y, type: Real, owner: anyone}\n"
                                   "property: \"[y > 0]\"\nother: key\n",
                               "f", Format::syntheos);
  EXPECT_EQ(requirements_text(spec), "y > 0");
  ASSERT_EQ(spec.variables.size(), 3);
  EXPECT_EQ(spec.variables[1].role, Role::output);
  EXPECT_EQ(spec.variables[1].type.kind, Kind::real);
}

TEST(Syntheos, FaultsPointIntoTheFile) {
  const Reading faults[] = {
      {syntheos_file("G(\n   [a > 0] &\n   [zz > 0])"), "f:3:5: error: unknown name 'zz'"},
      {syntheos_file("G[y > y(a)]"), "needs an X"},
      {syntheos_file("[a > 0] U [y > 0]"), "has no U"},
      {syntheos_file("[exit(1) > 0]"), "never run as code"},
      {syntheos_file("[0 < a < 2]"), "one comparison"},
      {syntheos_file("[a / y > 0]"), "must be a constant"},
      {"property: [a > 0]", "put the formula in quotes"},
      {"property: \"[1 > 0]\"\nvariables:\n  - {name: a, type: int, owner: system}", "Int or Real"},
      {"a: [", "not valid YAML"}};
  for (const auto& [text, expected] : faults) {
    EXPECT_THAT(refusal(text, Format::syntheos), HasSubstr(expected));
  }
}

}  // namespace
}  // namespace stator::spec
