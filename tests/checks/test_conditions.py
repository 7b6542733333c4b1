"""Conditions 1 to 4 at T = 12: each can fail, at the start and after a move."""

from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.errors import ConditionError, OrientationError
from proofs_checks.steps.conditions import Conditions, Limits
from proofs_checks.steps.subtrees import most_inward_weight
from tests.support.refusals import passes, refused
from tests.support.runs import examples, graph_of
from tests.support.strategies import PAIRS_OF_SIX
from tests.support.subtrees import inward_weights

WHAT = {1: "load", 2: "a split edge and load", 3: "a big split edge and load"}


def conditions(rows, at_u, step="5.3", loads=()):
    graph = graph_of(rows)
    graph.loads[: len(loads)] = loads
    return Conditions(graph, at_u, 12, Limits.of_step(step, 12, max(w for _, _, w in rows)))


def test_the_limits_are_the_lemmas():
    assert Limits.of_step("3", 11, 5) == Limits(16, 11, 11, 5, True)
    assert Limits.of_step("5.3", 11, 6) == Limits(Fraction(33, 2), Fraction(23, 2), 11, 6, True)
    assert Limits.of_step("LP", 11, 6) == Limits(Fraction(77, 4), Fraction(55, 4), 11, 11, False)


def test_each_load_condition_holds_up_to_its_limit_and_no_further():
    for number, rows, at_u, step, limit in [
        (1, [(0, 1, 7)], [7], "5.3", 18),
        (2, [(0, 1, 6), (2, 3, 7)], [1, 0], "5.3", 13),
        (3, [(0, 1, 7)], [1], "5.3", 12),
        (1, [(0, 1, 7)], [7], "LP", 21),
        (2, [(0, 1, 2)], [1], "LP", 15),
        (3, [(0, 1, 7)], [6], "LP", 12),
        (1, [(0, 1, 3)], [3], "3", 15),
        (2, [(0, 1, 3)], [1], "3", 12),
    ]:
        own = limit - at_u[0]
        assert conditions(rows, at_u, step, [own]).slack()[number - 1] == 0
        message = f"condition {number}: vertex 0 has {WHAT[number]} {limit + 1}, above {limit}"
        with refused(ConditionError, message):
            conditions(rows, at_u, step, [own + 1])


def test_the_slack_is_none_where_a_condition_speaks_of_nothing():
    assert conditions([(0, 1, 0)], [0], "3").slack() == [12, None, None, None]
    assert conditions([(0, 1, 7)], [7], "LP").slack() == [14, None, None, None]
    assert conditions([(0, 1, 7), (2, 3, 2)], [7, 1]).slack() == [11, 12, None, 0]
    assert conditions([(0, 1, 8), (2, 3, 9)], [3, 1], "LP").slack() == [13, 7, 4, 3]
    assert conditions([(0, 1, 8), (1, 2, 9)], [3, 6], "LP").slack() == [10, 4, 1, 1]


@pytest.mark.parametrize(
    ("step", "at_u", "message"),
    [
        ("5.3", [3, 3, 3, 1], "2 has a subtree of big edges with inward weight 11, above 10"),
        ("LP", [4, 5, 6, 1], "2 has a subtree of big edges with inward weight 13, above 12"),
    ],
    ids=["5.3", "LP"],
)
def test_condition_4_is_checked_at_the_start_and_after_a_move(step, at_u, message):
    rows = [(0, 1, 10), (1, 2, 10), (2, 3, 10), (2, 3, 2)]
    state = conditions(rows, at_u, step)
    with refused(ConditionError, f"condition 4: vertex {message}"):
        state.apply([(2, 2, 1), (3, 3, 1)])
    with pytest.raises(ConditionError, match=message[1:]):
        conditions(rows, state.at_u, step)


def test_a_component_is_searched_for_its_worst_subtree_once():
    name = "proofs_checks.steps.conditions.most_inward_weight"
    with patch(name, wraps=most_inward_weight) as search:
        conditions([(v, v + 1, 8) for v in range(5)], [4] * 5, "LP")
    search.assert_called_once()


def test_the_loads_are_checked_at_all_ends_after_a_move():
    for end, loads in ((0, [11, 0]), (1, [0, 11])):
        with refused(ConditionError, f"condition 1: vertex {end} has load 19, above 18"):
            conditions([(0, 1, 8)], [7 if end else 1], loads=loads).apply([(0, end, 7)])


def test_an_edge_that_is_made_whole_no_longer_counts_as_split():
    state = conditions([(0, 1, 7), (0, 1, 2)], [3, 1], loads=[8, 1])
    state.apply([(0, 1, 3)])
    assert state.slack() == [9, 4, None, 0]
    state.apply([(1, 0, 1)])
    assert (state.at_u, state.slack()) == ([0, 2], [8, None, None, 0])


def test_an_impossible_move_is_refused():
    for shifts, message in [
        ([], "a move on 0 edges made none of them whole"),
        ([(0, 0, 1)], "a move on 1 edges made none of them whole"),
        ([(0, 0, 5)], "edge 1 (0, 1) has 8 of 7 at one end"),
        ([(0, 1, 4)], "edge 1 (0, 1) has -1 of 7 at one end"),
        ([(0, 2, 3)], "edge 1 (0, 1) is whole, or moves off its ends"),
        ([(1, 0, 2)], "edge 2 (0, 2) is whole, or moves off its ends"),
    ]:
        with refused(ConditionError, message):
            conditions([(0, 1, 7), (0, 2, 2)], [3, 0]).apply(shifts)


def test_at_the_end_every_edge_is_whole_at_its_head():
    rows = [(0, 1, 7), (0, 2, 2)]
    conditions(rows, [7, 0]).check_finished([0, 2])
    for at_u, heads in (([7, 1], [0, 2]), ([7, 0], [0, 0]), ([7, 2], [0, 2])):
        with refused(ConditionError, "edge 2 (0, 2) is not whole at its head"):
            conditions(rows, at_u).check_finished(heads)
    with refused(OrientationError, "the head of edge 2 (0, 2) is neither of its ends"):
        conditions(rows, [7, 0]).check_finished([0, 1])
    with refused(OrientationError, "there are 1 heads for 2 edges"):
        conditions(rows, [7, 1]).check_finished([0])


@examples(3)
@given(st.lists(st.tuples(PAIRS_OF_SIX, st.integers(0, 7)), min_size=1, max_size=6))
def test_stars_decide_condition_4_for_all_subtrees(drawn):
    edges = [(u, v, 7, at_u) for (u, v), at_u in drawn]
    limits = Limits(99, 99, 99, inward_weight=7)
    graph, at_u = graph_of([edge[:3] for edge in edges]), [edge[3] for edge in edges]
    holds = passes(ConditionError, Conditions, graph, at_u, 12, limits)
    assert holds == (max(inward_weights(edges)) <= 7)
