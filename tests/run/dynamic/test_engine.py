"""`sim --engine smt`: a solver in each step agrees with the static functions."""
import re
import unittest

from harness import CASES, SOURCE, StatorTest, run

# Their objectives leave one output in each step.
DETERMINED = ["adaptive/every_allowed_move", "adaptive/heater_shield", "adaptive/modes",
              "adaptive/paper_constraint", "adaptive/power_budget", "real/closest",
              "nonlinear/power_cap", "core/timecode"]
FREE = ["core/bandwidth_arbiter", "core/charger", "real/strictly_between", "real/closest_within",
        "memory/slew_limiter"]
STEPS = 60


class SolverEngineTest(StatorTest):
    def rows(self, spec, engine, trace):
        done = self.stator("sim", spec, "--engine", engine, "--trace", trace, "--verbose")
        if engine == "smt":
            self.assertGreater(int(re.search(r"(\d+) calls", done.stderr)[1]), 0)
        return done.stdout

    def test_determined_outputs_equal_the_static_ones(self):
        for name in DETERMINED:
            with self.subTest(name):
                spec = CASES / f"{name}.ltlt"
                self.stator("sim", spec, "--engine", "model", "--steps", STEPS, "--no-probes",
                            "--out", "trace.csv")
                self.assertEqual(self.rows(spec, "smt", "trace.csv"),
                                 (self.folder / "trace.csv").read_text())

    def test_free_outputs_pass_the_monitor(self):
        for name in FREE:
            with self.subTest(name):
                self.stator("sim", CASES / f"{name}.ltlt", "--engine", "smt", "--steps", STEPS,
                            "--no-probes")

    def test_a_later_objective_chooses_within_a_tolerance(self):
        spec = self.write("near.ltlt", """input x : real[0..8]; output y : real[0..9];
            guarantee G y > x; minimize y within 0.5; maximize y;""")
        trace = self.write("in.csv", "x\n0\n1.25\n8\n")
        self.assertEqual(self.rows(spec, "smt", trace), "x,y\n0,0.5\n1.25,1.75\n8,8.5\n")

    def test_a_tolerance_counts_from_beyond_the_port(self):
        spec = self.write("far.ltlt", """input x : uint<4>; output y : int;
            guarantee G y >= x; minimize y within 5; maximize y;""")
        trace = self.write("in.csv", "x\n0\n15\n")
        self.assertEqual(self.rows(spec, "smt", trace), "x,y\n0,5\n15,20\n")

    def test_the_evaluation_runs(self):
        done = run(SOURCE / "bench" / "paper.py", "--quick", "--out", self.folder)
        # Its status also judges the speed, which is not for a test to do.
        self.assertIn("| all | 9 |", done.stdout, done.stderr)
        self.assertEqual(len(list(self.folder.glob("*.svg"))), 3)


if __name__ == "__main__":
    unittest.main()
