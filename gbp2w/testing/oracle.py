"""The exact optimum of a small instance, and the contract of GB2W(T) in terms of it."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

import mip

from gbp2w.algorithm.scaling import scale
from gbp2w.api.solve import solve
from gbp2w.api.verify import verify
from gbp2w.core.arrays import largest
from gbp2w.core.rationals import format_number, simplest, to_amount
from gbp2w.reading.objects import read_object
from gbp2w.reading.options import ReadOptions
from proofs_checks import CheckError
from proofs_checks.graph import Number

# CBC works in floats, and has called a wrong value optimal on weights of seven digits.
LARGEST_TRUSTED = 200


class OracleError(RuntimeError):
    """No optimum was proved, or the solver's value is not the makespan of its own orientation."""


def optimum(rows: object) -> Number:
    """Find the least makespan, exactly.

    python-mip finds it, by a plain model that shares nothing with GB2W. It cannot be trusted with
    weights that are over 200 times their common divisor. For those, this is the optimum that
    `gbp2w.solve` proves by branching, with a proof that the checker has accepted.

    Parameters
    ----------
    rows : object
        Rows of (u, v, weight), or any other instance that `gbp2w.solve` takes.

    Returns
    -------
    int or Fraction

    Raises
    ------
    RuntimeError
        If the instance is too hard.

    Examples
    --------
    >>> from gbp2w.testing import optimum
    >>> optimum([("a", "b", 2)] * 3)
    4
    """
    instance = replace(read_object(rows, ReadOptions()), current=None)
    problem = scale(instance)
    if problem.is_graph and max(problem.s, largest(problem.q)) <= LARGEST_TRUSTED:
        edges = zip(problem.u.tolist(), problem.v.tolist(), problem.w.tolist(), strict=True)
        loops = ((v, v, load) for v, load in enumerate(problem.q.tolist()))
        return simplest(by_mip([*edges, *loops]) * problem.unit) if problem.n else 0
    solution = solve(instance, method="branch")
    if solution.status != "optimal":
        raise OracleError(f"no optimum was proved; it is at least {solution.lower_bound}")
    return solution.lower_bound


def by_mip(rows: Sequence[tuple[Hashable, Hashable, int]], most_nodes: int = mip.INT_MAX) -> int:
    """Solve the 0/1 model with no gap. The value is added up again in integers from the heads."""
    model = mip.Model(solver_name=mip.CBC)
    model.verbose, model.max_mip_gap, model.max_mip_gap_abs = 0, 0, 0
    makespan = model.add_var(var_type=mip.INTEGER)
    to_u = [model.add_var(var_type=mip.BINARY) for _ in rows]
    for vertex in dict.fromkeys(end for u, v, _ in rows for end in (u, v)):
        terms = (
            w * ((u == vertex) * x + (v == vertex) * (1 - x))
            for (u, v, w), x in zip(rows, to_u, strict=True)
        )
        model += mip.xsum(terms) <= makespan
    model.objective = mip.minimize(makespan)
    if model.optimize(max_nodes=most_nodes) != mip.OptimizationStatus.OPTIMAL:
        raise OracleError(f"CBC proves no optimum in {most_nodes} nodes, on {rows}")
    loads: Counter[Hashable] = Counter()
    for (u, v, weight), x in zip(rows, to_u, strict=True):
        loads[u if x.x > 0.5 else v] += weight
    if abs(model.objective_value - (value := max(loads.values()))) >= 0.5:
        raise OracleError(f"CBC states {model.objective_value} for makespan {value}, on {rows}")
    return value


def check_decision(rows: object, target: object, heads: Iterable[Hashable] | None) -> None:
    """Hold an answer of GB2W(T) to its contract: a makespan within 3T/2, or a FAIL with OPT > T.

    Parameters
    ----------
    rows : object
        Rows of (u, v, weight), or any other instance that `gbp2w.solve` takes.
    target : number or str
        T, in the units of the weights.
    heads : sequence or None
        For each row, loops included, the end that takes it. None stands for a FAIL.

    Raises
    ------
    CheckError
        If the contract is broken. The message says how.

    Examples
    --------
    >>> import gbp2w
    >>> from gbp2w.testing import check_decision
    >>> try:
    ...     check_decision([("a", "b", 2), ("a", "b", 1)], 2, None)
    ... except gbp2w.CheckError as error:
    ...     print(error)
    FAIL at T = 2, but the optimum is 2
    """
    aim = to_amount(target, "the target")
    if heads is None:
        if (best := optimum(rows)) <= aim:
            raise CheckError(
                f"FAIL at T = {format_number(aim)}, but the optimum is {format_number(best)}"
            )
        return
    heads = list(heads)
    if not (verdict := verify(rows, {"heads": heads})):
        raise CheckError(f"the heads are no orientation: {verdict.message}")
    if not (verdict := verify(rows, {"heads": heads}, max_load=Fraction(3 * aim, 2))):
        raise CheckError(
            f"the makespan is above 3T/2 at T = {format_number(aim)}: {verdict.message}"
        )
