"""The exceptions. Each prints as the command's diagnostic does, with its cause and what to do."""

from __future__ import annotations


class Error(Exception):
    """All of the package's own exceptions are of this class."""

    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ""


class InputError(Error):
    """A source, a query or an option is wrong. Where it has a place, `source`, `line` and `column` give it, from 1."""

    def __init__(self, diagnostic: str, source: str | None = None, line: int | None = None, column: int | None = None) -> None:
        super().__init__(diagnostic, source, line, column)
        self.source, self.line, self.column = source, line, column


class TableError(Error):
    """A table cannot be read in one sure way. `row` counts from 1, and `column` is a name."""

    def __init__(
        self, diagnostic: str, file: str, row: int | None = None, column: str | None = None, cell: str | None = None
    ) -> None:
        super().__init__(diagnostic, file, row, column, cell)
        self.file, self.row, self.column, self.cell = file, row, column, cell


class LimitReached(Error):
    """Proving stopped at one of its `Limits`."""


class Rejected(Error):
    """The certificate is damaged or invalid, or is not about what was demanded."""


class NotJudged(Error):
    """The certificate is neither accepted nor rejected: it is of a newer format, lacks its sources, or passes `max_steps`."""


class InputWarning(UserWarning):
    """Something in a source or a table is allowed, but is probably a mistake."""
