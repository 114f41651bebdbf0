"""From rows in memory to a file of JSON, in which a number keeps its digits and a date its order."""

from __future__ import annotations

import datetime
import enum
import json
import math
import re
import uuid
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any, SupportsFloat

from ._errors import TableError

# A float is sure of so many digits. One that needs more has picked up an error, or has lost some.
_SURE_DIGITS = 15
# A cell that cannot be taken is written as a list, which the reader refuses only if its column is declared.
_FAULT = '["disputa",'


def _fault(value: object, problem: str) -> str:
    return f"{_FAULT}{json.dumps(repr(value)[:80])},{json.dumps(problem)}]"


def _float(value: float) -> str:
    if math.isnan(value):
        return "null"
    if not abs(value) < 10**_SURE_DIGITS or float(f"{value:.{_SURE_DIGITS}g}") != value:
        return _fault(value, "is a float that may not be the number that was meant; give a Decimal, or round it")
    # pandas makes floats of a column of integers that has a gap.
    return str(int(value)) if value.is_integer() else f"{Decimal(repr(float(value))):f}"


def _cell(value: Any) -> str:
    kind = type(value)
    if value is None or kind.__name__ in ("NAType", "NaTType"):
        return "null"
    if isinstance(value, enum.Enum):
        return _cell(value.value)
    if isinstance(value, (str, int)):
        return json.dumps(value)
    if isinstance(value, Decimal):
        if not value.is_finite():
            return _fault(value, "is no amount; give None for an empty cell")
        return f"{value:f}" if abs(value.adjusted()) < 100 else str(value)
    if isinstance(value, float):
        return _float(value)
    if isinstance(value, datetime.date):
        return f'"{value.isoformat()}"'
    if isinstance(value, uuid.UUID):
        return f'"{value}"'
    if isinstance(value, Mapping):
        return _object(value.items())
    if kind.__module__ == "numpy" and kind.__name__ == "datetime64":
        return "null" if str(value) == "NaT" else f'"{value}"'
    if kind.__module__ == "numpy" and kind.__name__.startswith(("int", "uint", "bool")):
        return _cell(value.item())
    if kind.__module__ == "numpy" and kind.__name__ in ("float16", "float32"):
        return _narrow(value)
    return _fault(value, "is of no type that a table has; give a str, an int, a Decimal, a date or a datetime")


def _object(members: Iterable[tuple[object, object]]) -> str:
    return "{" + ",".join(f"{json.dumps(str(key))}:{_cell(value)}" for key, value in members) + "}"


def _narrow(value: object) -> str:
    is_empty = _cell(float(value) if isinstance(value, SupportsFloat) else value) == "null"
    return "null" if is_empty else _fault(value, "is a float of under 64 bits, which keeps too few digits; give a Decimal")


def _frame(columns: list[object], kinds: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    writers = [_narrow if re.search("float(16|32)|halffloat|^float\\[", str(kind).lower()) else _cell for kind in kinds]
    keys = [json.dumps(str(column)) for column in columns]
    lines = (",".join(f"{key}:{write(cell)}" for key, write, cell in zip(keys, writers, row, strict=True)) for row in rows)
    objects = ",".join(f"{{{line}}}" for line in lines)
    if objects or not columns:
        return f"[{objects}]"
    # As a CSV file it still shows its columns, so that the wrong frame does not pass for an empty table.
    return ",".join('"' + str(column).replace('"', '""') + '"' for column in columns) + "\n"


def _dicts(name: str, rows: Iterable[object]) -> Iterator[str]:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            raise TypeError(f"the table {name} is no list of dicts, as its row {number} is a {type(row).__name__}")
        yield _object(row.items())


def as_file(name: str, table: Any) -> bytes:
    """Frames are known by their methods, so that neither library need be installed."""
    if hasattr(table, "itertuples"):
        if any(own is not None and own not in table.columns for own in table.index.names):
            table = table.reset_index(allow_duplicates=True)
        return _frame(list(table.columns), table.dtypes, table.itertuples(index=False, name=None)).encode()
    if hasattr(table, "iter_rows"):
        return _frame(table.columns, table.dtypes, table.iter_rows()).encode()
    if isinstance(table, Iterable) and not isinstance(table, (Mapping, bytes)):
        return f"[{','.join(_dicts(name, table))}]".encode()
    raise TypeError(f"the table {name} is a {type(table).__name__}: give a path, a list of dicts, or a DataFrame")


def in_own_words(error: TableError) -> TableError:
    """The same error, unless it is about a cell that could not be written."""
    if not (error.cell or "").startswith(_FAULT):
        return error
    _, cell, problem = json.loads(error.cell or "")
    diagnostic = f"{error.file}, row {error.row}, column {error.column}: `{cell}` {problem}"
    return TableError(diagnostic, error.file, error.row, error.column, cell)
