from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.algorithm.step2 import largest_piece
from gbp2w.generate import formula_gadget
from gbp2w.improve.complete import mip
from gbp2w.improve.complete.mip_model import build_model
from tests.support import strategies
from tests.support.oracle import brute_force
from tests.support.runs import assert_solution, examples, problem_of

WEIGHTS = strategies.HUGE | st.integers(1, 10**7) | st.integers(1, 9)
# All four clauses on two variables: the paper proves 2, and the optimum is 3.
LOOSE = np.column_stack(formula_gadget(2, [[0, 2], [0, 3], [1, 2], [1, 3]]))


def allows(model, choices):
    """Is there a solution with these choices and objective 0? Carries go as low as can be."""
    values = [*choices, *[0] * (len(model.start) - len(choices))]
    for terms, limit in model.rows:
        excess = sum(values[i] * factor for i, factor in terms) - limit
        for i, factor in terms:
            if len(choices) <= i < len(values) - 1 and factor < 0 < excess:
                values[i] = min(-(excess // factor), model.upper[i])
                excess += values[i] * factor
        if excess > 0:
            return False
    return True


@given(strategies.two_weights_of(WEIGHTS, 6) | strategies.rows_of(WEIGHTS, 6), st.integers(-1, 0))
def test_the_model_is_exact_and_has_small_coefficients(rows, offset):
    problem = problem_of(rows)
    target = max(brute_force(rows) + offset, largest_piece(problem))
    if problem.m:
        model = build_model(problem, target, problem.u)
        for choices in product((0, 1), repeat=problem.m):
            fits = problem.makespan(np.where(choices, problem.u, problem.v)) <= target
            assert allows(model, [x for at_u in choices for x in (at_u, 1 - at_u)]) == fits
        assert not any(model.excess_at_start(*row) for row in model.rows)
        assert all(abs(factor) <= 2**13 for terms, _ in model.rows for _, factor in terms)


@examples(0.15)
@given(strategies.two_weights_of(WEIGHTS) | strategies.rows_of(st.integers(1, 3000)))
def test_exact_finds_the_optimum(rows):
    solution, best = gbp2w.solve(rows, method="paper", exact=True), brute_force(rows)
    assert_solution(rows, solution, best)
    assert solution.makespan == best == (solution.solver_bound or solution.lower_bound)


def test_the_solvers_bound_is_only_a_claim():
    solution = gbp2w.solve(LOOSE, method="paper", exact=True)
    assert (solution.status, solution.lower_bound, solution.solver_bound) == ("bounded", 2, 3)


LIE = """
import json, sys
json.dump({"finished": True, "values": [0] * 21}, open(sys.argv[2], "w"))
"""


@pytest.mark.parametrize(
    ("script", "warning"),
    [
        ("import os; print('noise', flush=True); os.write(2, b'noise'); os._exit(7)", "died"),
        ("import time; time.sleep(600)", "ran out of time"),
        (LIE, "does not meet its target"),
    ],
)
def test_a_child_that_misbehaves_costs_only_a_warning(script, warning, monkeypatch, file, capfd):
    monkeypatch.setattr(mip, "CHILD", file(script, "child.py"))
    limit = 0.5 if "sleep" in script else None
    solution = gbp2w.solve(LOOSE, method="paper", exact=True, time_limit=limit)
    assert warning in solution.warnings[-1]
    assert solution.solver_bound is None
    assert gbp2w.verify(LOOSE, solution)
    assert capfd.readouterr() == ("", "")


def test_without_the_extra_it_says_how_to_install_it(monkeypatch, cli, file):
    monkeypatch.setattr(mip, "find_spec", lambda _: None)
    status, _, err = cli("solve", file("u,v\na,b\n"), "--exact")
    assert status == 2
    assert "pip install '.[exact]'" in err


def test_verify_exact_gives_the_optimum_and_the_true_ratio():
    rows = [("a", "b", weight) for weight in (8, 8, 10, 11, 11)]
    verdict = gbp2w.verify(rows, ["a"] * 5, exact=True)
    assert (verdict.optimum, str(verdict.true_ratio)) == (26, "24/13")
    assert "proved by a certificate" in verdict.message
