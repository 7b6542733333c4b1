"""`gbp2w.testing` draws what it says, and catches the slips that readers of the paper make."""

from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import Phase, given, settings

import gbp2w
from gbp2w.testing.oracle import check_decision, optimum
from gbp2w.testing.strategies import STEPS, decisions
from tests.support.oracle import brute_force


@pytest.mark.parametrize("paper_loads", [False, True])
@pytest.mark.parametrize("step", STEPS)
def test_every_draw_is_a_case_of_its_step_and_both_results_occur(step, paper_loads):
    fails = set()

    @given(decisions(step, paper_loads))
    def check(case):
        rows, target = case
        weights, decision = {w for u, v, w in rows if u != v}, gbp2w.decide(rows, target)
        assert (len(weights), decision.step) == (2, step)
        assert not paper_loads or {w for *_, w in rows} == weights
        check_decision(rows, target, decision.heads)
        fails.add(decision.status == "fail")

    check()
    assert fails == {True, False}


@pytest.mark.parametrize("unit", [1, Fraction(1, 3), 10**9])
@pytest.mark.parametrize("weights", [(), (2, 2, 2, 0), (7743420, 5491811, 7743420, 5491811)])
def test_the_optimum_is_exact(weights, unit):
    rows = [("a", "b", weight * unit) for weight in weights] + [
        ("a", "a", w * unit) for w in weights[1:2]
    ]
    assert optimum(rows) == brute_force(rows)


@pytest.mark.parametrize(
    ("heads", "message"),
    [
        (None, "the optimum is 2"),
        ("aa", "above 3T/2"),
        ("ac", "no orientation"),
        ("a", "no orientation"),
    ],
)
def test_a_broken_contract_is_named(heads, message):
    with pytest.raises(gbp2w.CheckError, match=message):
        check_decision([("a", "b", 2), ("a", "b", 2)], 2, heads)


def own_lemma2(rows, target, slip=None):
    """Lemma 2 as a reader might write it, with one slip."""
    r, s = sorted({w for u, v, w in rows if u != v})
    k, q, network = (
        -(-target // r) if slip == "k is rounded up" else target // r,
        Counter(),
        nx.DiGraph(),
    )
    for u, v, weight in rows:
        q[u] += weight * (u == v)
    edges = {e: row for e, row in enumerate(rows) if row[0] != row[1]}
    for e, (u, v, weight) in edges.items():
        network.add_edge("source", e, capacity=k if weight == s else 1)
        for end in (u, v):
            is_buffered = weight == s and slip != "no buffer"
            network.add_edge(e, ("buffer" if is_buffered else "vertex", end))
            fits = q[end] + s <= target or slip == "the buffer stays open"
            fits &= q[end] + s < target or slip != "an exact fit is refused"
            network.add_edge(("buffer", end), ("vertex", end), capacity=k * fits)
            slots = {
                "a ceiling for a floor": -(-(target - q[end]) // r),
                "beta is rounded up": k - -(-q[end] // r),
                "dedicated loads are forgotten": k,
            }.get(slip, max((target - q[end]) // r, k * (q[end] + s <= target)))
            network.add_edge(("vertex", end), "sink", capacity=max(slots, 0))
    value, flow = nx.maximum_flow(network, "source", "sink")
    if value < network.out_degree("source", "capacity"):
        return None
    g_prime, heads = nx.Graph(), [u for u, _, _ in rows]
    for e, (*_, weight) in edges.items():
        heads[e] = max(flow[e], key=flow[e].get)[1]
        half = k // 2 if slip == "a floor for a ceiling" else (k + 1) // 2
        g_prime.add_edges_from(
            (e, end) for end, sent in flow[e].items() if weight == s and sent >= half
        )
    if slip != "no matching":
        for e, end in nx.bipartite.maximum_matching(g_prime, edges.keys() & g_prime).items():
            if e in edges:
                heads[e] = end[1]
    return heads


def hold_to_the_contract(slip):
    @settings(phases=[Phase.generate], report_multiple_bugs=False, max_examples=100)
    @given(decisions("5.1"))
    def check(case):
        check_decision(*case, own_lemma2(*case, slip))

    check()


def test_a_readers_lemma_2_passes():
    hold_to_the_contract(None)


SLIPS = [
    "no buffer",
    "the buffer stays open",
    "an exact fit is refused",
    "a ceiling for a floor",
    "a floor for a ceiling",
    "beta is rounded up",
    "k is rounded up",
    "dedicated loads are forgotten",
    "no matching",
]


@pytest.mark.parametrize("slip", SLIPS)
def test_a_usual_slip_is_caught_within_the_default_number_of_examples(slip):
    with pytest.raises(gbp2w.CheckError):
        hold_to_the_contract(slip)
