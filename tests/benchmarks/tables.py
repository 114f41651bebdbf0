"""Sums over a CSV file, against DuckDB."""

from __future__ import annotations

import json
import random
import time
from decimal import Decimal
from pathlib import Path

import duckdb

from measure import CHECKER, PROVER, WORK, Table, duration, once, ours, require, write

RULES = """\
#data payment(id: symbol, payee: symbol, amount: decimal, due: date).
payee(V) :- payment(_,V,_,_).
total(V,S) :- payee(V), S = #sum { A,I : payment(I,V,A,_) }.
#show total/2.
"""
COLUMNS = "{'id': 'varchar', 'payee': 'varchar', 'amount': 'decimal(18,2)', 'due': 'date'}"


def payments(rows: int) -> Path:
    """A hundred payments to a payee."""
    pick = random.Random(1).randrange

    def row(number: int) -> str:
        return f"t{number},v{pick(rows // 100)},{pick(20_000)}.{pick(100):02},2026-{pick(1, 13):02}-{pick(1, 29):02}\n"

    return write("payment.csv", "id,payee,amount,due\n" + "".join(map(row, range(rows))))


def in_duckdb(file: Path) -> tuple[float, dict[str, Decimal]]:
    """Timed within this process, so that its start does not count."""
    query = f"select payee, sum(amount) from read_csv(?, header = true, columns = {COLUMNS}) group by payee"
    started = time.perf_counter()
    sums = dict(duckdb.connect().execute(query, [str(file)]).fetchall())
    return time.perf_counter() - started, sums


def tables() -> Table:
    table = Table(["Rows", "Disputa", "Of that, reading the CSV", "DuckDB", "Ours over DuckDB's time", "Check"])
    rules, certificate = write("totals.lp", RULES), WORK / "totals.cert"
    for rows in (100_000, 1_000_000):
        file = payments(rows)
        proving = ours([PROVER, "prove", rules, file, "-o", certificate, "--quiet"])
        reading = ours([PROVER, "facts", rules, file, "-o", "/dev/null"])
        checking = once([CHECKER, certificate, "--json"])
        seconds, sums = min((in_duckdb(file) for _ in range(5)), key=lambda run: run[0])
        totals = (literal[len("total(") : -1].split(",") for literal in json.loads(checking.output)["verdicts"])
        require({payee: Decimal(total) for payee, total in totals} == sums, "DuckDB has other sums")
        times = (duration(reading.seconds), duration(seconds), f"{proving.seconds / seconds:.1f}", duration(checking.seconds))
        table.add(f"{rows:,}", proving, *times)
    return table
