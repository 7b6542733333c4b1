"""The checker on jobs with more than two machines."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import CheckError, Graph, check_certificate, check_orientation
from proofs_checks.cases import check_cases
from proofs_checks.claims import step_and_limit
from tests.support.many import brute_force, job_lists
from tests.support.oracle import best_by_enumeration


def graph_of(jobs):
    return Graph.of_jobs("abcdef", [ends for ends, _ in jobs], [w for _, w in jobs], [0] * 6)


def fault(check, *arguments):
    try:
        check(*arguments)
    except CheckError as error:
        return str(error)
    return None


@pytest.mark.parametrize(
    ("machines", "expected"),
    [
        ([0, 1, 2], None),
        ([0], None),
        ([], "every job needs one or more machines, and none of them twice"),
        ([0, 1, 0], "every job needs one or more machines, and none of them twice"),
        ([0, 3, 1], "an edge ends outside the 3 vertices"),
        ([0, -1, 1], "an edge ends outside the 3 vertices"),
        ([0, 1.0, 2], "the ends must be positions of vertices"),
    ],
)
def test_a_job_has_different_machines_that_exist(machines, expected):
    assert fault(Graph.of_jobs, "abc", [machines], [1], [0, 0, 0]) == expected


def test_a_head_is_any_of_its_jobs_machines_and_no_other():
    graph = graph_of([([0, 1, 2], 3), ([1], 2)])
    assert [check_orientation(graph, [head, 1]) for head in range(3)] == [3, 5, 3]
    expected = "the head of edge 1 ('a', 'b', 'c') is none of its ends"
    assert fault(check_orientation, graph, [3, 1]) == expected


@given(job_lists(most_jobs=7), st.data())
def test_a_price_counts_at_each_machine_of_its_job(jobs, data):
    prices = [data.draw(st.integers(0, 5)) * (len(ends) > 1) for ends, _ in jobs]
    optimum = brute_force(jobs)
    for bound in range(max(optimum - 3, 1), optimum + 2):
        rooms = [bound - 1 - sum(w for ends, w in jobs if ends == [v]) for v in range(6)]
        priced = list(zip(jobs, prices, strict=True))
        items = [[(w, p) for (ends, w), p in priced if p and v in ends] for v in range(6)]
        holds = min(rooms) < 0 or sum(prices) > sum(map(best_by_enumeration, items, rooms))
        assert (fault(check_certificate, graph_of(jobs), prices, bound) is None) == holds
        assert bound <= optimum or not holds


@given(job_lists(most_jobs=5))
def test_the_tree_of_all_assignments_proves_the_optimum_and_no_more(jobs):
    nodes = [{}]
    for job, (ends, _) in enumerate(jobs):
        if len(ends) > 1:
            nodes = [job, *nodes * len(ends)]
    graph, optimum = graph_of(jobs), brute_force(jobs)
    check_cases(graph, nodes, optimum)
    assert "do not refute" in fault(check_cases, graph, nodes, optimum + 1)
    assert fault(check_cases, graph, nodes[:-1], optimum) == "the proof ends before its last case"


def test_cases_come_in_the_order_of_the_jobs_machines():
    graph = Graph.of_jobs("abc", [[0, 2, 1], [0, 1, 2]], [2, 2], [1, 1, 0])
    check_cases(graph, [0, {}, {1: 1}, {}], 3)
    assert "node 3 do not refute" in fault(check_cases, graph, [0, {}, {}, {1: 1}], 3)


@pytest.mark.parametrize(
    ("weights", "target", "expected"),
    [
        ((3, 2), 2, ("2", 2)),
        ((3, 2), 9, ("LST", 12)),
        ((3, 3), 4, ("LST", 4)),
        ((0, 3), 9, ("3", 12)),
    ],
)
def test_the_step_for_many_machines_and_its_limit(weights, target, expected):
    graph = graph_of(list(zip(([0, 1, 2], [0, 1]), weights, strict=True)))
    assert step_and_limit(graph, target) == expected
