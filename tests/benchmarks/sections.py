"""The sections of the benchmark that need no outside data. Each returns one table."""

from __future__ import annotations

import json
import shutil
import sys
from pathlib import Path

import programs
from measure import CHECKER, PROVER, ROOT, WORK, Run, Table, best, duration, once, ours, prove_and_check, require, write

CLINGO = [sys.executable, "-m", "clingo"]
SWIPL = ["swipl", "--stack-limit=12g", "--table-space=8g", "-q", "-g", "main", "-t", "halt"]
# The last entry says whether the well-founded model is also clingo's one answer set.
WORKLOADS = [
    ("chain", 100_000, True),
    ("chain", 1_000_000, True),
    ("cycle", 100_000, False),
    ("game", 100_000, False),
    ("game", 1_000_000, False),
    ("knot", 100_000, True),
    ("closure", 1_000, True),
    ("policy", 100_000, True),
]


def workload(name: str, size: int) -> Path:
    return write(f"{name}-{size}.lp", programs.WELL_FOUNDED[name](size))


def verdicts(source: Path, *flags: str) -> dict[str, str]:
    found: dict[str, str] = json.loads(once([PROVER, "prove", source, *flags, "--json"]).output)["verdicts"]
    return found


def models() -> Table:
    table = Table(
        ["Workload", "Disputa", "SWI-Prolog", "clingo", "Times faster", "Memory", "Check over prove", "Bytes a literal"]
    )
    for name, size, is_total in WORKLOADS:
        source = workload(name, size)
        proving, checking, certificate = prove_and_check(source)
        prolog = best([*SWIPL, write("peer.pl", programs.tabled(source.read_text()))], times=3)
        clingo = best([*CLINGO, "-q", source], times=3) if is_total else None

        literals = set(verdicts(source))
        derived = len(literals - {line[:-1] for line in source.read_text().splitlines()})
        require(prolog.status is None or int(prolog.output) == derived, f"SWI-Prolog differs on {name}")
        if clingo:
            answer = once([*CLINGO, "-V0", source]).output.partition("\n")[0]
            require(set(answer.split()) == literals, f"clingo differs on {name}")

        peer = min((run for run in (prolog, clingo) if run), key=lambda run: run.seconds)
        ratio, title = peer.seconds / proving.seconds, f"{name} {size:,}"
        faster = f"{'over ' if peer.status is None else ''}{ratio:.1f}"
        memory = "" if peer.status is None else f"{proving.megabytes / peer.megabytes:.2f}"
        evidence = (certificate.stat().st_size - source.stat().st_size) / derived
        shares = [faster, memory, f"{checking.seconds / proving.seconds:.2f}", f"{evidence:.1f}"]
        table.add(title, proving, prolog, clingo or "another semantics", *shares)
        table.ratios.append((title, ratio))
    return table


def growth() -> Table:
    table = Table(["Ten times the size", "Time to prove", "Memory to prove", "Time to check", "Memory to check"])
    # A closure's model grows with the square of its nodes.
    steps = [(name, 100_000, 1_000_000) for name in ("chain", "cycle", "game", "knot", "totals")]
    for name, small, large in [*steps, ("closure", 316, 1_000), ("policy", 10_000, 100_000)]:
        before, after = (prove_and_check(workload(name, size))[:2] for size in (small, large))
        ratios = [(new.seconds / old.seconds, new.megabytes / old.megabytes) for old, new in zip(before, after, strict=True)]
        table.add(f"{name} {small:,} to {large:,}", *(f"× {ratio:.1f}" for pair in ratios for ratio in pair))
    return table


def queries() -> Table:
    table, source = Table(["In policy 100,000", "Figure"]), workload("policy", 100_000)
    whole, checking, certificate = prove_and_check(source)
    granted = next(iter(verdicts(source, "-q", "allowed(p77777,R)")))
    explaining = ours([PROVER, "explain", certificate, "-q", granted])
    table.add("Explaining one verdict of the whole model, over checking it", f"{explaining.seconds / checking.seconds:.2f}")
    for query, verdict in [(granted, "true"), ("allowed(p77777,r0)", "false")]:
        require(verdicts(source, "-q", query) == {query: verdict}, f"{query} is not {verdict}")
        proving, checking, certificate = prove_and_check(source, "-q", query, "--detach")
        explaining = ours([PROVER, "explain", certificate, "--program", source])
        table.add(
            f"One {verdict} query: time, and its share of the whole model's",
            f"{duration(proving.seconds)}, {proving.seconds / whole.seconds:.2f}",
        )
        table.add(f"One {verdict} query: the detached certificate", f"{certificate.stat().st_size:,} bytes")
        table.add(f"One {verdict} query: explaining over checking", f"{explaining.seconds / checking.seconds:.2f}")
    return table


