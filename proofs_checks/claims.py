"""A whole solution: every number and status in it must follow from its heads and prices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from proofs_checks.cases import Node, check_cases
from proofs_checks.certificate import check_certificate
from proofs_checks.errors import ClaimError, MovesError
from proofs_checks.exact import exact
from proofs_checks.graph import Graph, Number
from proofs_checks.limits import LimitPrices, Limits, check_limits
from proofs_checks.moves import Moves, check_moves
from proofs_checks.orientation import check_orientation

NUMBERS = ("makespan", "lower_bound", "guarantee", "target", "solver_bound")


@dataclass(frozen=True)
class Claims:
    """What a solution states. None means that it does not state it.

    Attributes
    ----------
    heads : sequence of int
        For each edge, the position of the vertex that takes it.
    prices : sequence of int
        For each edge, its price in the proof of `lower_bound`.
    status : {"optimal", "bounded", "fail"}
        Whether the makespan equals the bound, is above it, or the bound refutes `target`.
    makespan, lower_bound : int or Fraction
        The highest load, and a number that no orientation's highest load is below.
    guarantee : int or Fraction
        The makespan is at most this times `target`, or without one, times the bound.
    target : int or Fraction
        The T of one run of GB2W.
    step : str
        The step that applies at `target`.
    solver_bound : int or Fraction
        Another solver's bound. It is only checked not to be above the makespan.
    cases : sequence
        A proof of `lower_bound` by cases, in place of `prices`: the nodes of a tree, from the root
        down. Each is the position of an edge to split on, or a mapping from positions to prices.
    moves : proofs_checks.moves.Moves
        A start, how many jobs leave it, and a bound on that with its proof.
    limits : proofs_checks.limits.Limits
        Limits on each machine's jobs. The heads keep them, and the bounds are for plans that do.
    limit_prices : proofs_checks.limits.LimitPrices
        Prices on those limits, which go with `prices` in the proof of `lower_bound`.

    Examples
    --------
    >>> from proofs_checks import Claims
    >>> Claims(heads=[0, 1, 1], makespan=4).lower_bound is None
    True
    """

    heads: Sequence[int] | None = None
    prices: Sequence[int] | None = None
    status: str | None = None
    makespan: Number | None = None
    lower_bound: Number | None = None
    guarantee: Number | None = None
    target: Number | None = None
    step: str | None = None
    solver_bound: Number | None = None
    cases: Sequence[Node] | None = None
    moves: Moves | None = None
    limits: Limits | None = None
    limit_prices: LimitPrices | None = None


def check_claims(graph: Graph, claims: Claims, max_load: Number | None = None) -> Fraction | None:
    """Check everything that a solution states.

    Parameters
    ----------
    graph : Graph
        The instance.
    claims : Claims
        The solution.
    max_load : int or Fraction, optional
        The highest load that is allowed.

    Returns
    -------
    Fraction or None
        The makespan, if there are heads.

    Raises
    ------
    CheckError
        At the first claim that does not hold.

    Examples
    --------
    >>> from proofs_checks import Claims, Graph, check_claims
    >>> graph = Graph(["a", "b"], u=[0, 0, 0], v=[1, 1, 1], weights=[2, 2, 2], loads=[0, 0])
    >>> check_claims(graph, Claims([0, 1, 1], [1, 1, 1], "optimal", lower_bound=4))
    Fraction(4, 1)
    """
    claims = _with_exact_numbers(claims)
    makespan = check_makespan(graph, claims, max_load)
    check_lower_bound(graph, claims)
    check_conclusions(graph, claims, makespan)
    if claims.moves is not None:
        if claims.heads is None:
            raise MovesError("there are no heads, so there are no moves")
        check_moves(graph, claims.heads, claims.moves, claims.limits)
    return makespan


def check_makespan(graph: Graph, claims: Claims, max_load: Number | None) -> Fraction | None:
    """Check the heads, their limits, and the makespan that is stated for them."""
    makespan = None
    if claims.heads is not None:
        makespan = check_orientation(graph, claims.heads, max_load)
        if claims.limits is not None:
            check_limits(graph, claims.heads, claims.limits)
    elif claims.status != "fail" or claims.makespan is not None or max_load is not None:
        raise ClaimError("there are no heads, so nothing is shown about any load")
    if claims.makespan is not None and claims.makespan != makespan:
        raise ClaimError(f"the makespan is stated as {claims.makespan}, but is {makespan}")
    return makespan


def check_lower_bound(graph: Graph, claims: Claims) -> None:
    """Check the prices or the cases."""
    bound = claims.lower_bound or 0
    if claims.cases is None:
        prices = [0] * len(graph.weights) if claims.prices is None else claims.prices
        check_certificate(graph, prices, bound, claims.limits, claims.limit_prices)
    elif claims.limit_prices is not None and any(claims.limit_prices):
        raise ClaimError("prices on limits cannot go with a proof by cases")
    elif claims.prices is None:
        check_cases(graph, claims.cases, bound)
    else:
        raise ClaimError("the lower bound has both prices and cases; one proof is enough")


def check_conclusions(graph: Graph, claims: Claims, makespan: Fraction | None) -> None:
    """Check all that must follow from the makespan and the lower bound."""
    bound = claims.lower_bound or 0
    _check_status(claims, makespan, bound)
    if claims.target is not None:
        _check_decision(graph, claims, claims.target, makespan)
    elif claims.step is not None:
        raise ClaimError(f"step {claims.step!r} is stated without a target")
    if makespan is not None:
        _check_against_makespan(claims, makespan, bound)
    elif claims.guarantee is not None or claims.solver_bound is not None:
        raise ClaimError("a FAIL has no makespan to hold a guarantee or a solver_bound against")


def _with_exact_numbers(claims: Claims) -> Claims:
    stated = {key: value for key in NUMBERS if (value := getattr(claims, key)) is not None}
    numbers: dict[str, Any] = {key: exact(value, key) for key, value in stated.items()}
    return replace(claims, **numbers)


def _check_status(claims: Claims, makespan: Fraction | None, bound: Number) -> None:
    if claims.status == "fail":
        if makespan is not None:
            raise ClaimError("the status is 'fail', but there are heads")
        if claims.target is None or bound <= claims.target:
            raise ClaimError(
                f"the status 'fail' needs a target below the lower bound {bound}, "
                f"but the target is {'missing' if claims.target is None else claims.target}"
            )
    elif claims.status is not None:
        actual = "optimal" if makespan == bound else "bounded"
        if claims.status != actual:
            raise ClaimError(
                f"the status is {claims.status!r}, but makespan {makespan} "
                f"and lower bound {bound} make it {actual!r}"
            )


def _check_against_makespan(claims: Claims, makespan: Fraction, bound: Number) -> None:
    base = bound if claims.target is None else claims.target
    if claims.guarantee is not None and claims.guarantee <= 0:
        raise ClaimError(f"the guarantee is stated as {claims.guarantee}, which is not positive")
    if claims.guarantee is not None and makespan > claims.guarantee * base:
        raise ClaimError(
            f"the guarantee is stated as {claims.guarantee}, "
            f"but makespan {makespan} is above {claims.guarantee} of {base}"
        )
    if claims.solver_bound is not None and claims.solver_bound > makespan:
        raise ClaimError(f"solver_bound {claims.solver_bound} is above the makespan {makespan}")


def _check_decision(
    graph: Graph, claims: Claims, target: Number, makespan: Fraction | None
) -> None:
    if graph.capacities is not None or claims.limits not in (None, Limits()):
        raise ClaimError("a target cannot go with capacities or limits")
    step, limit = step_and_limit(graph, target)
    if claims.step is not None and claims.step != step:
        raise ClaimError(f"the step is stated as {claims.step!r}, but at {target} it is {step!r}")
    if makespan is not None and makespan > limit:
        raise ClaimError(f"makespan {makespan} is above {limit}, the most for target {target}")


def step_and_limit(graph: Graph, target: Number) -> tuple[str, Number]:
    """The step that applies at `target`, and the makespan that its lemma promises."""
    sizes = {w for u, v, w in zip(graph.u, graph.v, graph.weights, strict=True) if w and u != v}
    r, s = graph.unscaled(min(sizes, default=0)), graph.unscaled(max(sizes, default=0))
    if max(s, graph.unscaled(max(graph.dedicated_loads(), default=0))) > target:
        return "2", target
    if any(w and len(ends) > 2 for ends, w in zip(graph.all_ends(), graph.weights, strict=True)):
        return "LST", target if r == s else target + s
    if 2 * s <= target:
        return "3", target + s
    if len(sizes) > 2:
        return "LP", Fraction(7, 4) * target
    if 2 * r > target:
        return "4", target
    k = target // r
    step = "5.1" if s * (k + 1) >= k * target else "5.2" if s * k >= (k - 1) * target else "5.3"
    return step, Fraction(3, 2) * target
