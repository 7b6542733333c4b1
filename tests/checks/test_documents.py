"""`verify` rejects a document that states something false, for the right reason."""

import json

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import gbp2w
from tests.support import strategies
from tests.support.oracle import makespan_of, optimum
from tests.support.runs import ROOT, examples

pytestmark = pytest.mark.slow
ROWS = [("a", "b", 5), ("b", "c", 5), ("a", "c", 5), ("a", "b", 2)]


def damages(rows, document):
    """(changed keys, what the message must say)."""
    makespan, heads = document["makespan"], document["heads"]
    wrong_status = "bounded" if document["status"] == "optimal" else "optimal"
    yield {"makespan": makespan + 1}, "makespan is stated"
    yield {"makespan": f"{2 * makespan - 1}/2"}, "makespan is stated"
    yield {"lower_bound": optimum(rows) + 1}, "do not prove"
    yield {"lower_bound": f"{optimum(rows)}.001"}, "do not prove"
    yield {"status": wrong_status}, "the status is"
    yield {"status": "fail"}, "there are heads"
    yield {"heads": heads[:-1]}, f"{len(rows) - 1} heads for {len(rows)} edges"
    yield {"heads": [*heads[:-1], "elsewhere"]}, f"edge {len(rows)} "
    yield {"heads": None}, "no heads"
    yield {"certificate": {"prices": [-1] * len(rows)}}, "price of edge 1 "
    yield {"certificate": {"prices": []}}, "0 prices"
    yield {"guarantee": "1/2"}, "guarantee"
    yield {"solver_bound": makespan + 1}, "solver_bound"
    yield {"step": "3"}, "without a target"
    yield {"target": f"{makespan}/2"}, "the most for target"


@given(strategies.two_weights | strategies.many_weights)
def test_every_damage_is_named(rows):
    document = gbp2w.solve(rows, method="paper").to_dict()
    assume(document["makespan"] > 0)
    for change, reason in damages(rows, document):
        verdict = gbp2w.verify(rows, document | change)
        assert not verdict
        assert reason in verdict.message


@examples(2)
@given(strategies.two_weights.filter(bool), st.data())
def test_a_flipped_edge_is_rejected_exactly_if_the_makespan_changes(rows, data):
    document = gbp2w.solve(rows, method="paper").to_dict()
    edge = data.draw(st.integers(0, len(rows) - 1))
    document["heads"][edge] = sum(rows[edge][:2]) - document["heads"][edge]
    same = makespan_of(rows, document["heads"]) == document["makespan"]
    assert gbp2w.verify(rows, document).ok == same


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"target": 7}, "needs a target below"),
        ({"target": None, "step": None}, "target is missing"),
        ({"step": "3"}, "step is stated"),
        ({"certificate": None}, "do not prove"),
        ({"makespan": 7}, "no heads"),
        ({"guarantee": "3/2"}, "no makespan to hold a guarantee"),
        ({"solver_bound": 99}, "no makespan to hold"),
    ],
)
def test_a_damaged_fail_is_rejected(change, reason):
    document = gbp2w.decide(ROWS, 6).to_dict()
    assert gbp2w.verify(ROWS, document).status == "fail"
    assert reason in gbp2w.verify(ROWS, document | change).message


def test_a_negative_guarantee_is_rejected_even_where_the_product_would_hold():
    document = {"heads": ["a", "b", "c", "a"], "lower_bound": -4, "guarantee": -2}
    assert "-2, which is not positive" in gbp2w.verify(ROWS, document).message


def test_a_bare_orientation_proves_its_makespan_and_no_bound():
    verdict = gbp2w.verify(ROWS, {"heads": ["a", "b", "c", "a"]})
    assert (verdict.ok, verdict.makespan, verdict.lower_bound) == (True, 7, None)
    assert gbp2w.verify(ROWS, ["a", "b", "c", "a"], max_load=7)
    assert (
        "vertex 'a' has load 7" in gbp2w.verify(ROWS, ["a", "b", "c", "a"], max_load="6.9").message
    )


def test_another_program_may_write_names_as_numbers_or_lists():
    assert gbp2w.verify([("1", "2", 1), ((0, 1), "2", 1)], {"heads": [1, [0, 1]]})


def test_an_unknown_key_is_not_passed_off_as_checked():
    verdict = gbp2w.verify(ROWS, gbp2w.solve(ROWS).to_dict() | {"ratio": 0})
    assert "'ratio'" in verdict.warnings[0]


@pytest.mark.parametrize(
    "stored", sorted((ROOT / "tests/stored").rglob("*.json")), ids=lambda p: p.stem
)
def test_stored_solutions_still_verify(stored):
    own = stored.with_suffix(".csv")
    instance = gbp2w.read(own if own.exists() else stored.with_name("instance.csv"))
    verdict = gbp2w.verify(instance, stored)
    assert verdict.status == json.loads(stored.read_text())["status"]
