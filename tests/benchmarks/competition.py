"""Competition tasks: each solver on one core for 30 s, scored by PAR-2."""

from __future__ import annotations

import csv
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from measure import CHECKER, PROVER, WORK, Run, Table, duration, once, require, write

LIMIT = 30


@dataclass
class Task:
    name: str
    file: Path
    problem: str
    argument: str
    answer: str

    @property
    def is_aba(self) -> bool:
        return self.file.suffix == ".aba"


def numbered(path: Path) -> tuple[Path, dict[str, str]]:
    """The framework in the numbered format, which every solver reads, and the number of each name."""
    text = path.read_text()
    if path.suffix == ".apx":
        names = re.findall(r"arg\(\s*([^)\s]+)", text)
        attacks = re.findall(r"att\(\s*([^,\s]+)\s*,\s*([^)\s]+)", text)
    elif path.suffix == ".tgf":
        nodes, _, edges = text.partition("#")
        names, attacks = nodes.split(), [line.split() for line in edges.strip().splitlines()]
    else:
        return path, {}
    numbers = {name: str(number) for number, name in enumerate(dict.fromkeys(names), 1)}
    lines = [f"p af {len(numbers)}", *(f"{numbers[one]} {numbers[other]}" for one, other in attacks)]
    return write(f"{path.name}.af", "\n".join(lines) + "\n"), numbers


def read_tasks(folder: Path) -> list[Task]:
    with (folder / "tasks.tsv").open() as listing:
        rows = list(csv.DictReader(listing, delimiter="\t"))
    files = {name: numbered(folder / name) for name in {row["file"] for row in rows}}
    tasks = []
    for row in rows:
        file, numbers = files[row["file"]]
        name = f"{row['file']} {row['task']} {row['argument']}"
        tasks.append(Task(name, file, row["task"], numbers.get(row["argument"], row["argument"]), row["answer"]))
    return tasks


def attempt(task: Task, core: int) -> dict[str, Run]:
    """The solvers one after another on the same core, and then the checker."""
    certificate = WORK / f"task-{core}.cert"
    flags: list[str | Path] = ["-p", task.problem, "-f", task.file, *(["-a", task.argument] if task.argument else [])]
    runs = {
        "Disputa": once([PROVER, "iccma", *flags, "--certificate", certificate], LIMIT, core),
        "Scalop": once(["scalop_iccma25", *flags], LIMIT, core),
    }
    if task.is_aba:
        script = Path(__file__).with_name("aba_clingo.py")
        runs["clingo"] = once([sys.executable, script, task.problem, task.file, task.argument], LIMIT, core)
    require(runs["Disputa"].status in (0, None), f"disputa failed on {task.name}")
    # The ideal extension is the only one, so all of it is compared.
    words = None if task.problem == "SE-ID" else 1
    answers = {" ".join(sorted(run.output.split()[:words])) for run in runs.values() if run.status == 0} | {task.answer} - {"?"}
    require(len(answers) <= 1, f"the answers differ on {task.name}")
    if runs["Disputa"].status == 0:
        runs["check"] = once([CHECKER, certificate, "--quiet"], core=core)
        require(runs["check"].status == 0, f"the checker does not accept {task.name}")
    if any(run.seconds > 1 for run in runs.values()):
        print(task.name, *(f"{name} {run}" for name, run in runs.items()), sep=" | ", flush=True)
    return runs


def score(runs: list[Run]) -> float:
    return sum(run.seconds if run.status == 0 else 2 * LIMIT for run in runs) / len(runs)


def attempt_all(tasks: list[Task]) -> list[dict[str, Run]]:
    cores = sorted(os.sched_getaffinity(0))
    free = list(cores)

    def on_free_core(task: Task) -> dict[str, Run]:
        core = free.pop()
        try:
            return attempt(task, core)
        finally:
            free.append(core)

    with ThreadPoolExecutor(len(cores)) as pool:
        return list(pool.map(on_free_core, tasks))


def stage_and_ideal(folder: Path) -> Table:
    """On each abstract framework, with the first argument that is asked about there."""
    first = {task.file: task for task in reversed(read_tasks(folder)) if not task.is_aba}.values()
    table = Table(["Task", "Disputa: solved", "Mean PAR-2", "Scalop: solved", "Mean PAR-2", "Ours over theirs"])
    for problem in ("DC-STG", "DS-STG", "SE-STG", "SE-ID"):
        tasks = [
            Task(f"{own.file.name} {problem}", own.file, problem, own.argument * problem.startswith("D"), "?") for own in first
        ]
        results = attempt_all(tasks)
        ours, theirs = ([runs[name] for runs in results] for name in ("Disputa", "Scalop"))
        cells = [(f"{sum(run.status == 0 for run in own)} of {len(own)}", duration(score(own))) for own in (ours, theirs)]
        table.add(problem, *cells[0], *cells[1], f"{score(ours) / score(theirs):.2f}")
    return table


def competition(folder: Path) -> Table:
    tasks = read_tasks(folder)
    results = attempt_all(tasks)
    table = Table(["Tasks", "Solver", "Solved", "Mean PAR-2", "Ours over theirs"])
    for title, is_aba in [("Abstract frameworks", False), ("ABA", True)]:
        own = [runs for task, runs in zip(tasks, results, strict=True) if task.is_aba == is_aba]
        scores = {name: score([runs[name] for runs in own]) for name in own[0] if name != "check"}
        for name, value in scores.items():
            solved = f"{sum(runs[name].status == 0 for runs in own)} of {len(own)}"
            table.add(title, name, solved, duration(value), "" if name == "Disputa" else f"{scores['Disputa'] / value:.2f}")
        peer = min(value for name, value in scores.items() if name != "Disputa")
        table.ratios.append((f"{title}, PAR-2", peer / scores["Disputa"]))
    shares = [
        runs["check"].seconds / runs["Disputa"].seconds for runs in results if "check" in runs and runs["Disputa"].seconds > 1
    ]
    summary = f"{sum(share <= 0.25 for share in shares)} of {len(shares)} within a quarter"
    table.add("Proved in over 1 s", "the checker", summary, "", f"at most {max(shares, default=0):.2f} of the proving time")
    return table
