"""A named case for each step's success and FAIL, and the ordinary corners."""

from fractions import Fraction

import pytest

import gbp2w
from gbp2w.algorithm import records
from tests.support.oracle import brute_force, certificate_holds
from tests.support.runs import assert_decision, assert_solution, traced_decision


def rows(text):
    """ "ab5 aa2" is an edge of weight 5, and a dedicated load of 2."""
    return [(word[0], word[1], int(word[2:])) for word in text.split()]


CASES = {
    "step 2: an edge is too heavy": ("ab5 bc2", 4, "2", "fail"),
    "step 2: a dedicated load is too high": ("ab1 aa7", 6, "2", "fail"),
    "step 3 succeeds": ("ab2 ab2 ab1 bc1 ac2", 4, "3", "success"),
    "step 3 fails": ("ab2 ab2 ab2 ab2 ab1", 4, "3", "fail"),
    "step 4 succeeds on a cycle": ("ab3 bc4 ca4", 5, "4", "success"),
    "step 4 fails with more edges than vertices": ("ab3 ab4 ab4", 5, "4", "fail"),
    "step 4 fails where an edge fits neither end": ("ab4 bc3 aa2 bb2", 5, "4", "fail"),
    "lemma 2 succeeds, even k": ("ab2 bc1 bc1", 2, "5.1", "success"),
    "lemma 2 succeeds, odd k": ("ab3 bc1 bc1 bc1 ac3", 3, "5.1", "success"),
    "lemma 2 fails": ("ab2 ab2 ab1", 2, "5.1", "fail"),
    "lemma 2 fails on shut buffers": ("ab7 ac1 aa1 bb1", 7, "5.1", "fail"),
    "lemma 3 succeeds with r + s <= T": ("ab7 ab7 ab3 ab3", 10, "5.2", "success"),
    "lemma 3 fails with r + s <= T": ("ab7 ab7 ab3 ab3 ab3", 10, "5.2", "fail"),
    "lemma 3 succeeds with r + s > T": ("ab7 ab5 ab5", 11, "5.2", "success"),
    "lemma 3 fails with r + s > T": ("ab7 ab7 ab5", 11, "5.2", "fail"),
    "lemma 4 succeeds": ("ab5 bc5 ab2 ab2 bc2 ac2", 9, "5.3", "success"),
    "lemma 4 fails on an overfull component": ("ab5 ab5 ab5 bc2", 9, "5.3", "fail"),
    "lemma 4 fails on the loads": ("ab5 ab5 ab2 ab2 ab2 ab2 ab2", 9, "5.3", "fail"),
    "lemma 4 fails on a tree constraint": ("ab5 bc5 bd1 aa7 cc7", 9, "5.3", "fail"),
    "the LP succeeds": ("ab9 bc7 ac3 ab1", 10, "LP", "success"),
    "the LP fails on an overfull component": ("ab6 ab6 ab7 bc1", 11, "LP", "fail"),
    "the LP fails on the loads": ("ab6 ab5 ab4 ab4 ab2", 10, "LP", "fail"),
    "the LP fails by its dual": ("ab6 bc7 bd1 aa9 cc8", 11, "LP", "fail"),
}


@pytest.mark.parametrize("name", CASES)
def test_named_case(name):
    text, target, step, result = CASES[name]
    solution = gbp2w.decide(rows(text), target)
    assert (solution.step, solution.status == "fail") == (step, result == "fail")
    assert certificate_holds(rows(text), solution.prices, solution.lower_bound)
    assert_decision(rows(text), target, brute_force(rows(text)))


def test_edges_off_a_big_cycle_point_away_from_it():
    solution, log = traced_decision(rows("ab5 bc5 ca5 dc5 de5 ef1"), 9)
    (away,) = [record for record in log if isinstance(record, records.OrientedAwayFromCycles)]
    assert sorted(away.edges) == [3, 4]
    assert solution.heads[3:5] == ["d", "e"]


CORNERS = {
    "no edges": [],
    "only loops": rows("aa3 aa4 bb1"),
    "one weight": rows("ab4 bc4 ca4 ab4"),
    "only zero weights": rows("ab0 bc0"),
    "zero is not a third weight": rows("ab0 ab2 bc5 ca5"),
    "loops are not a third weight": rows("ab2 bc5 aa3 bb11"),
    "many components": [(i, -i - 1, 2 + 3 * (i % 2)) for i in range(5) for _ in range(2)],
    "fractions": [
        ("a", "b", Fraction(1, 3)),
        ("a", "b", Fraction(1, 7)),
        ("a", "a", Fraction(2, 5)),
    ],
    "past 32 bits": [("a", "b", w) for w in [1] * 3 + [10**12 + 1] * 5],
    "past 64 bits": [("a", "b", w) for w in [10**17 + 1] * 5 + [3 * 10**17 + 1] * 7],
}


@pytest.mark.parametrize("method", ["paper", "auto"])
@pytest.mark.parametrize("name", CORNERS)
def test_corner(name, method):
    corner = CORNERS[name]
    assert_solution(corner, gbp2w.solve(corner, method=method), brute_force(corner))


def test_a_float_means_its_shortest_decimal():
    solution = gbp2w.solve([("a", "a", 0.1), ("a", "a", 0.2)])
    assert solution.to_dict()["makespan"] == "0.3"


@pytest.mark.parametrize(
    ("target", "step", "bound"),
    [("3.9", "2", 4), ("9/2", "5.1", 6), (5.999, "5.1", 6), (0, "2", 2)],
)
def test_a_fractional_target_picks_the_step_and_proves_the_next_load(target, step, bound):
    solution = gbp2w.decide(rows("ab4 ab4 ab2"), target)
    assert (solution.status, solution.step, solution.lower_bound) == ("fail", step, bound)


def test_three_halves_is_attained():
    tight = rows("cb2 ca2 ab1 ab1")
    assert (gbp2w.solve(tight, method="paper").makespan, brute_force(tight)) == (3, 2)


def test_three_halves_of_the_bound_can_be_optimal():
    """All four clauses on two variables: the flow at 2 succeeds, but no orientation does."""
    gadget = rows("xX2 yY2 ax1 ay1 bx1 bY1 cX1 cy1 dX1 dY1 aa1 bb1 cc1 dd1")
    solution = gbp2w.solve(gadget, method="paper")
    assert (solution.lower_bound, solution.makespan, brute_force(gadget)) == (2, 3, 3)


def test_a_long_path_of_split_edges_needs_no_recursion():
    n = 3000
    path = [(i, i + 1, w) for i in range(n) for w in (7, 7, 3)]
    solution = gbp2w.solve(path, method="paper")
    assert solution.lower_bound == 17
