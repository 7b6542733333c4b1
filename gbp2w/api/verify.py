"""`gbp2w.verify`."""

from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction

from gbp2w.api.arguments import Loads, Machines
from gbp2w.api.solve import solve
from gbp2w.assignment.start import Start, read_start
from gbp2w.core.rationals import format_number, format_ratio, simplest, to_amount
from gbp2w.model.instance import Instance, with_origin
from gbp2w.model.solution import Solution
from gbp2w.model.verdict import Verdict
from gbp2w.reading.objects import to_instance
from gbp2w.reading.options import ColumnNames, ReadOptions
from gbp2w.run.verify import verify_solution


def verify(
    graph: object,
    solution: object,
    *,
    loads: Loads = None,
    start: object = None,
    max_load: object = None,
    exact: bool = False,
    time_limit: float | None = None,
    weight: Hashable | None = None,
    load: Hashable | None = None,
    columns: ColumnNames = None,
    id: ColumnNames = None,
    machines: ColumnNames = None,
    split: str | None = None,
    current: Hashable | None = None,
    unweighted: bool = False,
    exclude: Machines = None,
) -> Verdict:
    """Check a solution, trusting nothing in it.

    Parameters
    ----------
    graph : object
        The instance, in any form that `solve` takes.
    solution : object
        A `Solution`, its document, a list with the head of each row, a mapping from job id to
        machine, a table with a `head` column, or a file that holds one of these.
    loads : mapping, optional
        Dedicated loads, as for `solve`.
    start : object, optional
        Where the jobs were, as for `solve`. The moves are then counted, and their bound checked.
    max_load : number or str, optional
        Reject the solution if any load is above this.
    exact : bool, default False
        Whether to look for the optimum too, and give the true ratio. It is proved by branching
        where that can be done in time. python-mip, which must be installed, is the second opinion.
    time_limit : float, optional
        Seconds for `exact`; 60 if not given.
    weight, load : hashable, optional
        The attributes that hold weights and dedicated loads, as for `solve`.
    columns, id, machines, split, current, unweighted, exclude : optional
        What a table's columns hold, and the machines that take no job, as for `solve`.

    Returns
    -------
    Verdict
        True if all that the solution states holds. Its message says what is proved, or names the
        first fault.

    Raises
    ------
    InputError
        If the graph or an argument cannot be used, or `solution` is no solution at all. A solution
        that is false raises nothing.

    Examples
    --------
    >>> import gbp2w
    >>> jobs = [("a", "b", 5), ("b", "c", 2)]
    >>> gbp2w.verify(jobs, gbp2w.solve(jobs)).message
    'makespan 5 is optimal'
    >>> gbp2w.verify(jobs, ["b", "b"], max_load=6).message
    "vertex 'b' has load 7, above 6"
    """
    instance = to_instance(
        graph,
        loads,
        weight=weight,
        load=load,
        columns=columns,
        id=id,
        machines=machines,
        split=split,
        current=current,
        unweighted=unweighted,
        exclude=exclude,
    )
    given = solution.to_dict() if isinstance(solution, Solution) else solution
    today = read_start(instance, start, ReadOptions() if start is graph else None)
    return verify_from(instance, given, today, max_load, exact, time_limit)


def verify_from(
    instance: Instance,
    given: object,
    start: Start,
    max_load: object,
    exact: bool,
    time_limit: float | None,
) -> Verdict:
    """Do the work of `verify`, once the instance and the start are read."""
    limit = None if max_load is None else to_amount(max_load, "the maximum load")
    verdict = verify_solution(instance, given, limit, start.heads)
    verdict = replace(verdict, warnings=(*start.warnings, *verdict.warnings))
    if exact and verdict:
        from gbp2w.improve.complete.exact_solver import has_mip

        without_start = with_origin(instance, current=None)  # a plan might give up a little
        best = solve(without_start, method="branch", exact=has_mip(), time_limit=time_limit)
        return _with_optimum(verdict, best)
    return verdict


def _with_optimum(verdict: Verdict, best: Solution) -> Verdict:
    low, high = best.solver_bound or best.lower_bound, best.makespan or 0
    if verdict.makespan is not None:
        high = min(high, verdict.makespan)
    low = max(low, verdict.lower_bound or 0)
    late = best.warnings[len(best.instance.origin.warnings) :]
    if low != high:
        least, most = format_number(min(low, high)), format_number(high)
        found = f"the optimum was not found; it lies from {least} to {most}"
        return replace(verdict, warnings=(*verdict.warnings, *late, found))
    proved = high in (best.lower_bound, verdict.lower_bound)
    by_cases = best.cases is not None and high != verdict.lower_bound
    source = f"proved by {'cases' if by_cases else 'a certificate'}" if proved else "by python-mip"
    message, ratio = f"{verdict.message}. The optimum is {format_number(high)} ({source})", None
    if verdict.makespan is not None:
        ratio = simplest(Fraction(verdict.makespan, high)) if high else 1
        message += f", so the true ratio is {format_ratio(ratio, 1)}"
    warnings = (*verdict.warnings, *late)
    return replace(verdict, message=message, warnings=warnings, optimum=high, true_ratio=ratio)
