"""Proving, checking, explaining and committing. Each releases the GIL, and gives way to Ctrl-C."""

from __future__ import annotations

import os
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from . import _arguments, _native
from ._arguments import Job, Limits, Options, Path, Pins, Sources, Tables, Text, Texts, settings, strings, texts
from ._errors import InputError, InputWarning, TableError
from ._explanation import Explanation, View
from ._reports import Report, Result
from ._rows import in_own_words

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DEFAULT_LIMITS = Limits()
# A shorter secret can be guessed, and then so can the rows.
_SHORTEST_SECRET = 16


@contextmanager
def _reading_tables() -> Iterator[None]:
    try:
        yield
    except TableError as error:
        raise in_own_words(error) from None


def _warn(lines: list[str]) -> None:
    for line in lines:
        warnings.warn(line, InputWarning, stacklevel=3)


def _bytes(certificate: bytes | os.PathLike[str] | str) -> bytes:
    if isinstance(certificate, (bytes, bytearray, memoryview)):
        return bytes(certificate)
    with open(os.fspath(certificate), "rb") as file:
        return file.read()


def _programs(programs: Sources | None) -> list[Text]:
    found = [] if programs is None else texts(programs)
    if programs is not None and not found:
        raise InputError("`programs` is empty, and so would pin nothing: give the sources, or None")
    return found


def prove(
    sources: Sources,
    queries: Texts = (),
    *,
    tables: Tables | None = None,
    dataset: Path | None = None,
    models: int | None = 1_000,
    detach: bool = False,
    strict: bool = False,
    limits: Limits = _DEFAULT_LIMITS,
    **options: Unpack[Options],
) -> Result:
    """Decides some queries, and certifies the verdicts. With no query: the whole model, or all the models.

    Args:
        sources: the path of a program or a framework, a `Source`, or several of those.
        tables: for each name that `#data` declares, a path, a `TableFile`, a list of dicts, or a pandas or Polars frame.
        dataset: a file from `commit`, in place of the tables. The certificate then shows only the rows that it needs.
        models: how many to list at most. `None` or 0 lists all.
        detach: keep only the hashes of the sources in the certificate.
        strict: raise `InputError` for what would be an `InputWarning`.
        options: `semantics`, `format`, `credulous`, `herbrand`, `constants` and `facts`.

    Raises:
        InputError, TableError, LimitReached.
    """
    job = Job(
        texts(sources),
        _arguments.tables(tables),
        settings(options),
        dataset,
        strings(queries),
        models or None,
        detach,
        strict,
        limits,
    )
    with _reading_tables():
        result = Result(_native.prove(job), job.sources if detach else [])
    _warn(result.warnings)
    return result


def check(
    certificate: bytes | Path,
    *,
    programs: Sources | None = None,
    expect: Mapping[str, str | bool] | None = None,
    root: str | None = None,
    max_steps: int | None = None,
    **options: Unpack[Options],
) -> Report:
    """Checks a certificate, given as bytes or by its path, and reports exactly what it proves.

    With no other argument, it may be about any rules and any data.

    Args:
        programs: the sources must be exactly these. They also stand in for detached ones.
        expect: ground queries, each with the verdict that it must have. `True` and `False` are `true` and `false`.
        root: the rows of the tables must come from the dataset with this root.
        options: if any is given, or `expect` is, the certificate must have exactly these, and the defaults for the rest.

    Raises:
        Rejected, NotJudged, InputError.
    """
    expected = [(query, str(verdict).lower()) for query, verdict in (expect or {}).items()]
    has_options = bool(options) or expect is not None
    pins = Pins(_programs(programs), expected, root if root is None else root.strip(), settings(options), max_steps, has_options)
    report = Report(_native.check(_bytes(certificate), pins))
    _warn(report.notes)
    return report


def explain(
    certificate: bytes | Path,
    queries: Texts = (),
    *,
    programs: Sources | None = None,
    view: View = "dialogue",
    model: int | None = None,
    depth: int | None = None,
    full: bool = False,
) -> Explanation:
    """Checks a certificate, and explains some queries, or else all that it states.

    Args:
        programs: as for `check`.
        model: in a list of models, the one to explain, from 1.
        depth: show the trees down to this depth, however wide they are.
        full: cut nothing.
    """
    return Explanation(_bytes(certificate), Pins(_programs(programs)), strings(queries), view, (model, depth, full))


def commit(
    sources: Sources,
    path: Path,
    *,
    tables: Tables,
    secret: bytes | Path | None = None,
    strict: bool = False,
    limits: Limits = _DEFAULT_LIMITS,
    **options: Unpack[Options],
) -> str:
    """Writes some tables as a dataset, and returns the root to publish. The file is replaced whole or not at all.

    Args:
        path: where to write it. It holds every row, so only its owner may read it.
        secret: 16 bytes or more, or an earlier dataset. The same rows and secret give the same root. By default it is random.
    """
    job = Job(texts(sources), _arguments.tables(tables), settings(options), strict=strict, limits=limits)
    if isinstance(secret, bytes) and len(secret) < _SHORTEST_SECRET:
        raise InputError(f"the secret can be guessed: give at least {_SHORTEST_SECRET} bytes")
    target = os.path.realpath(path)
    read = [*job.sources, *(table.text for table in job.tables)]
    if any(own.content is None and os.path.realpath(own.path) == target for own in read):
        raise InputError(f"{os.fspath(path)} is one of the files that are read: write the dataset to another")
    descriptor, draft = tempfile.mkstemp(prefix=".disputa-", dir=os.path.dirname(target))
    os.close(descriptor)
    try:
        with _reading_tables():
            root, lines = (
                _native.commit(job, draft, secret, None)
                if isinstance(secret, bytes)
                else _native.commit(job, draft, None, secret)
            )
        _warn(lines)
        os.replace(draft, target)
    except BaseException:
        os.unlink(draft)
        raise
    return root


class Reasoner:
    """Reads a program once, and decides many queries. Threads may share one. Its arguments are those of `prove`."""

    def __init__(
        self,
        sources: Sources,
        *,
        tables: Tables | None = None,
        dataset: Path | None = None,
        detach: bool = False,
        strict: bool = False,
        limits: Limits = _DEFAULT_LIMITS,
        **options: Unpack[Options],
    ) -> None:
        job = Job(
            texts(sources), _arguments.tables(tables), settings(options), dataset, detach=detach, strict=strict, limits=limits
        )
        with _reading_tables():
            self._native = _native.Reasoner(job)
        self._detached = job.sources if detach else []
        _warn(self._native.warnings())

    def decide(self, queries: Texts, *, facts: Texts = ()) -> Result:
        """Decides one query or several. `facts` are ground literals of the predicates that `#input` names."""
        result = Result(self._native.decide(strings(queries), strings(facts)), self._detached)
        _warn(result.warnings)
        return result
