"""What `explain` claims is checked by editing the file and asking `check`, as a user would."""
import json
import re
import unittest

from harness import CASES, StatorTest

BYTES = "input x : uint<8>;\noutput y : uint<8>;\n"
FLAGS = "input a, b : bool;\noutput c, d : bool;\n"
GUARANTEE = re.compile(r"^guarantee\b[^;]*;", re.MULTILINE)


class ExplainTest(StatorTest):
    def explain(self, text, *flags, name="spec.ltlt", **options):
        return self.stator("explain", self.write(name, text), "--timeout", 500, *flags,
                           **{"status": 1, **options})

    def report(self, text, **options):
        return json.loads(self.explain(text, "--json", **options).stdout)

    def verdict(self, text):
        return self.stator("check", "-q", "-", input=text, status=None).stdout.strip()


class Conflicts(ExplainTest):
    def test_every_conflict_of_the_cases_is_minimal(self):
        paths = [path for folder in ("core", "random") for path in (CASES / folder).glob("*.ltlt")
                 if "expect: UNREALIZABLE" in path.read_text()]
        self.assertGreater(len(paths), 20)
        for path in paths:
            with self.subTest(path.name):
                text = path.read_text()
                report = json.loads(self.stator("check", path, "--json", status=1).stdout)
                lines = {each["line"] for each in report["conflict_details"]}
                self.assertEqual(len(lines), len(report["conflict"]))
                self.assertEqual(self.verdict(self.with_lines(text, lines)), "UNREALIZABLE")
                for line in lines if report["conflict_is_minimal"] else ():
                    self.assertEqual(self.verdict(self.with_lines(text, lines - {line})),
                                     "REALIZABLE")

    @staticmethod
    def with_lines(text, lines):
        return GUARANTEE.sub(
            lambda match: match[0] if text.count("\n", 0, match.start()) + 1 in lines else "", text)

    def test_check_and_synth_print_the_verdict_and_then_the_short_form(self):
        spec = self.write("spec.ltlt", BYTES + "guarantee low : G y < 9;\n"
                          "guarantee busy : G F y > 0;\nguarantee high : G y >= x;\n")
        for command in (["check"], ["synth", "-o", "package"]):
            self.assertEqual(self.stator(*command, spec, status=1).stdout,
                             "UNREALIZABLE\nNo controller can meet these guarantees together:\n"
                             "  low   line 3: G y < 9\n  high  line 5: G y >= x\n")
        self.assertEqual(self.stator("check", "-q", spec, status=1).stdout, "UNREALIZABLE\n")

    def test_only_the_instances_that_conflict_are_named(self):
        report = self.report("input r[4] : bool; output g[4] : bool;\n"
                             "guarantee serve : forall i in 0..3: G (r[i] -> g[i]);\n"
                             "guarantee apart : G !(g[1] && g[3]);")
        self.assertEqual(report["conflict_details"][0]["parts"],
                         ["G (r[1] -> g[1])", "G (r[3] -> g[3])"])


