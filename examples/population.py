"""Decides a whole population against one dataset on a Dask cluster, and then checks the archive there.

    python examples/population.py policy.lp june.data ROOT requests.jsonl archive --workers 2

A request is a line such as {"query": "paid(e4)", "facts": ["amount(250)"]}. Its answer is a line of standard output, and
its certificate is named by the line's number. With --scheduler, every worker must see the same files at the same paths.

A task depends only on its arguments, and writes each file whole. So Dask can run it again if its worker dies.
"""

from __future__ import annotations

import argparse
import json
import os
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import disputa
from distributed import Client, get_worker

Line = dict[str, Any]
# Enough to make a task's overhead small, and few enough that little is done again after a failure.
BATCH = 500


@dataclass(frozen=True)
class Office:
    policy: Path
    dataset: Path
    root: str
    archive: Path


def reasoner(office: Office) -> disputa.Reasoner:
    """A worker reads the policy once for each root, and keeps it."""
    known: dict[Office, disputa.Reasoner] = vars(get_worker()).setdefault("reasoners", {})
    if office not in known:
        known[office] = disputa.Reasoner(office.policy, dataset=office.dataset)
    return known[office]


def store(certificate: bytes, path: Path) -> None:
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".draft-", delete=False) as draft:
        draft.write(certificate)
    os.replace(draft.name, path)


def decide(requests: list[Line], first: int, office: Office) -> list[Line]:
    own, answers = reasoner(office), []
    for number, request in enumerate(requests, first):
        try:
            result = own.decide(request["query"], facts=request.get("facts", []))
        except disputa.Error as error:
            answers.append({**request, "error": str(error)})
            continue
        store(result.certificate, office.archive / f"{number}.cert")
        stated = {"queries": result.statement["queries"], "verdicts": result.verdicts}
        answers.append({**request, **stated, "certificate": f"{number}.cert"})
    return answers


def audit(answers: list[Line], office: Office) -> list[Line]:
    """Holds each stored certificate to the policy, the root, the request and the answer."""

    def checked(answer: Line) -> Line:
        path, facts = office.archive / answer["certificate"], answer.get("facts", [])
        try:
            report = disputa.check(path, programs=office.policy, root=office.root, facts=facts)
        except (disputa.Error, OSError) as error:
            return {**answer, "error": str(error)}
        is_the_same = (report.statement["queries"], report.verdicts) == (answer["queries"], answer["verdicts"])
        return answer if is_the_same else {**answer, "error": "the certificate has another query or another verdict"}

    return [answer if "error" in answer else checked(answer) for answer in answers]


def run(client: Client, office: Office, requests: list[Line]) -> list[Line]:
    """An answer for each request, in order. One that was not both decided and checked has an `error`."""
    office.archive.mkdir(parents=True, exist_ok=True)
    starts = range(0, len(requests), BATCH)
    decided = [client.submit(decide, requests[start : start + BATCH], start + 1, office, pure=False) for start in starts]
    batches = client.gather([client.submit(audit, batch, office) for batch in decided])
    return [answer for batch in batches for answer in batch]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("policy", type=Path)
    parser.add_argument("dataset", type=Path)
    parser.add_argument("root")
    parser.add_argument("requests", type=Path)
    parser.add_argument("archive", type=Path)
    parser.add_argument("--scheduler", help="the address of a cluster; by default one is started on this machine")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    given = parser.parse_args()
    office = Office(given.policy.resolve(), given.dataset.resolve(), given.root, given.archive.resolve())
    requests = [json.loads(line) for line in given.requests.read_text("utf-8").split("\n") if line.strip()]
    local = {"n_workers": given.workers, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with Client(given.scheduler) if given.scheduler else Client(**local) as client:
        answers = run(client, office, requests)
    sys.stdout.writelines(json.dumps(answer) + "\n" for answer in answers)
    failed = sum("error" in answer for answer in answers)
    print(f"{len(answers) - failed} decided and checked, {failed} failed", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
