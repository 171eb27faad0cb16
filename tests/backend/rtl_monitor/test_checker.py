"""The synthesizable monitor: it lints, and its flags rise where `stator monitor` says they must."""
import json
import random
import unittest

from harness import CASES, StatorTest, run

SPEC = """
controller pump;
input level : int[-3..9];
input stop : bool;
output flow : int[0..12];
assume calm : G (stop && Y stop -> X level != 0);
guarantee slew : G (abs(flow - prev(flow)) <= 9);
guarantee halts : G (stop && level > 5 -> F[1..3] flow < 6);
guarantee rests : G (level == 9 -> G[1..2] flow < 11);
guarantee either : G (level < -1 -> X flow > 1 || X X flow > 3);
guarantee until : G (level == 2 && stop -> X (flow != 7 U flow < 5));
"""
LABELS = ["calm", None, "slew", "halts", "rests", "either", "until"]

BENCH = """
module bench;
  reg clk = 0, rst = 0, step = 0, stop;
  reg [4:0] level;
  reg [3:0] flow;
  wire violation, assumption_broken;
  wire [7:0] broken;
  pump_monitor watch(.clk(clk), .rst(rst), .step(step), .level(level), .stop(stop), .flow(flow),
                     .violation(violation), .assumption_broken(assumption_broken), .broken(broken));
  task cycle(input r, input s, input [4:0] l, input t, input [3:0] f);
    begin rst = r; step = s; level = l; stop = t; flow = f; #1 clk = 1; #1 clk = 0; end
  endtask
  task show; $display("%%0d %%0d %%0d", violation, assumption_broken, broken); endtask
  initial begin
%s
  end
endmodule
"""


class CheckerTest(StatorTest):
    def flags(self, package, traces, latency):
        """The outputs after each trace, played with idle cycles among its steps."""
        dice = random.Random(2)
        lines = []
        for trace in traces:
            cycles = []
            for row in trace:
                cycles += [(0, 15, 1, 15)] * dice.randrange(2) + [(1, *row)]
            cycles += [(0, 15, 1, 15)] * latency
            flows = [15] * latency + [cycle[3] for cycle in cycles]
            lines.append("cycle(1, 1, 15, 1, 15);")
            lines += [f"cycle(0, {step}, {level}, {stop}, {flow});"
                      for (step, level, stop, _), flow in zip(cycles, flows)]
            lines.append("show;")
        bench = self.write("bench.v", BENCH % "\n".join(lines))
        built = run("iverilog", "-g2005", "-o", self.folder / "bench", bench,
                    package / "monitor" / "pump_monitor.v")
        self.assertEqual(built.returncode, 0, built.stderr)
        printed = run("vvp", self.folder / "bench").stdout
        return [tuple(map(int, line.split())) for line in printed.splitlines()]

    def broken_labels(self, spec, trace):
        rows = "".join(",".join(map(str, row)) + "\n" for row in trace)
        done = self.stator("monitor", spec, self.write("trace.csv", "level,stop,flow\n" + rows),
                           "--json", status=None)
        return {each["label"] for each in json.loads(done.stdout)["requirements"]
                if each["status"] == "broken"}

    def test_flags_agree_with_the_trace_monitor(self):
        spec = self.write("pump.ltlt", SPEC)
        dice = random.Random(1)
        traces = [[(dice.randint(-3, 9), dice.randrange(2), dice.randint(0, 12))
                   for _ in range(dice.randint(1, 40))] for _ in range(80)]
        expected = [self.broken_labels(spec, trace) for trace in traces]
        self.assertEqual(set().union(*expected), set(LABELS) - {None})
        self.assertIn(set(), expected)
        for latency in (0, 2):
            package = self.synth(spec, "--pipeline", latency)
            found = self.flags(package, traces, latency)
            self.assertEqual([{label for bit, label in enumerate(LABELS) if broken >> bit & 1}
                              for _, _, broken in found], expected)
            for (violation, excused, _), labels in zip(found, expected):
                self.assertEqual(excused, "calm" in labels)
                if not excused:
                    self.assertEqual(violation, bool(labels))

    def test_blames_the_side_that_fails_first(self):
        package = self.synth(self.write("pump.ltlt", SPEC))
        bad_input, jump, bad_output = (12, 0, 0), (0, 0, 12), (0, 0, 13)
        traces = [[bad_input, jump], [jump, bad_input], [bad_input, bad_output]]
        self.assertEqual([flags[:2] for flags in self.flags(package, traces, 0)],
                         [(0, 1), (1, 1), (1, 1)])

    def test_lints(self):
        clash = self.write("clash.ltlt", "input violation : bool; output broken : uint<2>;"
                                         "guarantee G (violation -> X broken == 1);")
        timed = self.write("timed.ltlt", "input go : bool; output a, b : bool;"
                                         "guarantee G (G[0..17] go -> X[17] a);"
                                         "guarantee G (go && !Y O go -> G[33..35] b);")
        names = ["core/reserved_in_verilog", "core/no_inputs", "core/charger", "real/thirds",
                 "adaptive/quantified_constraint", "temporal/finite_handshake"]
        for index, spec in enumerate([clash, timed] + [CASES / f"{name}.ltlt" for name in names]):
            with self.subTest(spec.stem):
                flags = ["--pipeline", 1, "--reset", "async-low"] if index % 2 else []
                (monitor,) = (self.synth(spec, *flags, name=spec.stem) / "monitor").glob("*.v")
                lint = run("verilator", "--lint-only", "-Wall", monitor)
                self.assertEqual((lint.returncode, lint.stderr), (0, ""))


if __name__ == "__main__":
    unittest.main()
