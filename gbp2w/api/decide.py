"""`gbp2w.decide`."""

from collections.abc import Hashable

from gbp2w.core.rationals import to_amount
from gbp2w.model.names import check_ends_differ
from gbp2w.model.solution import Solution
from gbp2w.reading.objects import read_object
from gbp2w.reading.options import ColumnNames, Conditions, Loads, MachineNames, ReadOptions
from gbp2w.reading.rules import refuse_rules
from gbp2w.run.paper import decide_instance


def decide(
    graph: object,
    target: object,
    *,
    loads: Loads = None,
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
    spread: None = None,
    even_counts: bool = False,
    capacities: None = None,
) -> Solution:
    """Run GB2W once, at one target T, and check each of its steps.

    It finds a makespan of at most 3T/2 (7T/4 with more than two weights, 2T with more than two
    machines a job), or FAILs with a proof that the optimum is above T. A success does not prove
    that T itself is possible.

    Parameters
    ----------
    graph : object
        The instance, in any form that `solve` takes.
    target : number or str
        T, in the units of the weights.
    loads : mapping, optional
        Dedicated loads, as for `solve`.
    weight, load : hashable, optional
        The attributes that hold weights and dedicated loads, as for `solve`.
    columns, id, machines, split, current, unweighted, exclude, where, ticks, transpose, records
        What a table's columns hold, and the machines that take no job, as for `solve`.
    spread, even_counts, capacities
        These are refused, as the paper's problem has none of them.

    Returns
    -------
    Solution
        With status "fail" for a FAIL. With more than two weights of very many digits, the run may
        reach neither result. Then `undecided` is true, `target` is None, and the makespan and the
        bound are proved but say nothing about T.

    Raises
    ------
    InputError
        If the graph or an argument cannot be used.
    CheckError
        If a step fails a check, which would be a bug in gbp2w.

    Examples
    --------
    >>> import gbp2w
    >>> jobs = [("a", "b", 2), ("a", "b", 2), ("a", "b", 1)]
    >>> decision = gbp2w.decide(jobs, 2)
    >>> decision.status, decision.step, decision.lower_bound
    ('fail', '5.1', 3)
    >>> gbp2w.decide(jobs, 3).makespan <= 4.5
    True
    """
    refuse_rules("decide", spread, even_counts, capacities)
    instance = read_object(graph, ReadOptions.among(locals()))
    check_ends_differ(instance)
    return decide_instance(instance, to_amount(target, "the target"))
