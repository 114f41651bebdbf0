from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from pathlib import Path

import disputa
import numpy
import pandas
import polars
import pytest

RULES = disputa.Source("a.lp", "#data payment(id: symbol, amount: decimal, due: date, note: string?, count: integer?).")
ROWS = [
    {"id": "007", "amount": Decimal("1234567890123456789.012"), "due": date(2024, 2, 29), "note": 'a"b\n).', "count": 3},
    {"id": "p2", "amount": Decimal("-1.234"), "due": date(1900, 3, 2), "note": None, "count": None},
]
CSV = 'id;amount;due;note;count\n007;1234567890123456789,012;29.02.2024;"a""b\n).";3\np2;-1,234;2.3.1900;;\n'


def one(declared, value):
    rules = disputa.Source("a.lp", f"#data t(x: {declared}).")
    (literal,) = disputa.prove(rules, tables={"t": [{"x": value, "ignored": object()}]}).verdicts
    return literal[2:-1]


@pytest.mark.parametrize(
    "table",
    [
        lambda: ROWS,
        lambda: iter(ROWS),
        lambda: pandas.DataFrame(ROWS),
        lambda: pandas.DataFrame(ROWS).convert_dtypes().astype({"due": "datetime64[ns]"}).set_index("id"),
        lambda: polars.DataFrame(ROWS),
    ],
)
def test_each_kind_of_table_gives_the_certificate_that_a_file_does(table, examples):
    Path("export.csv").write_text(CSV)
    from_file = disputa.prove(RULES, tables={"payment": "export.csv"})
    assert "payment(p2,-1.234,date(1900,3,2),null,null)" in from_file.verdicts
    assert disputa.prove(RULES, tables={"payment": table()}).certificate == from_file.certificate


@pytest.mark.parametrize(
    ("declared", "value", "term"),
    [
        ("decimal", 12.1, "12.1"),
        ("decimal", 1e-7, "0.0000001"),
        ("decimal", Decimal("1E+3"), "1000"),
        ("decimal?", float("nan"), "null"),
        ("symbol", 7.0, "'7'"),
        ("symbol", True, "true"),
        ("integer", numpy.int64(2**62), str(2**62)),
        ("date", numpy.datetime64("2026-03-02T10:00", "ns"), "date(2026,3,2)"),
        ("date?", pandas.NaT, "null"),
        ("timestamp", datetime(1970, 1, 1, 1, 0, 1, 500, timezone(timedelta(hours=1))), "1.0005"),
    ],
)
def test_a_cell_keeps_its_value(declared, value, term):
    assert one(declared, value) == term


@pytest.mark.parametrize(
    ("declared", "value", "words"),
    [
        ("decimal", 0.1 + 0.2, "`0.30000000000000004` is a float"),
        ("decimal", numpy.float32(123456.78), "under 64 bits"),
        ("symbol", float(2**60), "is a float"),
        ("decimal", float("inf"), "is a float"),
        ("decimal?", Decimal("NaN"), "is no amount"),
        ("decimal", Decimal("1E+40"), "28 digits"),
        ("string", b"x", "is of no type"),
        ("integer", None, "empty"),
        ("timestamp", datetime(2026, 3, 2), "zone"),
    ],
)
def test_a_cell_that_is_in_doubt_is_refused_at_its_place(declared, value, words):
    with pytest.raises(disputa.TableError, match=words) as caught:
        one(declared, value)
    assert (caught.value.file, caught.value.row, caught.value.column) == ("the table t", 1, "x")


@pytest.mark.parametrize(
    "frame",
    [
        lambda column, values, bits: pandas.DataFrame({column: values}, dtype=f"float{bits}"),
        lambda column, values, bits: pandas.DataFrame({column: values}, dtype=f"Float{bits}"),
        lambda column, values, bits: polars.DataFrame({column: values}, schema={column: getattr(polars, f"Float{bits}")}),
    ],
)
def test_a_frame_is_held_to_its_columns_and_their_types(frame):
    rules = disputa.Source("a.lp", "#data t(x: decimal?).")
    assert list(disputa.prove(rules, tables={"t": frame("x", [123456.78, None], 64)}).verdicts) == ["t(123456.78)", "t(null)"]
    assert list(disputa.prove(rules, tables={"t": frame("x", [None], 32)}).verdicts) == ["t(null)"]
    assert disputa.prove(rules, tables={"t": frame("x", [], 64)}).verdicts == {}
    with pytest.raises(disputa.TableError, match="under 64 bits"):
        disputa.prove(rules, tables={"t": frame("x", [123456.78], 32)})
    with pytest.raises(disputa.TableError, match="`x`"):
        disputa.prove(rules, tables={"t": frame("y", [], 64)})


def test_a_file_may_need_to_be_told_how_it_was_saved(examples):
    rules = disputa.Source("a.lp", "#data t(x: date).")
    Path("t.csv").write_text("x\n3/2/2026\n")
    with pytest.raises(disputa.TableError, match="date-order"):
        disputa.prove(rules, tables={"t": "t.csv"})
    assert disputa.prove(rules, tables={"t": disputa.TableFile("t.csv", date_order="dmy")}).verdicts == {
        "t(date(2026,2,3))": "true"
    }


@pytest.mark.parametrize("table", [{"id": ["p1"]}, [("p1", 1)], 5, polars.DataFrame(ROWS).lazy()])
def test_what_is_no_table_is_refused(table):
    with pytest.raises(TypeError, match="the table payment is"):
        disputa.prove(RULES, tables={"payment": table})
