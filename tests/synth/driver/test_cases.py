"""Every case gives its expected result, and its controller passes the monitor."""
import csv
import re
import unittest

from harness import CASES, EXAMPLES, StatorTest


class Cases(StatorTest):
    def check_case(self, case):
        text = case.read_text()
        expected, *line = re.findall(r"expect: (.*)", text)[0].split()
        package = self.folder / case.stem
        if expected == "error":
            done = self.stator("synth", case, "-o", package, status=2)
            self.assertIn(f"{case.name}:{line[0]}:", done.stderr)
            return
        done = self.stator("synth", case, "-o", package, status=int(expected != "REALIZABLE"))
        self.assertEqual(done.stdout.splitlines()[0], expected)
        self.assertEqual(package.exists(), expected == "REALIZABLE")
        if not package.exists():
            return
        trace = self.folder / "trace.csv"
        self.stator("sim", package, "--engine", "model", "--steps", 300, "--out", trace)
        for claim in re.findall(r"holds: (.*)", text):
            # Guarantees may not read hints, so the claim is checked with them as inputs.
            stricter = re.sub(r"^hint ", "input ", text, flags=re.M) + f"guarantee {claim};"
            self.stator("monitor", self.write("stricter.ltlt", stricter), trace)

    def test_all(self):
        cases = sorted(CASES.glob("*/*.ltlt"))
        self.assertGreater(len(cases), 150)
        for case in cases:
            with self.subTest(case=f"{case.parent.name}/{case.stem}"):
                self.check_case(case)

    def rows(self, spec, trace):
        done = self.stator("sim", spec, "--engine", "model", "--trace", self.write("in.csv", trace))
        return list(csv.DictReader(done.stdout.splitlines()))

    def test_the_blocks_build_and_pass(self):
        blocks = sorted((EXAMPLES / "blocks").glob("*.ltlt"))
        self.assertGreater(len(blocks), 15)
        for block in blocks:
            with self.subTest(block=block.stem):
                package = self.synth(block, name=block.stem)
                self.stator("sim", package, "--engine", "model", "--steps", 3000)

    def test_timers_that_never_run_together_share_a_counter(self):
        package = self.synth(EXAMPLES / "blocks" / "traffic_crossing.ltlt")
        verilog = (package / "rtl" / "traffic_crossing_controller.v").read_text()
        self.assertEqual(re.findall(r"reg \[\d+:0\] (\w+_count)", verilog), ["phase_count"])
        self.assertIn("main_to_GREEN ? GREEN", verilog)

    def test_a_redundant_guarantee_adds_no_logic(self):
        text = (EXAMPLES / "blocks" / "fifo_pointers.ltlt").read_text()
        shorter = re.sub(r"guarantee coherent.*", "", text)
        self.assertNotEqual(text, shorter)
        logic = []
        for version in (text, shorter):
            sources = sorted((self.synth(self.write("fifo.ltlt", version)) / "rtl").glob("*.v"))
            logic.append(re.sub(r"//.*", "", "".join(path.read_text() for path in sources)).split())
        self.assertEqual(*logic)

    def test_a_controller_does_not_act_without_cause(self):
        lamp = self.write("lamp.ltlt", """
            input press : bool; output lamp : bool;
            guarantee G (press -> G[0..9] lamp);""")
        lit = [row["lamp"] for row in self.rows(lamp, "press\n0\n1\n" + "0\n" * 20)]
        self.assertEqual("".join(lit), "0" + "1" * 10 + "0" * 11)

    def test_a_recurring_deadline_is_not_served_all_the_time(self):
        rows = self.rows(CASES / "timers" / "refresh.ltlt", "req\n" + "0\n" * 14000)
        self.assertIn(sum(row["refresh"] == "1" for row in rows), range(5, 9))

    def test_one_step_too_short_is_unrealizable(self):
        for wait, status in ((140_000_000, 0), (139_999_999, 1)):
            self.stator("check", CASES / "timers" / "two_phase.ltlt", "-DGREEN=100000000",
                        "-DCLEAR=20000000", f"-DWAIT={wait}", "--quiet", status=status)

    def test_latches_are_named_after_what_they_remember(self):
        package = self.synth(self.write("named.ltlt", """
            input temp : uint<8>; input ask : bool; output power : uint<8>; output echo : bool;
            guarantee cooldown : G (temp > 90 -> G[1..3] power <= 64);
            guarantee G (echo <-> Y ask);
            maximize power;"""))
        verilog = (package / "rtl" / "named_controller.v").read_text()
        self.assertIn("cooldown_state_1 <=", verilog)
        self.assertIn("was_ask <= ask;", verilog)


if __name__ == "__main__":
    unittest.main()
