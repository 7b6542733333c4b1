"""An answer: an orientation, a lower bound, and the prices that prove the bound."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal

from gbp2w.core.arrays import Ints, integers, look_up, sum_by
from gbp2w.core.rationals import simplest, to_json
from gbp2w.instance import Instance, edge_attributes, whole_numbers
from proofs_checks.graph import Number

if TYPE_CHECKING:
    import networkx as nx

FORMAT = "gbp2w-solution/1"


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
    guarantee : Fraction or None
        The makespan is at most this times the lower bound, or for `decide` the target. None where
        that is not proved.
    heads : list or None
        For each row of the instance, the vertex that takes it. None after a FAIL.
    loads : dict
        Each vertex's load, dedicated load included. Empty after a FAIL.
    prices : list of int
        For each row, its price in the certificate that proves the lower bound.
    target : number or None
        The T that `decide` decided.
    step : str or None
        The step of GB2W that applies at `target`: "2", "3", "4", "5.1", "5.2", "5.3" or "LP".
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

    @cached_property
    def heads(self) -> list[Hashable] | None:
        return None if self._heads is None else look_up(self.instance.vertices, self._heads)

    @cached_property
    def loads(self) -> dict[Hashable, Number]:
        if self._heads is None:
            return {}
        table, own, denominator = whole_numbers(self.instance)
        most = max(own, default=0) + max(table, default=0) * len(self.instance)
        weights = integers(table, most)[self.instance.weight_ids]
        loads = (integers(own, most) + sum_by(self._heads, weights, len(own))).tolist()
        exact = {load: simplest(Fraction(load, denominator)) for load in set(loads)}
        return dict(zip(self.instance.vertices, map(exact.__getitem__, loads), strict=True))

    def to_dict(self) -> dict[str, Any]:
        """The solution document, as docs/formats.md specifies it.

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
        document: dict[str, Any] = {"format": FORMAT, "status": self.status}
        if self.step is not None:
            document["step"] = self.step
        for key in ("target", "makespan", "lower_bound", "solver_bound"):
            if (number := getattr(self, key)) is not None:
                document[key] = to_json(number)
        if self.guarantee is not None:
            document["guarantee"] = str(self.guarantee)
        if self._heads is not None:
            document["heads"] = look_up(list(map(json_name, self.instance.vertices)), self._heads)
        return document | {"certificate": {"prices": list(self.prices)}}

    def to_networkx(self) -> "nx.MultiDiGraph[Any]":
        """The orientation as a directed graph.

        Returns
        -------
        networkx.MultiDiGraph
            Each edge points at its head, with its key and attributes. Nodes gain `total_load`.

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
        import networkx as nx

        if self.heads is None:
            raise ValueError("a FAIL has no orientation")
        origin = self.instance.origin
        graph: nx.MultiDiGraph[Any] = nx.MultiDiGraph()
        graph.graph.update(origin.graph_attributes)
        graph.add_nodes_from(
            (name, {**origin.vertex_attributes.get(name, {}), "total_load": load})
            for name, load in self.loads.items()
        )
        keys = origin.edge_keys or [None] * len(self.instance)
        rows = zip(
            self.instance.rows(), self.heads, keys, edge_attributes(self.instance), strict=True
        )
        for (u, v, weight), head, key, attributes in rows:
            tail = v if head == u else u
            while key is not None and graph.has_edge(tail, head, key):
                key = (u, v, key)  # opposite arcs may share a key, and now point the same way
            values = {"weight": weight, **attributes}
            if not origin.keeps_attributes:
                values["weight"] = weight
            graph.edges[tail, head, graph.add_edge(tail, head, key)].update(values)
        return graph


def json_name(name: Hashable) -> str | int:
    """Text and integers stay as they are; any other name is written as its `str`."""
    if type(name) is str:
        return name
    return int(name) if isinstance(name, Integral) and not isinstance(name, bool) else str(name)
