from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import Graph, certificate, check_certificate, knapsack
from proofs_checks.certificate import STATES, WORK, states_allowed
from proofs_checks.errors import CertificateError
from tests.support import strategies
from tests.support.oracle import brute_force, certificate_holds, optimum
from tests.support.refusals import passes, refused
from tests.support.runs import graph_of, seeded


def accepts(graph, prices, bound):
    return passes(CertificateError, check_certificate, graph, prices, bound)


def spy(module, name):
    return patch.object(module, name, wraps=getattr(module, name))


def small_certificates(count):
    random = seeded()
    for _ in range(count):
        ends = [random.choices(range(3), k=2) for _ in range(random.randint(1, 6))]
        rows = [(u, v, random.randint(0, 7)) for u, v in ends]
        prices = [0 if u == v else random.choice([0, 1, w, w, w + 1]) for u, v, w in rows]
        yield rows, prices, brute_force(rows) + random.randint(-1, 1)


@pytest.mark.slow
def test_whatever_is_accepted_is_a_true_bound():
    accepted = []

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


def test_the_verdict_is_the_definitions_in_any_unit():
    for rows, prices, bound in small_certificates(200):
        holds = certificate_holds(rows, prices, bound)
        assert accepts(graph_of(rows), prices, bound) == holds
        sixths = graph_of([(u, v, Fraction(w, 6)) for u, v, w in rows])
        assert accepts(sixths, prices, Fraction(bound, 6)) == holds
        assert accepts(sixths, prices, Fraction(bound, 6) - Fraction(1, 7)) == holds


def test_no_knapsack_is_needed_where_the_best_rate_is_enough():
    """That is what keeps a million edges quick."""
    quick = 0
    for rows, prices, bound in small_certificates(200):
        graph = graph_of(rows)
        room = [bound - 1 - load for load in graph.dedicated_loads()]
        priced = [(*row, price) for row, price in zip(rows, prices, strict=True) if price]
        if min(room) >= 0 and priced and all(w for _, _, w, _ in priced):
            rate = max(Fraction(price, w) for _, _, w, price in priced)
            ends = {end for row in priced for end in row[:2]}
            all_at = {end: sum(row[3] for row in priced if end in row[:2]) for end in ends}
            enough = sum(prices) > sum(min(all_at[end], room[end] * rate // 1) for end in ends)
            with spy(certificate, "best") as slow_way:
                accepts(graph, prices, bound)
            assert slow_way.called != enough
            quick += enough
    assert quick


def test_equality_proves_nothing():
    pair = graph_of([(0, 1, 1), (0, 1, 1)])
    check_certificate(pair, [1, 1], 1)
    with refused(
        CertificateError,
        "the prices do not prove the lower bound 2: they add up to 2, "
        "which is not more than the 2 that the vertices may hold below that load",
    ):
        check_certificate(pair, [1, 1], 2)


def test_huge_prices_are_not_rounded():
    """With floats, the two vertices would seem to hold less than these two edges."""
    pair = graph_of([(0, 1, 1), (0, 1, 1)])
    assert not accepts(pair, [2**53 + 1] * 2, 2)


def test_without_vertices_the_optimum_is_0():
    empty = Graph([], [], [], [], [])
    assert [accepts(empty, [], bound) for bound in (-1, 0, Fraction(1, 2), 1)] == [1, 1, 0, 0]


def test_malformed_prices_are_refused_even_for_a_trivial_bound():
    graph = graph_of([(0, 1, 3), (0, 1, 3), (0, 0, 1)])
    with refused(CertificateError, "there are 1 prices for 3 edges"):
        check_certificate(graph, [1], 0)
    for price in (-1, 0.5, True, Fraction(1), None):
        message = f"the price of edge 2 (0, 1) is {price}, not a whole number >= 0"
        with refused(CertificateError, message):
            check_certificate(graph, [0, price, 0], 0)
    with refused(CertificateError, "edge 3 (0, 0) is a loop, but has price 4"):
        check_certificate(graph, [0, 0, 4], 0)


def test_all_knapsacks_together_keep_to_the_stated_work():
    """A priced edge is an item at two vertices, and an item costs one pass over the states."""
    for edges in (1, 3, 60, 4999, 5000, 5001, 10**6):
        states = states_allowed(edges)
        assert type(states) is int
        assert 2 * edges * states <= max(WORK, 2 * edges * STATES) < 2 * edges * (states + 1)
    assert states_allowed(0) == WORK


def test_only_priced_edges_count_and_vertices_that_look_alike_share_a_knapsack():
    graph = graph_of([(0, 1, 5), (1, 0, 4), (0, 1, 3), (1, 2, 1), (2, 3, 1)])
    with spy(certificate, "best") as best:
        check_certificate(graph, [1, 1, 1, 0, 0], 7)
    best.assert_called_once_with([(3, 1), (4, 1), (5, 1)], 6, states_allowed(3))


def test_each_of_several_equal_edges_counts_at_all_ends():
    four = graph_of([(0, 1, 2)] * 4)
    assert [accepts(four, [1] * 4, bound) for bound in (4, 5)] == [True, False]


@pytest.mark.slow
def test_a_hard_sum_reaches_the_fallback_which_proves_what_it_can():
    """Subset sum on 61 weights of 100 bits, which no list of states could hold."""
    random = seeded()
    weights = [2 * random.randrange(2**99, 2**100) for _ in range(60)]
    weights.append(2**100 + 2 - sum(weights) % 4)
    graph, half = graph_of([(0, 1, weight) for weight in weights]), sum(weights) // 2
    with spy(knapsack, "upper_bound") as fallback:
        assert accepts(graph, weights, half + 1)  # as half is odd, and every load is even
        assert not accepts(graph, weights, half + 2)
    assert fallback.call_count == 2


def test_an_edge_that_earns_nothing_does_not_make_the_knapsack_inexact():
    """With the last edge there would be three weights, and so the fallback's bound of 5."""
    graph = graph_of([(0, 1, 2), (0, 1, 2), (0, 1, 2), (0, 1, 4), (0, 1, 1)])
    with patch.object(certificate, "states_allowed", return_value=0):
        earned = certificate.most_earned(graph, [3, 3, 3, 4, 1], [5, 0], lambda edge, end: 1)
    assert earned == 4