class Plays(ExplainTest):
    def test_a_dead_end_has_its_reason(self):
        play = self.report("input x : uint<8>; output y : uint<8>; guarantee up : G y > x;")["play"]
        self.assertEqual(play["steps"], [{"x": "255"}])
        self.assertEqual(play["reasons"], ["'up' needs y >= 256", "y is uint<8>, from 0 to 255"])

    def test_reasons_are_in_the_units_of_the_file(self):
        text = self.explain("output m : enum {OFF, ON}; output v : fixed<8,4>;"
                            "guarantee one : G (m == ON || v > 9.5);"
                            "guarantee two : G m != ON;").stdout
        self.assertIn("'one' needs v > 9.5 || m == ON", text)
        self.assertIn("'two' needs m != ON", text)

    def test_the_controller_lasts_as_long_as_it_can(self):
        for early, late in (("c", "!c"), ("!c", "c")):
            play = self.report(FLAGS + f"guarantee {early} && X b || {late} && X[3] b;")["play"]
            self.assertEqual(len(play["steps"]), 4)

    def test_past_operators_and_prev_are_followed(self):
        play = self.report("input a : bool; output n : int[0..3];"
                           "guarantee G n == prev(n) + (a ? 1 : 0);")["play"]
        self.assertEqual([step["a"] for step in play["steps"]].count("1"), 4)
        self.assertTrue(play["defeats_all_outputs"])
        play = self.report(FLAGS + "guarantee G (Y Y a -> c); guarantee G (O b -> !c);")["play"]
        self.assertEqual((play["ending"], play["steps"][-3]["a"]), ("dead_end", "1"))

    def test_a_play_that_is_too_long_says_where_it_is_heading(self):
        text = self.explain("output n : uint<16>; guarantee G n == prev(n) + 1;").stdout
        self.assertIn("n keeps rising: at this rate it would leave uint<16> in step 65535", text)

    def test_waiting_for_a_timer_takes_one_line_and_does_not_end_the_play(self):
        text = self.explain("output y : bool; guarantee off : G[0..6000] !y;"
                            "guarantee on : F[0..6000] y;").stdout
        self.assertRegex(text, r"0\.\.5999 \| 0\n +6000 \| \?\nIn step 6000 no outputs work")
        self.assertIn("lengthen F[0..6000] to F[0..6001], the least that works", text)

    def test_held_inputs_give_a_play_at_any_bound(self):
        text = ("input raw : bool; output clean : bool; guarantee G[0..999_999] !clean;"
                "guarantee G (raw -> F[0..999_000] (clean || !raw));")
        report = self.report(text)
        play = report["play"]
        self.assertEqual((play["ending"], play["step_numbers"][-1]), ("dead_end", 999_000))
        self.assertEqual({step["raw"] for step in play["steps"]}, {"1"})
        self.assertEqual([(each["change"], each["is_least"]) for each in report["cures"]],
                         [("F[0..1000000]", True)])

    def test_a_deadline_that_cannot_be_met_is_still_tried_for(self):
        text = ("output height : real; output landed : bool; guarantee height == 100 && !landed;"
                "guarantee G abs(height - prev(height, 100)) <= 10;"
                "guarantee G (!landed && height > 20 -> X !landed); guarantee F[0..4] landed;")
        steps = self.report(text)["play"]["steps"]
        self.assertEqual([step.get("height") for step in steps], ["90", "80", "70", "60", None])
        self.assertIn("need a deadline 4 steps longer", self.explain(text).stdout)

    def test_a_loop_keeps_the_assumptions_and_starves_a_guarantee(self):
        text = BYTES + ("assume G F x == 7; guarantee cap : G y <= x;"
                        "guarantee reach : G F y > 100;")
        play = self.report(text)["play"]
        loop = play["steps"][play["loop_start"]:]
        self.assertIn("7", [step["x"] for step in loop])
        self.assertTrue(all(int(step["y"]) <= int(step["x"]) <= 100 for step in loop))
        self.assertIn("'reach' is never met", self.explain(text).stdout)

    def test_the_user_can_play(self):
        text = FLAGS + "guarantee guess : G (c <-> X a);"
        for move, answer in (("c = 1", "a = 0"), ("0", "a = 1")):
            done = self.explain(text, "--play", input=f"?\nc=7\nzz=1\n{move}\n")
            self.assertIn("'zz' is not an output", done.stdout)
            self.assertIn(f"step 1: {answer}\nYou have lost", done.stdout)
        done = self.explain(BYTES + "guarantee G y > 3; guarantee X y > x;", "--play", input="")
        self.assertNotIn("lost", done.stdout)


