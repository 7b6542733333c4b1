"""An answer: an orientation, a lower bound, and the prices that prove the bound."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from gbp2w.core.arrays import Ints, Mask, look_up
from gbp2w.core.column import Column
from gbp2w.core.rationals import simplest, to_json
from gbp2w.core.units import readable, with_unit
from gbp2w.model.document import FORMATS, MOVES_KEYS
from gbp2w.model.graph_view import oriented_graph, plain_graph
from gbp2w.model.instance import NO_HEAD, Instance, job_ids, row_weights, whole_numbers
from gbp2w.model.loads import MachineLoads, dedicated_loads, total_loads, total_weight
from gbp2w.model.move_order import Move, Order, safe_order
from gbp2w.model.names import json_name, json_names
from gbp2w.model.notebook import as_html
from gbp2w.model.rules import Rules, over_capacity
from gbp2w.model.rules_document import limit_prices_for_json, rules_for_json
from gbp2w.pickling import PickledAsPlainData
from proofs_checks.cases import Node
from proofs_checks.graph import Number
from proofs_checks.limits import LimitPrices
from proofs_checks.moves import MovePrices

if TYPE_CHECKING:
    import networkx as nx

NO_ORIENTATION = "a FAIL has no orientation"


@dataclass(frozen=True, eq=False)
class Solution(PickledAsPlainData):
    """What `solve` and `decide` return, already checked.

    Numbers are `int` or `Fraction`, in the instance's units.

    Attributes
    ----------
    status : {"optimal", "bounded", "fail"}
        Whether the makespan equals the lower bound, is above it, or `decide` refuted its target.
    makespan : number or None
        The highest load, or with capacities the highest load over capacity. None after a FAIL.
    lower_bound : number
        No orientation has a lower makespan than this.
    ratio : number or None
        The makespan over the lower bound, so at least the makespan over the optimum. It is 1 if
        they are equal, and None after a FAIL.
    bottleneck : list
        The machines that the proof of the lower bound speaks of: in every orientation, one of them
        has at least that load, from dedicated load and jobs that can run only among them. It is
        empty if the bound is 0, and need not be the smallest such set.
    guarantee : Fraction or None
        The makespan is at most this times the lower bound, or for `decide` the target. None where
        that is not proved.
    heads : list or None
        For each row of the instance, the vertex that takes it. None after a FAIL.
    loads : dict
        Each vertex's load, dedicated load included. Empty after a FAIL.
    prices : list of int
        For each row, its price in the certificate that proves the lower bound. They are all 0
        if the proof has cases.
    cases : list or None
        Only from the method "branch", and only where prices alone did not do: a proof by cases, in
        the form that `proofs_checks.Claims` takes.
    start_heads : list or None
        For each row, the vertex that had it in `start`, or None if the job is new. This and the
        next four are None if `solve` had no start.
    start_makespan : number or None
        The highest load in `start`, with today's weights and without the new jobs.
    moved : list of int or None
        The jobs, counted from 0, whose head is not the one in `start`. New jobs are not among
        them.
    moved_weight : number or None
        Their total weight.
    changes : list of tuple or None
        (job, from, to, weight) for each job that moves or is new. The job is its id, or else its
        number from 0. A new one comes from None. It is None if `solve` had no start.
    ordered_changes : list of tuple or None
        The same, in an order that keeps every load on the way as low as it can: mostly within
        `start_makespan`.
    least_moves : int or None
        No plan that is as good has fewer moves. As good means no higher a makespan; and with
        `even` and one weight, loads that are as even.
    target : number or None
        The T that `decide` decided.
    step : str or None
        The step of GB2W that applies at `target`: "2", "3", "4", "5.1", "5.2", "5.3" or "LP".
        If a job has more than two machines, it is "2" or "LST".
    undecided : bool
        Whether `decide` reached neither a success nor a FAIL. Then `target` and `step` are None.
    solver_bound : number or None
        A higher bound that python-mip claims, without a proof.
    warnings : tuple of str
        Doubts about how the input was read, and reasons why the search fell short.
    instance : Instance
        What was solved.

    Examples
    --------
    >>> import gbp2w
    >>> solution = gbp2w.solve([("a", "b", 0.5), ("a", "a", 1)])
    >>> solution.heads, solution.loads
    (['b', 'a'], {'a': 1, 'b': Fraction(1, 2)})
    """

    status: Literal["optimal", "bounded", "fail"]
    makespan: Number | None
    lower_bound: Number
    guarantee: Fraction | None
    instance: Instance = field(repr=False)
    prices: list[int] = field(repr=False)
    _heads: Ints | None = field(repr=False)  # These are positions in `instance.vertices`.
    target: Number | None = None
    step: str | None = None
    solver_bound: Number | None = None
    warnings: tuple[str, ...] = ()
    undecided: bool = False
    cases: list[Node] | None = field(default=None, repr=False)
    _start: Ints | None = field(default=None, repr=False)  # Like `_heads`, or `NO_HEAD` if new.
    least_moves: int | None = None
    _move_prices: MovePrices | None = field(default=None, repr=False)  # They prove `least_moves`.
    # For some values of `gap`, an estimate of the moves that they would take.
    _moves_at_gaps: Mapping[Fraction, int] | None = field(default=None, repr=False)
    _rules: Rules = field(default=Rules(), repr=False)
    _limit_prices: LimitPrices | None = field(default=None, repr=False)  # These go with `prices`.

    def _repr_html_(self) -> str:
        unit, figures = makespan_unit(self), {}
        if self.moved is not None:
            figures["before"] = readable(self.start_makespan or 0, unit)
        if self.makespan is not None:
            figures["makespan"] = with_unit(self.makespan, unit)
        figures["lower bound"] = f"{with_unit(self.lower_bound, unit)}, proved and checked"
        figures["status"] = str(self.status)
        if self.moved is not None:
            least = f"a makespan this low takes at least {self.least_moves or 0:,}"
            is_fewest = len(self.moved) == self.least_moves
            least = "the fewest for a makespan this low" if is_fewest else least
            figures["moves"] = f"{len(self.moved):,}; {least}"
        figures |= {f"warning {number}": text for number, text in enumerate(self.warnings, 1)}
        return as_html(figures, self.loads, self.instance.unit)

    @cached_property
    def heads(self) -> list[Hashable] | None:
        return None if self._heads is None else look_up(self.instance.vertices, self._heads)

    @cached_property
    def loads(self) -> dict[Hashable, Number]:
        if self._heads is None:
            return {}
        loads = total_loads(self.instance, self._heads).column().cells()
        return dict(zip(self.instance.vertices, loads, strict=True))

    @property
    def ratio(self) -> Number | None:
        if self.makespan is None:
            return None
        if self.makespan == self.lower_bound:  # Both may be 0.
            return 1
        return simplest(Fraction(self.makespan, self.lower_bound))

    @cached_property
    def bottleneck(self) -> list[Hashable]:
        return look_up(self.instance.vertices, find_bottleneck(self)[0])

    @cached_property
    def start_heads(self) -> list[Hashable | None] | None:
        if self._start is None:
            return None
        return look_up([*self.instance.vertices, None], self._start)  # `NO_HEAD` is the last.

    @cached_property
    def start_makespan(self) -> Number | None:
        return None if self._start is None else relative_loads(self, self._start).highest()

    @cached_property
    def moved(self) -> list[int] | None:
        return None if self._start is None else np.flatnonzero(is_moved(self)).tolist()

    @cached_property
    def moved_weight(self) -> Number | None:
        return None if self._start is None else total_weight(self.instance, is_moved(self))

    @cached_property
    def changes(self) -> list[tuple[object, Hashable | None, Hashable, Number]] | None:
        if self._start is None:
            return None
        rows, names = np.flatnonzero(self._heads != self._start), [*self.instance.vertices, None]
        jobs = zip(rows.tolist(), job_ids(self.instance, rows), strict=True)
        heads, weights = head_positions(self), row_weights(self.instance)
        return [
            (row if job is None else job, names[self._start[row]], names[heads[row]], weights[row])
            for row, job in jobs
        ]

    @cached_property
    def ordered_changes(self) -> list[tuple[object, Hashable | None, Hashable, Number]] | None:
        if self.changes is None:
            return None
        rows = np.flatnonzero(self._heads != self._start).tolist()
        change_of = dict(zip(rows, self.changes, strict=True))
        return [change_of[move.row] for move in move_order(self).moves]

    def to_dict(self) -> dict[str, Any]:
        """Return the solution document, as docs/solution-format.md specifies it.

        Returns
        -------
        dict
            Ready for `json.dump`. A number that is not whole is exact text, such as "1/3".

        Examples
        --------
        >>> import gbp2w
        >>> document = gbp2w.solve([("a", "b", 0.5)]).to_dict()
        >>> document["makespan"], document["certificate"]
        ('0.5', {'prices': [1]})
        """
        return {
            key: value.cells() if isinstance(value, Column) else value
            for key, value in document_of(self).items()
        }

    def to_networkx(self, *, plain: bool = False) -> "nx.MultiDiGraph[Any]":
        """Return the orientation as a directed graph.

        Parameters
        ----------
        plain : bool, default False
            Whether to use only the types that networkx's writers accept. Fractions become the
            nearest floats, other objects become text, and the edges' keys are numbered anew.

        Returns
        -------
        networkx.MultiDiGraph
            Each edge points at its head, with its key and attributes. Nodes gain `total_load`,
            and `load` where they have a dedicated load besides their loops.

        Raises
        ------
        ValueError
            After a FAIL, which has no orientation.

        Examples
        --------
        >>> import gbp2w
        >>> graph = gbp2w.solve([("a", "b", 5)], loads={"a": 1}).to_networkx()
        >>> list(graph.edges(data="weight"))
        [('a', 'b', 5)]
        """
        graph = oriented_graph(self.instance, head_positions(self))
        return plain_graph(graph) if plain else graph


# What follows is for the package alone. As methods, these would become a part of the interface.


def head_positions(solution: Solution) -> Ints:
    if solution._heads is None:
        raise ValueError(NO_ORIENTATION)
    return solution._heads


def relative_loads(solution: Solution, heads: Ints) -> MachineLoads:
    """Return what the makespan is the highest of: the loads, over any capacities."""
    return over_capacity(total_loads(solution.instance, heads), solution._rules)


def makespan_unit(solution: Solution) -> str | None:
    """A load over a capacity of the same unit has none."""
    return None if solution._rules.are_sizes else solution.instance.unit


def move_order(solution: Solution) -> Order:
    """Order a plan's moves. The order's peak is in the makespan's terms."""
    instance, heads, start = (
        solution.instance,
        head_positions(solution),
        np.asarray(solution._start),
    )
    values, _, denominator = whole_numbers(instance)
    rows = np.flatnonzero(heads != start)
    sizes = look_up(values, instance.weight_ids[rows])
    moves = list(map(Move, sizes, rows.tolist(), start[rows].tolist(), heads[rows].tolist()))
    limit = simplest(
        Fraction(max(solution.start_makespan or 0, solution.makespan or 0) * denominator)
    )
    loads = total_loads(instance, start).numerators.tolist()
    order = safe_order(moves, loads, solution._rules.capacities or [1] * len(loads), limit)
    return order._replace(peak=simplest(Fraction(order.peak, denominator)))


