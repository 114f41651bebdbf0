"""What a caller gives, and the plain forms of it that the native part reads."""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from ._rows import as_file

Path: TypeAlias = "str | os.PathLike[str]"


@dataclass(frozen=True)
class Source:
    """Rules or a framework that are in no file. The name's extension says how they are read, as a file's does."""

    name: str
    text: str | bytes


@dataclass(frozen=True)
class TableFile:
    """A file of rows, with whatever it does not show of how it was saved."""

    path: Path
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal_mark: Literal["point", "comma"] | None = None
    first_year: int | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Limits:
    """Bounds on the work of proving, as the command's flags of these names. `None` is the command's default."""

    max_atoms: int | None = None
    max_arguments: int | None = None
    max_candidates: int | None = None
    max_proof: int | None = None


class Frame(Protocol):
    """A DataFrame of pandas or of Polars."""

    @property
    def columns(self) -> Any: ...


Sources: TypeAlias = "Path | Source | Iterable[Path | Source]"
Tables: TypeAlias = "Mapping[str, Path | TableFile | Frame | Iterable[Mapping[str, Any]]]"
Texts: TypeAlias = "str | Iterable[str]"


class Options(TypedDict, total=False):
    """The keywords that can change a verdict, which mean what the commands' flags of these names do.

    A constant that is a str is the text of a term.
    """

    semantics: str | None
    format: str | None
    credulous: bool
    herbrand: bool
    constants: Mapping[str, str | int | Decimal | datetime.date]
    facts: Texts


@dataclass(frozen=True)
class Text:
    path: Path
    content: bytes | None = None


@dataclass(frozen=True)
class Table:
    name: str
    text: Text
    date_order: str | None = None
    decimal_mark: str | None = None
    first_year: int | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Settings:
    semantics: str | None = None
    format: str | None = None
    credulous: bool = False
    herbrand: bool = False
    constants: dict[str, str] = field(default_factory=dict)
    facts: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Job:
    sources: list[Text]
    tables: list[Table]
    settings: Settings
    dataset: Path | None = None
    queries: list[str] = field(default_factory=list)
    models: int | None = 1_000
    detach: bool = False
    strict: bool = False
    limits: Limits = Limits()


@dataclass(frozen=True)
class Pins:
    programs: list[Text]
    expect: list[tuple[str, str]] = field(default_factory=list)
    root: str | None = None
    settings: Settings = field(default_factory=Settings)
    max_steps: int | None = None
    has_options: bool = False


def strings(given: Texts) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def texts(sources: Sources) -> list[Text]:
    def text(source: Path | Source) -> Text:
        if not isinstance(source, Source):
            return Text(os.fspath(source))
        return Text(source.name, source.text.encode() if isinstance(source.text, str) else source.text)

    return [text(sources)] if isinstance(sources, (str, os.PathLike, Source)) else [text(own) for own in sources]


def tables(given: Tables | None) -> list[Table]:
    def table(name: str, rows: object) -> Table:
        if isinstance(rows, TableFile):
            return Table(name, Text(rows.path), rows.date_order, rows.decimal_mark, rows.first_year, rows.encoding, rows.sheet)
        if isinstance(rows, (str, os.PathLike)):
            return Table(name, Text(rows))
        # With no extension, it is read as what it starts like.
        return Table(name, Text(f"the table {name}".replace(".", " "), as_file(name, rows)))

    return [table(name, rows) for name, rows in (given or {}).items()]


def _term(name: str, value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, datetime.date) and not isinstance(value, datetime.datetime):
        return f"date({value.year},{value.month},{value.day})"
    if isinstance(value, (str, int)) and not isinstance(value, bool):
        return str(value)
    raise TypeError(f"the constant {name} is a {type(value).__name__}: give an int, a Decimal, a date, or the text of a term")


def settings(options: Options) -> Settings:
    for unknown in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"there is no keyword argument {unknown!r}")
    constants = {name: _term(name, value) for name, value in options.get("constants", {}).items()}
    flags = options.get("credulous", False), options.get("herbrand", False)
    return Settings(options.get("semantics"), options.get("format"), *flags, constants, strings(options.get("facts", ())))
