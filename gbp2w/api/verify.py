"""`gbp2w.verify`."""

from collections.abc import Hashable
from dataclasses import replace

from gbp2w.assignment.start import read_start
from gbp2w.model.solution import Solution
from gbp2w.model.verdict import Verdict
from gbp2w.reading.objects import read_object
from gbp2w.reading.options import ColumnNames, Conditions, Loads, MachineNames, ReadOptions
from gbp2w.reading.rules import read_rules
from gbp2w.run.settings import start_budget
from gbp2w.run.verify import verify_solution


def verify(
    graph: object,
    solution: object = None,
    *,
    loads: Loads = None,
    start: object = None,
    max_load: object = None,
    applied: bool = False,
    spread: ColumnNames = None,
    even_counts: bool = False,
    capacities: object = None,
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
    exclude: MachineNames = None,
    where: Conditions = None,
    ticks: bool = False,
    transpose: bool = False,
    records: str | None = None,
) -> Verdict:
    """Check a solution, trusting nothing in it.

    Parameters
    ----------
    graph : object
        The instance, in any form that `solve` takes.
    solution : object
        A `Solution`, its document, a list with the head of each row, a mapping from job id to
        machine, a table with a `head` column, or a file that holds one of these. Without it, the
        loads of today are judged, which `current` or `start` gives.
    loads : mapping, optional
        Dedicated loads, as for `solve`.
    start : object, optional
        Where the jobs were, as for `solve`. The moves are then counted, and their bound checked.
    max_load : number or str, optional
        Reject the solution if any load is above this.
    applied : bool, default False
        Whether to check only that every job is now, by `current`, where the solution put it.
    spread, even_counts, capacities : optional
        What the solution must keep, as for `solve`.
    exact : bool, default False
        Whether to look for the optimum too, and give the true ratio. It is proved by branching
        where that can be done in time. python-mip, which must be installed, is the second opinion.
    time_limit : float, optional
        Seconds for `exact`; 60 if not given.
    weight, load : hashable, optional
        The attributes that hold weights and dedicated loads, as for `solve`.
    columns, id, machines, split, current, unweighted, exclude, where, ticks, transpose, records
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
    instance = read_object(graph, ReadOptions.among(locals()))
    given = solution.to_dict() if isinstance(solution, Solution) else solution
    today = read_start(instance, start, ReadOptions() if start is graph else None)
    rules, doubts = read_rules(instance, spread, even_counts, capacities)
    budget = start_budget(time_limit) if exact else None
    verdict = verify_solution(instance, given, today, max_load, applied, rules, budget)
    return replace(verdict, warnings=(*doubts, *verdict.warnings))
