"""Seeded edits of the Verilog's structure: `prove` never proves what Icarus shows to be wrong,
be it in the text or in the netlist that Yosys makes of it."""
import json
import os
import random
import re
import shutil
import unittest

from harness import CASES, StatorTest, run

# A pattern, and what one match of it becomes. NET is some name of the module, and INNER one of an
# instance in it.
EDITS = [
    (r"\nendmodule", r"\nassign NET = 1'b0;\nendmodule"),
    (r"\nendmodule", r"\nassign INNER = 1'b0;\nendmodule"),
    (r"\nendmodule", r"\nalways @(posedge clk) NET <= 1'b1;\nendmodule"),
    (r"\nendmodule", r"\nwire spare = ^NET;\nendmodule"),
    (r"\n *assign [^;]*;", r""),
    (r"\n *assign [^;]*;", r"\g<0>\g<0>"),
    (r"\n *assign ", r"\g<0>#3 "),
    (r"input  wire", r"output wire"),
    (r"input  wire", r"inout wire"),
    (r"output wire", r"input wire"),
    (r"\n  wire ", r"\n  wand "),
    (r"\n  wire ", r"\n  (* keep *) wire "),
    (r"\.(\w+)\(\w+\)", r".\1()"),
    (r"\.(\w+)\(\w+\)", r".\1(NET)"),
    (r"(\n +\w+) <= ", r"\1 = "),
    (r"\[(\d+):0\]", r"[\1:1]"),
    (r"\[(\d+):0\]", r"[0:\1]"),
    (r" signed ", r" "),
    (r"posedge clk", r"negedge clk"),
    (r"\n  wire (\w+) = ([^;]*);", r"\n  reg \1; always @* \1 = \2;"),
    (r"\n  wire (\w+) = ([^;]*);", r"\n  reg \1; always @(NET) \1 = \2;"),
]


class StructureTest(StatorTest):
    def setUp(self):
        super().setUp()
        self.package = self.folder / "edited"

    def copy(self, original):
        """Returns the manifest, and the sources of a fresh copy."""
        shutil.rmtree(self.package, ignore_errors=True)
        shutil.copytree(original, self.package)
        manifest = json.loads((self.package / "manifest.json").read_text())
        return manifest, [self.package / name for name in manifest["sources"]]

    def edit(self, sources, rng):
        while True:
            path, (pattern, replacement) = rng.choice(sources), rng.choice(EDITS)
            text = re.sub(r"//.*", "", path.read_text())
            nets = re.findall(r"(?:wire|reg) (?:signed )?(?:\[\d+:0\] )? *(\w+)[,;\s]", text)
            inner = [f"{instance}.{port}" for instance, port
                     in re.findall(r"(u_\w+) \(\s*\.(\w+)", text)]
            matches = list(re.finditer(pattern, text))
            if matches and (inner or "INNER" not in replacement):
                match = rng.choice(matches)
                new = match.expand(replacement).replace("NET", rng.choice(nets))
                new = new.replace("INNER", rng.choice(inner or [""]))
                path.write_text(text[:match.start()] + new + text[match.end():])
                return f"{path.name}: {match[0]!r} to {new!r}"

    def replace_by_netlist(self, top, sources):
        script = f"synth -flatten -noabc -top {top}; write_verilog -noattr netlist.v"
        done = run("yosys", "-q", "-p", script, *sources, cwd=self.folder)
        self.assertEqual(done.returncode, 0, done.stderr)
        for path in sources:
            path.write_text("")
        shutil.move(self.folder / "netlist.v", sources[-1])

    def test_what_is_proved_passes_as_text_and_as_a_netlist(self):
        rng = random.Random(1)
        statuses = []
        for name in ("heater", "past", "bandwidth_arbiter"):
            original = self.synth(CASES / "core" / f"{name}.ltlt")
            for _ in range(int(os.environ.get("STATOR_SEEDS", 16))):
                manifest, sources = self.copy(original)
                with self.subTest(self.edit(sources, rng)):
                    statuses.append(self.stator("prove", self.package, status=None).returncode)
                    self.assertIn(statuses[-1], (0, 1, 2, 3))
                    if statuses[-1] == 0:
                        self.stator("sim", self.package, "--engine", "iverilog", "--steps", 300)
                        self.replace_by_netlist(manifest["top"], sources)
                        self.stator("sim", self.package, "--engine", "iverilog", "--steps", 300)
        self.assertLessEqual({0, 1, 3}, set(statuses))

    def test_a_net_that_is_driven_from_another_module_is_unknown(self):
        original = self.synth(CASES / "core" / "heater.ltlt")
        for file, line, complaint in [
                (0, "assign temp = 0;", r"heater_\w+\.v:\d+:\d+: .* more than one driver"),
                (-1, "assign u_partitioner.hot = 1'b0;", r"heater\.v:\d+:\d+: .* does not accept")]:
            with self.subTest(line):
                path = self.copy(original)[1][file]
                path.write_text(path.read_text().replace("endmodule", line + "\nendmodule"))
                self.assertRegex(self.stator("prove", self.package, status=3).stderr, complaint)


if __name__ == "__main__":
    unittest.main()
