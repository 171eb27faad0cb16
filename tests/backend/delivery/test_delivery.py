"""The files that go with a package: each is given to a tool that reads its format."""
import re
import shutil
import unittest

from harness import CASES, EXAMPLES, SOURCE, StatorTest, run

HEATER = EXAMPLES / "heater.ltlt"
MIXED = """controller mixed;
input level : int[-300..300];
input mode : enum {IDLE, RUN};
input wide : uint<200>;
output lower : int<11>;
output active : bool;
output copy : uint<200>;
guarantee G (lower == level - 400 && copy == wide);
guarantee G (mode == RUN <-> X active);
"""
NAMESAKES = """input u_controller, u_controller_0, u_wrapper, index, count, up : bool;
output after, ready : bool;
guarantee G (after <-> u_controller && u_controller_0 && Y u_wrapper);
guarantee G (ready <-> index && count && up);
"""
ECHO = "controller echo; input x : bool; output y : bool; guarantee G (y <-> x);"


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def replace_in(path, old, new):
    text = path.read_text()
    assert old in text, old
    path.write_text(text.replace(old, new))


class DeliveryTest(StatorTest):
    def simulate(self, package, module):
        """Runs a testbench by the command in its first lines."""
        bench = (package / "tb" / f"{module}_tb.v").read_text()
        for command in re.search(r"//   (iverilog .*)", bench)[1].split(" && "):
            done = run(*command.split(), cwd=package)
            self.assertEqual(done.stderr, "")
        return done

    def assert_passes(self, package, module):
        done = self.simulate(package, module)
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertIn(f"PASS: {module} gave", done.stdout)

    def assert_fails(self, package, module, complaint):
        done = self.simulate(package, module)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn(complaint, done.stdout)
        self.assertNotIn("PASS", done.stdout)

    def test_testbenches_pass_and_the_wrapper_lints(self):
        for spec, flags in [
                (self.write("mixed.ltlt", MIXED), "--pipeline 3 --reset async-low"),
                (HEATER, "--reset sync-low"),
                (self.write("namesakes.ltlt", NAMESAKES), ""),
                (CASES / "core/no_inputs.ltlt", "--pipeline 1"),
                (self.write("mute.ltlt", "input x : int[1..5]; guarantee G (x < 9);"),
                 "--reset async"),
                (CASES / "core/reserved_in_verilog.ltlt", ""),
                (self.write("goal.ltlt", "semantics finite; input x : uint<3>; output y : bool;"
                                         "guarantee X (y <-> x > 2);"), "--pipeline 2")]:
            with self.subTest(spec=spec.name):
                package = self.synth(spec, "--interface=axis", "--name=block", *flags.split())
                self.assert_passes(package, "block")
                self.assert_passes(package, "block_axis")
                lint = run("verilator", "--lint-only", "-Wall", "-f", "block.f", cwd=package)
                self.assertEqual((lint.returncode, lint.stderr), (0, ""))

    def test_testbenches_catch_faults(self):
        package = self.synth(self.write("echo.ltlt", ECHO), "--interface=axis", "--pipeline=1")
        wrapper = package / "rtl/echo_axis.v"
        replace_in(wrapper, "DEPTH = LATENCY + 2", "DEPTH = LATENCY + 1")
        self.assert_fails(package, "echo_axis", "does not take a beat in every cycle")
        replace_in(wrapper, "leaves = m_axis_tvalid && m_axis_tready", "leaves = m_axis_tvalid")
        self.assert_fails(package, "echo_axis", "a beat was withdrawn")
        replace_in(package / "rtl/echo.v", "assign y = ", "assign y = !")
        self.assert_fails(package, "echo", "step 0: y is")

    def prove_stream(self, package, latency):
        shutil.copy(SOURCE / "tests/backend/delivery/axis_properties.v", package)
        sources = (package / "echo.f").read_text().split()
        script = (f"chparam -set LATENCY {latency} axis_properties; "
                  "synth -flatten -noabc -top axis_properties; dffunmap; "
                  "setundef -undriven -zero; aigmap; write_aiger -zinit model.aig")
        done = run("yosys", "-q", "-p", script, "axis_properties.v", *sources, cwd=package)
        self.assertEqual(done.returncode, 0, done.stderr)
        return run("yosys-abc", "-c", "read model.aig; strash; pdr", cwd=package).stdout

    def test_stream_is_right_under_every_mix_of_idle_and_back_pressure(self):
        spec = self.write("echo.ltlt", ECHO)
        for latency in (0, 1, 2):
            package = self.synth(spec, "--interface=axis", "--pipeline", latency)
            self.assertIn("Property proved", self.prove_stream(package, latency))
        replace_in(package / "rtl/echo_axis.v", "lasts[promised]", "lasts[written]")
        self.assertIn("was asserted", self.prove_stream(package, latency))

    def test_fields_are_byte_aligned(self):
        package = self.synth(self.write("mixed.ltlt", MIXED), "--interface=axis")
        sheet = (package / "datasheet.md").read_text()
        for row in ("| `level` | `s_axis_tdata[9:0]` | 0 | 2 |",
                    "| `mode` | `s_axis_tdata[16]` | 2 | 1 |",
                    "| `wide` | `s_axis_tdata[223:24]` | 3 | 25 |",
                    "| `active` | `m_axis_tdata[16]` | 2 | 1 |"):
            self.assertIn(row, sheet)
        self.assertIn("{5{out_lower[10]}}, out_lower}",
                      (package / "rtl/mixed_axis.v").read_text())

    def test_two_packages_live_in_one_design_by_their_templates(self):
        sources, design = [], ""
        for name in ("left", "right"):
            package = self.synth(HEATER, "--interface=axis", "--name", name, name=name)
            sources += package.rglob("*.v")
            design += f"module use_{name};\n{(package / f'{name}.veo').read_text()}endmodule\n"
        done = run("iverilog", "-g2005", "-Wall", "-t", "null", self.write("both.v", design),
                   *sources)
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_every_listed_file_exists_and_runs_give_the_same_bytes(self):
        package = self.synth(HEATER, "--interface=axis")
        self.assertEqual(contents(package),
                         contents(self.synth(HEATER, "--interface=axis", name="again")))
        in_core = re.findall(r'- "([^"]+)"', (package / "heater.core").read_text())
        delivered = [path for path in contents(package) if path.suffix in (".v", ".sdc", ".xdc")]
        self.assertCountEqual(in_core, map(str, delivered))
        self.assertIn('[rtl, "tool_vivado? (xdc)", "!tool_vivado? (sdc)"]',
                      (package / "heater.core").read_text())
        sheet = (package / "datasheet.md").read_text()
        described = re.findall(r"^\| `(\S+)` \| \w", sheet.split("## Files")[1], re.MULTILINE)
        self.assertCountEqual(described + ["datasheet.md"], map(str, contents(package)))

    def test_datasheet_has_scales_requirements_and_a_diagram(self):
        spec = self.write("gain.ltlt", """input x : fixed<8,4>; input go : bool;
            output y : fixed<9,4>; output late : bool; define big = x > 2;
            guarantee double : G (y == 2 * x || big);
            guarantee delay : !late && G (go <-> X late);""")
        sheet = (self.synth(spec, "--pipeline=2") / "datasheet.md").read_text()
        self.assertIn("| `x` | `x` | input | `fixed<8,4>` | 8, signed | 16 | -8 to 7.9375 |", sheet)
        self.assertIn("| Latency | 2 cycles", sheet)
        self.assertRegex(sheet, r"- `double`: `G \(y == 2 \* x \|\| big\)`")
        self.assertIn("- `big` is `x > 2`", sheet)
        arrows = re.findall(r'S(\d)\)\) -- "(.*)" --> S(\d)', sheet)
        self.assertCountEqual(arrows, [("0", "!go", "0"), ("0", "go", "1"),
                                       ("1", "!go / late", "0"), ("1", "go / late", "1")])

    def test_text_from_the_specification_stays_text(self):
        name = "a`b|c<i>$finish;%s{{top}}*/[exit]\\"
        spec = self.write('odd "$(name)".tlsf', f"""INFO {{ TITLE: "{name} " DESCRIPTION: "x"
            SEMANTICS: Mealy TARGET: Mealy }}
            MAIN {{ INPUTS {{ in@put'; }} OUTPUTS {{ end; }}
            GUARANTEE {{ G (in@put' <-> X end); }} }}""")
        package = self.synth(spec, "--interface=axis")
        top = next(package.glob("*.core")).stem
        self.assertRegex(top, r"^\w+$")
        self.assert_passes(package, top)
        self.assert_passes(package, top + "_axis")
        sheet = (package / "datasheet.md").read_text()
        self.assertIn("`in@put'`", sheet)
        self.assertNotIn("@", re.sub(r"`[^`\n]+`", "", sheet))
        for path in (f"{top}.core", f"{top}.f", f"constraints/{top}.sdc"):
            self.assertNotRegex((package / path).read_text(), r"[@$`]")


if __name__ == "__main__":
    unittest.main()
