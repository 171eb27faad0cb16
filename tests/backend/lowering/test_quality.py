"""The size and the wording of whole controllers, so that a change for the worse shows."""
import json
import unittest

from harness import CASES, EXAMPLES, StatorTest, run

# The most lookup tables, carry cells and flip-flops on an iCE40, by Yosys 0.23. The first has
# 8% to spare, since it moves with the order of the wires.
SIZES = {
    CASES / "adaptive" / "heater_shield.ltlt": (26, 8, 2),
    CASES / "adaptive" / "modes.ltlt": (90, 31, 14),
    CASES / "adaptive" / "paper_pattern.ltlt": (22, 0, 0),
    CASES / "adaptive" / "power_budget.ltlt": (117, 36, 0),
    CASES / "core" / "signed_meets_unsigned.ltlt": (47, 17, 0),
    CASES / "core" / "timecode.ltlt": (48, 54, 0),
    CASES / "memory" / "counter.ltlt": (48, 31, 32),
    CASES / "memory" / "slew_limiter.ltlt": (105, 40, 16),
    CASES / "nonlinear" / "power_cap.ltlt": (86, 47, 1),
    EXAMPLES / "motor_drive.ltlt": (192, 71, 15),
}


class QualityTest(StatorTest):
    def verilog(self, spec, *flags):
        package = self.synth(spec, *flags)
        manifest = json.loads((package / "manifest.json").read_text())
        return manifest["top"], "".join((package / s).read_text() for s in manifest["sources"])

    def cells(self, spec):
        top, text = self.verilog(spec)
        self.write("all.v", text)
        done = run("yosys", "-q", "-p", f"synth_ice40 -top {top} -json net.json", "all.v",
                   cwd=self.folder)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads((self.folder / "net.json").read_text())["modules"][top]["cells"].values()

    def test_no_carry_cell_has_one_net_on_both_inputs(self):
        """The router of nextpnr 0.4 may never finish with such a cell."""
        carries = [cell["connections"] for cell in self.cells(CASES / "core" / "fixed_point.ltlt")
                   if cell["type"] == "SB_CARRY"]
        self.assertGreater(len(carries), 20)
        self.assertEqual([c for c in carries if c["I0"] == c["I1"] and c["I0"] != ["0"]], [])

    def test_controllers_stay_small(self):
        for spec, most in SIZES.items():
            cells = self.cells(spec)
            sizes = [sum(cell["type"].startswith(kind) for cell in cells)
                     for kind in ("SB_LUT4", "SB_CARRY", "SB_DFF")]
            with self.subTest(spec.stem):
                self.assertTrue(all(size <= limit for size, limit in zip(sizes, most)), sizes)

    def test_the_verilog_speaks_in_the_specifications_terms(self):
        _, heater = self.verilog(CASES / "core" / "heater.ltlt")
        self.assertIn("hot = temp > 9'sd90;", heater)
        self.assertIn("  // cutoff: G (hot || !enable -> power == 0)\n", heater)
        self.assertIn("temp_out_of_range = temp < -9'sd40 || temp > 9'sd215;", heater)
        _, modes = self.verilog(CASES / "adaptive" / "modes.ltlt", "--pipeline", "1")
        for words in ("localparam [1:0] HIGH = 2'd1;", " == HIGH", "prev_y <= ", "Stage 1"):
            self.assertIn(words, modes)
        for text in (heater, modes):
            self.assertNotIn("lint_off", text.replace("lint_off TIMESCALEMOD", ""))
            self.assertLessEqual(max(map(len, text.splitlines())), 100)


if __name__ == "__main__":
    unittest.main()
