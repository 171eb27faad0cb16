"""`stator prove` on synthesized packages, as they are and with faults put in."""
import json
import re
import shutil
import unittest

from harness import CASES, EXAMPLES, StatorTest
from mutants import mutants

MOORE = """INFO { TITLE: "t" DESCRIPTION: "d" SEMANTICS: Moore TARGET: Moore }
MAIN { INPUTS { ask; } OUTPUTS { give; } GUARANTEE { G (ask -> F give); } }
"""

WIDE = ["""input t : uint<32>; output days : uint<16>; output hours : int[0..23];
           output minutes, seconds : int[0..59];
           guarantee G (86400 * days + 3600 * hours + 60 * minutes + seconds == t);""",
        """input x : int<64>; output q : int<64>; output r : int[0..999];
           guarantee G (1000 * q + r == x);""",
        """output position : uint<16>; guarantee G abs(position - prev(position)) <= 1;
           guarantee G F position == 0 && G F position == 50000;""",
        """input p0, q0 : int<16>; output p, q : int<16>; guarantee p == p0 && q == q0;
           guarantee X G (abs(p - prev(p)) <= 1 && abs(q - prev(q)) <= 1);
           guarantee F (p == 0 && q == 0);""",
        """input pour[3] : real; output dump : int[0..2]; output level[3] : real;
           assume G ((forall i in 0..2: pour[i] >= 0) && (sum i in 0..2: pour[i]) == 1);
           guarantee forall i in 0..2: G (level[i] == pour[i] + (dump == i ? 0 : prev(level[i])));
           guarantee forall i in 0..2: G (level[i] <= 3);"""]


