#!/usr/bin/python3
"""The blocks of examples/blocks: time, proof, and area beside baselines/blocks. With --scale, how
the time grows with the bounds, where a deadline has no slack and where it is one step too short.
"""
from __future__ import annotations

import argparse
import json
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from area import BASELINES, place
from measure import CASES, EXAMPLES, STATOR, Run, measure, table

BLOCKS = EXAMPLES / "blocks"
Bounds = dict[str, int]


@dataclass
class Family:
    spec: Path
    bounds: Bounds
    deadline: str = ""  # the constant that is then set to `least`
    least: Callable[[Bounds], int] = len


FAMILIES = [
    Family(BLOCKS / "debounce.ltlt", {"SETTLE": 1009}),
    Family(BLOCKS / "uart_tx.ltlt", {"BIT": 868}),
    Family(BLOCKS / "power_sequencer.ltlt", {"GAP": 1009, "TIMEOUT": 20011, "RESET": 10007}),
    Family(BLOCKS / "dvfs_governor.ltlt", {"LOCK": 101, "COOL": 5003}),
    Family(BLOCKS / "rr_arbiter.ltlt", {"QUOTA": 17}),
    Family(CASES / "timers" / "two_phase.ltlt", {"GREEN": 101, "CLEAR": 23}, "WAIT",
           lambda b: b["GREEN"] + 2 * b["CLEAR"]),
    Family(BLOCKS / "traffic_crossing.ltlt",
           {"MIN_GREEN": 101, "YELLOW_T": 41, "ALL_RED": 19, "WALK_T": 71, "FLASH_T": 151}, "WAIT",
           lambda b: b["FLASH_T"] + 3 * b["ALL_RED"] + 2 * (b["MIN_GREEN"] + b["YELLOW_T"])),
]


def synthesize(spec: Path, folder: Path, bounds: Bounds, status: int = 0) -> Run:
    """The fastest of three runs."""
    defines = [f"-D{name}={value}" for name, value in bounds.items()]
    runs = [measure([STATOR, "synth", spec, "-o", folder, "--quiet", *defines], limit=60)
            for _ in range(3)]
    if runs[0].status != status:
        sys.exit(f"{spec.name} {' '.join(defines)}: status {runs[0].status}\n{runs[0].errors}")
    return min(runs, key=lambda run: run.seconds)


def scale(folder: Path) -> None:
    rows = []
    for family in FAMILIES:
        # Adding 1 keeps the larger bounds from sharing the factor.
        sizes = [family.bounds, {name: 1000 * n + 1 for name, n in family.bounds.items()}]
        for slack in (0, -1) if family.deadline else (0,):
            times = []
            for bounds in sizes:
                if family.deadline:
                    bounds = bounds | {family.deadline: family.least(bounds) + slack}
                times.append(synthesize(family.spec, folder, bounds, -slack).seconds)
            kind = "one step short" if slack else "no slack" if family.deadline else "as written"
            rows.append([f"`{family.spec.stem}`", kind, f"{times[0]:.2f}", f"{times[1]:.2f}",
                         f"{times[1] / times[0]:.1f}"])
    print(table(["Block", "Deadline", "Seconds", "With bounds × 1,000", "Ratio"], rows))


def compare(names: list[str], folder: Path) -> None:
    rows, areas, clocks = [], [], []
    for name in names:
        built = synthesize(BLOCKS / f"{name}.ltlt", folder, {})
        proof = measure([STATOR, "prove", folder, "--timeout", 60])
        manifest = json.loads((folder / "manifest.json").read_text())
        sources = [folder / source for source in manifest["sources"]]
        new = place(manifest["top"], sources, manifest["ports"], 3)
        old = place(name, [BASELINES / "blocks" / f"{name}.v"], manifest["ports"], 3)
        areas.append(new.cells / old.cells)
        clocks.append(new.mhz / old.mhz)
        rows.append([f"`{name}`", f"{built.seconds:.1f}", f"{built.megabytes:.0f}",
                     f"{proof.seconds:.1f}" if proof.status == 0 else "not proved",
                     new.cells, old.cells, f"{new.mhz:.0f}", f"{old.mhz:.0f}"])
    print(table(["Block", "`synth`, s", "MB", "`prove`, s", "Cells", "Baseline", "MHz", "Baseline"],
                rows))
    print(f"\nGeometric mean of the ratios: area {geometric_mean(areas):.2f} "
          f"(worst {max(areas):.2f}), clock {geometric_mean(clocks):.2f} (worst {min(clocks):.2f})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="by default, all blocks")
    parser.add_argument("--scale", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "package"
        if options.scale:
            scale(folder)
        else:
            compare(options.names or sorted(path.stem for path in BLOCKS.glob("*.ltlt")), folder)


if __name__ == "__main__":
    main()
