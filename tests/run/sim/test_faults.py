"""The stimulus finds faults in the Verilog on disk, and the failing trace is short and replays."""
import shutil
import unittest

from harness import CASES, EXAMPLES
from mutants import mutants
from sim_harness import SimTest, rows

COPY = "input x : uint<32>; output y : uint<32>; guarantee copy : G y == x;"


class Faults(SimTest):
    def failure(self, spec, body, engine="iverilog"):
        """The violation in a package with this body, and the saved trace, which must replay."""
        package = self.package(spec)
        self.replace_top(package, body)
        flags = [package, "--engine", engine]
        violation = self.report(*flags, "--steps", 2000, status=1)["violation"]
        saved = self.folder / "subject_failure.csv"
        replayed = self.report(*flags, "--trace", saved, status=1)["violation"]
        self.assertEqual(replayed["label"], violation["label"])
        return violation, rows(saved.read_text())

    def test_one_value_in_four_billion(self):
        violation, trace = self.failure(
            "input x : uint<32>; output y : bool; guarantee key : G (y <-> 3 * x + 1 == 370369);",
            "assign y = 0;")
        self.assertEqual(violation["message"], "guarantee 'key' is violated at step 0")
        self.assertEqual(violation["values"], "y = 0, x = 123456")
        self.assertEqual(trace, [{"x": "123456", "y": "0"}])

    def test_an_edge_between_two_inputs(self):
        _, trace = self.failure(
            "input a, b : int<24>; output y : bool; guarantee G (y <-> a - b > 1000);",
            "assign y = $signed({a[23], a}) - $signed({b[23], b}) >= 25'sd1000;")
        self.assertEqual([int(row["a"]) - int(row["b"]) for row in trace], [1000])

    def test_a_number_that_only_the_verilog_has(self):
        for literal, value in (("1234", 1234), ("32'hDEAD_BEEF", 0xDEADBEEF)):
            _, trace = self.failure(COPY, f"assign y = x == {literal} ? 0 : x;")
            self.assertEqual([row["x"] for row in trace], [str(value)])

    def test_the_end_of_a_range(self):
        _, trace = self.failure(COPY, "assign y = &x ? 0 : x;")
        self.assertEqual([row["x"] for row in trace], [str(2**32 - 1)])

    def test_a_sequence_is_shrunk_to_its_own_steps(self):
        _, trace = self.failure(
            "input x : uint<16>; output y : bool; guarantee G (x == 77 && X x == 900 -> X X y);",
            "assign y = 0;")
        self.assertEqual([row["x"] for row in trace], ["77", "900", "0"])

    def test_starvation_is_shown_by_a_loop(self):
        spec = ("input a, b : bool; output p, q : bool;"
                "guarantee G !(p && q) && G (a -> F p); guarantee served : G (b -> F q);")
        for engine in ("iverilog", "verilator"):
            violation, trace = self.failure(spec, "assign p = a; assign q = !a;", engine)
            self.assertEqual((violation["label"], violation["in_loop"]), ("served", True))
            self.assertEqual((trace[-1]["$loop"], trace[-1]["a"]), ("1", "1"))

    def test_a_slow_answer_is_not_taken_for_starvation(self):
        package = self.package("input a : bool; output p : bool; guarantee G (a -> F p);")
        self.replace_top(package, """reg [8:0] count; assign p = &count;
            always @(posedge clk) count <= rst ? 0 : count + step;""")
        self.assertGreater(self.report(package, "--steps", 2000)["probes"]["loops"], 0)

    def test_a_finite_trace_that_never_finishes(self):
        violation, _ = self.failure(
            "semantics finite; input x : bool; output y : bool; guarantee F y;",
            "assign y = x; assign finished = step && x;")
        self.assertIn("never finishes", violation["message"])

    def test_a_safe_output_that_is_not_the_best(self):
        violation, trace = self.failure(
            "input x : uint<8>; hint z : uint<8>; output y : uint<8>;"
            "guarantee G y <= x; minimize abs(y - z);", "assign y = z <= x ? z : 0;")
        self.assertEqual(violation["kind"], "objective")
        self.assertEqual(violation["values"], "y = 0 gives 2, but y = 1 gives 1")
        self.assertEqual(len(trace), 1)

    def test_another_choice_among_equally_good_outputs_passes(self):
        package = self.package("input x : uint<8>; output y : uint<8>; output free : uint<2>;"
                               "guarantee G y <= x; maximize y;")
        self.replace_top(package, "assign y = x; assign free = x[1:0];")
        self.report(package, "--engine", "iverilog", "--steps", 300)

    def test_the_control_ports(self):
        ranged = "input x : int[0..9]; output y : bool; guarantee G y;"
        for spec, body, message in (
                (COPY, "assign y = x; assign step_done = 1;", "step_done does not follow step"),
                (ranged, "assign y = 1;", "env_fault is low"),
                (ranged, "assign y = 1; assign env_fault = x > 9;", "env_fault falls"),
                (ranged, "assign y = 1; assign env_fault = x >= 9;", "env_fault rises"),
                (COPY, "assign y = x == 0 ? 32'bx : x;", "is x or z")):
            with self.subTest(message):
                self.assertIn(message, self.failure(spec, body)[0]["message"])

    def test_a_hint_outside_its_type_raises_the_fault_and_excuses_no_guarantee(self):
        spec = ("input x : uint<4>; hint z : int[0..9]; output y : uint<4>;"
                "guarantee low : G y <= 9; constrain y == z;")
        report = self.report(self.package(spec), "--engine", "iverilog",
                             "--trace", self.write("t.csv", "x,z\n1,3\n1,12\n1,4\n"))
        self.assertEqual((report["stray_hint"]["step"], report["broken_assumption"]), (1, None))
        self.report("subject.ltlt", "--engine", "model", "--steps", 1000)
        violation, _ = self.failure(spec, "assign y = z > 9 ? 9 : z;")
        self.assertIn("env_fault is low", violation["message"])
        violation, trace = self.failure(spec, """assign y = z;
            reg faulted; assign env_fault = faulted || step && z > 9;
            always @(posedge clk) faulted <= !rst && env_fault;""")
        self.assertEqual((violation["label"], len(trace)), ("low", 1))

    def test_an_output_that_leaves_its_type_after_a_fault(self):
        violation, trace = self.failure(
            "input x : int[0..300]; output y : int[0..5]; guarantee G (y == 5 <-> x == 7);",
            """reg faulted; assign env_fault = faulted || step && x > 300;
            always @(posedge clk) faulted <= !rst && env_fault;
            assign y = x == 7 ? 5 : x[8:4] == 25 ? 6 : 0;""")
        self.assertEqual((violation["kind"], len(trace)), ("type", 1))

    def test_a_register_that_ignores_step_or_reset(self):
        spec = "input x : uint<8>; output y : uint<8>; guarantee G y == prev(x);"
        for update in ("r <= rst ? 0 : x;", "if (step) r <= x;"):
            package = self.package(spec)
            self.replace_top(package, f"reg [7:0] r; assign y = r; always @(posedge clk) {update}")
            self.report(package, status=1)

    def test_mutants_of_generated_verilog(self):
        """Where the specification fixes the outputs, a mutant that changes a trace is caught."""
        changed = 0
        for spec in (EXAMPLES / "heater.ltlt", CASES / "core" / "timecode.ltlt"):
            original, copy = self.synth(spec), self.folder / "mutant"
            flags = ["--engine", "iverilog", "--steps", 1000]
            self.stator("sim", original, "--engine", "model", "--seed", 99, "--out", "good.csv",
                        "--steps", 1000)
            good = (self.folder / "good.csv").read_text()
            for mutant in mutants(original, 10, seed=1):
                shutil.copytree(original, copy, dirs_exist_ok=True)
                mutant.apply(copy)
                if self.stator("sim", copy, *flags, "--trace", "good.csv",
                               status=None).stdout == good:
                    continue
                changed += 1
                with self.subTest(mutant.describe()):
                    self.stator("sim", copy, *flags, status=1)
        self.assertGreaterEqual(changed, 10)


