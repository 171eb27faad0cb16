#include "verify/netlist/lift.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>
#include <sstream>

#include "support/files.h"
#include "support/process.h"

namespace stator::netlist {
namespace {

using theory::number;
using theory::Sort;

Term word_variable(const std::string& name, int lo, const Integer& hi) {
  return theory::variable(name, Sort::integer, {Rational(lo), Rational(hi)});
}

// A module over the inputs a[5:0], signed b[4:0] and c.
class Lifted {
 public:
  Lifted(const std::string& outputs, const std::string& body)
      : text("module m(input [5:0] a, input signed [4:0] b, input c, " + outputs + ");\n" + body +
             "\nendmodule\n"),
        netlist(read_verilog({{"m.v", text}}, "m")),
        lifter(netlist, words,
               [&](const Bit& bit) { return Leaf{inputs.at(netlist.inputs[bit.source].name)}; }) {}

  Term value(const std::string& name) { return lifter.number(netlist.outputs.at(name), false); }
  theory::Evaluator at(int a, int b, int c) const {
    return theory::evaluator_at({{inputs.at("a"), a}, {inputs.at("b"), b}, {inputs.at("c"), c}});
  }

  std::map<std::string, Term> inputs{{"a", word_variable("a", 0, 63)},
                                     {"b", word_variable("b", -16, 15)},
                                     {"c", theory::variable("c", Sort::boolean)}};
  std::string text;
  Netlist netlist;
  Words words;
  Lifter lifter;
};

class RandomVerilog {
 public:
  // Each wire reads the inputs, or one of the other wires of its group.
  std::string wire(int index) {
    if (index % 4 == 0) names_ = {"a", "b"};
    const std::string text =
        fmt::format("wire {}[{}:0] w{} = {};\nassign y{} = w{};\n", pick({"", "signed "}),
                    3 + below(7), index, expression(2), index, index);
    names_.push_back(fmt::format("w{}", index));
    return text;
  }

  int below(int count) { return static_cast<int>(random_() % count); }

 private:
  std::string pick(const std::vector<std::string>& words) { return words[below(words.size())]; }

  std::string operand() {
    const std::string name = pick(names_);
    return pick({name, name, name, "c", name + "[3:1]", name + "[3]", "4'd11", "-4'sd3",
                 "{" + name + "[1:0], c, 2'b01}", "{{2{" + name + "[3]}}, " + name + "[3:0]}"});
  }

  std::string expression(int depth) {
    if (depth == 0) return operand();
    const std::string first = expression(depth - 1);
    const std::string second = expression(below(depth));
    const std::string sum = pick({"+", "-", "+", "-", "*", "&", "|", "^", "~^"});
    const std::string test = pick({"<", "<=", ">", ">=", "==", "!=", "&&", "||"});
    const std::string shift = pick({"<<", ">>", ">>>"});
    const std::string unary = pick({"-", "~", "!", "&", "|", "^", "$signed", "$unsigned"});
    const std::string constant = pick({"/ 4'sd3", "% 4'sd5", "/ -4'sd2"});
    return "(" +
           pick({first + " " + sum + " " + second, first + " " + sum + " " + second,
                 first + " " + test + " " + second, first + " " + shift + " a[2:0]",
                 unary + "(" + first + ")", first + " " + constant,
                 operand() + " ? " + first + " : " + second}) +
           ")";
  }

  std::mt19937 random_{1};
  std::vector<std::string> names_;
};

TEST(Lift, AgreesWithIcarusOnRandomExpressions) {
  constexpr int wire_count = 240;
  RandomVerilog random;
  std::string outputs = "output unused", body, shown;
  for (int i = 0; i < wire_count; ++i) {
    outputs += fmt::format(", output [11:0] y{}", i);
    body += random.wire(i);
    shown += fmt::format("$display(m.y{});\n", i);
  }
  Lifted lifted(outputs, body);
  std::vector<std::array<int, 3>> points{{0, 0, 0}, {63, -16, 1}, {63, 15, 0}, {32, -1, 1}};
  while (points.size() < 40)
    points.push_back({random.below(64), random.below(32) - 16, random.below(2)});
  std::string bench =
      "module bench; reg [5:0] a; reg [4:0] b; reg c; m m(.a(a), .b(b), .c(c));\n"
      "task show; begin " +
      shown + "end endtask\ninitial begin\n";
  for (const auto& [a, b, c] : points)
    bench += fmt::format("a = {}; b = {}; c = {}; #1 show;\n", a, b, c);

  const ScratchFolder folder;
  write_file(folder.path() / "bench.v", lifted.text + bench + "end endmodule\n");
  run_tool({{"iverilog", "-o", "bench", "bench.v"}, folder.path()});
  std::istringstream printed(run_tool({{"vvp", "bench"}, folder.path()}).output);
  for (const auto& [a, b, c] : points) {
    theory::Evaluator values = lifted.at(a, b, c);
    for (int i = 0; i < wire_count; ++i) {
      int expected = -1;
      printed >> expected;
      ASSERT_EQ(values(lifted.value(fmt::format("y{}", i))), expected)
          << "w" << i << " at " << a << ", " << b << ", " << c << " in\n"
          << body;
    }
  }
}

TEST(Lift, TellsWhenAnUndefinedBitMatters) {
  Lifted lifted("output [3:0] y, output z",
                "wire open; assign y = c ? 4'bx : a; assign z = c && open;");
  for (const char* name : {"y", "z"}) {
    EXPECT_EQ(lifted.lifter.undefined(lifted.netlist.outputs.at(name)), lifted.inputs.at("c"));
  }
}

TEST(Lift, SelectsByAVariableIndex) {
  Lifted lifted("output [1:0] y", "assign y = a[b +: 2];");
  const Term is_unknown = lifted.lifter.undefined(lifted.netlist.outputs.at("y"));
  for (int b = -16; b < 16; ++b) {
    theory::Evaluator values = lifted.at(0b101100, b, 0);
    EXPECT_EQ(values.holds(is_unknown), b < 0 || b > 4);
    if (b >= 0 && b <= 4) {
      EXPECT_EQ(values(lifted.value("y")), (0b101100 >> b) % 4);
    }
  }
}

TEST(Lift, RefusesWhatItDoesNotModel) {
  const std::map<std::string, std::string> bodies{
      {"more than one driver", "assign y = a[0]; assign y = c;"},
      {"combinational loop", "wire t = c && y; assign y = t || a[0];"},
      {"a latch", "reg t; always @* if (c) t = a[0]; assign y = t;"},
      {"division by a variable", "assign y = a / b;"}};
  for (const auto& [complaint, body] : bodies) {
    try {
      Lifted("output y", body).value("y");
      ADD_FAILURE() << body;
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), Status::unknown);
      EXPECT_THAT(error.message(), testing::HasSubstr(complaint));
    }
  }
}

