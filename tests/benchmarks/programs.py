"""The programs that the benchmark times. They are written so that Disputa and clingo read the same text."""

from __future__ import annotations

import random
import re
from collections.abc import Callable, Iterable
from pathlib import Path

GAME_RULE = "win(X) :- move(X,Y), not win(Y)."

KNOT_RULES = """\
on(X) :- on(X), link(X,_).
on(X) :- link(X,Y), not on(Y).
on(X) :- last(X), on(0), not last(X)."""

CLOSURE_RULES = """\
path(X,Y) :- edge(X,Y).
path(X,Y) :- path(X,Z), edge(Z,Y)."""

POLICY_RULES = """\
reports(P,M) :- manager(P,M).
reports(P,M) :- manager(P,N), reports(N,M).
suspended(P) :- incident(P,I), not cleared(I).
tainted(P) :- suspended(P).
tainted(P) :- reports(P,M), suspended(M), not waiver(P).
in_group(P,G) :- assigned(P,G).
in_group(P,G) :- in_group(P,H), subgroup(H,G).
barred(P,R) :- in_group(P,G), forbids(G,R).
allowed(P,R) :- in_group(P,G), grants(G,R), not tainted(P), not barred(P,R)."""

POINTS_TO_RULES = """\
points(V,O) :- fresh(V,O).
points(V,O) :- assign(V,W), points(W,O).
points(V,O) :- load(V,W,F), points(W,B), field(B,F,O).
field(B,F,O) :- store(V,F,W), points(V,B), points(W,O)."""

GENERATION_RULES = """\
same(X,Y) :- parent(X,P), parent(Y,P), X != Y.
same(X,Y) :- parent(X,P), same(P,Q), parent(Y,Q)."""

LIVENESS_RULES = """\
live(V,P) :- var_used_at(V,P).
live(V,P) :- live(V,Q), cfg_edge(P,Q), not var_defined_at(V,P).
origin_live(O,P) :- live(V,P), use_of_var_derefs_origin(V,O)."""

TOTALS_RULES = """\
payee(G) :- paid(_,G,_).
total(G,S) :- payee(G), S = #sum { A,I : paid(I,G,A) }.
busy(G) :- payee(G), #count { I : paid(I,G,_) } >= 100."""

COLOURING_RULES = """\
colour(X,C) :- node(X), shade(C), not other(X,C).
other(X,C) :- colour(X,D), shade(C), C != D.
:- edge(X,Y), colour(X,C), colour(Y,C).
#show colour/2."""

HAMILTON_RULES = """\
take(X,Y) :- edge(X,Y), not skip(X,Y).
skip(X,Y) :- edge(X,Y), not take(X,Y).
:- take(X,Y), take(X,Z), Y < Z.
:- take(X,Z), take(Y,Z), X < Y.
reached(Y) :- take(0,Y).
reached(Y) :- reached(X), take(X,Y).
:- node(X), not reached(X).
#show take/2."""

QUEENS_RULES = """\
queen(R,C) :- line(R), line(C), not free(R,C).
free(R,C) :- line(R), line(C), not queen(R,C).
held(R) :- queen(R,_).
:- line(R), not held(R).
:- queen(R,C), queen(R,D), C < D.
:- queen(R,C), queen(S,C), R < S.
:- queen(R,C), queen(S,D), R < S, S - R = |C - D|.
#show queen/2."""

JOBS_RULES = """\
1 { runs(J,M) : machine(M) } 1 :- job(J).
:- machine(M), #count { J : runs(J,M) } > 2."""

BETTING_RULES = f"""{GAME_RULE}
worth_betting(X) :- win(X).
bet(X) :- worth_betting(X).
-bet(X) :- position(X), not worth_betting(X)."""


def program(rules: str, **relations: Iterable[str | int]) -> str:
    lines = [rules, *(f"{name}({row})." for name, rows in relations.items() for row in rows)]
    return "\n".join(lines) + "\n"


def random_pairs(nodes: int, draws: int) -> list[str]:
    pick = random.Random(1).randrange
    return [f"{one},{other}" for one, other in sorted({(pick(nodes), pick(nodes)) for _ in range(draws)})]


def successors(size: int) -> list[str]:
    return [f"{node},{node + 1}" for node in range(size)]


