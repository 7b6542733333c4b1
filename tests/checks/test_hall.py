import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.errors import HallError
from proofs_checks.steps import hall
from tests.support.refusals import passes, refused
from tests.support.runs import examples, graph_of
from tests.support.strategies import PAIRS_OF_SIX

PARALLEL = graph_of([(0, 1, 1)] * 20)


@examples(3)
@given(st.lists(st.tuples(PAIRS_OF_SIX, st.integers(0, 6)), max_size=7), st.integers(1, 6))
def test_the_degree_argument_equals_enumeration_on_any_flow_through_buffers(edges, units):
    graph = graph_of([(u, v, 1) for (u, v), _ in edges], 6)
    to_u = [min(x, units) for _, x in edges]
    to_v = [units - x for x in to_u]
    neighbours = hall.neighbours_in_flow(graph, range(len(edges)), to_u, to_v)
    by_degrees = passes(HallError, hall.check_degrees, graph, neighbours)
    by_subsets = passes(HallError, hall.check_every_subset, neighbours)
    through = np.bincount([*graph.u, *graph.v, 0], [*to_u, *to_v, 0])
    assert by_subsets or not by_degrees
    assert (by_degrees and by_subsets) or through.max() > units


def test_an_edge_is_joined_to_each_end_that_got_half_of_its_units():
    neighbours = hall.neighbours_in_flow(PARALLEL, [0, 1, 3], [3, 2, 9, 2], [2, 2, 9, 3])
    assert neighbours == {0: [0], 1: [0, 1], 3: [1]}


def test_the_degree_argument_can_fail_however_many_edges_there_are():
    hall.check_hall(PARALLEL, {0: [0, 1], 1: [0, 1]})
    with refused(HallError, "edge 2 (0, 1) has no neighbour"):
        hall.check_hall(PARALLEL, {0: [0], 1: []})
    for count in (3, 20):
        message = (
            f"edge 1 (0, 1) has 2 neighbour(s), but vertex 0 is the neighbour of {count} edges"
        )
        with refused(HallError, message):
            hall.check_hall(PARALLEL, {edge: [0, 1] for edge in range(count)})


def test_subsets_would_catch_a_fault_in_the_degree_argument_on_few_edges(monkeypatch):
    monkeypatch.setattr(hall, "check_degrees", lambda *_: None)
    with refused(HallError, "edges [2] have only 0 neighbour(s)"):
        hall.check_hall(PARALLEL, {0: [0], 1: []})
    with refused(HallError, "edges [1, 2] have only 1 neighbour(s)"):
        hall.check_hall(PARALLEL, {0: [0], 1: [0]})
    with refused(HallError, "edges [1, 2, 3] have only 2 neighbour(s)"):
        hall.check_hall(PARALLEL, {edge: [0, 1] for edge in range(hall.FEW_EDGES)})
    hall.check_hall(PARALLEL, {edge: [0, 1] for edge in range(hall.FEW_EDGES + 1)})


def test_a_matching_must_be_one():
    neighbours = {0: [0], 1: [0, 1]}
    hall.check_matching(PARALLEL, neighbours, [0, 1])
    with refused(HallError, "vertex 0 is matched to two edges"):
        hall.check_matching(PARALLEL, neighbours, [0, 0])
    with refused(HallError, "edge 1 (0, 1) is matched to none of its neighbours"):
        hall.check_matching(PARALLEL, neighbours, [1, 0])
