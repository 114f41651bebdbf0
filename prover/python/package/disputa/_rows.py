"""From rows in memory to JSON, in which a number keeps its digits and a date its order."""

from __future__ import annotations

import datetime
import enum
import json
import math
import uuid
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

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
    if kind.__module__ == "numpy" and kind.__name__.startswith(("int", "uint", "float", "bool")):
        return _cell(value.item())
    return _fault(value, "is of no type that a table has; give a str, an int, a Decimal, a date or a datetime")


def _object(members: Iterable[tuple[object, object]]) -> str:
    return "{" + ",".join(f"{json.dumps(str(key))}:{_cell(value)}" for key, value in members) + "}"


def _members(name: str, table: Any) -> Iterator[Iterable[tuple[object, object]]]:
    """Frames are known by their methods, so that neither library need be installed."""
    if hasattr(table, "itertuples"):
        if any(own is not None and own not in table.columns for own in table.index.names):
            table = table.reset_index(allow_duplicates=True)
        columns, rows = list(table.columns), table.itertuples(index=False, name=None)
    elif hasattr(table, "iter_rows"):
        columns, rows = table.columns, table.iter_rows()
    elif isinstance(table, Iterable) and not isinstance(table, (Mapping, bytes)):
        for number, row in enumerate(table, 1):
            if not isinstance(row, Mapping):
                raise TypeError(f"row {number} of the table {name} is a {type(row).__name__}: give a dict by column")
            yield row.items()
        return
    else:
        raise TypeError(f"the table {name} is a {type(table).__name__}: give a path, a list of dicts, or a DataFrame")
    for row in rows:
        yield zip(columns, row, strict=True)


def as_json(name: str, table: object) -> bytes:
    return f"[{','.join(map(_object, _members(name, table)))}]".encode()


def in_own_words(error: TableError) -> TableError:
    """The same error, unless it is about a cell that could not be written."""
    if not (error.cell or "").startswith(_FAULT):
        return error
    _, cell, problem = json.loads(error.cell or "")
    diagnostic = f"{error.file}, row {error.row}, column {error.column}: `{cell}` {problem}"
    return TableError(diagnostic, error.file, error.row, error.column, cell)
