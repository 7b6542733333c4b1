"""An answer: an orientation, a lower bound, and the prices that prove the bound."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from gbp2w.core.arrays import Ints, Mask, look_up
from gbp2w.core.rationals import format_number, simplest
from gbp2w.model.bottleneck import find_bottleneck
from gbp2w.model.document import STATED, as_document
from gbp2w.model.instance import Instance, job_ids, most_machines, row_weights
from gbp2w.model.loads import total_loads, total_weight
from gbp2w.model.moves_document import moves_for_json
from gbp2w.model.notebook import as_html
from gbp2w.model.written_names import json_names
from proofs_checks.cases import Node
from proofs_checks.graph import Number
from proofs_checks.moves import MovePrices

if TYPE_CHECKING:
    import networkx as nx

NO_ORIENTATION = "a FAIL has no orientation"


@dataclass(frozen=True, eq=False)
class Solution:
    """What `solve` and `decide` return, already checked.

    Numbers are `int` or `Fraction`, in the instance's units.

    Attributes
    ----------
    status : {"optimal", "bounded", "fail"}
        Whether the makespan equals the lower bound, is above it, or `decide` refuted its target.
    makespan : number or None
        The highest load. None after a FAIL.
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
    _heads: Ints | None = field(repr=False)  # positions in `instance.vertices`
    target: Number | None = None
    step: str | None = None
    solver_bound: Number | None = None
    warnings: tuple[str, ...] = ()
    undecided: bool = False
    cases: list[Node] | None = field(default=None, repr=False)
    _start: Ints | None = field(default=None, repr=False)  # as `_heads`, with -1 for a new job
    least_moves: int | None = None
    _move_prices: MovePrices | None = field(default=None, repr=False)  # its proof
    _moves_at_gaps: Mapping[Fraction, int] | None = field(default=None, repr=False)  # estimates

    def _repr_html_(self) -> str:
        unit = f" {self.instance.origin.unit}" if self.instance.origin.unit else ""
        figures: dict[str, str] = {"status": self.status}
        if self.makespan is not None:
            figures["makespan"] = format_number(self.makespan) + unit
        figures["lower bound"] = f"{format_number(self.lower_bound)}{unit} (proved and checked)"
        if self.moved is not None:
            figures["before"] = format_number(self.start_makespan or 0) + unit
            figures["moves"] = f"{len(self.moved):,}, of at least {self.least_moves or 0:,}"
        figures |= {f"warning {number}": text for number, text in enumerate(self.warnings, 1)}
        return as_html(figures, self.loads)

    @cached_property
    def heads(self) -> list[Hashable] | None:
        return None if self._heads is None else look_up(self.instance.vertices, self._heads)

    @cached_property
    def loads(self) -> dict[Hashable, Number]:
        if self._heads is None:
            return {}
        loads = total_loads(self.instance, self._heads).exact()
        return dict(zip(self.instance.vertices, loads, strict=True))

    @property
    def ratio(self) -> Number | None:
        if self.makespan is None:
            return None
        if self.makespan == self.lower_bound:  # both may be 0
            return 1
        return simplest(Fraction(self.makespan, self.lower_bound))

    @cached_property
    def bottleneck(self) -> list[Hashable]:
        return look_up(self.instance.vertices, find_bottleneck(self).vertices)

    @cached_property
    def start_heads(self) -> list[Hashable | None] | None:
        if self._start is None:
            return None
        return look_up([*self.instance.vertices, None], self._start)  # -1 is the last position

    @cached_property
    def start_makespan(self) -> Number | None:
        return None if self._start is None else total_loads(self.instance, self._start).highest()

    @cached_property
    def moved(self) -> list[int] | None:
        return None if self._start is None else np.flatnonzero(is_moved(self)).tolist()

    @cached_property
    def moved_weight(self) -> Number | None:
        return None if self._start is None else total_weight(self.instance, is_moved(self))

    @cached_property
    def changes(self) -> list[tuple[object, Hashable | None, Hashable, Number]] | None:
        before, after, instance = self.start_heads, self.heads, self.instance
        if before is None or after is None:
            return None
        ids, weights = job_ids(instance) or [None] * len(instance), row_weights(instance)
        return [
            (row if ids[row] is None else ids[row], before[row], after[row], weights[row])
            for row in np.flatnonzero(self._heads != self._start).tolist()
        ]

    def to_dict(self) -> dict[str, Any]:
        """Give the solution document, as docs/formats.md specifies it.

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
        names = json_names(self.instance.vertices)
        heads = None if self._heads is None else look_up(names, self._heads)
        return document_of(self, heads, list(self.prices))

    def to_networkx(self, *, plain: bool = False) -> "nx.MultiDiGraph[Any]":
        """Give the orientation as a directed graph.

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
        from gbp2w.write.networkx_graph import oriented_graph, plain_graph

        if self._heads is None:
            raise ValueError(NO_ORIENTATION)
        graph = oriented_graph(self.instance, self._heads)
        return plain_graph(graph) if plain else graph


def document_of(solution: Solution, heads: object, prices: object) -> dict[str, Any]:
    """Make the solution's document. The caller gives the two long lists, in the form it needs."""
    stated = {key: getattr(solution, key) for key in STATED}
    document = as_document(
        stated, heads, prices, solution.cases, most_machines(solution.instance) <= 2
    )
    if solution.least_moves is not None and solution._move_prices is not None:
        counts = int(is_moved(solution).sum()), solution.least_moves
        vertices = solution.instance.vertices
        document["moves"] = moves_for_json(vertices, *counts, solution._move_prices)
    return document


def moves_at_gaps(solution: Solution) -> Mapping[Fraction, int]:
    return solution._moves_at_gaps or {}


def head_positions(solution: Solution) -> Ints:
    if solution._heads is None:
        raise ValueError(NO_ORIENTATION)
    return solution._heads


def start_positions(solution: Solution) -> Ints | None:
    return solution._start


def is_moved(solution: Solution) -> Mask:
    """Tell for each row whether it had a head in the start, and now has another."""
    heads = head_positions(solution)
    start = heads if solution._start is None else solution._start
    moved: Mask = (start >= 0) & (start != heads)
    return moved
