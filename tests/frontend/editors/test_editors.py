"""The editors' syntax files colour every reserved word, number and comment of the examples."""
import json
import re
import shutil
import unittest

from harness import CASES, EXAMPLES, SOURCE, StatorTest, run

FILES = sorted(EXAMPLES.glob("*.ltlt")) + sorted((CASES / "language").glob("*.ltlt"))
PAGE = (SOURCE / "docs" / "language.md").read_text()
RESERVED = set(re.findall(r"are reserved:\s*```(.*?)```", PAGE, flags=re.S)[0].split())
TEXT = "\n".join(path.read_text() for path in FILES)
FREE = {"import", "type", "rate", "prefer", "in", "when", "within", "first", "rose", "fell",
        "changed", "stable", "held", "signed", "clog2", "ceil", "floor", "bitand", "bitor",
        "bitxor", "s", "ms", "us", "ns", "Hz", "kHz", "MHz", "GHz"}


class Editors(StatorTest):
    def check(self, is_coloured):
        """`is_coloured` takes a line and a column, from 0."""
        for row, line in enumerate(TEXT.splitlines()):
            for token in re.finditer(r'//.*|"[^"]*"|\w+', line):
                word = token.group()
                if word not in FREE:
                    expected = word in RESERVED or word[0] in '/"0123456789'
                    self.assertEqual(is_coloured(row, token.start()), expected, (word, line))

    def test_textmate(self):
        grammar = json.loads((SOURCE / "editors/textmate/ltlt.tmLanguage.json").read_text())
        rules = re.compile("|".join(rule["match"] for rule in grammar["patterns"]
                                    if "match" in rule))
        spans = [[found.span() for found in rules.finditer(line)] for line in TEXT.splitlines()]
        self.check(lambda row, column: any(a <= column < b for a, b in spans[row]))

    @unittest.skipUnless(shutil.which("vim"), "Vim is not installed")
    def test_vim(self):
        script = self.write("dump.vim", f"""
            set runtimepath+={SOURCE / "editors" / "vim"}
            syntax on
            edit {self.write("all.ltlt", TEXT)}
            let g:Row = {{r -> join(map(range(1, len(getline(r))), {{_, c -> !!synID(r, c, 1)}}))}}
            call writefile(map(range(1, line("$")), {{_, r -> g:Row(r)}}), "colours")
            quit!""")
        done = run("vim", "-es", "-N", "-u", "NONE", "-i", "NONE", "-S", script, cwd=self.folder)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        rows = [line.split() for line in (self.folder / "colours").read_text().splitlines()]
        self.check(lambda row, column: rows[row][column] == "1")


if __name__ == "__main__":
    unittest.main()
