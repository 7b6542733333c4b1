"""The checks on flows, matchings and conditions: each can fail, and the fast forms are exact."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gbp2w.algorithm import records
from gbp2w.audit import Audit
from proofs_checks import CheckError
from proofs_checks.errors import ConditionError, FlowError, HallError
from proofs_checks.steps import hall
from proofs_checks.steps.conditions import Conditions, Limits
from proofs_checks.steps.flow import ArcFlows, Capacities, Cut, check_blocked, check_saturated
from proofs_checks.steps.subtrees import most_inward_weight
from tests.support import strategies
from tests.support.runs import examples, graph_of, problem_of, traced_decision
from tests.support.subtrees import inward_weights

PAIR = graph_of([(0, 1, 2), (0, 1, 1)])
CAPACITIES = Capacities([2, 1], [True, False], [2, 2], [2, 2])
FLOW = ArcFlows([1, 1], [1, 0], [1, 1], [2, 1])


@pytest.mark.parametrize(
    ("capacities", "flow", "cause"),
    [
        ({}, {"to_u": [Fraction(1, 2), 1]}, "integrality"),
        ({}, {"to_v": [1, -1]}, "integrality"),
        ({}, {"to_v": [2, 0]}, "capacity: edge 1"),
        ({"buffer": [0, 2]}, {}, "capacity: the buffer of vertex 0"),
        ({"vertex": [1, 2]}, {}, "capacity: the node of vertex 0"),
        ({}, {"buffer": [1, 0]}, "conservation: the buffer of vertex 1"),
        ({}, {"vertex": [2, 2]}, "conservation: the node of vertex 1"),
        ({"units": [2, 2]}, {}, "saturation: edge 2"),
    ],
)
def test_a_damaged_flow_is_named(capacities, flow, cause):
    check_saturated(PAIR, CAPACITIES, FLOW)
    with pytest.raises(FlowError, match=cause):
        check_saturated(PAIR, replace(CAPACITIES, **capacities), replace(FLOW, **flow))


def test_a_fail_needs_a_cut_of_the_flows_value():
    tight, flow = replace(CAPACITIES, vertex=[1, 1]), ArcFlows([1, 0], [1, 0], [1, 1], [1, 1])
    everything = Cut([True] * 2, [True] * 2, [True] * 2)
    check_blocked(PAIR, tight, flow, everything)
    with pytest.raises(FlowError, match="capacity is 4, but the flow's value is 2"):
        check_blocked(PAIR, CAPACITIES, flow, everything)
    with pytest.raises(FlowError, match="unlimited arc"):
        check_blocked(PAIR, tight, flow, replace(everything, vertices=[True, False]))
    with pytest.raises(FlowError, match="no FAIL"):
        check_blocked(PAIR, CAPACITIES, FLOW, everything)


def passes(check, *arguments):
    try:
        check(*arguments)
    except CheckError:
        return False
    return True


ENDS = st.lists(st.integers(0, 5), min_size=2, max_size=2, unique=True)


@examples(5)
@given(st.lists(st.tuples(ENDS, st.integers(0, 6)), max_size=7), st.integers(1, 6))
def test_the_degree_argument_equals_enumeration_on_any_flow_through_buffers(edges, units):
    graph = graph_of([(u, v, 1) for (u, v), _ in edges], 6)
    to_u = [min(x, units) for _, x in edges]
    to_v = [units - x for x in to_u]
    neighbours = hall.neighbours_in_flow(graph, range(len(edges)), to_u, to_v)
    by_degrees = passes(hall.check_degrees, graph, neighbours)
    by_subsets = passes(hall.check_every_subset, neighbours)
    through = np.bincount([*graph.u, *graph.v, 0], [*to_u, *to_v, 0])
    assert by_subsets or not by_degrees
    assert (by_degrees and by_subsets) or through.max() > units


@pytest.mark.parametrize("check", [hall.check_hall, lambda _, n: hall.check_every_subset(n)])
@pytest.mark.parametrize("neighbours", [{0: [0], 1: [0]}, {0: []}])
def test_halls_inequalities_can_fail(check, neighbours):
    with pytest.raises(HallError):
        check(PAIR, neighbours)


def test_the_degree_argument_is_used_when_there_are_many_edges():
    with pytest.raises(HallError, match="is the neighbour of 20 edges"):
        hall.check_hall(graph_of([(0, 1, 1)] * 20), {edge: [0, 1] for edge in range(20)})


@pytest.mark.parametrize(("heads", "cause"), [([0, 0], "two edges"), ([1, 1], "none of its")])
def test_a_matching_must_be_one(heads, cause):
    with pytest.raises(HallError, match=cause):
        hall.check_matching(PAIR, {0: [0], 1: [0, 1]}, heads)


def conditions(rows, at_u, step="5.3", loads=()):
    graph = graph_of(rows)
    graph.loads[: len(loads)] = loads
    return Conditions(graph, at_u, 12, Limits.of_step(step, 12, max(w for _, _, w in rows)))


@pytest.mark.parametrize(
    ("number", "rows", "at_u", "step", "most"),
    [
        (1, [(0, 1, 7)], [7], "5.3", 11),
        (2, [(0, 1, 2), (2, 3, 7)], [1, 0], "5.3", 12),
        (3, [(0, 1, 7)], [1], "5.3", 11),
        (1, [(0, 1, 7)], [7], "LP", 14),
        (2, [(0, 1, 2)], [1], "LP", 14),
        (1, [(0, 1, 3)], [3], "3", 12),
        (2, [(0, 1, 3)], [1], "3", 11),
    ],
)
def test_each_load_condition_holds_up_to_its_limit_and_no_further(number, rows, at_u, step, most):
    assert conditions(rows, at_u, step, [most]).slack()[number - 1] == 0
    with pytest.raises(ConditionError, match=f"condition {number}: vertex 0"):
        conditions(rows, at_u, step, [most + 1])


@pytest.mark.parametrize(("step", "at_u"), [("5.3", [3, 3, 3, 1]), ("LP", [4, 5, 6, 1])])
def test_conditions_are_rechecked_after_a_move(step, at_u):
    rows = [(0, 1, 10), (1, 2, 10), (2, 3, 10), (2, 3, 2)]
    state = conditions(rows, at_u, step)
    with pytest.raises(ConditionError, match="condition 4"):
        state.apply([(2, 2, 1), (3, 3, 1)])


@pytest.mark.parametrize(
    ("shifts", "cause"),
    [([(0, 0, 1)], "none of them whole"), ([(0, 0, 9)], "12 of 7"), ([(1, 0, 2)], "is whole")],
)
def test_an_impossible_move_is_refused(shifts, cause):
    with pytest.raises(ConditionError, match=cause):
        conditions([(0, 1, 7), (0, 1, 2)], [3, 0]).apply(shifts)


@examples(3)
@given(st.lists(st.tuples(ENDS, st.integers(0, 7)), min_size=1, max_size=6))
def test_stars_decide_condition_4_for_all_subtrees(drawn):
    edges = [(u, v, 7, at_u) for (u, v), at_u in drawn]
    limits = Limits(99, 99, 99, inward_weight=7)
    graph, at_u = graph_of([edge[:3] for edge in edges]), [edge[3] for edge in edges]
    assert passes(Conditions, graph, at_u, 12, limits) == (max(inward_weights(edges)) <= 7)


@examples(3)
@given(st.integers(2, 7).flatmap(strategies.big_edges), st.data())
def test_the_worst_subtree_for_any_weights_equals_enumeration(pairs, data):
    edges = [
        (u, v, w := data.draw(st.integers(7, 12)), data.draw(st.integers(0, w))) for u, v in pairs
    ]
    graph, edges_at = graph_of([edge[:3] for edge in edges]), defaultdict(set)
    for e, (u, v, _, _) in enumerate(edges):
        edges_at[u].add(e)
        edges_at[v].add(e)

    def held(e, end):
        return edges[e][3] if end == edges[e][0] else edges[e][2] - edges[e][3]

    try:
        found = max(most_inward_weight(graph, edges_at, held, root)[0] for root in edges_at)
    except ConditionError:
        assert max(map(len, edges_at.values())) > 2  # a cycle with something on it
    else:
        assert found == max(inward_weights(edges))


def all_to_u(record, problem):
    return replace(record, heads=problem.u)


TAMPERING = {
    records.StepChosen: lambda record, _: replace(record, step="2"),
    records.FlowFound: lambda r, _: records.FlowFound(replace(r.flow, to_u=r.flow.network.units)),
    records.Refuted: lambda record, _: replace(record, prices=0 * record.prices),
    records.Matched: lambda record, problem: replace(record, heads=problem.u[record.edges]),
    records.Oriented: all_to_u,
    records.RoundingBegan: lambda record, _: replace(record, at_u=record.problem.w),
    records.Move: lambda record, _: replace(record, shifts=record.shifts * 2),
    records.OrientedAwayFromCycles: lambda r, problem: replace(r, heads=problem.u[r.edges]),
}


@pytest.mark.parametrize("kind", TAMPERING, ids=lambda kind: kind.__name__)
def test_the_audit_looks_at_every_kind_of_record(kind):
    rows, target = [(0, 1, 9), (0, 1, 9), (1, 2, 9), (3, 4, 9), (3, 4, 2), (3, 3, 6), (4, 4, 7)], 12
    if kind in (records.Matched, records.Oriented, records.Refuted):
        rows, target = [(0, 1, 2), (0, 1, 2), (0, 2, 1)] * (1 + (kind is records.Refuted)), 2
    problem, (_, log) = problem_of(rows), traced_decision(rows, target)
    audit = Audit(problem)
    with pytest.raises(CheckError):
        for record in log:
            audit(TAMPERING[kind](record, problem) if isinstance(record, kind) else record)