def company(people: int) -> dict[str, list[str]]:
    """Eight reports to a manager, and a tree of groups with a hundred people to a group."""
    pick, groups, cases = random.Random(1).randrange, max(10, people // 100), people // 20
    return {
        "manager": [f"p{person},p{(person - 1) // 8}" for person in range(1, people)],
        "incident": [f"p{pick(people // 50, people)},i{case}" for case in range(cases)],
        "cleared": [f"i{case}" for case in range(0, cases, 2)],
        "waiver": [f"p{person}" for person in range(0, people, 7)],
        "assigned": [f"p{person},g{pick(groups)}" for person in range(people)],
        "subgroup": [f"g{group},g{(group - 1) // 10}" for group in range(1, groups)],
        "grants": [f"g{grant // 2},r{pick(groups)}" for grant in range(2 * groups)],
        "forbids": [f"g{group},r{pick(groups)}" for group in range(groups)],
    }


def policy(people: int) -> str:
    return program(POLICY_RULES, **company(people))


def totals(rows: int) -> str:
    """A count and a sum for each group of a hundred rows."""
    pick = random.Random(1).randrange
    return program(TOTALS_RULES, paid=[f"{row},g{pick(rows // 100)},{pick(1000)}" for row in range(rows)])


def points_to(variables: int) -> str:
    """Andersen's analysis with eight fields. A statement joins variables that are near each other, as in one function."""
    pick = random.Random(1).randrange

    def statements(form: str, count: int) -> list[str]:
        targets = (pick(variables) for _ in range(count))
        return sorted({form.format(var=var, near=abs(var + pick(-30, 30)), field=pick(8)) for var in targets})

    return program(
        POINTS_TO_RULES,
        fresh=[f"{pick(variables)},o{site}" for site in range(variables // 4)],
        assign=statements("{var},{near}", variables),
        load=statements("{var},{near},{field}", variables // 5),
        store=statements("{var},{field},{near}", variables // 5),
    )


def liveness(folder: Path) -> str:
    """From the facts that rustc writes for Polonius: a file for each relation, with quoted names between tabs."""

    def rows(name: str) -> list[str]:
        return (folder / f"{name}.facts").read_text().replace("\\", "").replace("\t", ",").splitlines()

    names = ("cfg_edge", "var_used_at", "var_defined_at", "use_of_var_derefs_origin")
    return program(LIVENESS_RULES, **{name: rows(name) for name in names})


WELL_FOUNDED: dict[str, Callable[[int], str]] = {
    "chain": lambda size: program(GAME_RULE, move=successors(size)),
    "cycle": lambda size: program(GAME_RULE, move=[*successors(size - 1), f"{size - 1},0"]),
    "game": lambda size: program(GAME_RULE, move=random_pairs(size, 3 * size)),
    "knot": lambda size: program(KNOT_RULES, link=successors(size), last=[size]),
    "closure": lambda size: program(CLOSURE_RULES, edge=random_pairs(size, 5 * size)),
    "policy": policy,
    "points-to": points_to,
    "generation": lambda size: program(GENERATION_RULES, parent=[f"{node},{(node - 1) // 3}" for node in range(1, size)]),
    "totals": totals,
}


def colouring(nodes: int, edges: int, shades: int) -> str:
    pairs = [pair for pair in random_pairs(nodes, edges) if len(set(pair.split(","))) == 2]
    return program(COLOURING_RULES, node=range(nodes), shade=range(shades), edge=pairs)


def hamilton(nodes: int, extra: int) -> str:
    """A random tour, hidden among random edges."""
    tour = random.Random(2).sample(range(nodes), nodes)
    edges = {f"{tour[at - 1]},{tour[at]}" for at in range(nodes)} | set(random_pairs(nodes, extra))
    return program(HAMILTON_RULES, node=range(nodes), edge=sorted(edges))


STABLE: dict[str, Callable[[], str]] = {
    "4-colouring, 20,000 nodes": lambda: colouring(20_000, 50_000, 4),
    "3-colouring, 450 nodes, none exists": lambda: colouring(450, 1_080, 3),
    "Hamiltonian cycle, 200 nodes": lambda: hamilton(200, 1_200),
    "Hamiltonian cycle, 1,000 nodes": lambda: hamilton(1_000, 3_000),
    "30 queens": lambda: program(QUEENS_RULES, line=range(30)),
    "60 queens": lambda: program(QUEENS_RULES, line=range(60)),
}

ALL_STABLE: dict[str, Callable[[], str]] = {
    "3-colouring, 22 nodes": lambda: colouring(22, 33, 3),
    "Hamiltonian cycle, 28 nodes": lambda: hamilton(28, 100),
    "11 queens": lambda: program(QUEENS_RULES, line=range(11)),
    "6 jobs on 7 machines": lambda: program(JOBS_RULES, job=range(6), machine=range(7)),
}


def betting(positions: int) -> str:
    """The first half are draws, by a move to themselves, and the others make a chain."""
    draws = positions // 2
    moves = [f"{at},{at}" for at in range(draws)] + [f"{at},{at + 1}" for at in range(draws, positions - 1)]
    return program(BETTING_RULES, position=range(positions), move=moves)


def tabled(text: str) -> str:
    """For SWI-Prolog. Its `main` prints how many literals of the derived predicates are not false."""
    rules = [line for line in text.splitlines() if ":-" in line]
    arities = {rule.partition("(")[0]: rule.partition(")")[0].count(",") + 1 for rule in rules}

    def negation(found: re.Match[str]) -> str:
        return f"tnot({found[1]})" if found[2] in arities else f"\\+ {found[1]}"

    goals = " ; ".join(f"{name}({','.join(['_'] * arity)})" for name, arity in arities.items())
    tables = ", ".join(f"{name}/{arity}" for name, arity in arities.items())
    main = f"main :- aggregate_all(count, ({goals}), Count), writeln(Count)."
    return f":- table {tables}.\n{main}\n" + re.sub(r"not ((\w+)\(.*?\))", negation, text)
