"""An explanation, in each form that it can take."""

from __future__ import annotations

import base64
import html
from typing import Literal, TypeAlias

from . import _native
from ._arguments import Pins

View: TypeAlias = Literal["dialogue", "attack-tree", "literals", "graph"]


class Explanation:
    """Why the verdicts of a checked certificate hold. It prints as text, and draws itself in a notebook."""

    def __init__(
        self, certificate: bytes, pins: Pins, queries: list[str], view: View, extent: tuple[int | None, int | None, bool]
    ) -> None:
        self._subject, self._view, self._extent = (certificate, pins, queries), view, extent
        self._text = self._render("text")

    def _render(self, rendering: str) -> str:
        return _native.explain(*self._subject, (self._view, rendering), self._extent)

    def html(self) -> str:
        """A whole page, which needs nothing else."""
        return self._render("html")

    def svg(self) -> str:
        """A drawing."""
        return self._render("svg")

    def json(self) -> str:
        """The trees, as `disputa explain --format json` writes them."""
        return self._render("json")

    def __repr__(self) -> str:
        return self._text

    def _repr_svg_(self) -> str:
        return self.svg()

    def _repr_html_(self) -> str:
        # As an image, the drawing keeps its styles and its ids to itself.
        drawing = base64.b64encode(self.svg().encode()).decode()
        return (
            f'<div style="overflow:auto"><img style="max-width:none" alt="The explanation" src="data:image/svg+xml;base64,{drawing}"></div>'
            f"<details><summary>As text</summary><pre>{html.escape(self._text)}</pre></details>"
        )