def stable() -> Table:
    table = Table(["First stable model", "Disputa", "clingo", "Ours over clingo's time", "Check"])
    for title, text in programs.STABLE.items():
        source = write("stable.lp", text())
        proving, checking, certificate = prove_and_check(source, "-s", "stable", "-n", "1")
        clingo = best([*CLINGO, "-q", source], times=3, limit=120)
        found = json.loads(once([CHECKER, certificate, "--json"]).output)["models"]
        require(clingo.status is None or bool(found) != ("UNSATISFIABLE" in clingo.output), f"clingo differs on {title}")
        table.add(title, proving, clingo, f"{proving.seconds / clingo.seconds:.2f}", duration(checking.seconds))
        table.ratios.append((title, clingo.seconds / proving.seconds))
    return table


def lists() -> Table:
    table = Table(["All stable models", "Models", "Disputa", "clingo", "Ours over clingo's time", "Check"])
    for title, text in programs.ALL_STABLE.items():
        source = write("stable.lp", text())
        proving, checking, certificate = prove_and_check(source, "-s", "stable", "-n", "0")
        clingo = best([*CLINGO, "--quiet=2", "--outf=2", source, "0"], times=3, limit=120)
        report = json.loads(once([CHECKER, certificate, "--json"]).output)
        count = len(report["models"])
        require(report["exhaustive"] and count == json.loads(clingo.output)["Models"]["Number"], f"clingo differs on {title}")
        table.add(title, f"{count:,}", proving, clingo, f"{proving.seconds / clingo.seconds:.2f}", duration(checking.seconds))
        table.ratios.append((f"{title}, all models", clingo.seconds / proving.seconds))
    return table


def others() -> Table:
    table = Table(["Task", "Prove", "Check"])

    def add(title: str, source: Path, *flags: str) -> Path:
        proving, checking, certificate = prove_and_check(source, *flags)
        table.add(title, proving, checking)
        return certificate

    choices = write(
        "choices.lp", "p(0).\n" + "".join(f"p({at + 1}) :- p({at}), not {side}({at}).\n" for at in range(100) for side in "ab")
    )
    for semantics in ("dung", "strong/weak"):
        add(f"2¹⁰⁰ arguments, `{semantics}`", choices, "-s", semantics, "-q", "p(100)")
    table.add("2¹⁰⁰ arguments, `su/su`: refused", ours([PROVER, "prove", choices, "-s", "su/su"], status=3), "")
    disputes = programs.program("p(X) :- n(X), not -p(X+1).\n-p(X) :- n(X), not p(X).", n=range(33_334))
    add("100,002 arguments, `prakken-sartor`", write("disputes.lp", disputes), "-s", "prakken-sartor")
    add("Betting on 2,000 positions, `o-semantics`", write("betting.lp", programs.betting(2_000)), "-s", "o-semantics")

    chain = add("A query over a chain of a million moves", workload("chain", 1_000_000), "-q", "win(1)")
    explaining = ours([PROVER, "explain", chain])
    table.add(f"Explaining that, in {len(explaining.output.encode()):,} bytes", explaining, "")
    return table


def small() -> Table:
    table, framework = Table(["Task", "Time"]), ROOT / "examples" / "release.apx"
    certificate, archive = WORK / "small.cert", WORK / "archive"
    tiny: Run = ours([PROVER, "iccma", "-p", "DS-PR", "-f", framework, "-a", "ship", "--certificate", certificate], times=20)
    table.add("A tiny competition task, with its certificate", duration(tiny.seconds))
    ours([PROVER, "prove", ROOT / "examples" / "access.lp", "-q", "allowed(emp42,R)", "-o", certificate], times=1)
    shutil.rmtree(archive, ignore_errors=True)
    archive.mkdir()
    for number in range(10_000):
        shutil.copy(certificate, archive / f"{number}.cert")
    checking = ours([CHECKER, archive], times=3)
    require(checking.output.endswith("10000 valid, 0 rejected, 0 not judged\n"), "the archive does not check")
    table.add("Checking a directory of 10,000 certificates for `examples/access.lp`", duration(checking.seconds))
    return table
