"""Each search for orientations, and `auto` as a whole."""

import pickle
import signal
import subprocess
import sys
import time
from fractions import Fraction
from functools import partial
from itertools import compress, product
from math import exp, log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w import generate
from gbp2w.algorithm.scaling import scale
from gbp2w.core import compiled
from gbp2w.core.bound import Bound
from gbp2w.core.budget import Budget
from gbp2w.improve import schedule
from gbp2w.improve.bounds import counting
from gbp2w.improve.orientations import chains, counts, exchanges, message_loops, message_passing
from gbp2w.improve.orientations.message_loops import CERTAIN, DAMPING, sweep
from gbp2w.improve.polygons import nearby_pairs
from gbp2w.improve.schedule import METHODS
from gbp2w.run.settings import Settings
from gbp2w.run.solve import solve_instance
from tests.improve.searches import SMALL, generated, search_on, search_on_problem
from tests.support import strategies
from tests.support.oracle import optimum
from tests.support.runs import ROOT, assert_solution, examples

SEARCHES = ["flips", "exchanges", "beam", "counts", "message passing", "chains"]


@pytest.mark.parametrize("method", SEARCHES)
def test_each_search_keeps_an_orientation_and_often_finds_the_optimum(method, monkeypatch):
    monkeypatch.setattr(exchanges, "PARALLEL", 1)
    monkeypatch.setattr(counts, "DENSE", 0)
    monkeypatch.setattr(message_passing, "MOST_SWEEPS", message_passing.FEWEST_SWEEPS)
    monkeypatch.setattr(chains, "PATIENCE", 20_000)
    gains = []

    @examples(0.6)
    @given(SMALL, st.integers())
    def check(rows, seed):
        search, least = search_on(rows, seed), optimum(rows)
        problem, best = search.problem, search.best
        if problem.m:
            best.replace_heads(problem.u)
            before = best.makespan
            METHODS[method](search)
            assert ((best.heads == problem.u) | (best.heads == problem.v)).all()
            assert least <= problem.makespan(best.heads) == best.makespan <= before
            gains.append(least == best.makespan < before)

    check()
    assert sum(gains) >= 5


@given(
    st.lists(st.tuples(st.integers(1, 30), st.floats(-3, 3)), min_size=1, max_size=7),
    st.integers(0, 90),
)
def test_a_message_is_the_ratio_of_what_fits_with_an_edge_and_without_it(edges, room):
    """The centre of a star, whose leaves have room for their edges."""
    search = search_on(
        [(0, leaf, weight) for leaf, (weight, _) in enumerate(edges, 1)] + [(0, 0, 100 - room)]
    )
    vertices, _ = message_passing._vertices(search.problem, 100)
    beliefs = message_loops.Beliefs(*np.zeros((3, 2 * len(edges))))
    beliefs.field[: len(edges)] = [field for _, field in edges]
    sweep(vertices, beliefs, message_loops.Scratch(*np.zeros((4, 100))), [0], 0.0)
    for edge, (weight, _) in enumerate(edges):
        others = edges[:edge] + edges[edge + 1 :]
        sets = [list(compress(others, taken)) for taken in product((0, 1), repeat=len(others))]
        with_it, without = (
            sum(exp(sum(f for _, f in s)) for s in sets if sum(w for w, _ in s) <= space)
            for space in (room - weight, room)
        )
        expected = log(with_it / without) if with_it else -2 * CERTAIN
        assert beliefs.message[edge] == pytest.approx((1 - DAMPING) * expected, abs=1e-9)


def ring(machines, weights):
    return [(i % machines, (i + 1) % machines, int(w)) for i, w in enumerate(weights)]


SUITED = {
    "beam": generated(100, light=1, heavy=1000, every_weight=True, edges_per_vertex=10),
    "chains": generated(300, light=1, heavy=1000, every_weight=True, edges_per_vertex=10),
    "exchanges": ring(5, np.random.default_rng(1).integers(100, 5000, 200)),
    "counts": generated(1000, seed=1, light=7, heavy=31, heavy_share=0.2, edges_per_vertex=20),
    "message passing": generated(
        3000, seed=0, light=17, heavy=40, heavy_share=0.3, edges_per_vertex=5
    ),
}


@pytest.mark.parametrize("method", SUITED)
def test_each_search_gets_further_than_flips_where_it_is_meant_to(method):
    search = search_on(SUITED[method])
    counting.improve(search)
    METHODS["flips"](search)
    by_flips = search.best.makespan
    METHODS[method](search)
    assert search.best.makespan < by_flips


def test_two_machines_share_their_jobs_out_exactly():
    weights = [9] * 6 + [4] * 5 + [1000003, 999983, 17, 5, 2, 2]
    sums = {0}
    for weight in weights:
        sums |= {total + weight for total in sums}
    solution = gbp2w.solve(ring(2, weights))
    assert solution.status == "optimal"
    assert solution.makespan == min(max(total, sum(weights) - total) for total in sums)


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


@examples(0.2)
@given(st.integers(0, 10**6), st.integers(10, 30), st.booleans())
def test_auto_finds_the_optimum_of_a_small_instance(seed, m, many):
    rows = generated(m, seed, light=3, heavy=8, every_weight=many, edges_per_vertex=2)
    solution, best = gbp2w.solve(rows, seed=seed), optimum(rows)
    assert_solution(rows, solution, best)
    assert solution.makespan == best


