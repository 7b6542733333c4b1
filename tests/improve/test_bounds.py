"""Every stronger bound is a certificate, and no reduction changes what is possible."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.algorithm.scaling import scale
from gbp2w.core.graphs import components
from gbp2w.improve.bounds import ascent, counting
from gbp2w.improve.bounds.ascent import Ascent
from gbp2w.improve.orientations import flips
from gbp2w.improve.reductions import core, reduce
from proofs_checks import check_certificate
from tests.improve.searches import SMALL, generated, search_on, search_on_problem
from tests.support import strategies
from tests.support.many import instance_of
from tests.support.oracle import best_by_enumeration, optimum
from tests.support.runs import examples, problem_of

ANY = strategies.two_weights | strategies.many_weights


def rows_of(problem):
    edges = zip(problem.u.tolist(), problem.v.tolist(), problem.w.tolist(), strict=True)
    return [*edges, *((v, v, load) for v, load in enumerate(problem.q.tolist()))]


def test_counting_proves_only_true_bounds_and_often_raises_one():
    gains = []

    @examples(2)
    @given(ANY | strategies.two_weights_of(strategies.HUGE))
    def check(rows):
        search = search_on(rows)
        before = search.best.bound.value
        if search.problem.m:
            counting.improve(search)
        bound = search.best.bound
        assert bound.value <= optimum(rows)
        check_certificate(search.problem.for_checks(), bound.prices.tolist(), bound.value)
        gains.append(bound.value > before)

    check()
    assert sum(gains) >= 20


def test_the_ascent_proves_only_true_bounds_and_often_the_optimum():
    optimal = []

    @given(SMALL)
    def check(rows):
        search, best = search_on(rows), optimum(rows)
        before = search.best.bound.value
        search.best.makespan += 2  # so that it also meets targets that are possible
        ascent.improve(search)
        bound = search.best.bound
        assert bound.value <= best
        check_certificate(search.problem.for_checks(), bound.prices.tolist(), bound.value)
        if before < best < 1000:
            optimal.append(bound.value == best)

    check()
    assert sum(optimal) > 0.8 * len(optimal) > 0


@examples(2)
@given(
    st.lists(st.tuples(st.integers(1, 40), st.integers(1, 50)), min_size=1, max_size=10)
    | st.lists(st.tuples(st.sampled_from([3, 8]), st.integers(1, 50)), min_size=1, max_size=10),
    st.integers(0, 120),
)
def test_a_vertex_takes_its_best_set(items, room):
    search = search_on([(0, 1, weight) for weight, _ in items])
    ascent = Ascent(search.problem, room, search)
    ascent.set_rooms(room - search.problem.q)
    ascent.prices.price[:] = [price for _, price in items]
    ascent._run(step=0.0, rounds=1)
    taken = [item for item, ends in zip(items, ascent.prices.takers, strict=True) if ends]
    assert ascent.prices.best[0] == best_by_enumeration(items, room) == sum(p for _, p in taken)
    assert sum(weight for weight, _ in taken) <= room


def test_prices_that_only_the_floats_believe_are_not_taken():
    search = search_on([(0, 1, 3), (0, 1, 4), (0, 1, 5), (0, 1, 6)])
    ascent = Ascent(search.problem, 8, search)
    ascent.set_rooms(np.array([8, 8]))
    assert ascent.refutes_within(1)
    assert ascent.certificate([8, 8])
    assert ascent.certificate([9, 9]) is None


def test_edge_prices_close_a_gap_that_flows_leave_with_many_weights():
    rows = generated(30, seed=1, light=1, heavy=100, every_weight=True, edges_per_vertex=2)
    solution = gbp2w.solve(rows)
    assert gbp2w.solve(rows, method="paper").lower_bound < solution.lower_bound == optimum(rows)


@given(ANY, st.integers(-1, 1))
def test_reductions_keep_a_target_possible_or_impossible(rows, offset):
    problem, best = problem_of(rows), optimum(rows)
    target = best + offset
    heads, rest = reduce(problem, target, problem.greedy)
    for part in (rest, core(problem, target, np.arange(problem.m))):
        assert (optimum(rows_of(part)) <= target) == (best <= target)
    assert (problem.loads(heads) == rest.loads(heads[rest.edges])).all()


@pytest.mark.parametrize("knot", [[0, 1], [0, 1, 2]], ids=["graph", "three machines"])
def test_the_ascent_finds_a_knot_in_a_ring_that_is_too_large_for_it(knot):
    ring = [([v, (v + 1) % 50_000], weight) for v in range(50_000) for weight in (2, 3, 4)]
    jobs = [*ring, *[(knot, 10)] * (2 * len(knot) + 1)]
    search = search_on_problem(scale(instance_of(jobs)))
    flips.improve(search)
    ascent.improve(search)
    assert search.best.bound.value == search.best.makespan == 30


def test_the_bottleneck_leaves_out_machines_that_the_proof_does_not_need():
    crowded = [(f"{side}1", f"{side}2", 3) for side in "ab" for _ in range(5)]
    rows = [*crowded, ("a2", "c", 3), ("a2", "c", 3), ("c", "d", 3), ("b1", "b3", 3)]
    solution = gbp2w.solve(rows)
    assert (solution.lower_bound, solution.bottleneck) == (9, ["a1", "a2"])


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)), min_size=1, max_size=25))
def test_components_are_named_by_their_lowest_vertices(edges):
    graph = nx.Graph(edges)
    graph.add_nodes_from(range(21))
    lowest = [min(nx.node_connected_component(graph, vertex)) for vertex in range(21)]
    assert components(*np.array(edges).T, 21).tolist() == lowest


def test_auto_proves_more_than_the_paper():
    rows = [("a", "b", 5)] * 5 + [("a", "b", 2)]
    assert gbp2w.solve(rows, method="paper").lower_bound == 14
    assert gbp2w.solve(rows).lower_bound == 15