class Cures(ExplainTest):
    def cures(self, text, **options):
        return [each["change"] for each in self.report(text, **options)["cures"]
                if each["is_complete"]]

    def test_each_cure_is_the_smallest_of_its_kind_and_works(self):
        cases = {
            BYTES + "guarantee G y == 3 * x;": ["output y : uint<10>;", "assume G (x <= 85);"],
            BYTES + "guarantee G y == x - 9;": ["output y : int<9>;", "assume G (x >= 9);"],
            "input x : int;\noutput y : int[0..9];\nguarantee G y > x;":
                ["output y : int;", "assume G (x <= 8);"],
            "input x : fixed<8,4>;\noutput y : int[0..5];\nguarantee G y >= x;":
                ["output y : int[0..8];", "assume G (x <= 5);"],
            "input i[1] : uint<8>;\noutput y : uint<8>;\nguarantee G y > i[0];":
                ["output y : uint<9>;", "assume forall k in 0..0: G (i[k] <= 254);"],
            "semantics finite;" + FLAGS + "guarantee F (a && c);": [],
            FLAGS + "guarantee G (a -> c) && G (b -> !c);": ["assume G (!a || !b);"],
            FLAGS + "guarantee G (c -> a) && G F c;": ["assume G F a;"],
        }
        for text, expected in cases.items():
            with self.subTest(text):
                self.assertEqual(self.cures(text), expected)
                for change in expected:
                    cured = (re.sub(r"output y.*", change, text) if change.startswith("output")
                             else text + change)
                    self.assertEqual(self.verdict(cured), "REALIZABLE")

    def test_a_forgotten_always_is_put_in(self):
        self.assertIn("assume G (x < 100);",
                      self.cures(BYTES + "assume x < 100; guarantee G y > x;"))

    def test_a_deadline_is_lengthened(self):
        self.assertIn("F[0..5]", self.cures(
            FLAGS + "guarantee G (a -> F[0..2] c); guarantee G (c -> G[1..5] !c);"))

    def test_a_deadline_far_too_short_is_lengthened(self):
        self.assertIn("F[0..300]", self.cures(
            FLAGS + "guarantee G (a -> F[0..2] c); guarantee G (c -> G[1..300] !c);"))

    def test_deadlines_of_one_length_are_lengthened_together(self):
        self.assertIn("F[0..5]", self.cures(
            FLAGS + "guarantee G (a -> F[0..2] c) && G (c -> G[1..5] !c);"
            "guarantee G (b -> F[0..2] d) && G (d -> G[1..4] !d);"))

    def test_triggers_are_kept_apart(self):
        cases = {
            "G (a && !Y a -> c) && G (b && !Y b -> !c)": "assume G !(a && b);",
            "G (a -> G[0..2] !c && X[3] c)": "assume G (a -> G[1..3] !a);",
            "G (a -> G[0..4] c) && G (b -> !c)": "assume G (a -> G[0..4] !b);",
        }
        for formula, expected in cases.items():
            with self.subTest(formula):
                text = FLAGS + f"guarantee {formula};"
                self.assertEqual(self.cures(text), [expected])
                self.assertEqual(self.verdict(text + expected), "REALIZABLE")

    def test_no_cure_works_by_contradicting_the_assumptions(self):
        cures = self.cures(BYTES + "assume G F x == 255; guarantee G y > x;")
        self.assertEqual(cures, ["output y : uint<9>;"])

    def test_a_cure_for_one_of_two_conflicts_says_so(self):
        report = self.report(BYTES + "guarantee G y > x; output z : bool; guarantee z && X false;")
        self.assertEqual({each["is_complete"] for each in report["cures"]}, {False})

    def test_moore_semantics_is_named_as_the_cause(self):
        self.assertEqual(self.cures(
            "INFO { SEMANTICS: Moore } MAIN { INPUTS { a } OUTPUTS { c } ASSERT { a <-> c } }",
            name="spec.tlsf"), ["SEMANTICS: Mealy"])


