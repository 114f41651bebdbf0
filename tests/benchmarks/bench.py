"""Runs the benchmark, and with --write puts its tables and its chart in docs/benchmarks.md."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Callable
from pathlib import Path

import sections
from cluster import cluster
from competition import competition, stage_and_ideal
from datalog import datalog
from decisions import decisions
from measure import ROOT, Table
from proof import proof
from public import public
from tables import tables

PAGE = ROOT / "docs" / "benchmarks.md"


def markdown(table: Table) -> str:
    rows = [table.header, ["---"] * len(table.header), *table.rows]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def chart(ratios: list[tuple[str, float]]) -> str:
    """A bar for each workload, on a logarithmic scale, from the line where both take as long."""

    def place(ratio: float) -> float:
        return 400 + 170 * math.log10(ratio)

    bottom = 50 + 24 * len(ratios)
    parts = ['<text x="10" y="20" font-weight="bold">How many times as fast as the faster peer Disputa is, proof included</text>']
    for tick in (0.2, 0.5, 1, 2, 5, 10, 20, 50, 100):
        parts.append(f'<path d="M{place(tick):.0f} 40V{bottom}" stroke="{"#222" if tick == 1 else "#ddd"}"/>')
        parts.append(f'<text x="{place(tick):.0f}" y="{bottom + 16}" text-anchor="middle">{tick}×</text>')
    for row, (title, ratio) in enumerate(ratios):
        (left, right), top = sorted((place(1), place(ratio))), 48 + 24 * row
        parts.append(f'<text x="10" y="{top + 13}">{title}</text>')
        colour = "#2a6fb0" if ratio >= 1 else "#c0501a"
        parts.append(f'<rect x="{left:.0f}" y="{top}" width="{right - left:.0f}" height="17" fill="{colour}"/>')
        parts.append(f'<text x="{right + 5:.0f}" y="{top + 13}">{ratio:.2g}×</text>')
    frame = f'<svg xmlns="http://www.w3.org/2000/svg" width="790" height="{bottom + 26}" font-family="sans-serif" font-size="13">'
    return "\n".join([frame, '<rect width="100%" height="100%" fill="#fff"/>', *parts, "</svg>\n"])


def publish(name: str, table: Table) -> None:
    """A section's ratios stay in its comment, so that the chart can be drawn again when only one section is run."""
    ratios = "".join(f" [{title}: {ratio:.3f}]" for title, ratio in table.ratios)
    section = f"<!-- {name}{ratios} -->\n{markdown(table)}<!-- end -->"
    page = re.sub(rf"<!-- {name}\b.*?<!-- end -->", lambda _: section, PAGE.read_text(), count=1, flags=re.DOTALL)
    PAGE.write_text(page)
    found = re.findall(r" \[([^]]+): ([\d.]+)\]", page)
    PAGE.with_suffix(".svg").write_text(chart([(title, float(ratio)) for title, ratio in found]))


def main() -> None:
    everything: dict[str, Callable[[], Table]] = {
        "models": sections.models,
        "datalog": lambda: datalog(options.polonius),
        "growth": sections.growth,
        "queries": sections.queries,
        "decisions": decisions,
        "cluster": cluster,
        "tables": tables,
        "stable": sections.stable,
        "lists": sections.lists,
        "public": lambda: public(options.programs),
        "others": sections.others,
        "proof": proof,
        "small": sections.small,
        "competition": lambda: competition(options.frameworks),
        "stage-ideal": lambda: stage_and_ideal(options.frameworks),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(everything)}; by default all")
    parser.add_argument("--frameworks", type=Path, help="a folder of competition frameworks, with their tasks in tasks.tsv")
    parser.add_argument("--programs", type=Path, help="a folder of public programs, listed in programs.tsv")
    parser.add_argument("--polonius", type=Path, help="a folder of the facts that rustc writes for one function")
    parser.add_argument("--write", action="store_true", help="update the page and its chart")
    options = parser.parse_args()
    folders = {"competition": options.frameworks, "stage-ideal": options.frameworks, "public": options.programs}
    possible = [name for name in everything if folders.get(name, True)]
    names = options.sections or possible
    if not set(names) <= set(possible):
        parser.error(
            "name only the sections above, and give --frameworks for competition and stage-ideal, and --programs for public"
        )
    for name in names:
        print(f"\n{name}", flush=True)
        table = everything[name]()
        if options.write:
            publish(name, table)


if __name__ == "__main__":
    main()
