"""The proved checker against disputa-check, on the same certificates."""

from __future__ import annotations

import subprocess
from pathlib import Path

import programs
from measure import CHECKER, PROVER, ROOT, Table, ours, require, write
from sections import workload

FOLDER = ROOT / "checker" / "proof"
WHOLE_MODELS = [
    ("chain", 100_000),
    ("game", 100_000),
    ("knot", 100_000),
    ("policy", 10_000),
    ("closure", 316),
    ("totals", 100_000),
]
FIRST_MODELS = ["4-colouring, 20,000 nodes", "3-colouring, 450 nodes, none exists"]


def proof() -> Table:
    subprocess.run([FOLDER / "build"], check=True)
    table = Table(["Workload", "`disputa-check --json`", "The proved checker", "Times as long"])

    def add(title: str, source: Path, *flags: str) -> None:
        certificate = source.with_suffix(".cert")
        ours([PROVER, "prove", source, *flags, "-o", certificate, "--quiet"], times=1)
        ordinary, proved = ours([CHECKER, "--json", certificate]), ours([FOLDER / "check", certificate])
        require(ordinary.output == proved.output, f"the two checkers differ on {title}")
        table.add(title, ordinary, proved, f"{proved.seconds / ordinary.seconds:.0f}")

    for name, size in WHOLE_MODELS:
        add(f"{name} {size:,}", workload(name, size))
    for title in FIRST_MODELS:
        add(title, write("stable.lp", programs.STABLE[title]()), "-s", "stable", "-n", "1")
    return table
