"""Every case gives its expected result, and its controller passes the monitor."""
import re
import unittest

from harness import CASES, StatorTest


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
