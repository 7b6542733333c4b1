"""`gbp2w.explain`."""

from collections.abc import Hashable
from typing import Literal

from gbp2w.explanation.explanation import Explanation
from gbp2w.explanation.story.story import checked_target, record_story
from gbp2w.model.names import check_ends_differ
from gbp2w.reading.objects import read_object
from gbp2w.reading.options import ColumnNames, Conditions, Loads, MachineNames, ReadOptions
from gbp2w.reading.rules import refuse_rules
from gbp2w.run.settings import checked_settings, start_budget


def explain(
    graph: object,
    target: object = None,
    *,
    method: Literal["paper", "auto", "branch"] = "paper",
    time_limit: float | None = None,
    seed: int | None = 0,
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
) -> Explanation:
    """Run the algorithm, and tell each step and why it works, in the instance's own numbers.

    Parameters
    ----------
    graph : object
        The instance, in any form that `solve` takes.
    target : number or str, optional
        Tell one run of GB2W at this T, as `decide` makes it, and not the whole search.
    method : {"paper", "auto", "branch"}, default "paper"
        "paper" tells the paper's algorithm. The others tell the answer that `solve` gives with
        that method: its orientation, and the prices or the cases that prove its lower bound.
    time_limit : float, optional
        Seconds for "auto" or "branch" to search, as for `solve`.
    seed : int, default 0
        As for `solve`.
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
    Explanation
        It prints as text, shows itself in a notebook, and has `to_html` and `to_dict`. Past 40
        edges or 30 vertices, it tells totals.

    Raises
    ------
    InputError
        If the graph or an argument cannot be used.
    Interrupted
        On Ctrl-C during the search, as from `solve`.
    CheckError
        If a step fails a check, which would be a bug in gbp2w.

    Examples
    --------
    >>> import gbp2w
    >>> print(gbp2w.explain([("a", "b", 2), ("a", "b", 2), ("a", "b", 1)], target=2))
    The instance
    ...
    5 > 4, so OPT > 2.
    ...
    """
    refuse_rules("explain", spread, even_counts, capacities)
    options, budget = ReadOptions.among(locals()), start_budget(time_limit)
    settings, aim = checked_settings(method, seed), checked_target(target, method, time_limit)
    instance = read_object(graph, options)
    check_ends_differ(instance)
    return Explanation(record_story(instance, aim, settings, budget))
