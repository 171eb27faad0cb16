// Timers at their real constants, which only a method that skips the counting can follow. One that
// is off by a step is tried at a constant whose trace is short enough to show.
#include "verify/prove/subject.h"

namespace stator::prove {
namespace {

// With each '$' replaced by a constant.
Subject timed(std::string spec, std::string verilog, long constant) {
  for (std::string* text : {&spec, &verilog}) {
    for (std::size_t at = 0; (at = text->find('$')) != std::string::npos;) {
      text->replace(at, 1, std::to_string(constant));
    }
  }
  return {spec, verilog + "\nassign step_done = step;"};
}

Subject debouncer(long steps) {
  return timed(R"(input raw : bool; output clean : bool;
                  guarantee accept : G (G[0..$] raw -> X[$] clean);
                  guarantee reject : G (!raw -> G[0..$] !clean);)",
               R"(input raw, output clean);
                  reg [31:0] high;
                  assign env_fault = 1'b0, clean = raw && high == $ + 0;
                  always @(posedge clk)
                    if (rst) high <= 0; else if (step) high <= raw ? high + !clean : 0;)",
               steps);
}

TEST(Timers, AWindowInAPremise) {
  debouncer(1'000'000'000).expect({}, "proved");
  debouncer(300).expect({{"+ 0", "+ 1"}}, "'accept' is violated at step 300");
  debouncer(300).expect({{"+ 0", "- 1"}}, "'reject' is violated at step 300");
}

TEST(Timers, AnEndValueOfWhichOnlyTheSetBitsAreTested) {
  debouncer(0x4010'0203)
      .expect({{"high == 1074790915 + 0", "&{high[30], high[20], high[9], high[1:0]}"}}, "proved");
}

// Three phases share a counter, and nothing counts the deadline.
Subject rotation(long steps) {
  return timed(R"(input ask : bool; output a, b, c : bool;
                  guarantee lasts : G (a && !Y a -> G[0..$] a && X[$ + 1] !a);
                  guarantee served : G (ask -> F[0..3 * $ + 9] c);
                  guarantee again : G F b;)",
               R"(input ask, output a, b, c);
                  reg [1:0] phase; reg [29:0] count;
                  wire ends = count == (a ? $ : b ? 2 * $ + 7 : 5);
                  assign env_fault = 1'b0, a = phase == 0, b = phase == 1, c = phase == 2;
                  always @(posedge clk)
                    if (rst) {phase, count} <= 0;
                    else if (step) begin
                      count <= ends ? 0 : count + 1;
                      if (ends) phase <= c ? 0 : phase + 1;
                    end)",
               steps);
}

TEST(Timers, ADeadlineThatIsASumWithNoSlack) {
  rotation(100'000'007).expect({}, "proved");
  rotation(100).expect({{"+ 7", "+ 8"}}, "'served' is violated at step 309");
}

// Short accesses come and go while a long timer runs, and the refresh waits for one to end.
Subject refresher(long steps) {
  return timed(R"(input ask : bool; output refresh : bool;
                  guarantee often : G F[0..$ + 41] refresh;)",
               R"(input ask, output refresh);
                  reg [29:0] age; reg [5:0] busy;
                  wire due = age == $;
                  assign env_fault = 1'b0, refresh = due && busy == 0;
                  always @(posedge clk)
                    if (rst) {age, busy} <= 0;
                    else if (step) begin
                      age <= refresh ? 0 : age + !due;
                      busy <= busy != 0 ? busy - 1 : ask && !due ? 41 : 0;
                    end)",
               steps);
}

TEST(Timers, AShortCycleInsideALongWait) {
  refresher(500'000'000).expect({}, "proved");
  refresher(200).expect({{"? 41", "? 42"}}, "'often' is violated at step 241");
}

// The frame is a product of two counters, which no difference of clocks holds.
Subject raster(long columns) {
  return timed(R"(output start : bool;
                  guarantee frame : start && G (start -> G[1..90 * $ - 1] !start && X[90 * $] start);
                  guarantee again : G F start;)",
               R"(output start);
                  reg [19:0] column; reg [9:0] line;
                  wire wraps = column == $ - 1;
                  assign env_fault = 1'b0, start = column == 0 && line == 0;
                  always @(posedge clk)
                    if (rst) {column, line} <= 0;
                    else if (step) begin
                      column <= wraps ? 0 : column + 1;
                      if (wraps) line <= line == 89 ? 0 : line + 1;
                    end)",
               columns);
}

TEST(Timers, NestedCounters) {
  raster(1'000'000).expect({}, "proved");
  raster(20).expect({{"== 89", "== 90"}}, "'frame' is violated at step 1800");
}

// It steps once the direction has been steady, which it is because the data compares the same.
Subject follower(long steps) {
  return timed(R"(input goal : uint<24>; output moves : bool; output at : uint<24>;
                  guarantee soon : G F[0..$ + 1] (moves || at == goal || goal != prev(goal));)",
               R"(input [23:0] goal, output moves, output reg [23:0] at);
                  reg [29:0] steady; reg was_below;
                  wire below = at < goal, turns = below != was_below;
                  assign env_fault = 1'b0, moves = !turns && steady == $ && at != goal;
                  always @(posedge clk)
                    if (rst) {steady, at, was_below} <= 0;
                    else if (step) begin
                      was_below <= below;
                      steady <= turns || steady == $ ? 0 : steady + 1;
                      if (moves) at <= below ? at + 1 : at - 1;
                    end)",
               steps);
}

TEST(Timers, BesideAPositionThatTimesNothing) { follower(1'000'000).expect({}, "proved"); }

// The answer comes at a fixed time after a start, which cannot recur before that.
Subject sampler(long steps) {
  return timed(R"(input go, line : bool; output good : bool;
                  assume spaced : G (go -> G[1..$] !go);
                  assume answers : G (go -> X[$] line);
                  guarantee seen : G (go -> X[$] good);)",
               R"(input go, line, output good);
                  reg [29:0] left; reg faulted;
                  assign good = left == 1 && line;
                  assign env_fault = faulted || step && (go && left != 0 || left == 1 && !line);
                  always @(posedge clk) begin
                    faulted <= !rst && env_fault;
                    if (rst) left <= 0; else if (step) left <= go ? $ : left - (left != 0);
                  end)",
               steps);
}

TEST(Timers, ALongDelayInAnAssumption) {
  sampler(1'000'000).expect({}, "proved");
  sampler(12).expect({{"good = left == 1", "good = left == 2"}}, "'seen' is violated");
}

}  // namespace
}  // namespace stator::prove
