// Verilog written here, so that each rule of the proof meets a circuit that breaks only that rule.
#include "verify/prove/subject.h"

namespace stator::prove {
namespace {

Subject limiter() {
  return {R"(input x : int[0..9]; output y : int[0..12];
             assume steady : G (x == 9 -> X x != 0);
             guarantee above : G (y >= x && (x == 5 -> X y == 12));)",
          R"(input [3:0] x, output [3:0] y);
             reg five, nine, faulted;
             assign step_done = step;
             assign env_fault = faulted || step && (x > 9 || nine && x == 0);
             assign y = five || x > 12 ? 4'd12 : x;
             always @(posedge clk) begin
               faulted <= !rst && env_fault;
               if (rst) begin five <= 0; nine <= 0; end
               else if (step) begin five <= x == 5; nine <= x == 9; end
             end)"};
}

TEST(Prove, ProvesACircuitThatItDidNotMake) { EXPECT_EQ(limiter().outcome(), "proved"); }

TEST(Prove, FindsTheFirstViolation) {
  limiter().expect({{"x == 5;", "x == 4;"}}, "guarantee 'above' is violated at step 1");
}

TEST(Prove, ExcusesWhatFollowsABrokenAssumption) {
  limiter().expect({{"y = five", "y = faulted ? 4'd0 : five"}}, "proved");
}

TEST(Prove, ChecksEnvFault) {
  limiter().expect({{"x > 9 ||", "x > 10 ||"}}, "an input is outside its type");
  limiter().expect({{"x > 9 ||", "x > 8 ||"}}, "env_fault rises although the assumptions hold");
  limiter().expect({{"nine && x == 0", "1'b0"}}, "although assumption 'steady' is broken");
  limiter().expect({{"faulted ||", ""}}, "env_fault falls");
  limiter().expect({{"step && (", "("}}, "env_fault changes in an idle cycle");
}

TEST(Prove, ChecksOutputsAfterAFault) {
  limiter().expect({{"|| x > 12", ""}}, "'y' is outside int[0..12]");
}

TEST(Prove, ChecksIdleCyclesAndReset) {
  limiter().expect({{"else if (step)", "else"}}, "changes in an idle cycle");
  limiter().expect({{"step_done = step", "step_done = 1'b1"}}, "step_done is not low");
  limiter().expect({{"step_done = step", "step_done = step && x != 3"}}, "step_done stays low");
  limiter().expect({{"five <= 0;", ""}}, "'y' is x or z at step 0");
  limiter().expect({{"reg five", "reg five = 0"}, {"five <= 0;", ""}}, "'y' is x or z");
}

TEST(Prove, RefusesWhatItCannotVouchFor) {
  limiter().expect({{"posedge clk", "negedge clk"}}, "unknown: the proof does not model the clock");
  limiter().expect({{"five ||", "clk || five ||"}}, "unknown: the proof does not model logic");
  limiter().expect({{"input [3:0] x", "input [2:0] x"}}, "has no input 'x' of width 4");
  limiter().expect({{"assign y", "asign y"}}, "error: yosys cannot read the Verilog: m.v:");
}

TEST(Prove, AcceptsOnlyVerilogThatEveryToolReadsAlike) {
  const auto with = [](const std::string& item) {
    return Edits{{"reg five", item + "\nreg five"}};
  };
  const std::vector<std::pair<std::string, std::string>> refused{
      {"reg t; always @(posedge clk) case (x) // synopsys full_case\n 1: t <= 1; endcase",
       "this pragma"},
      {"reg t; always @(posedge clk) (* full_case *) case (x) 1: t <= 1; endcase",
       "this attribute"},
      {"wire t; assign #1 t = step;", "'#' here"},
      {"reg t; always @(x) t = x[0] && step;", "block with no clock"},
      {"reg t, u; always @(*) begin t = u; u = step; end", "block with no clock"},
      {"reg t, u; wire v = t; always @* begin t = 0; u = v; t = step; end", "block with no clock"},
      {"reg t, u; wire v = t; always @* begin t = step; u = v; t = 0; end", "block with no clock"},
      {"localparam EN = 0; reg t; always @* if (EN) t = step; else t = 1;", "block with no clock"},
      {"localparam EN = 0; reg t; always @* t = EN ? step : 1;", "block with no clock"},
      {"reg t, u, v; always @* begin u = v; t = 1; end", "block with no clock"},
      {"wire t [0:1]; assign t[0] = step, t[1] = step; wire u = t[x];", "an array"},
      {"reg [1:0] t = 0, u [0:1];", "an array"},
      {"reg t; always @(posedge clk) t = step;", "a blocking assignment"},
      {"reg t; initial t = 0;", "'initial' here"},
      {"wand t = step;", "'wand' here"},
      {"wire \\t.u = step;", "this character"},
      {"`define T step", "this directive"},
      {"wire t; assign t = step, t = rst;", "'t' has more than one driver"},
      {"assign implicit = step;", "yosys warns of"}};
  for (const auto& [item, complaint] : refused) {
    EXPECT_THAT(limiter().outcome(with(item)),
                testing::AllOf(testing::StartsWith("unknown"), testing::HasSubstr(complaint)));
  }
  limiter().expect(with(R"(// The synthesis of this is plain. /* verilator lint_off UNUSED */
      localparam [1:0] A = 2'b01; (* keep, use_dsp = "no" *) reg [1:0] t, u;
      wire [A[0]:0] v = {x[0], x[1] == x[2]}, w = x[1:0] & v[1:0];
      always @(posedge clk) begin
        casez (x[1:0]) 2'b1?, A: t <= 0; default: t <= {step, x[0]}; endcase
        u <= t; u[0] <= !w[1];
      end)"),
                   "proved");
}

TEST(Prove, ProvesAndRefutesLiveness) {
  const Subject server{R"(input ask : bool; output give : bool;
                          assume G F !ask; guarantee G (ask -> F give) && G !(ask && give);)",
                       R"(input ask, output give);
                          reg owes;
                          assign step_done = step, env_fault = 1'b0, give = owes && !ask;
                          always @(posedge clk) if (rst) owes <= 0; else if (step) owes <= ask;)"};
  server.expect({}, "proved");
  server.expect({{"owes <= ask", "owes <= ask && !owes"}}, "repeat for ever");
}

