#!/usr/bin/python3
"""How long `stator prove` takes, and whether it ever proves Verilog that a simulation shows wrong.

With --mutants, each mutant goes to `prove` and to `sim`. A proved one must pass the simulation,
and the counterexample of a failed one must fail when it is replayed.
"""
from __future__ import annotations

import argparse
import json
import re
import shlex
import shutil
import statistics
import sys
import tempfile
from collections import Counter
from pathlib import Path

from measure import CASES, EXAMPLES, SOURCE, STATOR, Run, measure, table

sys.path.append(str(SOURCE / "tests"))
from mutants import mutants  # noqa: E402

SETS = ("core", "random", "adaptive", "real", "memory", "nonlinear", "temporal")
BLOCKS = (EXAMPLES / "blocks", CASES / "blocks")
FINE = ("proved", "failed", "failed, needs no replay", "undecided")
FAULTY = ("proved, but wrong", "failed, but the replay passes", "no answer")


def specifications(path: Path) -> list[Path]:
    """Those that have a controller, unless they say otherwise."""
    files = sorted(path.glob("*.ltlt")) if path.is_dir() else [path]
    return [file for file in files
            if not re.search(r"expect: (UNREALIZABLE|error)", file.read_text())]


def set_name(path: Path) -> str:
    return str(path.relative_to(SOURCE)) if path in BLOCKS else path.stem


def synthesize(spec: Path, package: Path, options: argparse.Namespace) -> bool:
    shutil.rmtree(package, ignore_errors=True)
    command = [STATOR, "synth", spec, "-o", package, "--quiet", *shlex.split(options.flags)]
    if measure(command, options.limit).status == 0:
        return True
    print(f"{spec}: no package", file=sys.stderr)
    return False


def prove(package: Path, limit: float) -> Run:
    return measure([STATOR, "prove", package, "--json", "--timeout", limit], cwd=package.parent)


def time_set(path: Path, package: Path, options: argparse.Namespace) -> tuple[list[object], bool]:
    specs = specifications(path)
    proofs = {}
    for spec in specs:
        if not synthesize(spec, package, options):
            continue
        run = prove(package, options.limit)
        if run.status == 0:
            proofs[spec.stem] = run
        if run.status != 0 or options.verbose:
            print(f"{spec}: status {run.status}, {run.seconds:.2f} s", file=sys.stderr)
    row: list[object] = [set_name(path), f"{len(proofs)} of {len(specs)}"]
    if proofs:
        slowest = max(proofs, key=lambda name: proofs[name].seconds)
        row += [f"{statistics.median(run.seconds for run in proofs.values()):.2f}",
                f"{proofs[slowest].seconds:.2f} (`{slowest}`)",
                f"{max(run.megabytes for run in proofs.values()):.0f}"]
    return row, len(proofs) == len(specs)


def outcome(package: Path, limit: float) -> str:
    def simulate(*flags: object) -> int | None:
        command = [STATOR, "sim", package, "--engine", "iverilog", "--timeout", 4 * limit, *flags]
        return measure(command, cwd=package.parent).status

    run = prove(package, limit)
    if run.status == 0:
        verdicts: dict[int | None, str] = {0: "proved", 1: "proved, but wrong"}
        return verdicts.get(simulate("--steps", 2000), "no answer")
    if run.status != 1:
        return "undecided" if run.status == 3 else "no answer"
    found = json.loads(run.output)["counterexample"]
    if not found.get("replays"):
        return "failed, needs no replay"
    return "failed" if simulate("--trace", found["trace"]) == 1 else "failed, but the replay passes"


def mutate_set(path: Path, package: Path, options: argparse.Namespace) -> tuple[list[object], bool]:
    counts: Counter[str] = Counter()
    copy = package.with_name("mutant")
    for spec in specifications(path):
        if not synthesize(spec, package, options):
            continue
        for mutant in mutants(package, options.mutants, options.seed):
            shutil.copytree(package, copy)
            mutant.apply(copy)
            result = outcome(copy, options.limit)
            counts[result] += 1
            if result in FAULTY or result == "undecided":
                print(f"{spec}: {result}: {mutant.describe()}", file=sys.stderr)
            shutil.rmtree(copy)
    is_fine = counts.total() > 0 and not any(counts[each] for each in FAULTY)
    return [set_name(path), *(counts[each] for each in FINE + FAULTY)], is_fine


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="specifications, or folders of them",
                        default=[*(CASES / name for name in SETS), EXAMPLES, *BLOCKS])
    parser.add_argument("--flags", default="", help="for synth, as in --flags='--pipeline 3'")
    parser.add_argument("--limit", type=float, default=30, help="seconds for each proof")
    parser.add_argument("--mutants", type=int, default=0, help="of each specification")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--verbose", action="store_true", help="print the time of each proof")
    options = parser.parse_args()
    try_set = mutate_set if options.mutants else time_set
    with tempfile.TemporaryDirectory() as scratch:
        results = [try_set(path, Path(scratch) / "package", options) for path in options.paths]
    columns = (map(str.capitalize, FINE + FAULTY) if options.mutants else
               ["Proved", "Median s", "Longest s", "Peak MB"])
    print(table(["Set", *columns], [row for row, _ in results]))
    return 0 if all(is_fine for _, is_fine in results) else 1


if __name__ == "__main__":
    sys.exit(main())
