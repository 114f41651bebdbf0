import base64
import doctest
import inspect
import json
import os
import pickle
import re
import stat
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

import disputa
import pytest
from conftest import ROOT
from disputa import Source

BIRDS = Source("birds.lp", "bird(tweety;pingu). penguin(pingu). flies(X) :- bird(X), not penguin(X).")
ASKED = Source("a.lp", "#input signed/0. ok :- signed.")


def test_a_proof_checks_with_its_pins(examples):
    result = disputa.prove(examples / "access.lp", queries=["allowed(emp42,R)"])
    assert result.verdicts["allowed(emp42,ledger)"] == "true"
    report = disputa.check(result.certificate, programs=[str(examples / "access.lp")], expect={"allowed(emp42,payments)": False})
    assert report.verdicts == result.verdicts
    assert str(report).endswith("Every instance of allowed(emp42,R) not listed is false.")


def test_only_true_and_yes_pass_a_test():
    assert [str(verdict) for verdict in disputa.Verdict if verdict] == ["true", "yes"]
    verdicts = disputa.prove(BIRDS, "flies(pingu)").verdicts
    assert json.dumps(verdicts) == '{"flies(pingu)": "false"}' and not verdicts["flies(pingu)"]


@pytest.mark.parametrize(
    ("pins", "reason"),
    [
        ({"expect": {"flies(pingu)": "true"}}, "flies"),
        ({"programs": Source("birds.lp", "flies(pingu).")}, "sources"),
        ({"root": "0" * 64}, "root"),
        ({"semantics": "stable"}, "semantics"),
    ],
)
def test_a_certificate_about_something_else_is_rejected(pins, reason):
    with pytest.raises(disputa.Rejected, match=reason):
        disputa.check(disputa.prove(BIRDS, "flies(pingu)").certificate, **pins)


@pytest.mark.parametrize("pins", [{"facts": []}, {"credulous": False}, {"expect": {}}, {"programs": ASKED, "constants": {}}])
def test_an_option_is_pinned_even_to_its_default(pins):
    assert disputa.check(disputa.prove(ASKED, "ok").certificate, **pins).verdicts == {"ok": "false"}
    with pytest.raises(disputa.Rejected, match="--fact"):
        disputa.check(disputa.prove(ASKED, "ok", facts="signed").certificate, **pins)


def test_damage_is_rejected_and_what_cannot_be_checked_is_not_judged():
    result = disputa.prove(BIRDS, "flies(tweety)", detach=True)
    for damaged in (b"", result.certificate[:-9], result.certificate.replace(b"tweety", b"tweetz")):
        for call in (disputa.check, disputa.explain):
            with pytest.raises(disputa.Rejected):
                call(damaged, programs=BIRDS)
    with pytest.raises(disputa.NotJudged, match="birds.lp"):
        disputa.check(result.certificate)
    with pytest.raises(disputa.NotJudged, match="limit"):
        disputa.check(result.certificate, programs=BIRDS, max_steps=1)
    assert "birds.lp:1" in str(result.explain())


def test_every_archived_certificate_has_its_verdicts():
    for listing in ROOT.glob("tests/archive/v*/statements.jsonl"):
        for line in map(json.loads, listing.read_text("utf-8").splitlines()):
            programs = [listing.with_name("detached.lp")] if line["file"] == "detached.cert" else None
            assert disputa.check(listing.with_name(line["file"]), programs=programs).verdicts == line.get("verdicts", {})


