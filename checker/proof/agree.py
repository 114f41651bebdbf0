"""Gives certificates to both checkers, and fails unless they agree on acceptance and on all that they print."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]

# The tests whose certificates are recorded. Those that are run for each seed come last.
FORGERIES = ["forgeries::"]
OTHERS = ["papers::", "language::", "frameworks::", "constructs::", "values::", "properties::joins::", "properties::several"]
OTHERS += ["properties::aggregates::the_well_founded", "properties::aggregates::every_semantics", "alterations::aggregates::"]
ALTERED = ["--exact", "alterations::what_is_still_accepted_is_true"]


class Disagreement(Exception):
    """The checkers differ, or one of them failed."""


def lines(command: list[str | Path]) -> dict[str, str]:
    """What a checker prints for each file."""
    ran = subprocess.run(command, capture_output=True, text=True)
    if ran.returncode not in (0, 1, 2, 3):
        raise Disagreement(f"{command[0]} exited with {ran.returncode}: {ran.stderr}")
    return {json.loads(line)["file"]: line for line in ran.stdout.split("\n") if line}


def outcome(first: str, second: str) -> str:
    """What two lines come to: that of disputa-check, and that of the proved checker."""
    ordinary, proved = json.loads(first), json.loads(second)
    if proved.get("status") == 3:
        return "not covered" if proved["reason"].startswith("the proof does not cover") else "past a limit"
    if proved["valid"] and first == second:
        return "valid"
    if not ordinary["valid"] and not proved["valid"] and "did not answer" not in proved["reason"]:
        return "rejected" if proved["status"] == 1 else "unreadable"
    raise Disagreement(f"disputa-check: {first}\nthe proved one: {second}")


@dataclass
class Tally:
    checker: Path
    counts: Counter[str] = field(default_factory=Counter)
    # The first bytes of each hash, so that a certificate that comes twice is counted once.
    seen: set[int] = field(default_factory=set)

    def compared(self) -> int:
        return self.counts["valid"] + self.counts["rejected"]

    def add_folder(self, folder: Path) -> None:
        files = {str(file) for file in folder.rglob("*.cert")}
        ordinary, proved = lines([self.checker, "--json", folder]), lines([HERE / "check", folder])
        if not files or not files <= ordinary.keys() & proved.keys():
            raise Disagreement(f"{folder} is empty, or a checker said nothing of a certificate in it")
        for file in files:
            found = outcome(ordinary[file], proved[file])
            digest = int(json.loads(proved[file])["sha256"][:16], 16)
            self.counts[found] += digest not in self.seen
            self.seen.add(digest)

    def add_tests(self, names: list[str], seed: int = 1) -> None:
        with tempfile.TemporaryDirectory() as folder:
            settings = {**os.environ, "DISPUTA_RECORD": folder, "DISPUTA_SEED": str(seed)}
            command = ["cargo", "test", "--quiet", "--locked", "--test", "suite", "--", *names]
            ran = subprocess.run(command, cwd=ROOT, env=settings, capture_output=True, text=True)
            if ran.returncode != 0:
                raise Disagreement(f"the tests failed:\n{ran.stdout}{ran.stderr}")
            self.add_folder(Path(folder))

    def report(self, title: str, *needed: str) -> None:
        print(f"{title}: {', '.join(f'{count:,} {kind}' for kind, count in self.counts.most_common())}", flush=True)
        if not all(self.counts[kind] for kind in needed):
            raise Disagreement(f"this shows nothing unless some are {' and some '.join(needed)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checker", type=Path, help="the command disputa-check")
    parser.add_argument("--altered", type=int, default=20_000, help="how many distinct altered certificates both must judge")
    parser.add_argument("--seed", type=int, default=1, help="the first seed for those")
    options = parser.parse_args()
    archive, forgeries, others, altered = (Tally(options.checker.resolve()) for _ in range(4))
    archive.add_folder(ROOT / "tests" / "archive")
    archive.report("archived", "valid")
    forgeries.add_tests(FORGERIES)
    forgeries.report("from the tests of forgeries", "valid", "rejected")
    others.add_tests(OTHERS)
    others.report("from other tests", "valid")
    seed = options.seed
    while altered.compared() < options.altered:
        altered.add_tests(ALTERED, seed)
        altered.report(f"altered, up to seed {seed}", "valid", "rejected")
        seed += 1


if __name__ == "__main__":
    try:
        main()
    except Disagreement as error:
        sys.exit(str(error))
