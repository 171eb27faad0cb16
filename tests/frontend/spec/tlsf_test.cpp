#include "frontend/spec/reading.h"

namespace stator::spec {
namespace {

using testing::HasSubstr;

std::string tlsf_file(const std::string& sections, const std::string& definitions = "",
                      const std::string& semantics = "Mealy", const std::string& target = "Mealy") {
  return "INFO { TITLE: \"a “fair” one\" DESCRIPTION: \"\" SEMANTICS: " + semantics +
         " TARGET: " + target + " }\nGLOBAL { PARAMETERS { n = 3; } DEFINITIONS { " + definitions +
         " } }\nMAIN { INPUTS { a; b; r[n]; } OUTPUTS { c; d } " + sections + " }";
}

std::string tlsf_reading(const std::string& text, const Overrides& overrides = {}) {
  return requirements_text(parse_spec(text, "f", Format::tlsf, overrides));
}

void expect_tlsf_formulas(const std::vector<Reading>& readings, const std::string& definitions = "",
                          const std::string& semantics = "Mealy") {
  for (const auto& [text, expected] : readings) {
    EXPECT_EQ(tlsf_reading(tlsf_file("GUARANTEE { " + text + " }", definitions, semantics)),
              expected);
  }
}

TEST(Tlsf, TemporalOperatorsBindLoosest) {
  expect_tlsf_formulas({{"a -> b U c", "(a -> b) U c"},
                        {"a W b U c", "(a W b) U c"},
                        {"a R b R c", "(a R b) R c"},
                        {"a -> b <-> c", "a -> (b <-> c)"},
                        {"NOT a AND b OR X c", "(!a && b) || X c"},
                        {"&&[0 <= i < 2] r[i] || a", "(r[0] && r[1]) || a"},
                        {"X[12 / 6 / 2] a", "X[4] a"},
                        {"X[8 / 2 * 2] a", "X[2] a"},
                        {"a T b", "!(!a S !b)"},
                        {"Y[2] a; O[1:2] a", "Y Y a, Y (a || Y a)"}});
}

TEST(Tlsf, SetsAndBigOperators) {
  expect_tlsf_formulas({{"||[i IN {0, 2 .. n}] r[i]", "r[0] || r[2]"},
                        {"&&[0 <= i < n, i < j < n] (r[i] -> r[j])",
                         "(r[0] -> r[1]) && (r[0] -> r[2]) && (r[1] -> r[2])"},
                        {"&&[s <- {b, a, b}] s", "a && b"},
                        {"X[|{1, 2} (+) {2, 5}| + MAX ({1, 4, 9} (\\) {9})] a", "X[7] a"},
                        {"X[SIZE ({1, 2} CAP {2})] a", "X[1] a"},
                        {"X[SUM[0 < i <= 3] i + PROD[0 < i < 1] i] a", "X[7] a"},
                        {"X[MIN ((*)[0 < i < 3] {i, 2, 7})] a", "X[2] a"},
                        {"2 IN {1} || a", "a"}});
}

TEST(Tlsf, DefinitionsRecurAndMatch) {
  expect_tlsf_formulas({{"X[log(9)] a", "X[3] a"},
                        {"last(r)", "r[2]"},
                        {"goal(a U X b); goal(G c); goal(d)", "X b, c, false"}},
                       "log(x) = otherwise : 1 + log(x / 2)  x <= 1 : 0;"
                       "last(bus) = bus[size']; size' = SIZEOF r - 1;"
                       "goal(f) = f ~ _ U g : g  f ~ G g : g  otherwise : false");
}

TEST(Tlsf, TypedBusesKeepToTheirMembers) {
  const std::string text = tlsf_file("INPUTS { kind k } GUARANTEE { k == RUN; k != IDLE }",
                                     "enum kind = IDLE: 01 RUN: 1*;");
  EXPECT_EQ(tlsf_reading(text), "G ((!k[0] && k[1]) || k[0]) => k[0], !(!k[0] && k[1])");
}

TEST(Tlsf, SectionsCombineByTheSemantics) {
  const std::string plain =
      "INITIALLY { a } REQUIRE { b } ASSERT { c } ASSUME { F a } GUARANTEE { F d }";
  EXPECT_EQ(tlsf_reading(tlsf_file(plain)), "a, G b, F a => G c, F d");
  EXPECT_EQ(tlsf_reading(tlsf_file(plain + "PRESET { d }")), "a => d, G b && F a -> G c && F d");
  EXPECT_EQ(tlsf_reading(tlsf_file(plain, "", "Mealy,Strict")), "a => c W !b, G b && F a -> F d");
}

TEST(Tlsf, AMooreTargetAnswersAStepLate) {
  const std::string copy = "ASSERT { a <-> c }";
  const Spec moore = parse_spec(tlsf_file(copy, "", "Moore"), "f", Format::tlsf);
  const Spec converted = parse_spec(tlsf_file(copy, "", "Mealy", "Moore"), "f", Format::tlsf);
  EXPECT_TRUE(moore.moore && converted.moore);
  EXPECT_EQ(requirements_text(moore), "G (a <-> c)");
  EXPECT_EQ(requirements_text(converted), "G (a <-> X c)");
}

TEST(Tlsf, NextIsWeakOnFiniteTraces) {
  expect_tlsf_formulas({{"X a; X[!] a", "WX a, X a"},
                        {"X[2] a; X[!2] a; X[2!] a", "G[2..2] a, X[2] a, X[2] a"},
                        {"F[1:2] a; F[!1:2] a", "F[1..2] a || G[2..2] false, F[1..2] a"},
                        {"G[1:2] a; G[1:2!] a", "G[1..2] a, G[1..2] a && X[2] true"}},
                       "", "Finite,Mealy");
}

TEST(Tlsf, OverridesReplaceParameters) {
  const std::string text = tlsf_file("GUARANTEE { r[n - 1] }");
  EXPECT_EQ(tlsf_reading(text, {{"n", "7"}}), "r[6]");
  EXPECT_THAT(refusal(text, Format::tlsf, {{"m", "7"}}), HasSubstr("no parameter of that name"));
}

TEST(Tlsf, FaultsHaveAPlace) {
  const Reading faults[] = {
      {tlsf_file("ASSERT { r[3] }"), "f:3:59: error: the index 3"},
      {tlsf_file("ASSERT { r }"), "found a bus"},
      {tlsf_file("ASSERT { r == a }"), "compares 3 signals with 1"},
      {tlsf_file("ASSERT { f(1) }", "f(x) = x < 0 : a"), "no case of 'f'"},
      {tlsf_file("ASSERT { f(a) }", "f(x) = x : a"), "cannot depend on signals"},
      {tlsf_file("ASSERT { f(1, 2) }", "f(x) = a"), "takes 1 argument, not 2"},
      {tlsf_file("ASSERT { X[1 % 0] a }"), "division by zero"},
      {tlsf_file("", "enum e = A: 1* B: 11"), "overlaps"},
      {tlsf_file("", "a = 1"), "already declared"},
      {tlsf_file("GARANTEE { a }"), "did you mean 'GUARANTEE'"},
      {tlsf_file("", "", "Mealy,Moore"), "no such semantics"}};
  for (const auto& [text, expected] : faults) {
    EXPECT_THAT(refusal(text, Format::tlsf), HasSubstr(expected));
  }
}

}  // namespace
}  // namespace stator::spec
