"""Theorem 5's bisection, against a GB2W that answers as it is told to."""

import numpy as np

from gbp2w.algorithm import theorem5
from gbp2w.algorithm.outcome import Fail, Success
from gbp2w.algorithm.records import Undecided
from proofs_checks import CheckError
from tests.support.refusals import refused
from tests.support.runs import problem_of

ROWS = [(0, 1, 4)] * 6  # Step 2 refuses 3, and greedy reaches 12


def search(monkeypatch, answer, rows=ROWS):
    """The targets tried, the one that was rounded (or greedy's heads), and the bound."""
    tried = []

    def gb2w(problem, target, maximum_flow, report):
        assert (maximum_flow, report) == ("engine", "report")
        assert target not in tried
        tried.append(target)
        outcomes = {"F": Fail(np.array([target])), "S": Success(lambda: target), "U": Undecided()}
        return outcomes[answer(target)]

    monkeypatch.setattr(theorem5, "gb2w", gb2w)
    heads, bound = theorem5.bisect(problem_of(rows), "engine", "report")
    return tried, heads, (bound.value, bound.prices.tolist())


def test_it_ends_at_a_success_just_above_a_fail(monkeypatch):
    for least in range(4, 13):
        tried, rounded, bound = search(monkeypatch, lambda t, least=least: "FS"[t >= least])
        assert (rounded, bound) == (least, (least, [least - 1]))
        assert tried[:2] == [3, 8]
        assert len(tried) <= 5


def test_success_need_not_be_monotone(monkeypatch):
    found = search(monkeypatch, lambda t: "S" if t in (4, 10, 12) else "F")
    assert found == ([3, 8, 10, 9], 10, (10, [9]))


def test_an_undecided_target_raises_no_bound(monkeypatch):
    found = search(monkeypatch, lambda t: "F" if t < 4 else "U" if t < 10 else "S")
    assert found == ([3, 8, 10, 9], 10, (4, [3]))
    tried, heads, bound = search(monkeypatch, lambda t: "U")
    assert (tried[-1], problem_of(ROWS).makespan(heads), bound) == (12, 12, (0, [0] * 6))


def test_the_lowest_targets(monkeypatch):
    assert search(monkeypatch, lambda t: "S", []) == ([0], 0, (0, []))
    assert search(monkeypatch, lambda t: "FS"[t], [(0, 1, 1)]) == ([0, 1], 1, (1, [0]))


def test_a_fail_where_greedy_succeeded_is_an_error(monkeypatch):
    with refused(CheckError, "FAIL at 12, where an orientation is known"):
        search(monkeypatch, lambda t: "F")