@given(st.integers(1, 9).flatmap(lambda w: strategies.rows_of(st.just(w), 40, st.integers(0, 20))))
def test_one_weight_is_always_solved_to_proven_optimality(rows):
    assert gbp2w.solve(rows).status == "optimal"


def test_a_long_common_denominator_is_not_searched_bit_by_bit():
    primes = [p for p in range(2, 1300) if all(p % d for d in range(2, p))]
    rows = [(i % 50, i % 49 + 50, Fraction(p // 2, p)) for i, p in enumerate(primes)]
    problem, targets = scale(gbp2w.decide(rows, 0).instance), []
    search_on_problem(problem).raise_bound(
        lambda target: targets.append(target) or Bound(target + 1, problem.w)
    )
    assert problem.s.bit_length() > 1000
    assert 0 < len(targets) < 40
    assert gbp2w.solve(rows).ratio < Fraction(11, 10)


def test_a_planted_orientation_is_found_and_proved_optimal():
    solution = gbp2w.solve(generated(3000, family=generate.planted, heavy=6))
    assert (solution.makespan, solution.status) == (10, "optimal")


@pytest.mark.parametrize("method", ["flips", "ascent", "counts", "message passing"])
def test_compiled_or_not_the_same_seed_gives_the_same_answer(method, monkeypatch):
    monkeypatch.setattr(message_passing, "MOST_SWEEPS", message_passing.FEWEST_SWEEPS)
    monkeypatch.setattr(message_passing, "REINFORCEMENTS", (0.1,))
    rows, answers = generated(40, light=7, heavy=31, heavy_share=0.6), []
    for threshold in (10**12, 0):
        monkeypatch.setattr(compiled, "WORTH_COMPILING", threshold)
        monkeypatch.setattr(compiled, "_compiled", {})
        search = search_on(rows, seed=5)
        METHODS[method](search)
        answers.append((search.best.heads.tolist(), search.best.bound.prices.tolist()))
        assert bool(compiled._compiled) == (threshold == 0)
    assert answers[0] == answers[1]


def test_an_easy_instance_does_not_import_numba():
    code = (
        "import gbp2w, sys; gbp2w.solve([(i % 97, i % 89, 2 + 3 * (i % 2)) for i in range(500)]); "
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


@pytest.mark.parametrize("method", ["auto", "paper"])
@pytest.mark.parametrize("many", [False, True])
def test_a_time_limit_never_costs_the_guarantee(method, many):
    columns = generated(400, light=7, heavy=31, every_weight=many)
    solution = gbp2w.solve(columns, method=method, time_limit=0)
    assert solution.makespan <= solution.guarantee * solution.lower_bound


def test_a_method_is_added_by_one_line_and_gets_more_effort_while_it_gains(monkeypatch):
    search = search_on(generated(400, light=1, heavy=1000, every_weight=True))
    search.budget.deadline, efforts = time.monotonic() + 1000, {"gains": [], "does not": []}

    def method(name, search):
        efforts[name].append(search.effort)
        search.best.makespan -= name == "gains"
        search.budget.interrupted = search.effort == 81

    monkeypatch.setattr(schedule, "METHODS", {name: partial(method, name) for name in efforts})
    schedule.run_methods(search, until_deadline=True)
    assert efforts["gains"] == [1, 3, 9, 27, 81]
    assert 1 <= len(efforts["does not"]) <= 3


HARD = generated(200, light=1, heavy=1000, every_weight=True)
PHASES = ["counting", "flow", "flips", "ascent", "message passing", "chains", "complete search"]


@pytest.mark.parametrize("phase", PHASES)
def test_an_interrupt_returns_the_best_checked_answer_so_far(phase):
    budget, seen = Budget(), []

    def progress(now):
        budget.interrupted |= now.phase == phase
        seen.append(now[1:])

    solution = solve_instance(gbp2w.decide(HARD, 0).instance, Settings(), budget, progress)
    assert (solution.makespan, solution.lower_bound) == seen[-1]
    assert "interrupted" in solution.warnings[0]
    assert gbp2w.verify(HARD, solution)


def test_ctrl_c_in_python_raises_with_the_best_checked_answer():
    seen = []

    def progress(now):
        seen.append(now)
        if now.phase == "ascent":
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt, match="best answer so far") as stop:
        gbp2w.solve(HARD, progress=progress)
    solution = pickle.loads(pickle.dumps(stop.value)).solution
    assert (solution.makespan, solution.lower_bound) == seen[-1][1:]
    assert solution.makespan < seen[0].makespan
    assert gbp2w.verify(HARD, solution)


def test_progress_is_in_the_instances_units_and_must_be_a_function():
    seen = []
    gbp2w.solve([("a", "b", 0.5)] * 5, progress=seen.append)
    assert seen[-1][1:] == (Fraction(3, 2), Fraction(3, 2))
    gbp2w.solve([("a", "b", 7)], progress=seen.append)  # greedy is optimal at once
    assert seen[-1][1:] == (7, 7)
    with pytest.raises(gbp2w.InputError, match="progress must be a function"):
        gbp2w.solve([("a", "b", 1)], progress=True)