class Warnings(ExplainTest):
    def warnings(self, text):
        return [each.split("warning: ")[-1] for each in self.report(text, status=0)["warnings"]]

    def test_each_cheap_yes_is_warned_of(self):
        sound = BYTES + "guarantee G y >= x;\n"
        cases = {
            "assume p : G x < 5; assume G x != 1; assume q : F x > 9;":
                "the assumptions 'p' and 'q' cannot hold together",
            "assume p : G F y == 0;": "the controller can break the assumption 'p'",
            "assume p : G F y == 0; guarantee G F x == 3;":
                "the controller wins by breaking the assumption 'p'",
            "assume p : G (x > 5 -> y == 255); guarantee G x <= 5;":
                "the controller may win by breaking the assumption 'p'",
            "assume p : G (x > 5 -> F y == 0); guarantee G x <= 5;":
                "the controller may win by breaking the assumption 'p'",
            "assume p : G (x <= 5 || F y == 0); guarantee G x <= 5;":
                "the controller may win by breaking the assumption 'p'",
            "assume p : (F x > 5) -> G F y == 0; guarantee G x <= 5;":
                "the controller may win by breaking the assumption 'p'",
            "assume p : G (x > 5 -> X (x > 5 -> F y == 0)); guarantee G (x <= 5 || X x <= 5);":
                "the controller may win by breaking the assumption 'p'",
            "guarantee g : x > 9 -> y == 255;": "the guarantee 'g' applies in the first step only",
            "output z : bool; guarantee g : z;": "the guarantee 'g' applies in the first step only",
            "guarantee G (x > 9) -> y == 255;":
                "this G covers only what is marked, not the implication",
            "assume G x < 5; guarantee g : G (x > 9 -> y == 0);":
                "the guarantee 'g' is never triggered",
            "assume x < 5 && G (x < 5 -> X x < 5); guarantee g : G (x > 9 -> y == 0);":
                "the guarantee 'g' is never triggered",
            "guarantee g : G (y < x -> X y == 0);": "the guarantee 'g' is never triggered",
            "guarantee G (y == 255 || x < 256);": "this comparison is always true",
            "input idle[9] : bool;": "the input 'idle' is unused",
            "output z[3] : bool; guarantee G z[1];":
                "the outputs 'z[0]' and 'z[2]' are unconstrained",
        }
        for extra, expected in cases.items():
            with self.subTest(extra):
                self.assertEqual(self.warnings(sound + extra), [expected])

    def test_sound_habits_are_not(self):
        self.assertEqual(self.warnings(
            BYTES + "assume G (y > 9 -> X x < 9); guarantee G 0 <= y <= 200;"
            "guarantee forall i in 0..3: G (x < i -> y >= i);"), [])

    def test_initial_values_and_explicit_scopes_are_not(self):
        self.assertEqual(self.warnings(
            FLAGS + "assume !a; guarantee !c; guarantee G (a -> X c); guarantee (G a) -> d;"
            "guarantee X[0] (b -> d); guarantee G b -> G d;"), [])

    def test_outputs_that_steer_the_plant_or_follow_an_objective_are_not(self):
        self.assertEqual(self.warnings(
            FLAGS + "assume G (c -> X (a && b)); guarantee G F (a && b); guarantee !d;"
            "maximize d ? 1 : 0;"), [])

    def test_a_model_of_the_plant_is_not(self):
        self.assertEqual(self.warnings(
            FLAGS + "assume G (X a -> c); guarantee G (a && b -> d);"
            "guarantee G (X d -> c);"), [])
        self.assertEqual(self.warnings(
            FLAGS + "assume G (c -> F (a || !c)) && G (b <-> prev(d));"
            "guarantee G F a && G F b && G (c -> !d || b);"), [])

    def test_check_warns_too(self):
        done = self.stator("check", CASES / "core" / "blocks_the_assumption.ltlt")
        self.assertEqual(done.stdout, "REALIZABLE\n")
        self.assertIn("wins by breaking the assumption", done.stderr)


if __name__ == "__main__":
    unittest.main()