def is_moved(solution: Solution) -> Mask:
    """Tell for each row whether it had a machine in the start, and now has another."""
    return np.asarray((solution._start != NO_HEAD) & (solution._start != solution._heads))


def find_bottleneck(solution: Solution) -> tuple[Ints, Ints]:
    """Return the machines and the rows that the proof of the lower bound speaks of.

    However those jobs are placed, one of those machines reaches the bound. If there are no rows,
    each of the machines reaches it by its dedicated load alone.
    """
    instance, nothing = solution.instance, np.zeros(0, dtype=np.int64)
    if solution.lower_bound <= 0:
        return nothing, nothing
    # In this case the checker does not weigh the prices, so nothing may be claimed of them.
    if len(
        full := over_capacity(dedicated_loads(instance), solution._rules).at_least(
            solution.lower_bound
        )
    ):
        return full, nothing
    rows = np.flatnonzero(np.array(solution.prices, dtype=bool))
    if solution.cases is not None:
        named = ([node] if isinstance(node, int) else node for node in solution.cases)
        rows = np.array(sorted(set().union(*named)), dtype=np.int64)
    return np.flatnonzero(np.bincount(instance.machines.take(rows).items)), rows


def document_of(solution: Solution) -> dict[str, Any]:
    """Return what `to_dict` does, but each list of heads as a `Column`, which writes faster."""
    instance, heads, start = solution.instance, solution._heads, solution._start
    version = 1 if solution.cases is None else 2 if instance.machines.longest <= 2 else 3
    if solution._rules or (solution._move_prices and solution._move_prices.jobs is not None):
        version = 4
    names = json_names(instance.vertices)
    keys = "target", "makespan", "lower_bound", "solver_bound"
    numbers = {key: getattr(solution, key) for key in keys}
    document = {
        "format": FORMATS[version - 1],
        "status": solution.status,
        "step": solution.step,
        **{key: to_json(number) for key, number in numbers.items() if number is not None},
        "guarantee": solution.guarantee and str(solution.guarantee),
        "heads": None if heads is None else Column(names, heads),
        "certificate": _certificate_for_json(solution)
        | limit_prices_for_json(solution._limit_prices, names),
        "moves": _moves_for_json(solution),
        **rules_for_json(solution._rules, names),
        "previous_heads": None if start is None else Column([*names, None], start),
    }
    if instance.table.id_columns:
        document["ids"] = [job if job is None else json_name(job) for job in job_ids(instance)]
        if solution.cases is not None:  # The cases follow the order of each job's machines.
            document["machines"] = [[names[v] for v in own] for own in instance.machines.tuples()]
    return {key: value for key, value in document.items() if value is not None}


def _certificate_for_json(solution: Solution) -> dict[str, Any]:
    if solution.cases is None:
        return {"prices": list(solution.prices)}
    nodes = [
        {"edge": node + 1}
        if isinstance(node, int)
        else {"prices": [[edge + 1, price] for edge, price in node.items()]}
        for node in solution.cases
    ]
    return {"cases": nodes}


def _moves_for_json(solution: Solution) -> dict[str, Any] | None:
    if (prices := solution._move_prices) is None:
        return None
    pairs = [[json_name(solution.instance.vertices[v]), p] for v, p in prices.machines.items()]
    values = int(is_moved(solution).sum()), solution.least_moves, prices.move, prices.square, pairs
    tolls = limit_prices_for_json(prices.limits, json_names(solution.instance.vertices))
    on_jobs = {} if prices.jobs is None else {"job_prices": list(prices.jobs)}
    return dict(zip(MOVES_KEYS, values, strict=True)) | tolls | on_jobs