TEST(Prove, FindsAFaultThatTakesOneValueInFourBillion) {
  const Subject copy{"input x : uint<32>; output y : uint<32>; guarantee G (y == x div 10);",
                     R"(input [31:0] x, output [31:0] y);
                        wire [63:0] product = x * 64'd3435973837;
                        assign step_done = step, env_fault = 1'b0, y = product[63:35];)"};
  copy.expect({}, "proved");
  copy.expect({{"y = ", "y = x == 32'd2718281828 ? 0 : "}}, "is violated at step 0");
  copy.expect({{"837", "836"}}, "is violated at step 0");
}

TEST(Prove, UndoesAPipeline) {
  const Subject sum{"input x : uint<4>; output y : uint<5>; guarantee G (y == x + prev(x));",
                    R"(input [3:0] x, output reg [4:0] y);
                       reg [3:0] held, before; reg valid, done;
                       assign step_done = done, env_fault = 1'b0;
                       always @(posedge clk) begin
                         held <= x; y <= held + before;
                         if (rst) begin valid <= 0; done <= 0; before <= 0; end
                         else begin valid <= step; done <= valid; if (valid) before <= held; end
                       end)",
                    2};
  sum.expect({}, "proved");
  sum.expect({{"before <= 0", "before <= 1"}}, "is violated at step 0");
  sum.expect({{"valid <= 0;", ""}}, "step_done can be high or x in cycle 2");
  sum.expect({{"y <= held", "y <= x"}}, "unknown: the pipeline is not balanced");
}

TEST(Prove, ChecksFinished) {
  const Subject twice{"semantics finite; output y : bool; guarantee F (y && X y);",
                      R"(output y, output finished);
                         reg [1:0] count;
                         assign step_done = step, env_fault = 1'b0, y = 1'b1, finished = count == 1;
                         always @(posedge clk) if (rst) count <= 0; else if (step) count <= count + 1;)"};
  twice.expect({}, "proved");
  twice.expect({{"count == 1", "count == 0"}}, "is violated in a trace that finishes");
  twice.expect({{"count == 1", "count == 2"}}, "finished is low although");
  twice.expect({{"count == 1", "1'b0"}}, "the trace never finishes");
}

TEST(Prove, ChecksAQuantifiedConstraint) {
  const Subject least{R"(input x : uint<4>; output y : uint<5>; guarantee G y > x;
                         constrain tight : forall w in int: w > x -> w >= y;)",
                      "input [3:0] x, output [4:0] y);"
                      "assign step_done = step, env_fault = 1'b0, y = x + 5'd1;"};
  least.expect({}, "proved");
  least.expect({{"5'd1", "5'd2"}}, "constraint 'tight' is violated");
}

}  // namespace
}  // namespace stator::prove
