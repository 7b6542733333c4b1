"""Lemma 4's removal at T = 8, where edges of weight 5 are big."""

from itertools import permutations, product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import Graph
from proofs_checks.errors import CycleError
from proofs_checks.steps.cycles import check_removal
from tests.support.refusals import passes, refused
from tests.support.runs import graph_of
from tests.support.strategies import PAIRS_OF_SIX

# A cycle with a path of two edges on it, a small edge, and a tree apart.
ROWS = [(0, 1, 5), (0, 1, 5), (1, 2, 5), (3, 2, 5), (3, 4, 4), (4, 5, 5), (5, 6, 5)]
NOT_THE_REST = "what is left is not the other edges, with these as dedicated load"


def graph_with(rows, loads):
    u, v, weights = ([row[column] for row in rows] for column in range(3))
    return Graph(range(7), u, v, weights, loads)


def remove(rows, edges, heads):
    """Every vertex has a dedicated load of 1."""
    kept = [row for edge, row in enumerate(rows) if edge not in edges]
    rest = graph_with(kept, [1 + 5 * heads.count(vertex) for vertex in range(7)])
    check_removal(graph_with(rows, [1] * 7), 8, edges, heads, rest)


def test_edges_go_to_leaves_from_the_outside_in():
    remove(ROWS, [3, 2], [3, 2])
    for edges, heads, wrong in [
        ([2, 3], [2, 3], "3 (1, 2)"),  # not yet a leaf
        ([3, 2], [3, 1], "3 (1, 2)"),  # towards the cycle
        ([3, 3], [3, 2], "4 (3, 2)"),  # twice
        ([3], [4], "4 (3, 2)"),  # to a leaf that is not its end
        ([4], [3], "5 (3, 4)"),  # small
    ]:
        with refused(CycleError, f"edge {wrong} is not a big edge that goes to a leaf"):
            remove(ROWS, edges, heads)


def test_nothing_is_left_hanging_on_a_cycle():
    with refused(CycleError, "the big edges left around vertex 0 are neither a tree nor a cycle"):
        remove([(1, 2, 5), (1, 2, 5), (1, 0, 5)], [], [])


def test_a_tree_is_left_alone():
    remove([(0, 1, 5), (2, 1, 5), (2, 3, 5), (4, 3, 5)], [], [])
    for edges, heads in (([6], [6]), ([6, 5], [6, 5])):
        with refused(CycleError, "big edges were oriented in a component without a cycle"):
            remove(ROWS, [3, 2, *edges], [3, 2, *heads])


def test_what_is_left_is_compared_with_what_should_be():
    kept, loads = ROWS[:2] + ROWS[4:], [0, 0, 5, 5, 0, 0, 0]
    check_removal(graph_of(ROWS), 8, [3, 2], [3, 2], graph_with(kept, loads))
    for rest in (
        graph_with(kept[1:], loads),
        graph_with([(0, 1, 4), *kept[1:]], loads),
        graph_with(kept, [0] * 7),
    ):
        with refused(CycleError, NOT_THE_REST):
            check_removal(graph_of(ROWS), 8, [3, 2], [3, 2], rest)


def test_every_removed_edge_needs_a_head():
    with refused(CycleError, "there are 1 heads for 2 edges off cycles"):
        remove(ROWS, [3, 2], [3])


@pytest.mark.slow
@given(st.lists(PAIRS_OF_SIX.map(lambda pair: [end % 5 for end in pair]), max_size=4))
def test_a_removal_passes_exactly_if_it_is_the_one_that_cycles_force(pairs):
    rows = [(u, v, 5) for u, v in [(0, 1), *pairs] if u != v]
    graph = nx.MultiGraph([(u, v, edge, {}) for edge, (u, v, _) in enumerate(rows)])
    forced, overfull = {}, False
    for component in map(graph.subgraph, nx.connected_components(graph)):
        edges = [edge for _, _, edge in component.edges(keys=True)]
        overfull |= len(edges) > len(component)
        ways = [h for h in product(*(rows[e][:2] for e in edges)) if len(set(h)) == len(component)]
        if len(edges) == len(component):  # one edge for each vertex: the cycle turns either way
            forced |= {e: one for e, one, other in zip(edges, *ways, strict=True) if one == other}
    accepted = {
        frozenset(zip(edges, heads, strict=True))
        for count in range(4)
        for edges in permutations(range(len(rows)), count)
        for heads in product(*(rows[edge][:2] for edge in edges))
        if passes(CycleError, remove, rows, edges, heads)
    }
    assert accepted == (set() if overfull else {frozenset(forced.items())})
