"""`solve` and `decide` against exact optima, with numbers of any size."""

from fractions import Fraction

import pytest
from hypothesis import given, target
from hypothesis import strategies as st

import gbp2w
from tests.support import strategies
from tests.support.oracle import brute_force, certificate_holds, optimum
from tests.support.runs import (
    assert_decision,
    assert_solution,
    on_engine,
)
from tests.support.strategies import FRACTIONS, HUGE

pytestmark = pytest.mark.slow
METHODS = st.sampled_from([("paper", "explicit"), ("paper", "compact"), ("auto", "compact")])
TINY = 12  # rows, up to which `auto` must find the optimum


def solve(rows, method_and_engine):
    method, engine = method_and_engine
    with on_engine(engine):
        return gbp2w.solve(rows, method=method)


@given(strategies.two_weights | strategies.many_weights)
def test_solve_brackets_the_optimum(rows):
    best, paper, auto = optimum(rows), gbp2w.solve(rows, method="paper"), gbp2w.solve(rows)
    compact = solve(rows, ("paper", "compact"))
    assert compact.lower_bound == paper.lower_bound
    for solution in (paper, compact, auto):
        assert_solution(rows, solution, best)
        assert certificate_holds(rows, solution.prices, solution.lower_bound)
    assert auto.makespan == best or len(rows) > TINY
    target(float(paper.makespan / (best or 1)), label="ratio to the optimum")


@given(strategies.two_weights_of(HUGE | FRACTIONS) | strategies.rows_of(HUGE | FRACTIONS), METHODS)
def test_any_numbers_against_brute_force(rows, method):
    assert_solution(rows, solve(rows, method), brute_force(rows))


@given(strategies.two_weights_of(HUGE | FRACTIONS), FRACTIONS)
def test_fractional_targets_against_brute_force(rows, offset):
    best = brute_force(rows)
    for t in (best, best + offset, max(0, best - offset), best * offset / 5):
        assert_decision(rows, t, best)


@given(strategies.formulas(), METHODS)
def test_the_reduction_from_satisfiability(formula, method):
    rows, satisfiable = formula
    best = optimum(rows)
    assert best == (2 if satisfiable else 3)
    assert_decision(rows, 2, best)
    assert_solution(rows, solve(rows, method), best)


@given(strategies.two_weights, st.sampled_from([7, Fraction(1, 10), Fraction(10**20, 3)]), METHODS)
def test_scaling_all_numbers_scales_the_bound(rows, factor, method):
    plain = solve(rows, method)
    scaled = solve([(u, v, w * factor) for u, v, w in rows], method)
    assert (scaled.lower_bound, scaled.heads) == (plain.lower_bound * factor, plain.heads)


@given(strategies.two_weights, st.randoms())
def test_renaming_and_reordering_keep_a_solution_valid(rows, random):
    document = gbp2w.solve(rows, method="paper").to_dict()
    order = random.sample(range(len(rows)), len(rows))
    other = [(f"m{rows[i][1]}", f"m{rows[i][0]}", rows[i][2]) for i in order]
    document["heads"] = [f"m{document['heads'][i]}" for i in order]
    document["certificate"]["prices"] = [document["certificate"]["prices"][i] for i in order]
    assert gbp2w.verify(other, document)
    assert gbp2w.solve(other, method="paper").lower_bound <= document["makespan"]
