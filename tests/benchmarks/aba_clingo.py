"""A direct clingo encoding of flat ABA, as a peer: aba_clingo.py TASK FILE ATOM."""

from __future__ import annotations

import sys
from pathlib import Path

import clingo

BASE = """
{ in(A) } :- assumption(A).
holds(A) :- in(A).
holds(H) :- head(R,H), holds(B) : body(R,B).
beaten(A) :- contrary(A,C), holds(C).
:- in(A), beaten(A).
#show in/1.
"""
STABLE = ":- assumption(A), not in(A), not beaten(A)."
ADMISSIBLE = """
may(A) :- assumption(A), not beaten(A).
may(H) :- head(R,H), may(B) : body(R,B).
exposed(A) :- contrary(A,C), may(C).
:- in(A), exposed(A).
"""
COMPLETE = ADMISSIBLE + ":- assumption(A), not in(A), not exposed(A)."


def facts(path: Path) -> str:
    lines = []
    for number, line in enumerate(path.read_text().splitlines()):
        match line.split():
            case ["a", atom]:
                lines.append(f"assumption({atom}).")
            case ["c", atom, contrary]:
                lines.append(f"contrary({atom},{contrary}).")
            case ["r", head, *body]:
                lines += [f"head({number},{head}).", *(f"body({number},{atom})." for atom in body)]
    return "\n".join(lines)


def solve(control: clingo.Control, assumptions: list[int]) -> set[clingo.Symbol] | None:
    with control.solve(assumptions=assumptions, yield_=True) as models:
        return next((set(model.symbols(shown=True)) for model in models), None)


def in_every_preferred(control: clingo.Control, query: int) -> bool:
    """Grows a complete set that lacks the query, and sees whether any larger one has it."""
    literals = {atom.symbol: atom.literal for atom in control.symbolic_atoms.by_signature("in", 1)}
    while (found := solve(control, [-query])) is not None:
        inside = []
        while found is not None:
            inside = [literals[symbol] for symbol in found]
            with control.backend() as backend:
                backend.add_rule([], [-literal for symbol, literal in literals.items() if symbol not in found])
            found = solve(control, [*inside, -query])
        if solve(control, inside) is None:
            return False
    return True


def main(task: str, path: str, atom: str) -> None:
    control = clingo.Control(["--warn=none"])
    encoding = {"DC-CO": ADMISSIBLE, "DS-PR": COMPLETE}.get(task, STABLE)
    goal = {"DC-CO": ":- not query.", "DC-ST": ":- not query.", "DS-ST": ":- query."}.get(task, "")
    control.add("base", [], f"{facts(Path(path))}{BASE}{encoding} query :- holds({atom}). {goal}")
    control.ground([("base", [])])
    if task == "DS-PR":
        query = control.symbolic_atoms[clingo.Function("query")]
        answer = query is not None and query.literal != 0 and in_every_preferred(control, query.literal)
    else:
        answer = (solve(control, []) is not None) == task.startswith("DC")
    print("YES" if answer else "NO")


if __name__ == "__main__":
    main(*sys.argv[1:])
