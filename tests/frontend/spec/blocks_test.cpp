// How the derived forms are read and refused. Their meaning is tested in expansion_test.cpp.
#include "frontend/spec/reading.h"
#include "support/files.h"

namespace stator::spec {
namespace {

using testing::HasSubstr;

const std::string block_names =
    "input a, b, r[3] : bool; input x : int<8>; input n : uint<2>; output y : nat; rate 2 MHz;\n";

void expect_readings(std::initializer_list<Reading> readings) {
  for (const auto& [text, expected] : readings) {
    EXPECT_EQ(requirements_text(parse_spec(block_names + text)), expected) << text;
  }
}

void expect_refusals(std::initializer_list<Reading> faults) {
  for (const auto& [text, expected] : faults) {
    EXPECT_THAT(refusal(block_names + text), HasSubstr(expected)) << text;
  }
}

TEST(Blocks, ConstantsAndTimesAreExact) {
  expect_readings({{"guarantee x == -2**2 + 2**3**2 + 2**-1;", "x == 508.5"},
                   {"guarantee x == 1 + 1 << 2 + 1;", "x == 16"},
                   {"guarantee x == clog2(1) + clog2(8) * 10 + clog2(9) * 100;", "x == 430"},
                   {"guarantee x == ceil(-1.5) && x == floor(-1.5);", "x == -1 && x == -2"},
                   {"const T = 1.5; guarantee F[ceil(300 ns)..T us] a;", "F[1..3] a"},
                   {"guarantee X[1 s + 1 ms] a;", "X[2002000] a"},
                   {"guarantee G[0..-1] a; guarantee F[4..3] a;", "true, false"},
                   {"type t = int<8>; output z : t = x;", "G (z == x)"},
                   {"output z : int<8>= x;", "G (z == x)"}});
}

TEST(Blocks, ALongWindowTakesNoMoreRoomThanAShortOne) {
  expect_readings(
      {{"guarantee G (held(a, 1000) -> b);", "G (G[0..999] a -> X[999] b)"},
       {"guarantee G (b -> H[0..1000] a);", "G (!a -> G[0..1000] !b)"},
       {"guarantee G (Y[1000] a -> b); semantics finite;", "G (a -> G[1000..1000] b)"}});
}

TEST(Blocks, ABodySeesTheNamesAboveItsDefinition) {
  expect_readings(
      {{"const i = 2; define f(k) = r[i] || r[k]; guarantee forall i in 0..0: f(i);",
        "r[2] || r[0]"},
       {"define f(p) = first && p; input first : bool; guarantee f(first);", "!Y true && first"},
       {"define f(a, b) = a U b; guarantee f(b, a);", "b U a"},
       {"define next(v, k) = k > 0 ? v[k - 1] : a; guarantee next(r, 0) && next(r, 2);",
        "a && r[1]"},
       {"define rose(p) = !p; guarantee rose(a);", "!a"}});
}

TEST(Blocks, ATableCanBeOverridden) {
  const std::string text = "const T = [1, 2,]; output y : int = T[2];";
  EXPECT_EQ(requirements_text(parse_spec(text, "f", Format::ltlt, {{"T", "[4, 5, 6]"}})),
            "G (y == 6)");
  EXPECT_THAT(refusal(text, Format::ltlt, {{"T", "4"}}), HasSubstr("expected a table"));
}

TEST(Blocks, ObjectivesAndConstraintsMayLookBack) {
  const Spec spec =
      parse_spec(block_names + "prefer rose(y > 0) when Y (y > 1); constrain !first;");
  EXPECT_EQ(to_text(*spec.objectives[0].term, spec), "y > 0 && !prev(y > 0) ? 1 : 0");
  EXPECT_EQ(to_text(*spec.objectives[0].when, spec), "prev(y > 1)");
  EXPECT_FALSE(spec.constraints[0].formula->is_temporal);
}

TEST(Blocks, FaultsAreExplained) {
  expect_refusals({{"guarantee F[0..750 ns] a;", "ceil(...) for 2 or floor(...) for 1"},
                   {"guarantee F[0..5ms] a;", "a space before the unit"},
                   {"input ms : bool; guarantee X[5 ms] a;", "hides the unit"},
                   {"input rose : bool; guarantee rose(a);", "declared at line 2"},
                   {"guarantee r[n];", "it runs from 0 to 3"},
                   {"guarantee y == 1 << x;", "runs from -128 to 127"},
                   {"guarantee bitand(x, y) > 0;", "must be bounded"},
                   {"guarantee (x / 2)[0];", "not an array or an integer"},
                   {"guarantee x[0:3] > 0;", "write [3:0]"},
                   {"guarantee 2**n > 0;", "1 << n"},
                   {"guarantee 10**4000 > 0;", "past the limit"},
                   {"define f(v) = f(v); guarantee f(a);", "'f' is not a function"},
                   {"define f(v) = v + 1;\nguarantee f(a) > 0;", "where 'f' is used on line 3"},
                   {"define f(v) = v; guarantee f(a, b);", "takes 1 argument"},
                   {"output z : bool = a; guarantee z : a;", "already in use"},
                   {"output v, z : bool = a;", "only a single output"},
                   {"hint h : bool; output z : bool = h;", "cannot read a hint"},
                   {"prefer a when rose(y > 0);", "cannot read an output"},
                   {"constrain forall w in int: Y (w > y);", "quantified over a type"}});
}

TEST(Blocks, WhatHasNoExactExpansionIsRefused) {
  for (const char* text : {"var v : bool;", "assert a;", "cover a;", "failsafe a;",
                           "semantics moore;", "semantics strict;", "guarantee F[0..n] a;",
                           "output m : enum {A = 1};", "guarantee F held(a, 300);",
                           "prefer O[0..300] a;", "guarantee G (O[0..300] a || O[0..400] b);"}) {
    EXPECT_THAT(refusal(block_names + text), HasSubstr("is not supported")) << text;
  }
  expect_refusals({{"prefer O a;", "output seen : bool = O p"}});
}

TEST(Blocks, HabitsFromVerilogGetTheFormToWrite) {
  expect_refusals({{"guarantee y == x & 15;", "bitand(a, b)"},
                   {"guarantee (x | 1) > 0;", "bitor(a, b)"},
                   {"guarantee y == x ^ 1;", "bitxor(a, b)"},
                   {"guarantee $rose(a);", "rose(...), without the $"},
                   {"guarantee $past(x) > 0;", "prev(v)"},
                   {"guarantee a |-> ##[1:3] b;", "'a -> F[1..3] b'"},
                   {"guarantee G (a -> ##2 b);\nguarantee a;", "write X[2]"},
                   {"guarantee G (a ##[1:$] b);", "write X[1] F"},
                   {"guarantee a[*3];", "held(p, n)"},
                   {"guarantee x[0 +: 4] > 0;", "x[7:4]"},
                   {"guarantee y == {x, x};", "(hi << 8) + lo"},
                   {"guarantee y == x >>> 1;", "keeps the sign"},
                   {"guarantee @(posedge clk) a;", "leave the clock out"},
                   {"guarantee disable iff (b) a;", "the port rst"},
                   {"assert property (a);", "guarantee G"},
                   {"localparam N = 4;", "const N"}});
  expect_readings({{"guarantee a ##1 is a comment;\n;", "a"}});
}

TEST(Imports, EachFileIsReadOnceAndRelativeToItsImporter) {
  const ScratchFolder folder;
  write_file(folder.path() / "lib/a.inc", "import \"b.inc\"; define f(v) = v > B;");
  write_file(folder.path() / "lib/b.inc", "\xEF\xBB\xBF const B = 2;\r\n");
  const std::string text =
      R"(import "lib/a.inc"; import "lib/../lib/b.inc"; input x : int; guarantee f(x);)";
  const Spec spec = parse_spec(text, folder.path() / "top.ltlt", Format::ltlt, {{"B", "3"}});
  EXPECT_EQ(requirements_text(spec), "x > 3");
  ASSERT_EQ(spec.imports.size(), 3);
  EXPECT_EQ(spec.imports[1], spec.imports[2]);
  EXPECT_EQ(requirements_text(parse_spec(text, "elsewhere/f", Format::ltlt, {}, spec.imports)),
            "x > 2");
}

TEST(Imports, FaultsHaveThePlaceOfTheImport) {
  const ScratchFolder folder;
  write_file(folder.path() / "a.inc", "import \"b.inc\";");
  write_file(folder.path() / "b.inc", "\nimport \"a.inc\";");
  write_file(folder.path() / "rule.inc", "guarantee false;");
  write_file(folder.path() / "huge.inc", "");
  std::filesystem::resize_file(folder.path() / "huge.inc", 17 << 20);
  const Reading faults[] = {{"a.inc", "b.inc:2:8: error: this import is circular"},
                            {"missing.inc", "f:1:8: error: cannot import"},
                            {"huge.inc", "limit of 16 MiB"},
                            {".", "not a plain file"},
                            {"rule.inc", "holds no other statements"}};
  for (const auto& [name, expected] : faults) {
    EXPECT_THAT(refusal("import \"" + (folder.path() / name).string() + "\";"),
                HasSubstr(expected));
  }
  EXPECT_THAT(refusal("import timers;"), HasSubstr("mutex and timing"));
  EXPECT_THAT(refusal("import levels; const clamp = 1;"), HasSubstr("of <levels>"));
}

}  // namespace
}  // namespace stator::spec
