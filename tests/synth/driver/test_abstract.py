"""`stator abstract` prints TLSF that has the verdict of the specification."""
import re
import unittest

from harness import CASES, StatorTest


class Abstract(StatorTest):
    def test_is_equi_realizable(self):
        for case in sorted([*CASES.glob("core/*.ltlt"), *CASES.glob("random/*0.ltlt")]):
            with self.subTest(case=case.stem):
                game = self.write("game.tlsf", self.stator("abstract", case).stdout)
                self.assertEqual(self.stator("check", game, status=None).stdout.split()[0],
                                 re.findall(r"expect: (\w+)", case.read_text())[0])

    def test_says_what_signals_mean(self):
        text = self.stator("abstract", CASES / "core" / "running_example.ltlt").stdout
        self.assertIn("// e0: x < 2\n", text)

    def test_declines_where_previous_values_decide(self):
        done = self.stator("abstract", CASES / "memory" / "follower.ltlt", status=3)
        self.assertIn("previous values", done.stderr)


if __name__ == "__main__":
    unittest.main()
