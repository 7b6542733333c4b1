from array import array
from fractions import Fraction

import pytest

from proofs_checks import Graph
from proofs_checks.errors import GraphError
from tests.support.refusals import refused

GIVEN = {"names": "ab", "u": [0], "v": [1], "weights": [1], "loads": [0, 0]}
LENGTHS = "every edge needs two ends and a weight, and every vertex a load"
OUTSIDE = "an edge ends outside the 2 vertices"
NEGATIVE = "weights and loads must not be negative"
INEXACT = "weights and loads must be integers or fractions"


@pytest.mark.parametrize(
    ("message", "changes"),
    [
        (LENGTHS, [{"u": []}, {"v": [1, 1]}, {"weights": []}, {"loads": [0]}]),
        (OUTSIDE, [{"u": [2]}, {"v": [2]}, {"u": [-1]}, {"v": [-1]}]),
        (NEGATIVE, [{"weights": [-1]}, {"loads": [0, Fraction(-1, 3)]}]),
        (INEXACT, [{"weights": [0.5]}, {"weights": [True]}, {"loads": [Fraction(1), "1"]}]),
    ],
    ids=["lengths", "outside", "negative", "inexact"],
)
def test_a_graph_must_be_exact_and_whole(message, changes):
    for change in changes:
        with refused(GraphError, message):
            Graph(**GIVEN | change)


def test_numbers_are_put_on_their_least_common_denominator():
    graph = Graph("ab", [0, 1], [1, 1], [Fraction(1, 4), Fraction(5, 6)], [2, Fraction(1, 4)])
    assert (graph.scale, graph.weights, graph.loads) == (12, [3, 10], [24, 3])
    assert graph.unscaled(10) == Fraction(5, 6)
    assert (Graph(**GIVEN).scale, Graph([], [], [], [], []).scale) == (1, 1)


def test_loops_are_dedicated_load():
    graph = Graph("abc", [0, 1, 1, 2], [1, 1, 1, 2], [1, 2, 4, 8], [16, 32, 0])
    assert graph.dedicated_loads() == graph.dedicated_loads() == [16, 38, 8]


def test_a_graph_keeps_its_own_copy():
    u, weights = array("q", [0]), [1]
    graph = Graph("ab", u, [1], weights, [0, 0])
    u[0] = weights[0] = -1
    assert (list(graph.u), graph.weights) == ([0], [1])


def test_ends_and_names():
    graph = Graph("abc", [0, 2], [1, 1], [1, 1], [0, 0, 0])
    assert (graph.other_end(1, 2), graph.other_end(1, 1)) == (1, 2)
    assert (graph.edge_name(1), graph.vertex_name(2)) == ("edge 2 ('c', 'b')", "vertex 'c'")