def test_an_error_carries_its_diagnostic_even_through_a_pickle():
    with pytest.raises(disputa.InputError) as caught:
        disputa.prove(Source("a.lp", "p.\nq(X) :- p."))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.source, error.line, error.column) == ("a.lp", 2, 3)
    assert str(error).startswith("a.lp:2:3: ") and "X" in str(error)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: disputa.prove("nowhere.lp"), disputa.InputError, "nowhere.lp cannot be read"),
        (lambda: disputa.prove([]), disputa.InputError, "0 files"),
        (lambda: disputa.prove(BIRDS, semantics="firm"), disputa.InputError, "no semantics named `firm`"),
        (lambda: disputa.prove(BIRDS, semantic="stable"), TypeError, "'semantic'"),
        (lambda: disputa.prove(BIRDS, constants={"k": 0.5}), TypeError, "Decimal"),
        (lambda: disputa.prove(BIRDS, limits=disputa.Limits(max_atoms=2)), disputa.LimitReached, "2 atoms"),
        (lambda: disputa.prove(BIRDS, "fly(tweety)", strict=True), disputa.InputError, "fly"),
        (lambda: disputa.check(b"", expect={"p": "maybe"}), disputa.InputError, "no verdict"),
        (lambda: disputa.check(b"", programs=iter([])), disputa.InputError, "would pin nothing"),
        (lambda: disputa.check(b"", root=""), disputa.InputError, "64 hex digits"),
        (lambda: disputa.prove(BIRDS).explain(view="side"), disputa.InputError, "attack-tree"),
    ],
)
def test_bad_input_names_its_cause(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_a_warning_points_at_the_caller():
    with pytest.warns(disputa.InputWarning, match="fly") as caught:
        assert disputa.prove(BIRDS, "fly(tweety)").warnings
    assert caught[0].filename == __file__


def test_constants_models_and_costs_keep_their_types():
    rules = Source("a.lp", "#const k = 0. #const d = 0. on(d). 1 { a; b } 1. :~ a. [k] :~ b. [2]")
    result = disputa.prove(rules, constants={"k": Decimal("1.25"), "d": date(2026, 3, 2)})
    assert result.models == [disputa.Model(["a", "on(date(2026,3,2))"], [])]
    assert result.exhaustive and result.cost == {0: Decimal("1.25")}
    assert pickle.loads(pickle.dumps(result)).certificate == result.certificate


def test_a_reasoner_decides_against_a_dataset_from_many_threads(expenses):
    policy, tables = expenses
    root = disputa.commit(policy, "june.data", tables=tables, secret=b"sixteen bytes or more")
    assert disputa.commit(policy, "again.data", tables=tables, secret="june.data") == root
    assert disputa.commit(policy, "again.data", tables=tables) != root
    assert stat.S_IMODE(os.stat("june.data").st_mode) == 0o600
    reasoner = disputa.Reasoner(policy, dataset="june.data")
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda amount: reasoner.decide("paid(e4)", facts=f"amount({amount})"), range(390, 410)))
    assert [bool(result.verdicts["paid(e4)"]) for result in results] == [amount <= 399.5 for amount in range(390, 410)]
    report = disputa.check(results[0].certificate, programs=policy, root=root, facts="amount(390)", expect={"paid(e4)": True})
    assert "claim(c1,e4,420.5)" in report.statement["disclosed"] and b"e6" not in results[0].certificate


def test_a_failed_commit_leaves_what_was_there(expenses):
    policy, tables = expenses
    before = policy.read_bytes()
    with pytest.raises(disputa.InputError, match="is one of the files"):
        disputa.commit(policy, policy, tables=tables)
    (policy.parent / "old.data").write_bytes(b"old")
    names = set(os.listdir(policy.parent))
    with pytest.raises(disputa.TableError):
        disputa.commit(policy, policy.parent / "old.data", tables={**tables, "budget": [{"person": "e1", "limit": "much"}]})
    assert (policy.read_bytes(), (policy.parent / "old.data").read_bytes()) == (before, b"old")
    assert set(os.listdir(policy.parent)) == names


def test_an_explanation_draws_itself_and_its_text_stays_text():
    nasty = "</pre><script>alert(1)</script>"
    explanation = disputa.prove(Source("a.lp", f'q. p("{nasty}") :- q.'), "p(X)").explain()
    shown = explanation._repr_html_()
    assert nasty in str(explanation) and "<script" not in shown + explanation.html()
    drawing = base64.b64decode(re.search('base64,(.*?)"', shown)[1]).decode()
    assert drawing == explanation._repr_svg_() and "script" in "".join(ElementTree.fromstring(drawing).itertext())
    assert json.loads(explanation.json())


def test_the_manual_and_the_docstrings_are_true(examples):
    assert doctest.testmod(disputa) == (0, 3)
    names = {}
    for page in ("docs/python.md", "README.md"):
        for block in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL):
            exec(block, names)  # noqa: S102
    assert names["decision"].verdicts == {"paid(e4)": "true"}
    assert all(inspect.getdoc(getattr(disputa, name)) for name in disputa.__all__)
