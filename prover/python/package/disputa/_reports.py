"""What is proved, and what is checked."""

from __future__ import annotations

import enum
import json
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from ._arguments import Pins, Text, Texts, strings
from ._explanation import Explanation, View


class Verdict(str, enum.Enum):
    """It equals its name as a str. In an `if`, only `true` and `yes` pass."""

    TRUE = "true"
    FALSE = "false"
    UNDEFINED = "undefined"
    BOTH = "both"
    YES = "yes"
    NO = "no"
    VACUOUS = "vacuous"

    def __bool__(self) -> bool:
        return self in (Verdict.TRUE, Verdict.YES)

    def __str__(self) -> str:
        return self.value

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Model:
    """One of several models. Every literal that it does not list is false, or hidden by `#show`."""

    true: list[str]
    undefined: list[str]


class Report:
    """A statement and its answer. It prints as the commands print it."""

    def __init__(self, findings: tuple[str, str, list[str]]) -> None:
        self._json, self._text, self._notes = findings

    @cached_property
    def statement(self) -> dict[str, Any]:
        """All of it, as `--json` has it: the sources and their hashes, the settings, the root and what is disclosed."""
        fields: dict[str, Any] = json.loads(self._json, parse_float=Decimal)
        return fields

    @cached_property
    def verdicts(self) -> dict[str, Verdict]:
        """Each ground query. For a query with variables, or a whole model, each literal that is not false."""
        return {literal: Verdict(verdict) for literal, verdict in self.statement.get("verdicts", {}).items()}

    @cached_property
    def models(self) -> list[Model]:
        """The models, if the semantics has several and there was no query."""
        return [Model(own["true"], own["undefined"]) for own in self.statement.get("models", [])]

    @property
    def exhaustive(self) -> bool:
        """There is no model but those of `models`."""
        return bool(self.statement.get("exhaustive"))

    @property
    def cost(self) -> dict[int, Decimal] | None:
        """That of the optimal models, by priority. Sums of 0 are left out."""
        levels = self.statement.get("cost")
        return None if levels is None else {int(priority): Decimal(total) for priority, total in levels.items()}

    @property
    def notes(self) -> list[str]:
        """The places at which the sources hold text that a reader cannot see."""
        return self._notes

    def __repr__(self) -> str:
        return self._text.rstrip("\n")


class Result(Report):
    """The verdicts as the prover found them, and their proof. Check the certificate to rely on them."""

    certificate: bytes
    warnings: list[str]

    def __init__(self, proof: tuple[tuple[str, str, list[str]], bytes, list[str]], detached: list[Text]) -> None:
        findings, self.certificate, self.warnings = proof
        super().__init__(findings)
        self._detached = detached

    def explain(
        self,
        queries: Texts = (),
        *,
        view: View = "dialogue",
        model: int | None = None,
        depth: int | None = None,
        full: bool = False,
    ) -> Explanation:
        """As `disputa.explain`, on this certificate."""
        return Explanation(self.certificate, Pins(self._detached), strings(queries), view, (model, depth, full))
