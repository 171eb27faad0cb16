"""What the tests of `sim` share."""
import csv
import io
import json
import re

from harness import StatorTest


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


class SimTest(StatorTest):
    def package(self, text, *flags):
        return self.synth(self.write("subject.ltlt", text), *flags)

    def report(self, *arguments, status=0):
        return json.loads(self.stator("sim", *arguments, "--json", status=status).stdout)

    def replace_top(self, package, body):
        """Gives the top module other contents, with the same ports."""
        manifest = json.loads((package / "manifest.json").read_text())
        path = package / "rtl" / f"{manifest['top']}.v"
        header = re.search(r"^module .*?^\);", path.read_text(), re.S | re.M)[0]
        control = {"step_done": "step", "env_fault": "0"}
        defaults = "".join(f"assign {port} = {value};\n" for port, value in control.items()
                           if port not in body)
        path.write_text(f"{header}\n{defaults}{body}\nendmodule\n")
