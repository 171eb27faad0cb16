"""A package keeps what its specification imports, and needs the originals no longer."""
import json
import shutil
import unittest

from harness import StatorTest


class Imports(StatorTest):
    def test_a_package_opens_without_the_imported_files(self):
        (self.folder / "source/block/lib").mkdir(parents=True)
        self.write("source/common.inc", "const TOP = 9;")
        self.write("source/block/lib/word.inc", 'import "../../common.inc"; type t = int[0..TOP];')
        spec = self.write("source/block/limiter.ltlt", """
            import "lib/word.inc"; import "../common.inc"; import levels;
            input x : int<8>; output y : t = clamp(x, 0, TOP);""")
        package = self.synth(spec, "-D", "TOP=5")
        shutil.rmtree(self.folder / "source")
        manifest = json.loads((package / "manifest.json").read_text())
        self.assertEqual(manifest["format"], 1)
        self.assertEqual(manifest["imports"], ["specification/lib/word.inc", "imports/2.ltlt",
                                               "imports/2.ltlt", "imports/3.ltlt"])
        trace = self.write("trace.csv", "x\n-3\n4\n100\n")
        done = self.stator("sim", package, "--engine", "model", "--trace", trace)
        self.assertEqual(done.stdout.split(), ["x,y", "-3,0", "4,4", "100,5"])


if __name__ == "__main__":
    unittest.main()
