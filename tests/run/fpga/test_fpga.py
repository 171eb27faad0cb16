"""stator fpga, on designs whose size is known."""
import json
import os
import unittest

from harness import StatorTest, run

# One LUT for each bit of y, and one flip-flop.
SMALL = """controller small_one;
input a, b : bool; output y, late : bool;
guarantee G (y <-> (a != b));
guarantee !late && G (a <-> X late);
"""
WIDE = "input x : uint<120>; output y : uint<121>; guarantee G (y == x + 12345);"
PINS = dict(clk=21, rst=1, step=2, step_done=3, env_fault=4, a=7, b=8, y=9, late=10)


class FpgaTest(StatorTest):
    def measure(self, *arguments, status=0):
        return json.loads(self.stator("fpga", *arguments, "--json", status=status).stdout)

    def pin_file(self, pins):
        return self.write("my pins.pcf", "".join(f"set_io {k} {v}\r\n" for k, v in pins.items()))

    def test_measures_a_package_and_fills_in_its_datasheet(self):
        package = self.synth(self.write("small.ltlt", SMALL), name="a $b 'c'")
        result = self.measure(package, "--target=ice40-hx1k", "--clock=20",
                              "--pins", self.pin_file(PINS))
        self.assertEqual(result["flip_flops"], 1)
        self.assertIn(result["luts"], (1, 2))
        self.assertTrue(100 < result["fmax_mhz"] < 1000 and result["timing_met"])
        unpacked = run("iceunpack", result["bitstream"])
        self.assertIn(".device 1k", unpacked.stdout)

        unplaced = self.measure(package, "--target=ecp5")
        self.assertEqual((unplaced["placed"], unplaced["fmax_mhz"], unplaced["flip_flops"]),
                         (False, None, 1))
        sheet = (package / "datasheet.md").read_text()
        self.assertRegex(sheet, r"\| `ecp5` \| `small_one` \| \d \| 1 \| .*unplaced")
        self.assertRegex(sheet, rf"\| `ice40-hx1k` \| `small_one` \| {result['luts']} \| 1 \|")
        self.assertNotIn("Not measured", sheet)

        self.synth(self.folder / "small.ltlt", name=package.name)
        self.assertIn("Not measured", (package / "datasheet.md").read_text())
        self.assertFalse((package / "fpga").exists())

    def test_more_ports_than_pins_and_a_missed_clock(self):
        result = self.measure(self.write("wide.ltlt", WIDE), "--target=ice40-hx1k", "--clock=300",
                              status=1)
        self.assertEqual((result["timing_met"], result["flip_flops"]), (False, 0))
        self.assertGreater(result["luts"], 100)
        path = result["critical_path"]
        self.assertRegex(path["from"], r"^x\[\d+\]$")
        self.assertRegex(path["to"], r"^y\[\d+\]$")
        self.assertAlmostEqual(path["logic_ns"] + path["routing_ns"], 1000 / result["fmax_mhz"],
                               delta=0.1)

    def test_the_rate_in_a_pin_file_counts_as_the_clock(self):
        pins = self.pin_file(PINS)
        pins.write_text("set_frequency clk 2000  # MHz\n" + pins.read_text())
        flags = [self.write("small.ltlt", SMALL), "--target=ice40-hx1k", "--pins", pins]
        result = self.measure(*flags, "-o", "fast.bin", status=1)
        self.assertEqual((result["clock_mhz"], result["timing_met"]), (2000, False))
        self.assertFalse((self.folder / "fast.bin").exists())
        pins.write_text(pins.read_text().replace("2000", "fast"))
        self.assertIn("pcf:1:1: error: this line gives no clock a rate",
                      self.stator("fpga", *flags, status=2).stderr)

    def test_the_scope_cells_of_newer_yosys_are_not_passed_to_nextpnr(self):
        self.measure(self.write("small.ltlt", SMALL), "--target=ice40-hx1k", "--keep", "kept")
        script = (self.folder / "kept" / "map.ys").read_text()
        self.assertEqual(script.count("delete t:$scopeinfo\nwrite_json"), 2)
        self.assertEqual(script.count("write_json") + script.count("ice40 -json"), 2)

    def test_any_temporary_folder_will_do(self):
        folder = self.folder / "it's a \"folder\""
        folder.mkdir()
        self.stator("fpga", self.write("small.ltlt", SMALL), "--target=ice40-hx1k",
                    env={**os.environ, "TMPDIR": str(folder)})

    def test_a_design_that_does_not_fit(self):
        spec = self.write("many.ltlt", "input x[3] : uint<250>; output y[3] : uint<250>;"
                                       "guarantee G (forall i in 0..2: y[i] == x[i]);")
        done = self.stator("fpga", spec, "--target=ice40-hx1k", status=1)
        self.assertRegex(done.stderr, r"does not fit the ice40-hx1k: it needs \d+ logic cells")

    def test_refusals(self):
        spec = self.write("small.ltlt", SMALL)
        few = dict(list(PINS.items())[:-2])
        for flags, message in [
                (["--target=ecp5", "--clock=10"], "not placed"),
                (["--board=icestick", "--target=ecp5"], "--board sets the device"),
                (["-o", "out.bin"], "a bitstream needs pins"),
                (["--board=icestick", "-o", spec], "is read by this command"),
                (["--board=icestick", "--baud=12345"], "--baud takes"),
                (["--keep", self.folder], "exists already"),
                (["--package=--run"], "--package takes"),
                (lambda: ["--pins", self.pin_file(few)], "gives no pin to y and late"),
                (lambda: ["--pins", self.pin_file({**PINS, "y": 8})],
                 "my pins.pcf:8:1: error: pin 8 is taken by 'b'")]:
            with self.subTest(message):
                done = self.stator("fpga", spec, *(flags() if callable(flags) else flags), status=2)
                self.assertIn(message, done.stderr)
        self.assertEqual(spec.read_text(), SMALL)


if __name__ == "__main__":
    unittest.main()
