"""`gbp2w.solve`."""

from collections.abc import Callable, Hashable
from typing import Literal

from gbp2w.assignment.start import read_start
from gbp2w.errors import InputError, quoted
from gbp2w.model.names import check_ends_differ
from gbp2w.model.progress import Progress
from gbp2w.model.solution import Solution
from gbp2w.reading.objects import read_object
from gbp2w.reading.options import ColumnNames, Conditions, Loads, MachineNames, ReadOptions
from gbp2w.reading.rules import read_rules
from gbp2w.run.settings import checked_settings, start_budget
from gbp2w.run.solve import solve_instance


def solve(
    graph: object,
    *,
    loads: Loads = None,
    start: object = None,
    gap: object = None,
    max_moves: int | None = None,
    even: bool = False,
    spread: ColumnNames = None,
    even_counts: bool = False,
    capacities: object = None,
    method: Literal["auto", "paper", "branch"] = "auto",
    exact: bool = False,
    time_limit: float | None = None,
    seed: int | None = 0,
    progress: Callable[[Progress], object] | None = None,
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
) -> Solution:
    """Give each job to one of its machines, so that the busiest has as little work as can be.

    The highest load, or *makespan*, is at most 3/2 of a proven lower bound, or 7/4 of it with more
    than two weights, or twice it with more than two machines a job. The answer has passed the
    checks in `proofs_checks`.

    Parameters
    ----------
    graph : object
        An `Instance`; records or a data frame with each job's size and any number of machines; or a
        graph, whose edges are the jobs: rows of (u, v, weight), a networkx graph, a SciPy sparse
        matrix or NumPy arrays. It is left unchanged.
    loads : mapping, optional
        For any vertex, work that it has whatever is chosen, on top of any that the graph gives.
    start : object, optional
        Where the jobs are today: an earlier `Solution`, its document, a list of heads, a mapping
        from job id to machine, a table with a `head` or `current` column (which may be `graph`
        itself), or a file that holds one of these. Jobs that it lacks, or gives None, are new. The
        answer moves few of the others, and none unless that lowers the makespan. Without
        `gap`, a makespan that is not proved optimal may be given up by 0.1% to save moves.
    gap : number or str, optional
        A makespan within this of the proved bound is good enough, as in 0.01 or "1%". The search
        then stops early; or with a start, the answer has as few moves as can be found.
    max_moves : int, optional
        Give the lowest makespan that is found with at most so many moves from the start.
    even : bool, default False
        Whether to even out the machines below the makespan too.
    spread : str or sequence, optional
        The columns that name a job's group. No machine gets more than its share of a group.
    even_counts : bool, default False
        Whether no machine may get more than its share of all jobs, by number.
    capacities : mapping or path, optional
        Each machine's capacity. The makespan is then the highest load over capacity. With any of
        these three, the bound is proved, but there is no guarantee.
    method : {"auto", "paper", "branch"}, default "auto"
        "paper" is the paper's algorithm alone, checked at every step. "auto" goes on to lower the
        makespan and to raise the bound. "branch" then splits into cases, until the optimum is
        proved or the time is up.
    exact : bool, default False
        Whether to ask python-mip about any gap that is left. Its bound has no proof. A better
        orientation replaces the method's own, even that of "paper".
    time_limit : float, optional
        Seconds to search for, unless the optimum is proved sooner. Without it, "branch" has 60,
        and the others count their effort in work, so that the same seed gives the same answer.
    seed : int, default 0
        Chooses among the search's random runs. None is the same as 0.
    progress : function, optional
        Is called with a `Progress` whenever the phase, the makespan or the bound changes.
    weight : hashable, optional
        The edge attribute or column that holds the weights, if not "weight".
    load : hashable, optional
        The node attribute that holds the dedicated loads, if not "load".
    columns : sequence, optional
        A data frame's two ends and its weight, by label or by number from 1. With two, and no
        `weight`, every weight is 1.
    id : str or sequence, optional
        The columns that name a job. Rows with the same id are its copies.
    machines : str or sequence, optional
        The columns that hold a job's machines. A cell may hold a list.
    split : str, optional
        What stands between the machines in a cell: a mark such as ";", or "space", or "none".
    current : str, optional
        The column with each job's machine today; or "COLUMN=VALUE", for the copy whose row has
        that value. The instance is then its own start.
    unweighted : bool, default False
        Whether to give every job weight 1.
    exclude : name or sequence of names, optional
        Machines that take no job, and whose loads do not count.
    where : str or sequence of str, optional
        Read only the rows that meet each "COLUMN=VALUE" or "COLUMN!=VALUE".
    ticks : bool, default False
        Whether the headings are the machines, and each cell says yes or no.
    transpose : bool, default False
        Whether the table's jobs run across, and not down.
    records : str, optional
        The path to the records in nested data, such as "topics.partitions", or "." for the top.

    Returns
    -------
    Solution
        With status "optimal" or "bounded".

    Raises
    ------
    InputError
        If the graph or an argument cannot be used, or `exclude` forces more than `max_moves`.
    Interrupted
        On Ctrl-C during the search. It is a `KeyboardInterrupt` that holds the best answer so far.
    CheckError
        If the answer fails a check, which would be a bug in gbp2w.

    References
    ----------
    D. R. Page and R. Solis-Oba, "A 3/2-Approximation Algorithm for the Graph Balancing Problem
    with Two Weights", Algorithms 9(2):38, 2016. doi:10.3390/a9020038

    Examples
    --------
    >>> import gbp2w
    >>> solution = gbp2w.solve([("a", "b", 5), ("b", "c", 5), ("a", "c", 2)], loads={"a": 1})
    >>> solution.status, solution.makespan, solution.heads
    ('optimal', 5, ['b', 'c', 'a'])
    >>> solution = gbp2w.solve([("a", "b", 5), ("a", "c", 2)], loads={"b": 1}, start=["a", "a"])
    >>> solution.start_makespan, solution.makespan, solution.moved, solution.least_moves
    (7, 5, [1], 1)
    """
    options, budget = ReadOptions.among(locals()), start_budget(time_limit)
    settings = checked_settings(method, seed, gap, max_moves, exact=exact, even=bool(even))
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {quoted(progress)}")
    instance = read_object(graph, options)
    check_ends_differ(instance)
    settings = settings.under(*read_rules(instance, spread, even_counts, capacities))
    today = read_start(instance, start, ReadOptions() if start is graph else None)
    return solve_instance(instance, settings.starting_from(today), budget, progress)