class ProveTest(StatorTest):
    def replace(self, package, port, expression):
        """Renames the top, and wraps it in one that drives `port` by `expression`."""
        manifest = json.loads((package / "manifest.json").read_text())
        top, path = manifest["top"], package / manifest["sources"][-1]
        text = path.read_text()
        head = text[text.index(f"module {top} ("):]
        names = ["clk", "rst", "step", "step_done", "env_fault"]
        names += [each["port"] for each in manifest["ports"]]
        width = next(each["width"] for each in manifest["ports"] if each["port"] == port)
        links = ", ".join(f".{name}({'own' if name == port else name})" for name in names)
        path.write_text(text.replace(f"module {top} (", "module inner (")
                        + head[:head.index("\n);") + 3]
                        + f"wire [{width - 1}:0] own; inner inner({links});"
                        + f"assign {port} = {expression}; endmodule\n")

    def test_proves_the_cases(self):
        specs = [spec for folder in ("core", "adaptive", "real", "memory", "nonlinear")
                 for spec in sorted((CASES / folder).glob("*.ltlt"))]
        specs += sorted((CASES / "random").glob("*.ltlt"))[:20]
        specs.append(CASES / "temporal" / "finite_handshake.ltlt")
        for spec in specs:
            if "expect: REALIZABLE" in spec.read_text():
                with self.subTest(spec.stem):
                    self.assertTrue(self.stator("prove", spec).stdout.startswith("PROVED\n"))

    def test_proves_wide_arithmetic(self):
        for text in WIDE:
            with self.subTest(text):
                self.stator("prove", self.write("wide.ltlt", text), "--timeout", 120)

    def test_proves_pipelines_and_reset_styles(self):
        for name, reset in [("core/charger", "async"), ("adaptive/modes", "sync-low"),
                            ("nonlinear/input_product", "sync"),
                            ("memory/tank", "async-low"), ("temporal/finite_handshake", "sync")]:
            with self.subTest(name):
                self.stator("prove", CASES / f"{name}.ltlt", "--pipeline", 3, "--reset", reset)

    def test_a_failure_names_the_guarantee_and_replays(self):
        package = self.synth(CASES / "core" / "heater.ltlt")
        self.replace(package, "power", "temp == 9'd137 ? 8'd1 : own")
        printed = self.stator("prove", package, status=1).stdout
        self.assertRegex(printed, r"^FAILED\n")
        self.assertRegex(printed, r"heater.ltlt:\d+:\d+: guarantee 'cutoff' is violated at step 0")
        self.assertIn("temp = 137", printed)
        self.stator("sim", package, "--engine", "iverilog", "--trace", "heater_counterexample.csv",
                    status=1)

    def test_a_failure_is_shown_where_its_trace_cannot_be_written(self):
        package = self.synth(CASES / "core" / "heater.ltlt")
        self.replace(package, "power", "temp == 9'd137 ? 8'd1 : own")
        (self.folder / "heater_counterexample.csv").mkdir()
        done = self.stator("prove", package, status=1)
        self.assertRegex(done.stdout, r"step  temp.*\n +0  137,")
        self.assertIn("the counterexample is not saved", done.stderr)

    def test_warns_of_assumptions_that_cannot_hold(self):
        done = self.stator("prove", self.write("sump.ltlt", """input depth : uint<8>;
            output pump : bool; assume shallow : G (depth < 10); assume deep : G (depth > 20);
            guarantee both : G (pump && !pump);"""), "--json")
        self.assertIn("cannot hold together", json.loads(done.stdout)["warnings"][0])

    def test_text_that_only_some_tools_read_is_never_proved(self):
        for expression, status in [
                ("\n`ifdef YOSYS\n own\n`else\n 8'd1\n`endif\n", 3),
                ("own /* synopsys translate_off */ + 8'd1 /* synopsys translate_on */", 3),
                ("\n`ifdef SYNTHESIS\n 8'd1\n`else\n own\n`endif\n", 1),
                ("own // no `ifdef, and no synopsys translate_off\n", 0)]:
            with self.subTest(expression):
                package = self.synth(CASES / "core" / "heater.ltlt")
                self.replace(package, "power", expression)
                done = self.stator("prove", package, status=status)
                self.assertEqual("other tools may read" in done.stderr, status == 3)

    def test_a_hint_outside_its_type_excuses_no_guarantee(self):
        package = self.synth(self.write("cap.ltlt", """hint h : int[0..9]; output y : uint<4>;
            guarantee low : G y <= 7; minimize abs(y - h);"""))
        self.stator("prove", package)
        self.replace(package, "y", "h == 4'd12 ? 4'd8 : own")
        self.assertIn("'low' is violated", self.stator("prove", package, status=1).stdout)
        self.stator("sim", package, "--engine", "iverilog", "--trace", "cap_counterexample.csv",
                    status=1)

    def test_a_failure_of_liveness_is_a_loop_that_replays(self):
        package = self.synth(CASES / "core" / "fairness_needed.ltlt")
        self.replace(package, "y", "x == 8'd200 ? 8'd0 : own")
        done = self.stator("prove", package, "--json", "--out", "loop.csv", status=1)
        self.assertIn("loop_start", json.loads(done.stdout)["counterexample"])
        self.stator("sim", package, "--engine", "iverilog", "--trace", "loop.csv", status=1)

    def test_finds_a_loop_beside_a_short_timer_and_a_delay(self):
        package = self.synth(self.write("pulse.ltlt", """input p, q : bool; output y, z : bool;
            assume G (p -> X[10] q); guarantee G (p -> X[10] (y && q)); guarantee G (y -> q);
            guarantee G (z -> G[1..34] !z); guarantee often : G F z;"""))
        path = package / "rtl" / "pulse_controller.v"
        text, count = re.subn(r"assign z = (.*);", r"assign z = (\1) && was_z;", path.read_text())
        self.assertEqual(count, 1)
        path.write_text(text)
        printed = self.stator("prove", package, "--timeout", 10, status=1).stdout
        self.assertRegex(printed, "'often' is violated when steps .* repeat for ever")

    def test_objectives(self):
        package = self.synth(CASES / "memory" / "slew_limiter.ltlt")
        printed = self.stator("prove", package).stdout
        self.assertIn("no safe move is better", printed)
        self.assertNotIn("unedited", printed)
        self.replace(package, "y", "own")
        self.assertIn("as well as by the unedited Verilog", self.stator("prove", package).stdout)

        package = self.synth(CASES / "adaptive" / "heater_shield.ltlt", name="shield")
        self.replace(package, "power", "own == 8'd201 ? 8'd200 : own")
        printed = self.stator("prove", package, "--out", "miss.csv", status=1).stdout
        self.assertIn("objective 'minimize abs(power - wanted)' is missed at step 0", printed)
        self.stator("sim", package, "--engine", "iverilog", "--trace", "miss.csv", status=1)

    def test_claims_no_optimum_that_takes_foresight(self):
        done = self.stator("prove", CASES / "memory" / "braking.ltlt")
        self.assertNotIn("objectives", done.stdout)
        self.assertIn("does not show that the outputs are the best", done.stderr)

    def test_moore_outputs_may_not_read_inputs(self):
        package = self.synth(self.write("server.tlsf", MOORE))
        self.stator("prove", package)
        self.replace(package, "give", "ask")
        self.assertIn("depends on the inputs", self.stator("prove", package, status=1).stdout)

    def test_what_is_not_modelled_is_unknown(self):
        package = self.synth(EXAMPLES / "heater.ltlt")
        self.replace(package, "power", "own / temp")
        done = self.stator("prove", package, status=3)
        self.assertEqual(done.stdout, "UNKNOWN\n")
        self.assertIn("division by a variable", done.stderr)

    def test_agrees_with_simulation_on_mutants(self):
        verdicts = []
        for name, flags in [("core/heater", []), ("core/past", ["--pipeline", 2]),
                            ("core/bandwidth_arbiter", []), ("memory/tank", [])]:
            original = self.synth(CASES / f"{name}.ltlt", *flags)
            for mutant in mutants(original, 8, seed=1):
                with self.subTest(mutant.describe()):
                    verdicts.append(self.judge(original, mutant))
        self.assertGreaterEqual(verdicts.count(1), 12)
        self.assertIn(0, verdicts)

    def judge(self, original, mutant):
        package = self.folder / "mutant"
        shutil.rmtree(package, ignore_errors=True)
        shutil.copytree(original, package)
        mutant.apply(package)
        proof = self.stator("prove", package, "--json", status=None)
        self.assertIn(proof.returncode, (0, 1, 3), proof.stderr)
        simulate = ["sim", package, "--engine", "iverilog"]
        found = json.loads(proof.stdout).get("counterexample", {})
        if proof.returncode == 0:
            self.stator(*simulate, "--steps", 1000)
        elif found.get("replays"):
            self.stator(*simulate, "--trace", found["trace"], status=1)
        return proof.returncode


if __name__ == "__main__":
    unittest.main()
