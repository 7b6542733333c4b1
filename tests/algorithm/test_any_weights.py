"""The LP only proposes: whatever it says, nothing unproved comes out."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.core.problem import Problem
from gbp2w.guarantees import any_weights
from gbp2w.guarantees.linear_program import Proposal
from tests.support import strategies
from tests.support.oracle import brute_force
from tests.support.runs import ENGINES, assert_decision, examples, on_engine

pytestmark = pytest.mark.slow
NEEDS_THE_DUAL = [("a", "b", 6), ("b", "c", 7), ("b", "d", 1), ("a", "a", 9), ("c", "c", 8)]


@given(
    strategies.aimed_at_lp(),
    st.integers(0, 2**32),
    st.sampled_from([1e-12, 1e-3, 1, None]),
    st.sampled_from(ENGINES),
)
def test_a_wrong_proposal_never_gives_a_wrong_answer(case, seed, noise, engine):
    (rows, target), honest, rng = case, any_weights.propose, np.random.default_rng(seed)

    def noisy(*arguments):
        proposal = honest(*arguments)
        parts = (np.abs(x + noise * rng.normal(size=len(x))) for x in vars(proposal).values())
        return noise and Proposal(np.minimum(next(parts), 1), *parts)

    best = brute_force(rows)
    with pytest.MonkeyPatch.context() as patch, on_engine(engine):
        patch.setattr(any_weights, "propose", noisy)
        for solution in (gbp2w.decide(rows, target), gbp2w.solve(rows, method="paper")):
            assert solution.lower_bound <= best
            assert gbp2w.verify(rows, solution)
            assert solution.guarantee or solution.warnings or solution.status == "fail"


def test_an_undecided_target_is_said_to_be_so(monkeypatch, cli, file):
    monkeypatch.setattr(any_weights, "propose", lambda *_: None)
    monkeypatch.setattr(Problem, "guarantee", Fraction(1))
    path = file("u,v,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in NEEDS_THE_DUAL))
    status, out, err = cli("decide", path, "--target", 11, "--json")
    assert status == 3
    assert "undecided" in err
    assert '"status": "bounded"' in out
    assert "target" not in out
    assert gbp2w.decide(NEEDS_THE_DUAL, 11).undecided
    assert not gbp2w.decide(NEEDS_THE_DUAL, 100).undecided


@examples(0.5)
@given(strategies.aimed_at_lp(), st.sampled_from([10**3, 10**9, 10**17]), st.randoms())
def test_large_uneven_weights_are_still_decided(case, factor, random):
    rows = [(u, v, w * factor - random.randrange(factor // 10) * (w > 0)) for u, v, w in case[0]]
    best = brute_force(rows)
    for target in (case[1] * factor, best, best * 9 // 10):
        assert_decision(rows, target, best)


def test_auto_leaves_the_lp_alone_once_the_ratio_is_proved(monkeypatch):
    monkeypatch.delattr(any_weights, "propose")
    solution = gbp2w.solve(NEEDS_THE_DUAL)
    assert (solution.makespan, solution.guarantee) == (13, Fraction(7, 4))


def test_auto_falls_back_on_the_lp_when_nothing_else_proves_the_ratio(monkeypatch):
    for method in ("bounds.counting.improve", "guarantee.by_flows", "schedule._take_turn"):
        monkeypatch.setattr(f"gbp2w.improve.{method}", lambda *_, **__: 0)
    rows = [("a", "b", weight) for weight in (8, 9, 10, 10)]
    solution = gbp2w.solve(rows)
    assert solution.makespan <= Fraction(7, 4) * solution.lower_bound
    assert solution.lower_bound > 10
