from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import Graph, check_certificate, check_orientation
from proofs_checks.errors import CertificateError, GraphError, OrientationError
from proofs_checks.knapsack import best
from tests.support import strategies
from tests.support.oracle import best_by_enumeration, certificate_holds, optimum
from tests.support.runs import examples, graph_of


def accepts(graph, prices, bound):
    try:
        check_certificate(graph, prices, bound)
    except CertificateError:
        return False
    return True


def items(weights):
    return st.lists(st.tuples(weights, st.integers(0, 12)), max_size=9)


@examples(5)
@given(
    st.lists(st.integers(1, 9), min_size=2, max_size=2).flatmap(
        lambda pair: items(st.sampled_from([0, *pair]))
    ),
    st.integers(0, 40),
)
def test_best_equals_enumeration_for_two_weights(edges, room):
    assert best(edges, room, 0) == best_by_enumeration(edges, room)


@examples(10)
@given(items(st.integers(0, 15)), st.integers(0, 40))
def test_best_is_never_too_low_for_any_weights(edges, room):
    assert best(edges, room, 2) >= best(edges, room, 500) == best_by_enumeration(edges, room)


def test_whatever_is_accepted_is_a_true_bound():
    accepted = []

    @examples(2)
    @given(strategies.two_weights | strategies.many_weights, st.data())
    def check(rows, data):
        truth, graph = optimum(rows), graph_of(rows)
        for _ in range(3):
            drawn = [data.draw(st.sampled_from([0, 1, 2, w, w])) * (u != v) for u, v, w in rows]
            for prices in (drawn, [w * (u != v) for u, v, w in rows]):
                for bound in (truth - 1, truth, truth + Fraction(1, 3), truth + 1):
                    verdict = accepts(graph, prices, bound)
                    assert not verdict or bound <= truth
                    if bound.denominator == 1:
                        assert verdict == certificate_holds(rows, prices, bound)
                    accepted.append(verdict and bound == truth and any(prices))

    check()
    assert any(accepted)


@pytest.mark.parametrize(("heads", "cause"), [([0, 0], "edge 2"), ([0], "1 heads for 2")])
def test_an_orientation_gives_each_edge_to_one_of_its_ends(heads, cause):
    with pytest.raises(OrientationError, match=cause):
        check_orientation(graph_of([(0, 1, 1), (1, 2, 1)]), heads)


def test_equality_proves_nothing():
    pair = graph_of([(0, 1, 1), (0, 1, 1)])
    assert accepts(pair, [1, 1], 1)
    assert not accepts(pair, [1, 1], 2)


@pytest.mark.parametrize(
    ("prices", "cause"),
    [
        ([1], "1 prices for 2 edges"),
        ([-1, 0], "edge 1 .* not a whole number"),
        ([0.5, 0], "not a whole number"),
        ([True, 0], "not a whole number"),
        ([0, 1], "edge 2 .* is a loop"),
    ],
)
def test_malformed_prices_are_refused_even_for_a_trivial_bound(prices, cause):
    with pytest.raises(CertificateError, match=cause):
        check_certificate(graph_of([(0, 1, 3), (0, 0, 1)]), prices, 0)


@pytest.mark.parametrize(("end", "weight"), [(2, 1), (-1, 1), (1, -1), (1, 0.5)])
def test_a_graph_must_be_exact_and_whole(end, weight):
    with pytest.raises(GraphError):
        Graph("ab", [0], [end], [weight], [0, 0])