class Coverage(SimTest):
    def test_the_stimulus_keeps_assumptions_that_random_values_break(self):
        self.write("subject.ltlt", """input a, b : int<16>; input go : bool; output y : int<17>;
            assume G a + b == 1000; assume G abs(a - prev(a)) <= 3; assume G (go -> X !go);
            guarantee G y == a - b;""")
        report = self.report("subject.ltlt", "--engine", "model", "--steps", 3000, "--out", "t.csv")
        self.assertIsNone(report["broken_assumption"])
        trace = rows((self.folder / "t.csv").read_text())
        self.assertGreater(len({row["a"] for row in trace}), 20)
        self.assertGreater(sum(row["go"] == "1" for row in trace), 100)

    def test_triggers_states_and_cases_are_reported(self):
        self.write("subject.ltlt", """input x : uint<16>; output y : uint<16>;
            assume G x < 60000;
            guarantee rare : G (x == 4242 -> X y == x + 1);
            guarantee never : G (x > 61000 -> y == 0);""")
        report = self.report("subject.ltlt", "--engine", "model")
        triggers = {each["label"]: each["triggers"] for each in report["requirements"]}
        self.assertGreater(triggers["rare"], 0)
        self.assertEqual(triggers["never"], 0)
        self.assertTrue(all(state["steps"] > 0 for state in report["coverage"]["states"]))
        self.assertRegex(self.stator("sim", "subject.ltlt", "--engine", "model").stdout,
                         r"never +holds +never triggered")

    def test_a_lock_of_several_steps_is_opened(self):
        self.write("subject.ltlt", """input x : uint<16>; output y : bool;
            guarantee G (y <-> x == 5 && Y (x == 4000 && Y (x == 31 && Y (x == 777))));
            guarantee opened : G (y -> x > 0);""")
        report = self.report("subject.ltlt", "--engine", "model", "--steps", 100)
        self.assertGreater(report["requirements"][1]["triggers"], 0)
        self.assertTrue(report["coverage"]["complete"])


if __name__ == "__main__":
    unittest.main()
