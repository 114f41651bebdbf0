"""One decision among many people, against Regorus."""

from __future__ import annotations

import json
import random
import shutil
from collections import defaultdict
from pathlib import Path

import programs
from measure import CHECKER, PEERS, PROVER, WORK, Command, Table, duration, once, ours, require, write

REQUESTS = 20_000
ARCHIVED = 2_000

Company = dict[str, list[str]]


def tables(company: Company) -> list[Path]:
    """The policy, and then a file for each table."""
    columns = {name: ["key", "value"][: rows[0].count(",") + 1] for name, rows in company.items()}
    declarations = [f"#data {name}({', '.join(f'{column}: symbol' for column in own)})." for name, own in columns.items()]
    files = [
        write(f"{name}.csv", "\n".join([",".join(columns[name]), *dict.fromkeys(rows), ""])) for name, rows in company.items()
    ]
    return [write("policy.lp", "\n".join([*declarations, programs.POLICY_RULES, ""])), *files]


def by_key(rows: list[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = defaultdict(list)
    for key, *values in (row.split(",") for row in rows):
        found[key] += values
    return found


def requests(company: Company) -> list[tuple[str, str]]:
    """Every other one asks for what the person's own group is granted."""
    choose, granted = random.Random(2).choice, by_key(company["grants"])
    groups = list(granted)
    people = (choose(company["assigned"]).split(",") for _ in range(REQUESTS))
    return [(person, choose(granted[group if number % 2 else choose(groups)])) for number, (person, group) in enumerate(people)]


def fed(command: Command, lines: Path | str, output: Path | str = "/dev/null") -> Command:
    return ["sh", "-c", 'lines=$1 output=$2; shift 2; exec "$@" <"$lines" >"$output"', "sh", lines, output, *command]


def each(command: Command, lines: Path) -> float:
    return (ours(fed(command, lines)).seconds - ours(fed(command, "/dev/null")).seconds) / REQUESTS


def regorus(company: Company, asked: list[tuple[str, str]], verdicts: list[str]) -> float:
    data = {name: by_key(rows) for name, rows in company.items()}
    # `graph.reachable` passes over a node that has no entry.
    data["manager"]["p0"], data["subgroup"]["g0"] = [], []
    command: Command = [PEERS / "regorus", write("company.json", json.dumps(data))]
    lines = write("regorus.jsonl", "".join(json.dumps({"who": who, "what": what}) + "\n" for who, what in asked))
    require(once(fed(command, lines, "/dev/stdout")).output.split() == verdicts, "Regorus has other verdicts")
    return each(command, lines)


def figures(people: int) -> dict[str, str]:
    company, dataset, archive = programs.company(people), WORK / "company.data", WORK / "decided"
    files, asked = tables(company), requests(company)
    committing = ours([PROVER, "commit", *files, "-o", dataset, "--secret", write("secret", "the same in every run")])
    reading = ours([PROVER, "prove", *files, "-q", "waiver(p0)", "--quiet"])
    queries = [f"allowed({who},{what})" for who, what in asked]
    lines = [json.dumps({"query": query}) + "\n" for query in queries]
    stream = write("requests.jsonl", "".join(lines))

    decide: Command = [PROVER, "decide", files[0], "--dataset", dataset]
    answers = [json.loads(line) for line in once(fed(decide, stream, "/dev/stdout")).output.splitlines()]
    sizes = [len(answer["certificate"]) * 3 / 4000 for answer in answers]
    verdicts = [answer["verdicts"][query] for query, answer in zip(queries, answers, strict=True)]
    deciding, peer = each(decide, stream), regorus(company, asked, verdicts)

    shutil.rmtree(archive, ignore_errors=True)
    once(fed([*decide, "-o", archive], write("archived.jsonl", "".join(lines[:ARCHIVED]))))
    checking = ours(
        ["taskset", "-c", "0", CHECKER, archive, "--program", files[0], "--root", committing.output.strip(), "--quiet"]
    )
    proving = ours([PROVER, "prove", files[0], "--dataset", dataset, "-q", queries[1], "-o", WORK / "one.cert"])
    auditing = ours([CHECKER, dataset], times=1)
    return {
        "`decide`, for each": f"{deciding * 1e6:.0f} µs",
        "Regorus, for each": f"{peer * 1e6:.0f} µs",
        "Ours over Regorus's time": f"{deciding / peer:.1f}",
        "A certificate: the mean, and the largest": f"{sum(sizes) / len(sizes):.1f} kB, {max(sizes):.1f} kB",
        "Checking one, in a batch on one core": f"{checking.seconds / len(list(archive.iterdir())) * 1000:.2f} ms",
        "`prove --dataset`, the whole process": str(proving),
        "`commit`": str(committing),
        "That over reading the tables": f"{committing.seconds / reading.seconds:.1f}",
        "The dataset, and checking all of it": f"{dataset.stat().st_size / 1e6:.0f} MB, {duration(auditing.seconds)}",
    }


def decisions() -> Table:
    table = Table(["", "100,000 people", "1,000,000 people"])
    fewer, more = figures(100_000), figures(1_000_000)
    for title, figure in fewer.items():
        table.add(title, figure, more[title])
    return table
