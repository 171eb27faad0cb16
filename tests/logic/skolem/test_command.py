"""`stator skolem`, with its answers checked by the z3 program."""
import json
import unittest

from harness import StatorTest, run

# The universal variables, the existential ones, and the formula over them.
VALID = [
    ("(x Int)", "(a Int) (b Int)",
     "(=> (>= x 24) (and (= (+ (* 5 a) (* 7 b)) x) (>= a 0) (>= b 0)))"),
    ("(x Int)", "(y Int)", "(and (= (div y (- 3)) x) (= (mod y (- 3)) 2))"),
    ("(a Real) (b Real) (c Real)", "(y Real)", "(=> (< a b) (and (< a y b) (distinct y c)))"),
    ("(x Real)", "(n Int) (f Real)", "(and (= (+ (to_real n) f) x) (<= 0.0 f) (< f 1.0))"),
    ("(n Int)", "(y Real)", "(and (= (* 3.0 y) (to_real n)) (=> (= n 6) (is_int y)))"),
    ("(p Bool) (q Bool) (x Int)", "(r Bool) (y Int)",
     "(let ((d (abs x))) (and (xor p q r) (= y (ite r d (- d 010)))))"),
    ("(t!1 Int) (|a b| Int)", "(|c d| Int) (unused Real)",
     "(= |c d| (* 2 (abs (- t!1 |a b|))))"),
    ("(x Int)", "(y Int)", "(forall ((w Int)) (= (> (* 3 w) x) (>= w y)))"),
    ("(a Int) (b Int)", "(q Int)", "(=> (< 0 b 4) (and (<= (* q b) a) (< a (* (+ q 1) b))))"),
]

# The file, the place and the message.
MALFORMED = [
    ("", "1:1", "no assertion"),
    ("(assert true", "1:1", "never closed"),
    ("(assert true))", "1:14", "closes nothing"),
    ("(assert (forall ((speed Int))\n (> sped 0)))", "2:5", "did you mean 'speed'"),
    ("(assert (+ 1 true))", "1:14", "expected a number"),
    ("(assert 3)", "1:9", "expected Bool"),
    ("(assert (not))", "1:9", "wrong number of arguments"),
    ("(assert (forall ((x Int)) (= 1 (div x 0))))", "1:39", "divisor"),
    ("(assert (forall ((x Real)) (= 1 (mod x 2))))", "1:38", "expected Int"),
    ("(declare-const v (_ BitVec 8))", "1:18", "sort is not supported"),
    ("(declare-fun f (Int) Int)", "1:16", "uninterpreted"),
    ("(assert (forall ((x Int)) (exists ((x Int)) true)))", "1:37", "another variable"),
    ("(assert ((_ divisible 0) 4))", "1:23", "positive integer"),
    ("(push 1)", "1:2", "not supported"),
    ("(assert (= 1.2.3 1))", "1:12", "malformed number"),
    ("(" * 30000, "1:20001", "nested too deeply"),
]


def names(binders):
    return [binder.rsplit(" ", 1)[0] for binder in binders[1:-1].split(") (")]


class SkolemTest(StatorTest):
    def skolem(self, text, *flags, status=0):
        return self.stator("skolem", self.write("task.smt2", text), *flags, status=status)

    def z3(self, script):
        return run("z3", "-in", "-T:60", input=script + "(check-sat)").stdout.strip()

    def test_functions_meet_the_formula(self):
        for universal, existential, formula in VALID:
            with self.subTest(formula):
                task = f"(assert (forall ({universal}) (exists ({existential}) {formula})))"
                verdict, functions = self.skolem(task).stdout.split("\n", 1)
                self.assertEqual(verdict, "valid")
                constants = "".join(f"(declare-const {binder})"
                                    for binder in universal[1:-1].split(") ("))
                arguments = " ".join(names(universal))
                values = " ".join(f"({y} ({y} {arguments}))" for y in names(existential))
                self.assertEqual(
                    self.z3(f"{functions}{constants}(assert (not (let ({values}) {formula})))"),
                    "unsat")

    def test_a_branch_may_hold_the_quantifier_and_ask_for_divisibility(self):
        verdict, function = self.skolem(
            "(assert (forall ((x Int)) (ite (> x 0)"
            " (exists ((y Int)) (and (> y x) ((_ divisible 3) y))) true)))").stdout.split("\n", 1)
        self.assertEqual(verdict, "valid")
        self.assertEqual(self.z3(f"{function}(declare-const x Int)(assert (> x 0))"
                                 "(assert (not (and (> (y x) x) (= 0 (mod (y x) 3)))))"), "unsat")

    def test_a_counterexample_has_no_solution(self):
        formula = ("(=> (>= x 23) (exists ((a Int) (b Int))"
                   " (and (= (+ (* 5 a) (* 7 b)) x) (>= a 0) (>= b 0))))")
        done = self.skolem(f"(assert (forall ((x Int)) {formula}))", status=1)
        self.assertEqual(done.stdout, "invalid\n(define-fun x () Int 23)\n")

    def test_a_script_with_declarations(self):
        done = self.skolem("""(set-logic LIA) (set-info :source |two
            lines|) (declare-fun x () Int)  ; a comment
            (define-fun twice ((n Int)) Int (* 2 n))
            (assert (! (exists ((y Int)) (= y (twice (+ x -1)))) :named goal))
            (check-sat) (get-model) (exit)""")
        self.assertEqual(done.stdout, "valid\n(define-fun y ((x Int)) Int\n  (- (* 2 x) 2))\n")

    def test_a_later_universal_is_no_parameter(self):
        self.skolem("(assert (exists ((y Int)) (forall ((x Int)) (> y x))))", status=1)

    def test_json_and_standard_input(self):
        done = self.stator("skolem", "-", "--json",
                           input="(assert (exists ((y Real)) (= (* 4 y) (- 1))))")
        answer = json.loads(done.stdout)
        self.assertEqual(answer["verdict"], "valid")
        self.assertEqual(answer["functions"], {"y": "(define-fun y () Real (- (/ 1.0 4.0)))"})

    def test_an_irrational_witness_is_unknown(self):
        done = self.skolem("(assert (exists ((y Real)) (= (* y y) 2.0)))", status=3)
        self.assertTrue(done.stdout.startswith("UNKNOWN"))

    def test_errors_show_their_place(self):
        for text, place, message in MALFORMED:
            with self.subTest(text[:60]):
                errors = self.skolem(text, status=2).stderr
                self.assertIn(f"task.smt2:{place}: error:", errors)
                self.assertIn(message, errors)


if __name__ == "__main__":
    unittest.main()
