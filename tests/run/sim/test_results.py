"""Plants, recorded traces, and the files that a run leaves."""
import json
import re
import sys
import unittest
from xml.etree import ElementTree

from harness import EXAMPLES, SOURCE, STATOR, run
from sim_harness import SimTest, rows

SHIELD, OVEN = EXAMPLES / "oven_shield.ltlt", EXAMPLES / "plants" / "oven.py"
RESPONSE = """input x : uint<8>; output y : uint<8>;
guarantee below : G y <= x;
guarantee answer : G (x == 1 -> F y == 0);
"""


class Plants(SimTest):
    def with_plant(self, code, status):
        self.write("copy.ltlt", "input x : uint<8>; output y : uint<8>; guarantee G y == x;")
        self.write("my plant.py", code)
        return self.stator("sim", "copy.ltlt", "--engine", "model", "--out", "out.csv",
                           "--junit", "out.xml",
                           "--plant", f"{sys.executable} 'my plant.py'", status=status)

    def test_the_shield_keeps_the_oven_safe_and_the_manual_shows_this_run(self):
        self.stator("sim", SHIELD, "--engine", "model", "--plant", OVEN, "--out", "run.csv",
                    "--plot", "run.svg", "--signals", "temp,wanted+power,door_open")
        trace = rows((self.folder / "run.csv").read_text())
        self.assertEqual(len(trace), 400)
        self.assertLessEqual(max(int(row["temp"]) for row in trace), 200)
        self.assertEqual((self.folder / "run.svg").read_text(),
                         (SOURCE / "docs" / "figures" / "oven_shield.svg").read_text())

    def test_the_oven_is_unsafe_without_it(self):
        unshielded = run(OVEN, "--unshielded").stdout
        self.assertGreater(max(int(row["temp"]) for row in rows(unshielded)), 200)
        done = self.stator("monitor", SHIELD, "-", input=unshielded, status=1)
        self.assertIn("FAIL: guarantee 'ramp' is violated at step 0: power = 255", done.stdout)

    def test_a_plant_hears_the_outputs(self):
        tripler = "x = 1\nwhile x < 100:\n print(x, flush=True)\n x = 3 * int(input()[2:])"
        self.with_plant(tripler, status=0)
        self.assertEqual((self.folder / "out.csv").read_text(),
                         "x,y\n1,1\n3,3\n9,9\n27,27\n81,81\n")

    def test_a_plant_that_fails_leaves_the_trace_so_far(self):
        for ending, status, message in (("exit(3)", 4, "failed with status 3 before step 1"),
                                        ("print('x=256')", 2, "the value of 'x'"),
                                        ("print('z=1')", 2, "'z=1' is not NAME=VALUE")):
            with self.subTest(ending):
                done = self.with_plant(f"print('x=5', flush=True)\ninput()\n{ending}", status)
                self.assertIn(message, done.stderr)
                self.assertEqual((self.folder / "out.csv").read_text(), "x,y\n5,5\n")
                error = ElementTree.parse(self.folder / "out.xml").find(".//error")
                self.assertIn(message, error.get("message"))

    def test_a_plant_command_is_not_given_to_a_shell(self):
        done = self.stator("sim", SHIELD, "--engine", "model", "--plant", "echo 1; touch made",
                           status=2)
        self.assertIn("1; touch made", done.stderr)
        self.assertFalse((self.folder / "made").exists())


