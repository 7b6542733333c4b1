from fractions import Fraction

from proofs_checks import Graph, check_orientation
from proofs_checks.errors import LoadError, OrientationError
from tests.support.refusals import refused

GRAPH = Graph("abc", [0, 1, 1, 2], [1, 2, 2, 2], [2, 1, 1, 1], [0, 0, Fraction(1, 2)])
EMPTY = Graph([], [], [], [], [])


def test_the_makespan_counts_edges_loops_and_dedicated_loads():
    assert check_orientation(GRAPH, [0, 2, 2, 2]) == Fraction(7, 2)
    assert check_orientation(GRAPH, [1, 1, 1, 2]) == 4
    assert check_orientation(EMPTY, []) == 0


def test_an_orientation_gives_each_edge_to_one_of_its_ends():
    with refused(OrientationError, "there are 3 heads for 4 edges"):
        check_orientation(GRAPH, [0, 1, 1])
    for stranger in (0, -1, 3):
        with refused(OrientationError, "the head of edge 3 ('b', 'c') is neither of its ends"):
            check_orientation(GRAPH, [0, 1, stranger, 2])


def test_a_load_may_reach_the_limit_and_not_pass_it():
    assert check_orientation(GRAPH, [0, 2, 2, 2], Fraction(7, 2)) == Fraction(7, 2)
    with refused(LoadError, "vertex 'c' has load 7/2, above 2"):
        check_orientation(GRAPH, [0, 2, 2, 2], 2)
    with refused(LoadError, "vertex 'a' has load 2, above 0"):
        check_orientation(GRAPH, [0, 2, 2, 2], 0)
    with refused(LoadError, "no makespan is as low as -1"):
        check_orientation(EMPTY, [], -1)
