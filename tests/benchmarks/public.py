"""Programs from other people's repositories, against clingo, scored by PAR-2."""

from __future__ import annotations

import csv
import json
import shlex
from pathlib import Path
from typing import Any

from measure import CHECKER, PROVER, WORK, Run, Table, best, duration, once, require
from sections import CLINGO

LIMIT = 60


def score(runs: list[Run]) -> float:
    return sum(2 * LIMIT if run.status is None else run.seconds for run in runs) / len(runs)


def agree(ours: dict[str, Any], theirs: dict[str, Any]) -> bool:
    """On whether there is a model, and on its cost."""
    witnesses = theirs["Call"][-1].get("Witnesses", [])
    costs = [cost for cost in theirs["Models"].get("Costs", []) if cost]
    by_priority = sorted(ours.get("cost", {}).items(), key=lambda item: -int(item[0]))
    return bool(ours["models"]) == bool(witnesses) and [cost for _, cost in by_priority] == costs


def public(folder: Path) -> Table:
    table = Table(["Program", "Disputa", "clingo", "Ours over clingo's time", "Check"])
    certificate, results = WORK / "public.cert", []
    WORK.mkdir(parents=True, exist_ok=True)
    with (folder / "programs.tsv").open() as listing:
        rows = list(csv.DictReader(listing, delimiter="\t"))
    for row in rows:
        given: list[str | Path] = [folder / file for file in shlex.split(row["files"])]
        given += [word for constant in shlex.split(row["constants"]) for word in ("-c", constant)]
        flags: list[str | Path] = ["--format", "clingo", "-s", "stable", "-n", "1", "-o", certificate, "--quiet"]
        proving = best([PROVER, "prove", *given, *flags], times=3, limit=LIMIT)
        clingo = best([*CLINGO, *given, "--outf=2", "--quiet=1"], times=3, limit=LIMIT)
        require(proving.status in (0, None), f"disputa failed on {row['name']}")
        checked = ""
        if proving.status == 0:
            checking = once([CHECKER, certificate, "--json"])
            require(checking.status == 0, f"the checker does not accept {row['name']}")
            is_alike = clingo.status is None or agree(json.loads(checking.output), json.loads(clingo.output))
            require(is_alike, f"clingo differs on {row['name']}")
            checked = duration(checking.seconds)
        table.add(row["name"], proving, clingo, f"{score([proving]) / score([clingo]):.2f}", checked)
        results.append((proving, clingo))
    ours, theirs = (score(list(runs)) for runs in zip(*results, strict=True))
    table.add("Mean PAR-2", duration(ours), duration(theirs), f"{ours / theirs:.2f}", "")
    table.ratios.append(("Public programs, PAR-2", theirs / ours))
    return table
