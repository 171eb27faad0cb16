"""Long timers, and what a run may conclude while assumptions are open."""
import re
import unittest
from xml.etree import ElementTree

from sim_harness import SimTest

TIMEOUT = """controller timeout;
const T = 300;
input code : uint<8>; input armed : bool; output late : bool;
guarantee fires : G (armed && code == 77 -> F[0..T] (late || !armed || code != 77));
guarantee waits : G (!armed || code != 77 -> G[0..T] !late);
"""
# Each controller can win only by making an assumption fail, some steps after a guarantee has.
SABOTEURS = ["""input x : int[-2..0]; output u : int[0..2]; output v : int[-1..2];
assume G F[0..2] u >= 1;
guarantee (x < -2) W (min(v, 2) > max(u, 1));
guarantee G (O (x > prev(x)) -> ((x <= -1) U (u > prev(u, 1) - 1)));
minimize v; minimize abs(u - prev(u));
""", """input x : int[-2..0]; output u : int[-1..1]; output v : int[0..7]; output on : bool;
assume G (prev(u) >= 1 -> x <= prev(x));
assume G (Y on -> x >= -1);
guarantee G (prev(v) - 1 <= v <= prev(v) + u);
guarantee G (prev(u, 1) - 2 <= u <= prev(u) + 1);
guarantee G F (v >= 1);
guarantee G (u > prev(v, 1) div 2 -> (on U u >= 1));
guarantee G (Y (x < -1) -> X (v == prev(v) - 1));
""", """input n : uint<6>; output y : bool;
assume G (Y true -> n == prev(n) + 1);
guarantee G (y && !y);
"""]


class Timers(SimTest):
    def test_a_short_run_says_how_long_a_run_would_reach_the_timers(self):
        package = self.package(TIMEOUT)
        short = self.report(package, "--engine=model", "--steps=200")
        self.assertEqual(short["timers"], [
            dict(label="fires", operator="F[0..300]", line=4, steps=301, expired=False),
            dict(label="waits", operator="G[0..300]", line=5, steps=301, expired=False)])
        steps = short["suggested_steps"]
        self.assertIn(f"timers: 0 of 2 expired; --steps {steps} has room for the others\n"
                      "  never expired: F[0..300] in 'fires', which takes 301 steps\n",
                      self.stator("sim", package, "--engine=model", "--steps=200").stdout)
        for seed in range(3):
            long = self.report(package, "--engine=model", "--steps", steps, "--seed", seed)
            self.assertEqual([each["expired"] for each in long["timers"]], [True, True])
            self.assertIsNone(long["suggested_steps"])
            for each in long["requirements"]:
                self.assertTrue(0 < each["main_run_triggers"] <= min(steps, each["triggers"]))

    def test_a_timer_that_ends_one_step_late_is_found(self):
        package = self.package(TIMEOUT)
        self.replace_top(package, """
            reg [8:0] count;
            wire runs = armed && code == 77;
            always @(posedge clk)
              if (rst) count <= 0;
              else if (step) count <= !runs ? 0 : count + (count < 301);
            assign late = runs && count == 301;""")
        report = self.report(package, "--engine=iverilog", "--steps=1000", status=1)
        self.assertEqual(report["violation"]["label"], "fires")


class OpenAssumptions(SimTest):
    def test_what_is_proved_does_not_fail(self):
        for text in SABOTEURS:
            with self.subTest(text):
                package = self.package(text)
                self.stator("prove", package)
                for seed in range(1, 4):
                    self.stator("sim", package, "--engine=model", "--steps=300", "--seed", seed)

    def test_a_fault_is_found_although_the_assumptions_read_outputs(self):
        package = self.package("input busy : bool; output go, echo : bool;"
                               "assume G (Y go -> busy); guarantee copies : G (echo <-> busy);")
        self.replace_top(package, "assign go = 0; assign echo = 0;")
        report = self.report(package, "--engine=iverilog", "--steps=100", status=1)
        self.assertEqual(report["violation"]["label"], "copies")

    def test_impossible_assumptions_are_in_every_report(self):
        package = self.package("input depth : uint<8>; output pump : bool;"
                               "assume low : G depth < 10; assume high : F depth > 20;"
                               "guarantee G (pump && !pump);")
        warning = "the assumptions 'low' and 'high' cannot hold together"
        done = self.stator("sim", package, "--engine=model", "--steps=50", "--junit=r.xml",
                           "--json")
        junit = ElementTree.parse(self.folder / "r.xml").find("testsuite/system-err")
        for text in (done.stdout, done.stderr, junit.text):
            self.assertIn(warning, text)


class Waveforms(SimTest):
    def test_no_two_signals_have_one_name(self):
        package = self.package("input a[2], a_0, f__bits, requirements : bool;"
                               "input f : fixed<8,4>; output y : bool;"
                               "guarantee G (y <-> a[0] && !a_0 && a[1] && f > 0);")
        self.stator("sim", package, "--engine=model", "--steps=5", "--vcd=d.vcd")
        text = (self.folder / "d.vcd").read_text()
        names = re.findall(r"^\$(?:var \w+ \d+ \S+|scope module) (\S+)", text, re.M)
        self.assertEqual(len(names), len(set(names)))
        self.assertEqual(names[3:6], ["a_0__2", "a_1", "a_0"])


if __name__ == "__main__":
    unittest.main()
