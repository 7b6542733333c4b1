"""Local search, and `auto` as a whole."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w import generate
from gbp2w.core.clock import Clock
from gbp2w.improve import compiling
from gbp2w.improve.best import Best
from gbp2w.improve.bounds.targets import single_edge_bound
from gbp2w.improve.orientations.local_search import LocalSearch
from gbp2w.improve.polygons import nearby_pairs
from gbp2w.solving import Settings, solve_instance
from tests.support import strategies
from tests.support.oracle import optimum
from tests.support.runs import assert_solution, examples, problem_of


def generated(m, seed=0, family=generate.random, **shape):
    return family(m, generate.Shape(**shape), np.random.default_rng(seed))


@given(
    strategies.two_weights | strategies.many_weights | strategies.rows_of(strategies.HUGE),
    st.integers(),
)
def test_local_search_keeps_an_orientation_and_never_makes_it_worse(rows, seed):
    problem = problem_of(rows)
    best = Best(problem, single_edge_bound(problem))
    before = best.makespan
    if problem.m:
        LocalSearch(best, seed, Clock()).descend()
    assert ((best.heads == problem.u) | (best.heads == problem.v)).all()
    assert problem.makespan(best.heads) == best.makespan <= before


@examples(3)
@given(
    st.integers(1, 10**18) | st.integers(1, 30),
    st.integers(1, 10**18) | st.integers(1, 30),
    st.integers(1, 7),
    st.integers(0, 7),
)
def test_the_last_small_pair_orders_all_counts_as_the_weights_do(a, b, most_light, most_heavy):
    r, s = sorted((a, b))
    *_, (alpha, beta) = nearby_pairs(r, s, most_light, most_heavy)
    assert 0 < alpha <= beta <= 2 * (most_light + most_heavy) + 2
    for i, j in product(range(most_light + 1), range(most_heavy + 1)):
        assert np.sign(r * i - s * j) == np.sign(alpha * i - beta * j)


@examples(0.3)
@given(st.integers(0, 10**6), st.integers(17, 30), st.booleans())
def test_auto_brackets_the_optimum_past_the_size_that_it_enumerates(seed, m, many):
    columns = generated(m, seed, light=3, heavy=8, every_weight=many, edges_per_vertex=2)
    rows = list(zip(*(column.tolist() for column in columns), strict=True))
    assert_solution(rows, gbp2w.solve(rows, seed=seed), optimum(rows))


@given(st.integers(1, 9).flatmap(lambda w: strategies.rows_of(st.just(w), 40, st.integers(0, 20))))
def test_one_weight_is_always_solved_to_proven_optimality(rows):
    assert gbp2w.solve(rows).status == "optimal"


def test_a_planted_orientation_is_found_and_proved_optimal():
    solution = gbp2w.solve(generated(3000, family=generate.planted, heavy=6))
    assert (solution.makespan, solution.status) == (10, "optimal")


def test_compiled_or_not_the_same_seed_gives_the_same_answer(monkeypatch):
    columns, answers = generated(300, light=7, heavy=31, edges_per_vertex=10), []
    for threshold, seed in ((0, 5), (10**12, 5), (0, 6)):
        monkeypatch.setattr(compiling, "WORTH_COMPILING", threshold)
        answers.append(gbp2w.solve(columns, seed=seed).to_dict())
    assert answers[0] == answers[1] != answers[2]


@pytest.mark.parametrize("method", ["auto", "paper"])
@pytest.mark.parametrize("many", [False, True])
def test_a_time_limit_never_costs_the_guarantee(method, many):
    columns = generated(400, light=7, heavy=31, every_weight=many)
    solution = gbp2w.solve(columns, method=method, time_limit=0)
    assert solution.makespan <= solution.guarantee * solution.lower_bound


def test_more_time_buys_more_effort(monkeypatch):
    efforts = []
    monkeypatch.setattr(LocalSearch, "descend", lambda _, effort: efforts.append(effort))
    monkeypatch.setattr(Clock, "left", lambda _: 100 if len(efforts) < 3 else 0)
    gbp2w.solve(generated(200, light=7, heavy=31), time_limit=100)
    assert efforts == [1, 4, 16]


@pytest.mark.parametrize("phase", ["counting", "GB2W", "local search"])
def test_an_interrupt_returns_the_best_checked_answer_so_far(phase):
    columns, clock, seen = generated(400, light=7, heavy=31), Clock(), []

    def progress(now, makespan, bound):
        clock.interrupted |= now == phase
        seen.append((makespan, bound))

    instance = gbp2w.decide(columns, 0).instance
    solution = solve_instance(instance, Settings(), clock, progress)
    assert (solution.makespan, solution.lower_bound) == seen[-1]
    assert "interrupted" in solution.warnings[0]
    assert gbp2w.verify(columns, solution)
