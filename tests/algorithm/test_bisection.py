"""Theorem 5's bisection, against a GB2W that answers as it is told to."""

import numpy as np

from gbp2w.algorithm import theorem5
from gbp2w.algorithm.outcome import Fail, Success
from proofs_checks import CheckError
from tests.support.refusals import refused
from tests.support.runs import problem_of

ROWS = [(0, 1, 4)] * 6  # Step 2 refuses 3, and greedy reaches 12


def search(answer, rows=ROWS):
    """The targets tried, the one that was rounded, and the bound."""
    tried = []

    def decide(target):
        assert target not in tried
        tried.append(target)
        return Fail(np.array([target])) if answer(target) == "F" else Success(lambda: target)

    heads, bound = theorem5.bisect(problem_of(rows), decide)
    return tried, heads, bound


def test_it_ends_at_a_success_just_above_a_fail():
    for least in range(4, 13):
        tried, rounded, bound = search(lambda t, least=least: "FS"[t >= least])
        assert (rounded, bound) == (least, least)
        assert tried[:2] == [3, 8]
        assert len(tried) <= 5


def test_success_need_not_be_monotone():
    found = search(lambda t: "S" if t in (4, 10, 12) else "F")
    assert found == ([3, 8, 10, 9], 10, 10)


def test_the_lowest_targets():
    assert search(lambda t: "S", []) == ([0], 0, 0)
    assert search(lambda t: "FS"[t], [(0, 1, 1)]) == ([0, 1], 1, 1)


def test_a_fail_where_greedy_succeeded_is_an_error():
    with refused(CheckError, "FAIL at 12, where an orientation is known"):
        search(lambda t: "F")
