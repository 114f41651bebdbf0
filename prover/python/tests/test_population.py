import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import disputa
from distributed import Client


def test_killing_a_worker_loses_no_decision(expenses, monkeypatch):
    monkeypatch.syspath_prepend("examples")
    import population

    policy, tables = expenses
    root = disputa.commit(policy, "june.data", tables=tables)
    office = population.Office(policy.resolve(), Path("june.data").resolve(), root, Path("archive").resolve())
    requests = [{"query": "paid(e4)", "facts": [f"amount({amount})"]} for amount in range(6_000)]
    with (
        Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client,
        ThreadPoolExecutor() as pool,
    ):
        workers = client.run(os.getpid)
        answers = pool.submit(population.run, client, office, requests)
        while not (office.archive / "600.cert").exists() and not answers.done():
            time.sleep(0.005)
        os.kill(next(iter(workers.values())), signal.SIGKILL)
        assert len(list(office.archive.glob("*.cert"))) < len(requests), "the work was over before the worker died"
        answers = answers.result(timeout=120)
    assert [answer.get("error") for answer in answers] == [None] * len(requests)
    assert [answer["verdicts"]["paid(e4)"] for answer in answers] == ["true"] * 400 + ["false"] * 5_600
    assert {path.name for path in office.archive.glob("*.cert")} == {answer["certificate"] for answer in answers}

    os.replace(office.archive / "1.cert", office.archive / "500.cert")
    assert "facts" in population.audit(answers[499:500], office)[0]["error"]
    other = {**answers[1], "queries": ["frozen(P)"], "verdicts": {}}
    assert "another query" in population.audit([other], office)[0]["error"]


def test_the_command_reports_each_request_in_order(expenses):
    policy, tables = expenses
    root = disputa.commit(policy, "june.data", tables=tables)
    Path("day.jsonl").write_text(policy.with_name("requests.jsonl").read_text() + '{"id": "bad", "query": "paid("}\n')
    command = [sys.executable, "examples/population.py", policy, "june.data", root, "day.jsonl", "archive", "--workers", "1"]
    done = subprocess.run(command, check=False, capture_output=True, text=True, timeout=120)
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(answer["id"], "error" in answer) for answer in answers] == [
        ("e4", False),
        ("e5", False),
        ("e6", False),
        ("bad", True),
    ]
    assert done.returncode == 1 and done.stderr.endswith("3 decided and checked, 1 failed\n")
