"""Any number of weights, some of them big: makespan at most 7T/4, or FAIL.

After Ebenlendr, Krčál and Sgall, Algorithmica 68, 2014. Big edges differ in weight, so the LP is
no flow. HiGHS proposes a solution in floats; this module turns it into an exact point or an exact
certificate, or else says that it could not.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

import numpy as np

from gbp2w.algorithm.big_graph import BigGraph
from gbp2w.algorithm.outcome import Fail, Outcome, Success
from gbp2w.algorithm.records import FlowFound, Report, ignore
from gbp2w.algorithm.rounding import round_fractional
from gbp2w.algorithm.step3 import fractional_network
from gbp2w.core.arrays import Floats, Ints, Mask, integers, largest, sum_by
from gbp2w.core.problem import Problem
from gbp2w.flow import compact
from gbp2w.flow.network import Buffer, Engine, Network
from gbp2w.guarantees.linear_program import Proposal, propose
from proofs_checks.certificate import check_certificate
from proofs_checks.errors import CertificateError

ANY_WEIGHTS = "LP"  # A solution states this as its step.
SIMPLE = 10**6  # A fraction with a denominator of up to this counts as simple.
FINEST = 2**48  # This denominator keeps about all that a float knows.


class Undecided:
    """A record: the LP's floats gave neither an exact point nor an exact certificate."""


def any_weights(
    problem: Problem, target: int, maximum_flow: Engine, report: Report
) -> Outcome | None:
    g_b = BigGraph(problem, target)
    if g_b.overfull.any():
        return Fail(g_b.overfull.astype(np.int64))
    flow = maximum_flow(problem, fractional_network(problem, target))
    if not flow.saturated:  # The load constraints alone refute T, and exactly.
        # Invariant: it is a flow, and a cut of its value shows that none is larger.
        report(FlowFound(flow))  # flow.check_blocked
        return Fail(flow.prices())
    big = g_b.edges
    proposal = propose(problem, target, big)
    if proposal is None:
        return None
    point = exact_point(problem, target, big, proposal)

    def rounding(report: Report) -> Ints:
        """Round as in Lemma 4, but let a leaf assignment add up to 3T/4."""
        limit = 3 * point.peak // 4
        return round_fractional(point.problem, point.peak, ANY_WEIGHTS, point.at_u, report, limit)

    if not point.is_close:
        if fail := exact_certificate(problem, target, big, proposal):
            return fail
        # T is nearer to the LP's threshold than floats can tell. Only the result can vouch for it.
        if 4 * problem.makespan(rounding(ignore)) > 7 * target:
            return None
    return Success(lambda: rounding(report))


@dataclass(frozen=True, eq=False)
class Point:
    """A fractional orientation in whole numbers, which meets the stars exactly."""

    problem: Problem  # This is the problem in a finer unit.
    at_u: Ints
    peak: int  # This is the target, or the highest load if that is higher.
    is_close: bool


def exact_point(problem: Problem, target: int, big: Mask, proposal: Proposal) -> Point:
    """Put the shares on one denominator, and work out the loads.

    It is close if they pass T by less than 1/7: 7/4 of that is under 1/4, so the rounded loads,
    which are integers, still end at 7T/4 or below.
    """
    for denominator in _denominators(proposal.share_at_u):
        shares = _meet_stars(problem, big, _times(proposal.share_at_u, denominator), denominator)
        refined = problem.refined(denominator, target * denominator)
        at_u = refined.w // denominator * shares.astype(refined.w.dtype)
        loads = (
            refined.q
            + sum_by(refined.u, at_u, refined.n)
            + sum_by(refined.v, refined.w - at_u, refined.n)
        )
        peak = max(largest(loads), target * denominator)
        if is_close := 7 * (peak - target * denominator) < denominator:
            break
    return Point(refined, at_u, peak, is_close)


def exact_certificate(problem: Problem, target: int, big: Mask, proposal: Proposal) -> Fail | None:
    """Price each edge at what it costs its cheaper end, and let the checker judge.

    This is the one place where an algorithm asks `proofs_checks` instead of only reporting to it.
    """
    graph, n = problem.for_checks(), problem.n
    multipliers = np.concatenate([proposal.load_multipliers, proposal.star_multipliers])
    for denominator in _denominators(multipliers):
        whole = _times(multipliers, denominator).astype(object)
        cost_at_u, cost_at_v = (
            whole[end] * problem.w + np.where(big, whole[n + end] * target, 0)
            for end in (problem.u, problem.v)
        )
        prices = np.minimum(cost_at_u, cost_at_v)
        prices //= np.gcd.reduce(prices) or 1
        try:
            check_certificate(graph, prices.tolist(), target + 1)
        except CertificateError:
            continue
        return Fail(integers(prices, largest(prices)))
    return None


def _denominators(values: Floats) -> Iterator[int]:
    """Yield a small denominator if the floats look like simple fractions, and then a fine one."""
    common = 1
    for value in np.unique(values).tolist():
        common = lcm(common, Fraction(value).limit_denominator(SIMPLE).denominator)
        if common >= FINEST:
            break
    else:
        yield common
    yield FINEST


def _times(values: Floats, denominator: int) -> Ints:
    whole = [round(value * denominator) for value in values.tolist()]
    return integers(whole, max(whole, default=0))


def _meet_stars(problem: Problem, big: Mask, shares: Ints, denominator: int) -> Ints:
    """Mend the stars by a flow that starts from `shares`: no component of G_B is overfull."""
    one = np.full(problem.n, denominator)
    unlimited = integers(problem.degrees, denominator * problem.m)
    network = Network(np.full(problem.m, denominator), unlimited * denominator, Buffer(big, one))
    return compact.maximum_flow(problem, network, start=shares).to_u
