"""Packages as a user meets them: their files, their names, and replacing them safely."""
import json
import os
import resource
import shutil
import signal
import subprocess
import time
import unittest

from harness import CASES, SOURCE, STATOR, StatorTest, run

HEATER = CASES / "adaptive" / "heater_shield.ltlt"
TIMECODE = CASES / "core" / "timecode.ltlt"
STORED = SOURCE / "tests" / "backend" / "package" / "stored"


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def manifest_of(package):
    return json.loads((package / "manifest.json").read_text())


class PackageTest(StatorTest):
    def lint(self, package):
        manifest = manifest_of(package)
        done = run("verilator", "--lint-only", "-Wall", "--top-module", manifest["top"],
                   *manifest["sources"], cwd=package)
        self.assertEqual(done.returncode, 0, done.stderr)

    def sim(self, package, *flags, status=0):
        return self.stator("sim", package, "--engine", "iverilog", "--steps", "50", *flags,
                           status=status)

    def test_the_manifest_lists_every_file_and_the_bytes_repeat(self):
        first = self.synth(HEATER)
        self.assertEqual(sorted(manifest_of(first)["files"] + ["manifest.json"]),
                         sorted(contents(first)))
        self.assertEqual(contents(first), contents(self.synth(HEATER, name="other place")))

    def test_replacing_removes_only_its_own_files(self):
        package = self.synth(HEATER)
        mine = {"notes.txt": b"mine", "rtl/wrapper.v": b"mine too"}
        for name, text in mine.items():
            (package / name).write_bytes(text)
        self.synth(TIMECODE)
        self.assertEqual(contents(package), {**contents(self.synth(TIMECODE, name="new")), **mine})
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["new", "package"])

    def test_a_users_file_is_never_overwritten(self):
        for name in ("manifest.json", "rtl/timecode.v", "rtl"):
            with self.subTest(name):
                folder = self.folder / name.replace("/", "_")
                (folder / name).parent.mkdir(parents=True)
                (folder / name).write_text('{"files": ["manifest.json"]}')
                before = contents(folder)
                done = self.stator("synth", TIMECODE, "-o", folder, status=2)
                self.assertIn("is in the way", done.stderr)
                self.assertEqual(contents(folder), before)

    def test_an_edited_manifest_cannot_reach_outside(self):
        package, outside = self.synth(HEATER), self.write("outside.txt", "mine")
        (package / "link").symlink_to(self.folder)
        manifest = manifest_of(package)
        manifest["files"] += ["../outside.txt", str(outside), "link/outside.txt"]
        (package / "manifest.json").write_text(json.dumps(manifest))
        self.sim(package, status=2)
        self.synth(TIMECODE)
        self.assertEqual(outside.read_text(), "mine")

    def test_a_failed_write_leaves_the_earlier_package(self):
        def small_files_only():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

        package = self.synth(HEATER)
        for _ in ("only its own files", "with one of the user's"):
            before = contents(package)
            self.stator("synth", TIMECODE, "-o", package, status=4, preexec_fn=small_files_only)
            self.assertEqual(contents(package), before)
            (package / "notes.txt").write_text("mine")

    def test_a_kill_at_any_moment_leaves_a_whole_package(self):
        old, new = contents(self.synth(HEATER, name="old")), contents(self.synth(TIMECODE))
        for delay in range(12):
            package = self.folder / f"run{delay}" / "package"
            shutil.copytree(self.folder / "old", package)
            with subprocess.Popen([STATOR, "synth", TIMECODE, "-o", package],
                                  stdout=subprocess.DEVNULL, start_new_session=True) as child:
                while child.poll() is None and len(os.listdir(package.parent)) == 1:
                    time.sleep(0.0002)  # until the new files start to be written aside
                time.sleep(0.0002 * delay ** 2)
                if child.poll() is None:
                    os.killpg(child.pid, signal.SIGKILL)
            self.assertIn(contents(package), (old, new))

    def test_parallel_runs_leave_one_whole_package(self):
        whole = [contents(self.synth(spec, name=spec.stem)) for spec in (HEATER, TIMECODE)]
        children = [subprocess.Popen([STATOR, "synth", spec, "-o", self.folder / "package"],
                                     stdout=subprocess.DEVNULL) for spec in (HEATER, TIMECODE) * 2]
        self.assertEqual([child.wait() for child in children], [0] * 4)
        self.assertIn(contents(self.folder / "package"), whole)

    def test_a_stored_package_of_format_1_still_opens(self):
        package, trace = self.folder / "package", STORED / "format_1.csv"
        shutil.copytree(STORED / "format_1", package)
        for engine in ("model", "iverilog"):
            done = self.stator("sim", package, "--engine", engine, "--trace", trace)
            self.assertEqual(done.stdout, trace.read_text())
        self.stator("prove", package)
        self.synth(TIMECODE)
        self.assertEqual(contents(package), contents(self.synth(TIMECODE, name="new")))

    def test_the_c_model_serves_firmware(self):
        self.synth(CASES / "adaptive" / "modes.ltlt")
        self.write("main.c", """#include "package/model/modes.h"
            int main(void) {
              modes_state state;
              modes_inputs in = {.x = -2048, .style = modes_style_HIGH};
              modes_outputs first, second;
              modes_reset(&state);
              modes_step(&state, &in, &first);
              in.x = -2000;
              in.style = modes_style_SMOOTH;
              modes_step(&state, &in, &second);
              return first.y != -1948 || second.y != -1948 || second.env_fault;
            }""")
        done = run("gcc", "-std=c99", "-Wall", "-Werror", "main.c", cwd=self.folder)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(run(self.folder / "a.out").returncode, 0)

    def test_an_update_that_was_cut_short_is_completed(self):
        package, new = self.synth(HEATER), self.synth(TIMECODE, name="new")
        shutil.copytree(new, package / ".stator-update")
        (package / ".stator-update/rtl/timecode.v").rename(package / "rtl/timecode.v")
        self.sim(package)
        self.assertEqual(contents(package), contents(new))

    def test_the_current_folder_can_be_the_package(self):
        self.write("spec.ltlt", HEATER.read_text())
        for _ in range(2):
            self.stator("synth", "spec.ltlt", "-o", ".")
        self.assertEqual((self.folder / "spec.ltlt").read_text(), HEATER.read_text())
        self.lint(self.folder)

    def test_a_damaged_package_is_named(self):
        package = self.synth(TIMECODE)
        good = manifest_of(package)
        narrow = [{**port, "width": 3} for port in good["ports"]]
        for change, words in (({"format": 2}, "format 2"), ({"latency": -1}, '"latency"'),
                              ({"top": "a; b"}, '"top"'), ({"ports": narrow}, "the port 't'"),
                              ({"sources": ["rtl/none.v"]}, "none.v")):
            (package / "manifest.json").write_text(json.dumps({**good, **change}))
            self.assertIn(words, self.sim(package, status=2).stderr)

    def test_flags_cannot_change_a_package_on_disk(self):
        package = self.synth(TIMECODE, "--pipeline", "2")
        self.sim(package, "--pipeline", "2")
        self.assertIn("--pipeline", self.sim(package, "--pipeline", "3", status=2).stderr)

    def test_a_long_scale_stays_exact(self):
        package = self.synth(self.write("fine.ltlt", """input x : fixed<256,200>;
            output y : fixed<256,200>; guarantee G y == x;"""))
        self.assertEqual(manifest_of(package)["ports"][0]["scale"], 2 ** 200)
        self.sim(package)

    def test_awkward_names_are_changed_with_a_warning(self):
        spec = self.write("2 wire$.ltlt", """input req[2], req_0, clk, set, unused_bits : bool;
            output logic, u_provider : bool;
            guarantee G (logic <-> req[0] && !req_0 && set) && G (u_provider <-> Y clk);""")
        done = self.stator("synth", spec, "-o", "package")
        for name in ("req_0_", "clk_", "set_", "logic_", "n_2_wire"):
            self.assertIn(f"is '{name}'", done.stderr)
        self.lint(self.folder / "package")

    def test_wires_say_what_a_fault_does(self):
        package = self.synth(self.write("gap.ltlt", """input a, b : int[0..40];
            output y : int[0..40]; assume G a >= b; guarantee G y == a - b;"""))
        self.assertRegex((package / "rtl/gap_provider.v").read_text(), r"y_raw = .*a_minus_b")
        self.assertRegex((package / "rtl/gap.v").read_text(), r"wire assumption_broken = ")

    def test_each_reset_style_works_in_a_pipeline(self):
        for style in ("sync", "async", "sync-low", "async-low"):
            with self.subTest(style):
                package = self.synth(HEATER, "--reset", style, "--pipeline", "2")
                self.lint(package)
                self.sim(package)

    def test_two_packages_of_one_specification_share_a_design(self):
        sources = []
        for name in ("left", "right"):
            package = self.synth(HEATER, "--name", name, name=name)
            sources += [package / source for source in manifest_of(package)["sources"]]
        done = run("iverilog", "-g2005", "-o", self.folder / "both", *sources)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_loop_that_bounds_the_clock_is_reported(self):
        def notes(spec):
            return self.stator("synth", spec, "-o", "package", "--pipeline", "3").stderr

        self.assertIn("feedback loop", notes(CASES / "memory" / "slew_limiter.ltlt"))
        self.assertNotIn("feedback loop", notes(TIMECODE))


if __name__ == "__main__":
    unittest.main()
