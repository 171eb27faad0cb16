#include "frontend/spec/reading.h"

namespace stator::spec {
namespace {

using testing::HasSubstr;

const std::string ltlt_names =
    "const N = 3; input a, b, c, r[N] : bool; input x : int<8>; output y : nat;"
    "output m : enum {OFF, ON};\n";

std::string ltlt_reading(const std::string& formula) {
  return requirements_text(parse_spec(ltlt_names + "guarantee " + formula + ";"));
}

TEST(Ltlt, OperatorsBindAsDocumented) {
  const Reading readings[] = {{"a -> b -> c", "a -> (b -> c)"},
                              {"a <-> b <-> c", "(a <-> b) <-> c"},
                              {"a <-> b -> c", "a <-> b -> c"},
                              {"a | b & c", "a || (b && c)"},
                              {"a && b U c", "a && b U c"},
                              {"(a && b) U c", "(a && b) U c"},
                              {"a U b W c", "a U (b W c)"},
                              {"G a U b", "G a U b"},
                              {"G x < y", "G (x < y)"},
                              {"!x == y", "!(x == y)"},
                              {"0 <= y < 3", "0 <= y && y < 3"},
                              {"x - y - 1 == -x * 2 % 3", "x - y - 1 == -x * 2 % 3"},
                              {"x - (y - 1) > 0", "x - (y - 1) > 0"},
                              {"a ? b : c ? a : b", "a ? b : c ? a : b"},
                              {"X[2] a || F[1..N] b", "X[2] a || F[1..3] b"},
                              {"prev(m, ON) != OFF", "prev(m, ON) != OFF"}};
  for (const auto& [text, expected] : readings) EXPECT_EQ(ltlt_reading(text), expected);
}

TEST(Ltlt, ConstantsAreExactAndRangesExpand) {
  const Reading readings[] = {{"x == 0.1 + 0.2", "x == 0.3"},
                              {"x == 1/3 + 0xFF + 0b1 + 1_000", "x == 3769/3"},
                              {"x == -7 div 2 && y == -7 % 2", "x == -4 && y == 1"},
                              {"forall i in 0..N-1: r[i]", "r[0] && r[1] && r[2]"},
                              {"exists i in 1..0: r[i]", "false"},
                              {"forall i in 0..N-1: i > 0 -> r[i - 1]", "r[0] && r[1]"},
                              {"y == sum i in 1..2: i * x", "y == 1 * x + 2 * x"}};
  for (const auto& [text, expected] : readings) EXPECT_EQ(ltlt_reading(text), expected);
}

TEST(Ltlt, TypesHaveTheirRanges) {
  const Spec spec =
      parse_spec("input a : fixed<8,4>; input b : uint<64>; input c : real[-1/2..3];");
  EXPECT_EQ(spec.variables[0].type.lo, -8);
  EXPECT_EQ(spec.variables[0].type.hi, Rational(127, 16));
  EXPECT_EQ(spec.variables[0].type.scale, 16);
  EXPECT_EQ(spec.variables[1].type.hi, Rational("18446744073709551615"));
  EXPECT_EQ(spec.variables[2].type.text, "real[-0.5..3]");
}

TEST(Ltlt, WordsOfOtherLanguagesAreFreeAsNames) {
  const Spec spec = parse_spec(
      "input in, next, reg, GO : bool; output past : nat; guarantee next U in && GO W reg;"
      "minimize past when next within 0;");
  EXPECT_EQ(requirements_text(spec), "next U in && GO W reg");
}

TEST(Ltlt, LabelsAreUnique) {
  const Spec spec = parse_spec("input a : bool; guarantee guarantee_2 : a; guarantee a; assume a;");
  EXPECT_EQ(spec.guarantees[1].label, "guarantee_2_");
  EXPECT_EQ(spec.assumptions[0].label, "assumption_1");
}

TEST(Ltlt, OverridesReplaceConstants) {
  EXPECT_EQ(parse_spec(ltlt_names, "f", Format::ltlt, {{"N", "2 + 3"}}).variables.size(), 11);
  EXPECT_THAT(refusal(ltlt_names, Format::ltlt, {{"n", "5"}}), HasSubstr("did you mean 'N'"));
  EXPECT_THAT(refusal(ltlt_names, Format::ltlt, {{"N", "3; input z : bool"}}),
              HasSubstr("-D N:1:2"));
}

TEST(Ltlt, FaultsHaveAPlaceAndARemedy) {
  EXPECT_EQ(refusal("input temp : int;\nguarantee G (tmep > 90);"),
            "f:2:14: error: unknown name 'tmep'\n"
            "    2 | guarantee G (tmep > 90);\n"
            "      |              ^~~~ did you mean 'temp'?");
  const Reading faults[] = {{"guarantee a\nguarantee b;", "f:2:12: error: expected ';'"},
                            {"guarantee x = 1;", "write == to compare"},
                            {"guarantee GF(a);", "separate temporal operators"},
                            {"guarantee GF a;", "separate temporal operators"},
                            {"guarantee always (a);", "write G"},
                            {"guarantee G (not a);", "write !"},
                            {"guarantee G (if a then b);", "c -> p"},
                            {"guarantee [] a;", "write G"},
                            {"guarantee y in 0..3;", "as a chain"},
                            {"guarantee y == X x;", "prev(v)"},
                            {"guarantee safe G a;", "':' after the label"},
                            {"input bool z;", "the type comes last"},
                            {"input [7:0] z;", "the type comes last"},
                            {"input z : bool[4];", "write an array"},
                            {"input z : uint<8>[4];", "write an array"},
                            {"guarantee a ->\nguarantee b;", "f:2:15: error: expected a value"},
                            {"guarantee no-fire : a;", "cannot hold '-'"},
                            {"guarantee Xa;", "separate temporal operators"},
                            {"enum Mode {A, B};", "type mode = enum"},
                            {"guarantee r;", "is an array"},
                            {"guarantee r[N];", "from 0 to 2"},
                            {"guarantee m == 1;", "only with its own members"},
                            {"guarantee x / y > 0;", "must be a constant"},
                            {"guarantee F[3..1] a;", "is empty"},
                            {"guarantee prev(X a);", "write Y"},
                            {"guarantee forall w in int: w > x;", "only a constraint"},
                            {"guarantee □ a;", "write G"},
                            {"hint h : bool; define d = !h; assume d;", "cannot read a hint"},
                            {"constrain X a;", "cannot hold a temporal operator"},
                            {"minimize y when y > 0;", "cannot read an output"},
                            {"input G : bool;", "reserved word"},
                            {"input z : uint<257>;", "from 1 to 256"},
                            {"\033[31mguarantee a;", "colour codes"}};
  for (const auto& [text, expected] : faults) {
    EXPECT_THAT(refusal(ltlt_names + text), HasSubstr(expected)) << text;
  }
}

std::string in_utf16(const std::u16string& text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const char high = static_cast<char>(unit >> 8), low = static_cast<char>(unit & 0xFF);
    bytes += is_big_endian ? std::string{high, low} : std::string{low, high};
  }
  return bytes;
}

TEST(Ltlt, FilesAreReadAsPeopleSaveThem) {
  const std::u16string wide = u"input x : int; // °C\r\nguarantee x ≥ −1 → x ≠ 2;";
  const std::string variants[] = {"\xEF\xBB\xBFinput x : int;\r\nguarantee x >= -1 -> x != 2;\r\n",
                                  "input x : int; // \xB0\x43\rguarantee x >= -1 -> x != 2;",
                                  "input\u00A0x : int;\nguarantee x ≥ −1 → x ≠ 2;",
                                  in_utf16(u"\uFEFF" + wide, false),
                                  in_utf16(u"\uFEFF" + wide, true),
                                  in_utf16(wide, false)};
  for (const std::string& text : variants) {
    const Spec spec = parse_spec(text);
    EXPECT_EQ(requirements_text(spec), "x >= -1 -> x != 2");
    EXPECT_EQ(spec.guarantees.at(0).place.line(), 2);
  }
  EXPECT_THAT(refusal("input a : bool; guarantee ¬a ∧ a ∨ zz;"), HasSubstr("f:1:36:"));
}

}  // namespace
}  // namespace stator::spec