class Results(SimTest):
    def monitor(self, trace, *flags, status):
        return self.stator("monitor", self.write("r.ltlt", RESPONSE), self.write("t.csv", trace),
                           *flags, status=status)

    def test_an_obligation_is_open_and_not_passed(self):
        done = self.monitor("x,y\n1,1\n5,2\n", "--junit", "r.xml", status=0)
        self.assertIn("1 guarantee still open", done.stdout)
        suite = ElementTree.parse(self.folder / "r.xml").find("testsuite")
        self.assertIsNotNone(suite.find("testcase[@name='answer']/skipped"))
        self.assertEqual(len(suite.find("testcase[@name='below']")), 0)

    def test_a_violation_is_in_every_report(self):
        done = self.monitor("x,y\n1,1\n5,0\n2,3\n9,0\n", "--json", "--junit", "r.xml",
                            "--plot", "r.svg", "--vcd", "r.vcd", status=1)
        message = "guarantee 'below' is violated at step 2"
        self.assertEqual(json.loads(done.stdout)["violation"]["message"], message)
        self.assertIn("r.ltlt:2:", done.stderr)
        failure = ElementTree.parse(self.folder / "r.xml").find(".//*[@name='below']/failure")
        self.assertEqual(failure.get("message"), message + ": y = 3, x = 2")
        self.assertIn("below violated at step 2",
                      ElementTree.parse(self.folder / "r.svg").getroot().itertext())
        self.assertEqual(self.changes("y"), [(0, "b1"), (10, "b0"), (20, "b11"), (30, "b0")])
        self.assertEqual(self.changes("below_broken"), [(0, "0"), (20, "1")])
        self.assertEqual(self.changes("answer_open"), [(0, "1"), (10, "0")])

    def changes(self, name):
        header, body = (self.folder / "r.vcd").read_text().split("$enddefinitions $end\n")
        code = re.search(rf"\$var \w+ \d+ (\S+) {name} ", header)[1]
        found, time = [], 0
        for line in body.splitlines():
            if line.startswith("#"):
                time = int(line[1:])
            elif (change := re.fullmatch(r"(b\d+(?= )|\d) ?(\S+)", line))[2] == code:
                found.append((time, change[1]))
        return found

    def test_a_stranger_among_spaced_columns_is_explained(self):
        self.monitor("x y\n1 1\n", status=0)
        self.assertIn("use commas or tabs", self.monitor("time x y\n0 1 1\n", status=2).stderr)

    def test_a_loop_decides_liveness(self):
        self.monitor("x,y,$loop\n1,1,0\n5,0,1\n", status=0)
        self.assertIn("when step 1 repeats for ever",
                      self.monitor("x,y,$loop\n1,1,0\n5,2,1\n", status=1).stdout)

    def test_memory_does_not_grow_with_the_trace(self):
        spec, peaks = self.write("r.ltlt", RESPONSE), []
        for steps in (20_000, 400_000):
            trace = self.write("t.csv", "x,y\n" + "1,1\n7,0\n" * (steps // 2))
            done = run("time", "-f", "%M", STATOR, "monitor", spec, trace,
                       "--plot", self.folder / "r.svg")
            self.assertIn(f"no violation in {steps} steps", done.stdout)
            peaks.append(int(done.stderr.split()[-1]))
        self.assertLess(peaks[1] - peaks[0], 1024)

    def test_sim_prints_what_monitor_reads(self):
        spec = self.write("e.ltlt", """output mode : enum {OFF, ON}; output third : real;
            input level : fixed<8,2>;
            guarantee G (mode == ON <-> level > 0) && G 3 * third == level;""")
        done = self.stator("sim", spec, "--engine", "model", "--trace", "-",
                           input="time;Level\n0;0,75\n1;-1\n")
        self.assertEqual(done.stdout, "level,mode,third\n0.75,ON,0.25\n-1,OFF,-1/3\n")
        self.assertIn("time", done.stderr)
        self.stator("monitor", spec, "-", input=done.stdout)

    def test_a_bad_trace_costs_no_file(self):
        spec, kept = self.write("r.ltlt", RESPONSE), self.write("out.csv", "earlier")
        trace = self.write("t.csv", "x\n1\n2.5\n")
        flags = ["sim", spec, "--engine", "model", "--trace", trace, "--out"]
        self.assertIn("t.csv:3:1: error:", self.stator(*flags, kept, status=2).stderr)
        self.assertEqual(kept.read_text(), "earlier")
        self.stator(*flags, trace, status=2)
        self.assertEqual(trace.read_text(), "x\n1\n2.5\n")

    def test_results_that_would_cost_a_file_or_be_mixed_are_refused(self):
        package, trace = self.package(RESPONSE), self.write("t.csv", "x\n1\n")
        self.write("plant.py", "print(1)")
        for flags, message in (
                (["--out", package / "rtl" / "subject.v"], "is read by this command"),
                (["--vcd", package / "manifest.json"], "is read by this command"),
                (["--plant", f"{sys.executable} plant.py", "--out", "plant.py"], "is read by"),
                (["--junit", "t.csv/r.xml"], "cannot write t.csv/r.xml"),
                (["--failure", self.folder], "cannot write"),
                (["--signals", "x"], "needs --plot"),
                (["--json", "--out", "-"], "standard output"),
                (["--trace", trace, "--vcd", "-"], "standard output")):
            with self.subTest(flags):
                done = self.stator("sim", package, "--engine", "model", *flags, status=2)
                self.assertIn(message, done.stderr)
        for _ in range(2):
            self.stator("sim", package, "--engine", "model", "--trace", trace,
                        "--out", package / "run.csv")


if __name__ == "__main__":
    unittest.main()
