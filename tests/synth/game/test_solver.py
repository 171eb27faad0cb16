"""`--solver` and bench/corpus.py, against stand-ins, and against ltlsynt if it is installed."""
import os
import shutil
import sys
import unittest

from harness import SOURCE, STATOR, StatorTest, run

# Takes the tools' arguments, and answers with the built-in engine.
HONEST = f"""
import json, pathlib, subprocess, sys
flag, formula, inputs, outputs, *mode = sys.argv[1:]
assert flag == "-F" and inputs.startswith("--ins=") and outputs.startswith("--outs=")
def declared(option):
    return "".join(name + ";" for name in option.partition("=")[2].split(",") if name)
work = pathlib.Path(__file__).parent
(work / "game.tlsf").write_text(
    'INFO {{ TITLE: "" DESCRIPTION: "" SEMANTICS: Mealy TARGET: Mealy }} MAIN {{ INPUTS {{'
    + declared(inputs) + "}} OUTPUTS {{" + declared(outputs) + "}} GUARANTEES {{"
    + pathlib.Path(formula).read_text() + "; }} }}")
done = subprocess.run([{str(STATOR)!r}, "synth", work / "game.tlsf", "-o", work / "out"],
                      capture_output=True, text=True)
print(done.stdout.partition("\\n")[0])
if done.returncode == 0 and mode == ["--aiger"]:
    manifest = json.loads((work / "out" / "manifest.json").read_text())
    print((work / "out" / manifest["aiger"]).read_text(), end="")
sys.exit(done.returncode)
"""

PORTS = "input request : bool; output grant : bool;\n"
RESPONSE = PORTS + "guarantee G (request -> F[0..2] grant); guarantee G (grant -> X !grant);"
PROPHECY = PORTS + "guarantee G (grant <-> X request);"
MOORE = """INFO { TITLE: "" DESCRIPTION: "" SEMANTICS: Moore TARGET: Moore }
MAIN { INPUTS { request; } OUTPUTS { grant; } GUARANTEES { G (request <-> %s grant); } }"""
REALIZABLE = {
    "response.ltlt": RESPONSE,
    "past.ltlt": PORTS + "guarantee G (grant <-> Y request);",
    "finite.ltlt": "semantics finite;\n" + PORTS + "guarantee !grant && X (grant <-> request);",
    "moore.tlsf": MOORE % "X",
    "numbers.ltlt": "input x : int[0..9]; output y : int[0..20];\n"
                    "guarantee G (x > 4 -> X y > 12); guarantee G (y > x);",
}
UNREALIZABLE = {"prophecy.ltlt": PROPHECY, "too_soon.tlsf": MOORE % ""}


class SolverTest(StatorTest):
    def install(self, name, code):
        """Puts a Python program first on PATH, and returns that environment."""
        (self.folder / "bin").mkdir(exist_ok=True)
        self.write(f"bin/{name}", f"#!{sys.executable}\n{code}").chmod(0o755)
        return {**os.environ, "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}"}

    def expect_agreement(self, solver, environment):
        for name, text in REALIZABLE.items():
            with self.subTest(name):
                self.stator("synth", self.write(name, text), "--solver", solver,
                            "-o", name + ".out", env=environment)
                self.stator("sim", name + ".out", "--engine", "model", "--steps", 200)
        for name, text in UNREALIZABLE.items():
            with self.subTest(name):
                self.stator("check", self.write(name, text), "--solver", solver, "--quiet",
                            env=environment, status=1)

    def test_an_honest_stand_in_for_strix(self):
        self.expect_agreement("strix", self.install("strix", HONEST))

    @unittest.skipUnless(shutil.which("ltlsynt"), "ltlsynt is not installed")
    def test_ltlsynt_itself(self):
        self.expect_agreement("ltlsynt", os.environ)

    def test_a_wrong_answer_is_refused(self):
        spec = self.write("response.ltlt", RESPONSE)
        for answer, complaint in [
            ("REALIZABLE\naag 1 1 0 1 0\n2\n2\ni0 s0\no0 s1", "fails model checking"),
            ("REALIZABLE\naag 1 1 0 1 0\n2\n2\ni0 s0\no0 grant", "other ports"),
            ("REALIZABLE\naag 1 1 0 1 0\n2\n", "AIGER"),
            ("UNREALIZABLE", "no winning strategy for the environment"),
            ("Segmentation fault", "failed with status"),
        ]:
            with self.subTest(answer):
                done = self.stator("synth", spec, "--solver", "ltlsynt", "-o", "package", status=4,
                                   env=self.install("ltlsynt", f"print({answer!r})"))
                self.assertIn(complaint, done.stderr)
                self.assertEqual(done.stdout, "")
                self.assertFalse((self.folder / "package").exists())

    def test_ltlsynt_gets_a_second_try(self):
        wrong = "REALIZABLE\naag 1 1 0 1 0\n2\n2\ni0 s0\no0 s1"
        right = "REALIZABLE\naag 2 1 1 1 0\n2\n4 5\n4\ni0 s0\no0 s1"
        code = f"import sys; print({right!r} if 'equivalence=no' in sys.argv[-1] else {wrong!r})"
        self.stator("check", self.write("response.ltlt", RESPONSE), "--solver", "ltlsynt",
                    "--quiet", env=self.install("ltlsynt", code))

    def test_a_missing_tool_is_named(self):
        done = self.stator("check", self.write("response.ltlt", RESPONSE), "--solver", "strix",
                           env={**os.environ, "PATH": str(self.folder)}, status=4)
        self.assertIn("strix", done.stderr)

    def test_the_benchmark_counts_and_finds_a_wrong_verdict(self):
        self.write("yes.tlsf", MOORE % "X")
        self.write("no.tlsf", MOORE % "")
        command = [sys.executable, SOURCE / "bench" / "corpus.py", self.folder]
        done = run(*command, "--synth", env=self.install("ltlsynt", HONEST))
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("| stator | 2 of 2 | 0 |", done.stdout)
        self.assertIn("| ltlsynt | 2 of 2 | 0 |", done.stdout)
        done = run(*command, env=self.install("ltlsynt", "print('REALIZABLE')"))
        self.assertIn("verdicts differ on no.tlsf", done.stderr)


if __name__ == "__main__":
    unittest.main()
