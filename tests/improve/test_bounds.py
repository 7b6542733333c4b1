"""Every stronger bound is a certificate, and no reduction changes what is possible."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.algorithm.step2 import largest_piece
from gbp2w.core.clock import Clock
from gbp2w.improve.bounds.ascent import ascend
from gbp2w.improve.bounds.pricings import bound_from, by_count, by_weight
from gbp2w.improve.reductions import core, reduce
from proofs_checks import check_certificate
from tests.support import strategies
from tests.support.oracle import optimum
from tests.support.runs import examples, problem_of

ANY = strategies.two_weights | strategies.many_weights


def rows_of(problem):
    edges = zip(problem.u.tolist(), problem.v.tolist(), problem.w.tolist(), strict=True)
    return [*edges, *((v, v, load) for v, load in enumerate(problem.q.tolist()))]


def test_each_way_to_price_refutes_only_below_the_optimum_and_proves_what_it_says():
    refuted = set()

    @examples(2)
    @given(ANY | strategies.two_weights_of(strategies.HUGE))
    def check(rows):
        problem, best = problem_of(rows), optimum(rows)
        for target in range(max(best - 2, largest_piece(problem)), best + 1):
            bounds = []
            for way in (by_weight, by_count):
                for pricing in way(problem, target):
                    flow = pricing.flow(problem.greedy)
                    assert not (pricing.refutes and flow.saturated)
                    if not flow.saturated:
                        found = bound_from(
                            problem, pricing.part.edges, flow.prices(), target, 2 * best
                        )
                        bounds.append((way, found))
            if not problem.many_weights and (
                found := ascend(problem, target, 2 * best, 1, Clock())
            ):
                bounds.append((ascend, found))
            for way, bound in bounds:
                assert target < bound.value <= best
                check_certificate(problem.for_checks(), bound.prices.tolist(), bound.value)
                refuted.add(way)

    check()
    assert refuted == {by_weight, by_count, ascend}


@given(ANY, st.integers(-1, 1))
def test_reductions_keep_a_target_possible_or_impossible(rows, offset):
    problem, best = problem_of(rows), optimum(rows)
    target = best + offset
    reduced = reduce(problem, target, problem.greedy)
    for rest in (reduced.rest, problem.only(core(problem, target, np.arange(problem.m)))):
        assert (optimum(rows_of(rest)) <= target) == (best <= target)
    assert (
        problem.loads(reduced.heads) == reduced.rest.loads(reduced.heads[reduced.rest.edges])
    ).all()


def test_auto_proves_more_than_the_paper():
    rows = [("a", "b", 5)] * 5 + [("a", "b", 2)]
    assert gbp2w.solve(rows, method="paper").lower_bound == 14
    assert gbp2w.solve(rows).lower_bound == 15
