"""A named case for each step's success and FAIL, and the ordinary corners."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import gbp2w
from gbp2w.algorithm import records
from gbp2w.algorithm.algorithm3 import build_g_prime, build_network
from gbp2w.algorithm.big_graph import BigGraph
from gbp2w.algorithm.gb2w import choose_step, gb2w
from gbp2w.flow import compact
from gbp2w.flow.network import Flow
from gbp2w.guarantees import any_weights
from gbp2w.guarantees.choice import decide
from gbp2w.testing.strategies import step_of
from tests.support.oracle import brute_force, certificate_holds
from tests.support.runs import (
    ENGINES,
    assert_decision,
    assert_solution,
    on_engine,
    problem_of,
    traced_decision,
)
from tests.support.strategies import BORDERS, SIZES


def rows(text):
    """ "ab5 aa2" is an edge of weight 5, and a dedicated load of 2."""
    return [(word[0], word[1], int(word[2:])) for word in text.split()]


CASES = {
    "step 2: an edge is too heavy": ("ab5 bc2", 4, "2", "fail"),
    "step 2: a dedicated load is too high": ("ab1 aa7", 6, "2", "fail"),
    "step 3 succeeds": ("ab2 ab2 ab1 bc1 ac2", 4, "3", "success"),
    "step 3 fails": ("ab2 ab2 ab2 ab2 ab1", 4, "3", "fail"),
    "step 4 succeeds on a cycle": ("ab3 bc4 ca4", 5, "4", "success"),
    "step 4 fails with more edges than vertices": ("ab3 ab4 ab4", 5, "4", "fail"),
    "step 4 fails where an edge fits neither end": ("ab4 bc3 aa2 bb2", 5, "4", "fail"),
    "lemma 2 succeeds, even k": ("ab2 bc1 bc1", 2, "5.1", "success"),
    "lemma 2 succeeds, odd k": ("ab3 bc1 bc1 bc1 ac3", 3, "5.1", "success"),
    "lemma 2 fails": ("ab2 ab2 ab1", 2, "5.1", "fail"),
    "lemma 2 fails on shut buffers": ("ab7 ac1 aa1 bb1", 7, "5.1", "fail"),
    "lemma 3 succeeds with r + s <= T": ("ab7 ab7 ab3 ab3", 10, "5.2", "success"),
    "lemma 3 fails with r + s <= T": ("ab7 ab7 ab3 ab3 ab3", 10, "5.2", "fail"),
    "lemma 3 succeeds with r + s > T": ("ab7 ab5 ab5", 11, "5.2", "success"),
    "lemma 3 fails with r + s > T": ("ab7 ab7 ab5", 11, "5.2", "fail"),
    "lemma 4 succeeds": ("ab5 bc5 ab2 ab2 bc2 ac2", 9, "5.3", "success"),
    "lemma 4 fails on an overfull component": ("ab5 ab5 ab5 bc2", 9, "5.3", "fail"),
    "lemma 4 fails on the loads": ("ab5 ab5 ab2 ab2 ab2 ab2 ab2", 9, "5.3", "fail"),
    "lemma 4 fails on a tree constraint": ("ab5 bc5 bd1 aa7 cc7", 9, "5.3", "fail"),
    "lemma 4 fails where a forced edge does not fit": ("ab5 ab5 bc5 cc5 cd2", 9, "5.3", "fail"),
    "lemma 4 fails beside a forced edge": ("ab5 ab5 bc5 cd2 cd2 cd2 dd8", 9, "5.3", "fail"),
    "the LP succeeds": ("ab9 bc7 ac3 ab1", 10, "LP", "success"),
    "the LP fails on an overfull component": ("ab6 ab6 ab7 bc1", 11, "LP", "fail"),
    "the LP fails on the loads": ("ab6 ab5 ab4 ab4 ab2", 10, "LP", "fail"),
    "the LP fails by its dual": ("ab6 bc7 bd1 aa9 cc8", 11, "LP", "fail"),
}


@pytest.mark.parametrize("name", CASES)
def test_named_case(name):
    text, target, step, result = CASES[name]
    solution = gbp2w.decide(rows(text), target)
    assert (solution.step, solution.status == "fail") == (step, result == "fail")
    assert certificate_holds(rows(text), solution.prices, solution.lower_bound)
    assert_decision(rows(text), target, brute_force(rows(text)))


def test_each_step_reports_all_that_it_does():
    """The audit can check only what it is told."""
    rounding = "RoundingBegan RoundingEnded Oriented"
    for name, expected in {
        "step 2: an edge is too heavy": "Refuted",
        "step 3 succeeds": f"FlowFound {rounding}",
        "step 3 fails": "FlowFound Refuted",
        "step 4 succeeds on a cycle": "FlowFound Matched Oriented",
        "lemma 2 succeeds, odd k": "FlowFound Matched Oriented",
        "lemma 3 succeeds with r + s <= T": "FlowFound Matched Oriented",
        "lemma 3 fails with r + s > T": "FlowFound Refuted",
        "lemma 4 succeeds": f"OrientedAwayFromCycles FlowFound {rounding}",
        "lemma 4 fails on an overfull component": "Refuted",
        "lemma 4 fails where a forced edge does not fit": "OrientedAwayFromCycles Refuted",
        "lemma 4 fails beside a forced edge": "OrientedAwayFromCycles FlowFound Refuted",
        "the LP succeeds": rounding,
        "the LP fails on the loads": "FlowFound Refuted",
    }.items():
        text, target, step, _ = CASES[name]
        _, log = traced_decision(rows(text), target)
        kinds = [type(record) for record in log if not isinstance(record, records.Move)]
        assert kinds == [getattr(records, kind) for kind in ("StepChosen", *expected.split())]
        assert all(getattr(record, "step", step) == step for record in log)


@pytest.mark.parametrize("engine", ENGINES)
def test_edges_off_a_big_cycle_are_oriented_away_from_it_and_removed_before_lp1(engine):
    solution, log = traced_decision(rows("ab5 bc5 ca5 dc5 de5 ef1"), 9, engine)
    _, away, lp1, *_ = log
    assert isinstance(away, records.OrientedAwayFromCycles)
    assert sorted(away.edges) == [3, 4]
    assert lp1.flow.problem.rows.tolist() == [0, 1, 2, 5]
    assert lp1.flow.problem.q.tolist() == [0, 0, 0, 5, 5, 0]
    assert solution.heads[3:5] == ["d", "e"]


@pytest.mark.slow
def test_on_the_papers_inputs_a_vertex_has_capacity_k_less_beta():
    for lemma, sizes in ((2, SIZES["5.1"]), (3, SIZES["5.2"])):
        for r, s, target in sizes:
            k = target // r
            beta = {p * r: p for p in range(k + 1)} | {s: k}
            if lemma == 3 and r + s <= target:
                beta |= {s: k - 1, s + r: k}
            loads = [(v, v, q) for v, q in enumerate(beta)]
            problem = problem_of([*loads, (0, 1, r), (0, 1, s)])
            log = []
            gb2w(problem, target, compact.maximum_flow, log.append)
            assert log[1].flow.network.capacity.tolist() == [k - slots for slots in beta.values()]


def test_a_target_on_a_border_gets_the_papers_step():
    for r, s, target in (sizes for border in BORDERS for sizes in SIZES[border][:20]):
        assert choose_step(problem_of([(0, 1, r), (0, 1, s)]), target) == step_of(r, s, target)


def test_in_lemma_3_an_s_edge_has_a_slot_less_exactly_if_an_r_edge_fits_beside_it():
    for text, target, units in (("ab5 ab12", 17, 2), ("ab5 ab13", 18, 2), ("ab6 ab14", 19, 3)):
        _, (chosen, found, *_) = traced_decision(rows(text), target)  # k is 3
        assert (chosen.step, found.flow.network.units.tolist()) == ("5.2", [1, units])


def test_g_prime_joins_an_edge_to_the_ends_with_half_of_its_units():
    problem = problem_of(rows("ab6 cd6 ef6 ab1"))
    to_u = np.array([2, 3, 4, 1])
    flow = Flow(problem, build_network(problem, 6, 6), to_u, problem.w - to_u, None)
    links = zip(*build_g_prime(flow, np.arange(3)), strict=True)
    assert sorted(links) == [(0, 1), (1, 2), (1, 3), (2, 4)]


def test_each_component_of_g_b_is_counted_by_itself():
    g_b = BigGraph(problem_of(rows("ab5 cd5 cd5 cd5 ef5 ef5 fg5 hi1")), 9)
    assert np.flatnonzero(g_b.overfull).tolist() == [1, 2, 3]
    assert [part.tolist() for part in g_b.away_from_cycles()] == [[6], [6]]


def test_a_fail_prices_only_what_causes_it():
    for text, target, prices in [
        ("ab2 bc5 cd5", 4, [0, 1, 0]),
        ("ab4 aa5", 4, [0, 0]),
        ("ab5 ab5 bc5 de5 de5 ef5 cd2 cc5 ff5", 9, [1, 1, 1, 0, 0, 0, 0, 0, 0]),
        ("ab5 ab5 bc5 ac2 ac2 ac2 ab2 ab2 ab2 ab2 xy5", 9, [10, 10, 5, *[2] * 7, 0]),
    ]:
        assert gbp2w.decide(rows(text), target).prices == prices


def test_more_than_two_weights_have_their_own_ratio_and_may_be_undecided(monkeypatch):
    problem, log = problem_of(rows("ab9 bc7 ac3")), []
    assert problem.guarantee == Fraction(7, 4)
    monkeypatch.setattr(any_weights, "propose", lambda *_: None)
    assert decide(problem, 10, compact.maximum_flow, log.append) is None
    assert isinstance(log[-1], any_weights.Undecided)


def test_a_shut_buffer_fails_where_the_papers_network_does_not():
    """The dedicated loads are r, as the paper allows, and the FAIL is sound."""
    given = rows("ab4 aa1 bb1 cd1")
    assert (gbp2w.decide(given, 4).status, brute_force(given)) == ("fail", 5)
    problem = problem_of(given)
    network = build_network(problem, 4, units=4)
    opened = replace(network, buffer=replace(network.buffer, capacity=np.full(4, 4)))
    assert compact.maximum_flow(problem, opened).saturated


CORNERS = {
    "no edges": [],
    "only loops": rows("aa3 aa4 bb1"),
    "one weight": rows("ab4 bc4 ca4 ab4"),
    "only zero weights": rows("ab0 bc0"),
    "zero is not a third weight": rows("ab0 ab2 bc5 ca5"),
    "loops are not a third weight": rows("ab2 bc5 aa3 bb11"),
    "many components": [(i, -i - 1, 2 + 3 * (i % 2)) for i in range(5) for _ in range(2)],
    "fractions": [
        ("a", "b", Fraction(1, 3)),
        ("a", "b", Fraction(1, 7)),
        ("a", "a", Fraction(2, 5)),
    ],
    "past 32 bits": [("a", "b", w) for w in [1] * 3 + [10**12 + 1] * 5],
    "past 64 bits": [("a", "b", w) for w in [10**17 + 1] * 5 + [3 * 10**17 + 1] * 7],
}


@pytest.mark.parametrize("method", ["paper", pytest.param("auto", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", CORNERS)
def test_corner(name, method):
    corner = CORNERS[name]
    for engine in ENGINES:
        with on_engine(engine):
            assert_solution(corner, gbp2w.solve(corner, method=method), brute_force(corner))


def test_a_float_means_its_shortest_decimal():
    solution = gbp2w.solve([("a", "a", 0.1), ("a", "a", 0.2)])
    assert solution.to_dict()["makespan"] == "0.3"


@pytest.mark.parametrize(
    ("target", "step", "bound"),
    [("3.9", "2", 4), ("9/2", "5.1", 6), (5.999, "5.1", 6), (0, "2", 2)],
)
def test_a_fractional_target_picks_the_step_and_proves_the_next_load(target, step, bound):
    for engine in ENGINES:
        with on_engine(engine):
            solution = gbp2w.decide(rows("ab4 ab4 ab2"), target)
        assert (solution.status, solution.step, solution.lower_bound) == ("fail", step, bound)


@pytest.mark.parametrize("engine", ENGINES)
def test_three_halves_is_attained(engine):
    tight = rows("ca1 ca2 cb2 ba1")
    with on_engine(engine):
        assert (gbp2w.solve(tight, method="paper").makespan, brute_force(tight)) == (3, 2)


@pytest.mark.parametrize("engine", ENGINES)
def test_three_halves_of_the_bound_can_be_optimal(engine):
    """All four clauses on two variables: the flow at 2 succeeds, but no orientation does."""
    gadget = rows("xX2 yY2 ax1 ay1 bx1 bY1 cX1 cy1 dX1 dY1 aa1 bb1 cc1 dd1")
    with on_engine(engine):
        solution = gbp2w.solve(gadget, method="paper")
    assert (solution.lower_bound, solution.makespan, brute_force(gadget)) == (2, 3, 3)


@pytest.mark.slow
def test_a_long_path_of_split_edges_needs_no_recursion():
    n = 3000
    path = [(i, i + 1, w) for i in range(n) for w in (7, 7, 3)]
    solution = gbp2w.solve(path, method="paper")
    assert solution.lower_bound == 17
