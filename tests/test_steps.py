"""`gbp2w.steps`: each step by itself, in the user's units."""

import json
import pickle
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w import steps
from gbp2w.testing.oracle import check_decision
from gbp2w.testing.strategies import SIZES_OF, decisions, two_weight_points

FUNCTIONS = {
    "3": steps.step3,
    "4": steps.lemma1,
    "5.1": steps.lemma2,
    "5.2": steps.lemma3,
    "5.3": steps.lemma4,
}
UNITS = st.sampled_from([1, Fraction(1, 10), 10**20])


def in_unit(case, unit):
    return [(f"m{u}", f"m{v}", weight * unit) for u, v, weight in case[0]], case[1] * unit


@given(decisions(), UNITS)
def test_one_function_decides_as_decide_does_and_the_others_name_it(case, unit):
    rows, target = in_unit(case, unit)
    decision = gbp2w.decide(rows, target)
    own = FUNCTIONS[decision.step]
    assert own(rows, target).to_dict() == decision.to_dict()
    for other in set(FUNCTIONS.values()) - {own}:
        with pytest.raises(gbp2w.InputError, match=rf"needs .*, but .*steps\.{own.__name__}"):
            other(rows, target)


def test_the_target_is_in_the_users_units():
    rows = [("a", "b", 0.6), ("a", "b", 0.6), *[("a", "b", 0.2)] * 4]
    assert steps.lemma4(rows, 1).status != "fail"
    assert steps.lemma4(rows, 1, loads={"a": 0.2}).status == "fail"


@pytest.mark.parametrize(
    ("rows", "target", "message"),
    [
        (
            [(0, 1, 0.6), (0, 1, 0.2)],
            1,
            "s >= kT/(k+1), but s = 0.6 and kT/(k+1) = 5/6, with k = 5",
        ),
        ([(0, 1, 5), (0, 1, 1)], 4, "s <= T, but s = 5 and T = 4; what applies here is Step 2"),
        ([(0, 1, 4), (0, 1, 1), (0, 0, 9)], 4, "q <= T, but q = 9"),
        ([(0, 1, 4), (0, 1, 3), (0, 1, 1)], 4, "at most two weights"),
        ([{"size": 1, "machines": ["a", "b", "c"]}], 4, "at most two machines"),
        ([], 4, "s > T/2"),
    ],
)
def test_a_refusal_names_the_inequality(rows, target, message):
    with pytest.raises(gbp2w.InputError) as refusal:
        steps.lemma2(rows, target)
    assert message in str(refusal.value)


def test_an_unknown_keyword_is_refused():
    with pytest.raises(TypeError, match="sheet"):
        steps.step3([(0, 1, 1)], 4, sheet="a")


@given(decisions(), UNITS)
def test_networkx_fills_the_network_just_if_the_step_succeeds_and_that_flow_is_rounded(case, unit):
    rows, target = in_unit(case, unit)
    figure = steps.network(rows, target)
    value, flow = nx.maximum_flow(figure, "source", "sink")
    is_full = value == figure.out_degree("source", "capacity")
    assert is_full == (gbp2w.decide(rows, target).status != "fail")
    if is_full:
        check_decision(rows, target, steps.round_split(rows, target, flow).solution.heads)
    else:
        with pytest.raises(gbp2w.InputError, match="breaks the edge constraint"):
            steps.round_split(rows, target, flow)


@given(st.sampled_from(SIZES_OF["3"][:200] + SIZES_OF["5.3"][:200]), st.data())
def test_the_rounding_starts_from_the_given_point(sizes, data):
    r, s, target = sizes
    rows, parts = data.draw(two_weight_points(*sizes))
    shares = [Fraction(part, weight) for part, (*_, weight) in zip(parts, rows, strict=False)]
    rows, shares = [(8, 9, r), (10, 11, s), *rows], [Fraction(1, 7), 1, *shares]
    told = steps.round_split(rows, target, shares)
    check_decision(rows, target, told.solution.heads)
    [start] = (each for each in told.to_dict()["records"] if each["kind"] == "fractional point")
    for entry in start["weight_at_u"]:
        assert Fraction(entry["weight"]) == shares[entry["edge"] - 1] * rows[entry["edge"] - 1][2]


PATH = [("a", "b", 9), ("b", "c", 9), ("x", "y", 1)]


def test_a_tree_assignment_is_told():
    told = pickle.loads(pickle.dumps(steps.round_split(PATH[:1] + PATH[2:], 12, ["1/9", 1])))
    kinds = {
        each["kind"]
        for share in ("1/9", "8/9")
        for each in steps.round_split(PATH, 12, [share, share, 1]).to_dict()["records"]
    }
    assert "tree" in kinds
    assert "<svg" in told.to_html()
    json.dumps(told.to_dict())


@pytest.mark.parametrize(
    ("rows", "target", "shares", "message"),
    [
        (PATH, 12, [0.4, 0.6, 1], "tree constraint of the star at vertex 'b'"),
        (PATH, 12, [0, 1, 1], "load constraint at vertex 'b': it sends 18"),
        (PATH, 12, [2, 1, 1], "edge constraint"),
        (PATH, 12, [-1, 1, 1], "share -1 is negative"),
        (PATH, 12, [1, 1], "a fraction for each of the 3 rows"),
        (PATH, 12, None, "a fraction for each"),
        ([("a", "b", 2), ("b", "c", 1)], 2, [1, 0.5], "integrality"),
        ([("a", "b", 2), ("b", "c", 1)], 2, [0, 1], "the capacity at vertex 'b'"),
        (
            [("a", "b", 4), ("b", "c", 1), ("a", "a", 1)],
            4,
            [0.25, 0],
            "buffer's capacity at vertex 'a'",
        ),
    ],
)
def test_a_point_is_refused_by_the_name_of_the_constraint_that_it_breaks(
    rows, target, shares, message
):
    with pytest.raises(gbp2w.InputError, match=message):
        steps.round_split(rows, target, shares)
