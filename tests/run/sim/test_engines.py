"""Every engine runs the same controller, and the compiled ones share a cache."""
import os
import subprocess
import unittest

from harness import CASES, STATOR
from sim_harness import SimTest, rows

RUNNING_EXAMPLE = CASES / "core" / "running_example.ltlt"


class Engines(SimTest):
    def test_the_running_example_meets_its_specification_on_every_engine(self):
        trace = self.write("in.csv", "x\n4\n4\n1\n0\n2\n")
        for engine in ("verilator", "iverilog", "model", "smt"):
            with self.subTest(engine):
                done = self.stator("sim", RUNNING_EXAMPLE, "--trace", trace, "--engine", engine)
                self.assertEqual([int(row["x"]) for row in rows(done.stdout)], [4, 4, 1, 0, 2])
                y = [int(row["y"]) for row in rows(done.stdout)]
                self.assertTrue(y[0] <= 4 and y[1] <= 4 and y[3] > 1 and y[4] == 2, y)
                self.assertIn("PASS: no violation in 5 steps", done.stderr)

    def trace_of(self, package, engine, *flags):
        self.stator("sim", package, "--engine", engine, "--steps", 300, "--out", "out.csv", *flags)
        return (self.folder / "out.csv").read_text()

    def test_the_verilog_and_the_model_give_the_same_trace(self):
        for case, flags in (("core/port_widths", []),
                            ("real/thirds", ["--reset", "async-low"]),
                            ("memory/slew_limiter", ["--pipeline", 2]),
                            ("nonlinear/input_product", ["--pipeline", 3]),
                            ("core/fairness_needed", ["--pipeline", 1]),
                            ("temporal/finite_handshake", ["--pipeline", 2])):
            with self.subTest(case):
                package = self.synth(CASES / f"{case}.ltlt", *flags)
                expected = self.trace_of(package, "model")
                self.assertEqual(len(rows(expected)), 300)
                self.assertEqual(self.trace_of(package, "verilator"), expected)
                self.assertEqual(self.trace_of(package, "iverilog"), expected)

    def test_the_solver_finds_the_same_optimum_as_the_circuit(self):
        for case in ("adaptive/heater_shield", "memory/slew_limiter", "real/closest"):
            with self.subTest(case):
                spec = CASES / f"{case}.ltlt"
                self.assertEqual(self.trace_of(spec, "smt", "--no-probes"),
                                 self.trace_of(spec, "model", "--no-probes"))

    def test_the_seed_decides_the_stimulus(self):
        first, again, other = (self.trace_of(RUNNING_EXAMPLE, "model", "--seed", seed)
                               for seed in (7, 7, 8))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_an_unrealizable_specification_is_a_no(self):
        done = self.stator("sim", CASES / "core" / "clairvoyance.ltlt", status=1)
        self.assertIn("UNREALIZABLE", done.stderr)

    def test_verilog_that_does_not_compile_is_named_by_its_own_path(self):
        package = self.package("input x : bool; output y : bool; guarantee G (x <-> y);")
        self.replace_top(package, "assign y = ;")
        for engine in ("verilator", "iverilog"):
            done = self.stator("sim", package, "--engine", engine, status=2)
            self.assertIn("package/rtl/subject.v:", done.stderr)

    def test_a_missing_simulator_names_its_package(self):
        package = self.synth(RUNNING_EXAMPLE)
        done = self.stator("sim", package, status=4, env={**os.environ, "PATH": str(self.folder)})
        self.assertIn("install the package verilator", done.stderr)


class Cache(SimTest):
    def setUp(self):
        super().setUp()
        self.awkward = "a b'c\"d $(touch e) `touch f`"
        spec = self.write("copy.ltlt", "input x : uint<4>; output y : uint<4>; guarantee G y == x;")
        self.copier = self.synth(spec, name=self.awkward)
        self.cache = self.folder / f"cache {self.awkward}"
        self.environment = {**os.environ, "STATOR_CACHE": str(self.cache)}

    def test_parallel_runs_build_once_and_later_ones_not_at_all(self):
        command = [STATOR, "sim", self.copier, "--steps", "50", "--verbose"]
        runs = [subprocess.Popen(command, env=self.environment, cwd=self.folder, text=True,
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                for _ in range(3)]
        logs = [run.communicate()[0] for run in runs]
        self.assertEqual([run.returncode for run in runs], [0, 0, 0], logs)
        self.assertEqual("".join(logs).count(f"compiling {self.cache}/stator-library"), 1)
        self.assertNotIn("compiling", self.stator(*command[1:], env=self.environment).stderr)
        self.assertEqual([*self.folder.rglob("e"), *self.folder.rglob("f")], [])

    def test_an_edit_is_compiled_and_only_stale_entries_go(self):
        command = ["sim", self.copier, "--steps", 50, "--engine", "iverilog"]
        self.stator(*command, env=self.environment)
        entry, = (path for path in self.cache.glob("stator-icarus-*") if not path.suffix)
        notes = self.cache / ("notes-" + "0" * 32)
        notes.write_text("mine")
        for path in (entry, notes):
            os.utime(path, (0, 0))
        self.replace_top(self.copier, "assign y = ~x;")
        self.stator(*command, env=self.environment, status=1)
        self.assertFalse(entry.exists())
        self.assertTrue(notes.exists())


if __name__ == "__main__":
    unittest.main()
