"""The public functions. Each imports only what it needs: `verify` never loads the solver."""

import time
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from operator import index
from os import PathLike
from typing import Any, Literal

from gbp2w.core.rationals import simplest, spell, spell_ratio, to_amount
from gbp2w.errors import InputError, quoted
from gbp2w.formats.objects import to_instance
from gbp2w.formats.options import ReadOptions
from gbp2w.instance import Instance
from gbp2w.solution import Solution
from gbp2w.verdict import Verdict
from gbp2w.verifying import verify_document, verify_file

Loads = Mapping[Any, Any] | None


def solve(
    graph: object,
    *,
    loads: Loads = None,
    method: Literal["auto", "paper"] = "auto",
    exact: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    weight: Hashable | None = None,
    load: Hashable | None = None,
) -> Solution:
    """An orientation within 3/2 of a proven lower bound; within 7/4 for more than two weights.

    `graph` is an Instance, a networkx graph, a SciPy sparse matrix, NumPy arrays, a data frame, or
    rows of (u, v, weight). It is left unchanged. `loads` maps vertices to dedicated loads.
    `weight` and `load` name the attributes that hold them, where not "weight" and "load".

    "paper" is GB2W alone, checked at every step; "auto" goes on to improve both sides. `exact`
    then asks python-mip. Without `time_limit` (seconds), the same seed gives the same answer.
    """
    began = time.monotonic()
    from gbp2w.core.clock import Clock
    from gbp2w.solving import Settings, solve_instance

    if method not in ("auto", "paper"):
        raise InputError(f"method must be 'auto' or 'paper', not {quoted(method)}")
    deadline = None if time_limit is None else began + to_seconds(time_limit)
    instance = to_instance(graph, loads, weight, load)
    return solve_instance(instance, Settings(method, exact, index(seed)), Clock(deadline))


def decide(
    graph: object,
    target: object,
    *,
    loads: Loads = None,
    weight: Hashable | None = None,
    load: Hashable | None = None,
) -> Solution:
    """One checked run of GB2W(target): makespan at most 3/2 of it (or 7/4), or status "fail".

    A FAIL proves that the optimum is above the target. A success does not prove the opposite.
    """
    from gbp2w.solving import decide_instance

    return decide_instance(to_instance(graph, loads, weight, load), to_amount(target, "the target"))


def verify(
    graph: object,
    solution: Solution | Mapping[str, Any] | Sequence[Hashable] | str | PathLike[str],
    *,
    loads: Loads = None,
    max_load: object = None,
    exact: bool = False,
    time_limit: float | None = None,
    weight: Hashable | None = None,
    load: Hashable | None = None,
) -> Verdict:
    """Check a Solution, its document, a list of heads, or a file, trusting nothing in it.

    `exact` also looks for the optimum, for up to `time_limit` seconds, and gives the true ratio.
    """
    if exact:
        from gbp2w.improve.complete.exact_solver import require_mip

        require_mip()
    instance = to_instance(graph, loads, weight, load)
    limit = None if max_load is None else to_amount(max_load, "the maximum load")
    if isinstance(solution, str | PathLike):
        verdict = verify_file(instance, solution, limit)
    else:
        document = solution.to_dict() if isinstance(solution, Solution) else solution
        if not isinstance(document, Mapping):
            document = {"heads": document}
        verdict = verify_document(instance, document, limit)
    if exact and verdict:
        return _with_optimum(verdict, solve(instance, exact=True, time_limit=time_limit))
    return verdict


def read(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    loads: Loads | str | PathLike[str] = None,
    weight_map: Mapping[Any, Any] | str | None = None,
    columns: Sequence[str | int] | str | None = None,
    weight: str | None = None,
    load: str | None = None,
    unweighted: bool = False,
    merge_directions: bool = False,
    header: bool | None = None,
    comments: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read an instance from a file, or "-" for standard input. The options are the commands'."""
    from gbp2w.formats.reading import read_instance

    options = ReadOptions(
        format=format,
        weight_map=weight_map,
        columns=columns,
        weight=weight,
        load=load,
        unweighted=unweighted,
        merge_directions=merge_directions,
        header=header,
        comments=comments,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    return read_instance(path, options, loads)


def to_seconds(time_limit: object) -> float:
    return float(min(to_amount(time_limit, "the time limit"), 10**9))


def _with_optimum(verdict: Verdict, best: Solution) -> Verdict:
    low, high = best.solver_bound or best.lower_bound, best.makespan or 0
    if verdict.makespan is not None:
        high = min(high, verdict.makespan)
    low = max(low, verdict.lower_bound or 0)
    if low != high:
        found = f"the optimum was not found; it lies from {spell(min(low, high))} to {spell(high)}"
        late = best.warnings[len(best.instance.origin.warnings) :]
        return replace(verdict, warnings=(*verdict.warnings, *late, found))
    proved = high in (best.lower_bound, verdict.lower_bound)
    source = "proved by a certificate" if proved else "by python-mip"
    message, ratio = f"{verdict.message}. The optimum is {spell(high)} ({source})", None
    if verdict.makespan is not None:
        ratio = simplest(Fraction(verdict.makespan, high)) if high else 1
        message += f", so the true ratio is {spell_ratio(ratio, 1)}"
    return replace(verdict, message=message, optimum=high, true_ratio=ratio)
