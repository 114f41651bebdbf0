"""Stratified programs, against Ascent."""

from __future__ import annotations

import re
from pathlib import Path

import programs
from measure import PEERS, PROVER, Table, best, once, prove_and_check, require, write
from sections import workload

WORKLOADS = [("closure", 1_000), ("closure", 2_000), ("policy", 100_000), ("points-to", 20_000), ("generation", 2_200)]


def derived(source: Path) -> int:
    """How many literals of the predicates that have rules are true."""
    heads = "|".join(set(re.findall(r"^(\w+).*:-", source.read_text(), re.MULTILINE)))
    return len(re.findall(rf'"(?:{heads})\(', once([PROVER, "prove", source, "--json"]).output))


def datalog(polonius: Path | None) -> Table:
    table = Table(["Workload", "Literals", "Disputa", "Ascent", "Ours over Ascent's time", "Check over prove"])
    cases = [(f"{name} {size:,}", name, workload(name, size)) for name, size in WORKLOADS]
    if polonius:
        cases.append(("liveness in clap", "liveness", write("liveness.lp", programs.liveness(polonius))))
    for title, name, source in cases:
        proving, checking, _ = prove_and_check(source)
        ascent, count = best([PEERS / "ascent", name, source]), derived(source)
        require(ascent.status is None or int(ascent.output) == count, f"Ascent differs on {title}")
        shares = (proving.seconds / ascent.seconds, checking.seconds / proving.seconds)
        table.add(title, f"{count:,}", proving, ascent, *(f"{share:.2f}" for share in shares))
        table.ratios.append((f"{title}, against Ascent", ascent.seconds / proving.seconds))
    return table
