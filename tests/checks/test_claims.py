"""Each claim of a solution holds up to its limit, and is refused past it with its own message."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

from gbp2w.testing.strategies import step_of
from proofs_checks import Claims, Graph, check_claims
from proofs_checks.claims import step_and_limit
from proofs_checks.errors import CasesError, CertificateError, ClaimError, LoadError
from tests.support.refusals import refused
from tests.support.runs import graph_of

THREE = graph_of([(0, 1, 2)] * 3)
OPTIMAL = Claims([0, 1, 1], [1, 1, 1], "optimal", makespan=4, lower_bound=4)
BOUNDED = Claims([0, 0, 0], [1, 1, 1], "bounded", makespan=6, lower_bound=4)
FAIL = Claims(None, [1, 1, 1], "fail", lower_bound=4, target=3, step="4")
NO_HEADS = "there are no heads, so nothing is shown about any load"
NO_MAKESPAN = "a FAIL has no makespan to hold a guarantee or a solver_bound against"
NO_TARGET = "the status 'fail' needs a target below the lower bound 4, but the target is "


def test_true_claims_pass_and_give_the_makespan():
    for claims in (
        OPTIMAL,
        replace(OPTIMAL, guarantee=1, solver_bound=4),
        replace(OPTIMAL, prices=None, cases=[0, 1, {}, {2: 1}, {1: 1, 2: 1}]),
        replace(OPTIMAL, target=8, step="3", guarantee=Fraction(1, 2)),
        replace(BOUNDED, guarantee=Fraction(3, 2)),
        replace(BOUNDED, target=4),
    ):
        assert check_claims(THREE, claims, max_load=claims.makespan) == claims.makespan
    assert check_claims(THREE, Claims([0, 1, 1])) == 4
    assert check_claims(THREE, FAIL) is None
    assert check_claims(graph_of([(0, 1, 0)]), Claims([0], status="optimal")) == 0


def test_each_false_claim_is_named():
    for claims, change, message in [
        (OPTIMAL, {"heads": None, "makespan": None}, NO_HEADS),
        (FAIL, {"makespan": 4}, NO_HEADS),
        (OPTIMAL, {"makespan": 3}, "the makespan is stated as 3, but is 4"),
        (OPTIMAL, {"makespan": 5}, "the makespan is stated as 5, but is 4"),
        (OPTIMAL, {"cases": []}, "the lower bound has both prices and cases; one proof is enough"),
        (OPTIMAL, {"status": "fail"}, "the status is 'fail', but there are heads"),
        (FAIL, {"target": None}, NO_TARGET + "missing"),
        (FAIL, {"target": 4}, NO_TARGET + "4"),
        (
            OPTIMAL,
            {"status": "bounded"},
            "the status is 'bounded', but makespan 4 and lower bound 4 make it 'optimal'",
        ),
        (
            BOUNDED,
            {"status": "optimal"},
            "the status is 'optimal', but makespan 6 and lower bound 4 make it 'bounded'",
        ),
        (OPTIMAL, {"step": "3"}, "step '3' is stated without a target"),
        (FAIL, {"step": "3"}, "the step is stated as '3', but at 3 it is '4'"),
        (OPTIMAL, {"target": 3}, "makespan 4 is above 3, the most for target 3"),
        (FAIL, {"guarantee": 2}, NO_MAKESPAN),
        (FAIL, {"solver_bound": 4}, NO_MAKESPAN),
        (OPTIMAL, {"guarantee": 0}, "the guarantee is stated as 0, which is not positive"),
        (
            BOUNDED,
            {"guarantee": Fraction(7, 5)},
            "the guarantee is stated as 7/5, but makespan 6 is above 7/5 of 4",
        ),
        (
            BOUNDED,
            {"guarantee": 1, "target": 5},
            "the guarantee is stated as 1, but makespan 6 is above 1 of 5",
        ),
        (OPTIMAL, {"solver_bound": 5}, "solver_bound 5 is above the makespan 4"),
    ]:
        with refused(ClaimError, message):
            check_claims(THREE, replace(claims, **change))


def test_a_highest_load_needs_heads_that_keep_to_it():
    with refused(ClaimError, NO_HEADS):
        check_claims(THREE, FAIL, max_load=9)
    with refused(LoadError, "vertex 1 has load 4, above 3"):
        check_claims(THREE, OPTIMAL, max_load=3)


def test_the_bound_needs_its_proof():
    with pytest.raises(CertificateError, match="lower bound 5: they add up to 3,"):
        check_claims(THREE, replace(BOUNDED, lower_bound=5))
    with pytest.raises(CertificateError, match="lower bound 4: they add up to 0,"):
        check_claims(THREE, replace(BOUNDED, prices=None))
    with refused(CasesError, "the proof ends before its last case"):
        check_claims(THREE, replace(BOUNDED, prices=None, cases=[]))


def test_the_step_and_its_limit_are_the_papers():
    """Loops and edges of weight 0 are not among the weights. The unit is a third."""
    for r, s in combinations_with_replacement(range(1, 13), 2):
        rows = [(0, 1, r), (1, 2, s), (0, 2, 0), (0, 0, 1)]
        graph = graph_of([(u, v, Fraction(w, 3)) for u, v, w in rows])
        for target in range(s - 1, 2 * s + 1):
            step = "2" if target < s else step_of(r, s, target)
            limit = {"2": target, "3": target + s, "4": target}.get(step, Fraction(3 * target, 2))
            assert step_and_limit(graph, Fraction(target, 3)) == (step, Fraction(limit, 3))


def test_the_step_with_three_weights_a_high_load_or_no_edge():
    three_weights = graph_of([(0, 1, 3), (0, 1, 4), (0, 1, 5)])
    assert step_and_limit(three_weights, 5) == ("LP", Fraction(35, 4))
    assert step_and_limit(three_weights, 10) == ("3", 15)
    loaded = Graph("ab", [0, 0], [1, 0], [1, 3], [2, 0])
    assert [step_and_limit(loaded, target) for target in (4, 5)] == [("2", 4), ("3", 6)]
    assert step_and_limit(graph_of([]), 0) == ("3", 0)
