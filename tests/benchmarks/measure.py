"""Times whole processes, and holds what the sections of the benchmark share."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "benchmark"
PROVER = ROOT / "target" / "release" / "disputa"
CHECKER = ROOT / "target" / "release" / "disputa-check"
PEERS = ROOT / "target" / "benchmark-peers" / "release"

Command = Sequence[str | Path]


@dataclass
class Run:
    seconds: float
    megabytes: float
    status: int | None  # None if it ran out of time
    output: str

    def __str__(self) -> str:
        if self.status is None:
            return f"over {self.seconds:.0f} s"
        return f"{duration(self.seconds)}, {self.megabytes:,.0f} MB"


@dataclass
class Table:
    header: list[str]
    rows: list[list[str]] = field(default_factory=list)
    # For the chart: a name, and the peer's time over ours.
    ratios: list[tuple[str, float]] = field(default_factory=list)

    def add(self, *cells: object) -> None:
        self.rows.append([str(cell) for cell in cells])
        print(" | ".join(self.rows[-1]), flush=True)


class Disagreement(Exception):
    """Two tools gave different answers, or one of ours failed."""


def require(holds: bool, what: str) -> None:
    if not holds:
        raise Disagreement(what)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.02 else f"{seconds:.2f} s"


def once(command: Command, limit: float = 120, core: int | None = None) -> Run:
    """GNU time reads the peak memory, since a child of this process would inherit its own."""
    with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile("r") as usage:
        pinned = [] if core is None else ["taskset", "-c", str(core)]
        started = time.perf_counter()
        process = subprocess.Popen(
            [*pinned, "/usr/bin/time", "-f", "%M", "-o", usage.name, *command],
            stdout=output,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        status = process.wait()
        seconds = time.perf_counter() - started
        timer.cancel()
        if status < 0:
            return Run(limit, 0, None, "")
        output.seek(0)
        return Run(seconds, int(usage.read().split()[-1]) / 1000, status, output.read().decode())


def best(command: Command, times: int = 5, limit: float = 40) -> Run:
    """The fastest of several runs, as noise only ever adds time. It stops once the runs have taken ten seconds."""
    runs = [once(command, limit)]
    while len(runs) < times and sum(run.seconds for run in runs) < 10:
        runs.append(once(command, limit))
    return min(runs, key=lambda run: run.seconds)


def ours(command: Command, times: int = 5, status: int = 0) -> Run:
    run = best(command, times, limit=120)
    require(run.status == status, f"{' '.join(map(str, command))} exited with {run.status}")
    return run


def write(name: str, text: str) -> Path:
    WORK.mkdir(parents=True, exist_ok=True)
    (WORK / name).write_text(text)
    return WORK / name


def prove_and_check(source: Path, *flags: str) -> tuple[Run, Run, Path]:
    certificate = source.with_suffix(".cert")
    proving = ours([PROVER, "prove", source, *flags, "-o", certificate, "--quiet"])
    return proving, ours([CHECKER, certificate, "--program", source, "--quiet"]), certificate
