"""The example on Dask, with one worker and with two."""

from __future__ import annotations

import json
import shutil
import sys

import programs
from decisions import requests, tables
from measure import PROVER, ROOT, WORK, Table, duration, once, require, write

REPEATS = 3


def cluster() -> Table:
    table = Table(["Workers", "The whole process", "For each decision and its check", "Speed-up, whole", "Speed-up, for each"])
    company, dataset, archive = programs.company(100_000), WORK / "company.data", WORK / "population"
    files = tables(company)
    root = once([PROVER, "commit", *files, "-o", dataset]).output.strip()
    lines = [json.dumps({"query": f"allowed({who},{what})"}) + "\n" for who, what in requests(company)] * REPEATS

    def seconds(workers: int, asked: list[str]) -> float:
        shutil.rmtree(archive, ignore_errors=True)
        given = [files[0], dataset, root, write("population.jsonl", "".join(asked)), archive, "--workers", str(workers)]
        run = once([sys.executable, ROOT / "examples" / "population.py", *map(str, given)], limit=600)
        require(run.status == 0 and run.output.count("\n") == len(asked), "some decision was lost or rejected")
        return run.seconds

    wholes = {workers: seconds(workers, lines) for workers in (1, 2)}
    eaches = {workers: (whole - seconds(workers, [])) / len(lines) for workers, whole in wholes.items()}
    for workers, whole in wholes.items():
        each = eaches[workers]
        table.add(workers, duration(whole), f"{each * 1e6:.0f} µs", f"{wholes[1] / whole:.2f}", f"{eaches[1] / each:.2f}")
    shutil.rmtree(archive, ignore_errors=True)
    return table