TEST(Lift, KeepsTheValueOfSplitComparisonsAndRemainders) {
  Lifted lifted("output [7:0] y", R"(
      wire [14:0] product = a * 15'd274;
      wire [2:0] fifteenths = product[14:12];
      wire [3:0] rest = a[3:0] + fifteenths;
      assign y = {rest, b[4] || b[3:2] == 0 && b[1:0] < 3, b[4] && (b[3:2] != 3 || b[1:0] < 1),
                  a[5:3] == 7 && a[2:0] > 4, a[5:2] > 9};)");
  for (int a = 0; a < 64; ++a) {
    const int b = a % 32 - 16;
    const int flags = (b < 3 ? 8 : 0) + (b < -3 ? 4 : 0) + (a > 60 ? 2 : 0) + (a >= 40 ? 1 : 0);
    EXPECT_EQ(lifted.at(a, b, 0)(lifted.value("y")), 16 * (a % 15) + flags) << a;
  }
}

TEST(Intervals, JoinsSlicesHoweverTheyAreArranged) {
  Lifted lifted("output y", "assign y = c && a[5:4] == 0 && (a[3:1] < 6 || a[3:1] == 6 && !a[0]);");
  EXPECT_EQ(to_text(lifted.lifter.formula(lifted.netlist.outputs.at("y")[0])), "c && a <= 12");
}

TEST(Intervals, KeepTheValueOfRandomTestsOnSlices) {
  RandomVerilog random;
  const Term x = word_variable("x", -70, 200);
  int changed = 0;
  for (int round = 0; round < 300; ++round) {
    const Term word = round % 2 == 0 ? x : number(random.below(50)) - x;
    const auto test = [&] {
      const Term high = div(word, power_of_two(random.below(7)));
      const Term slice = random.below(2) == 0 ? high : mod(high, power_of_two(1 + random.below(4)));
      const Term bound = number(random.below(4));
      return random.below(2) == 0 ? equal(slice, bound) : less(bound, slice);
    };
    const Term first = test(), second = test(), third = test();
    const Term formula = round % 3 == 0
                             ? theory::conjunction({first, second, third})
                             : theory::disjunction({first, theory::conjunction({second, third})});
    const Term rewritten =
        IntervalRewriter(round % 4 == 0 ? theory::Terms{x} : theory::Terms())(formula);
    if (rewritten != formula) ++changed;
    for (int at = -70; at <= 200; ++at) {
      ASSERT_EQ(evaluate(rewritten, {{x, at}}), evaluate(formula, {{x, at}})) << to_text(formula);
    }
  }
  EXPECT_GE(changed, 50);
}

TEST(Words, TakesAReciprocalForTheDivisionThatItIs) {
  const Term x = word_variable("x", 0, power_of_two(32) - 1);
  Words words;
  EXPECT_EQ(words.shift_right(words.multiply(x, number(Rational("4908534053"))), 35), div(x, 7));
}

TEST(Words, NeverMistakesANearReciprocal) {
  const Term x = word_variable("x", -40, 90);
  Words words;
  for (int factor = 19; factor < 90; ++factor) {
    for (const int offset : {-30, 0, 17, 60}) {
      const Term quotient = words.shift_right(scaled(factor, x) + number(offset), 8);
      for (int at = -40; at <= 90; ++at) {
        ASSERT_EQ(evaluate(quotient, {{x, at}}), floor_div(factor * at + offset, 256));
      }
    }
  }
}

}  // namespace
}  // namespace stator::netlist
