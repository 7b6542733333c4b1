"""An answer as a directed graph with attributes, for `to_networkx` and for GraphML."""

from collections.abc import Collection, Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from gbp2w.core.arrays import Ints, look_up
from gbp2w.core.rationals import is_spelling_of
from gbp2w.model.instance import Instance, edge_attributes, require_graph
from gbp2w.model.loads import total_loads
from gbp2w.model.names import check_names_differ, json_name
from gbp2w.model.origin import Attributes

if TYPE_CHECKING:
    import networkx as nx


def vertex_attributes(instance: Instance, heads: Ints) -> dict[Hashable, Attributes]:
    """Return the input's attributes with `total_load`, and with `load` as `solve` would read it."""
    found: dict[Hashable, Attributes] = {}
    totals = total_loads(instance, heads).column().cells()
    for vertex, total in zip(instance.vertices, totals, strict=True):
        values = dict(instance.graph.vertex_attributes.get(vertex, {}))
        dedicated, given = instance.loads.get(vertex, 0), values.get("load")
        if given is not None and not is_spelling_of(given, dedicated):
            values["original_load"] = given
        if given is not None or vertex in instance.loads:
            values["load"] = dedicated
        found[vertex] = values | {"total_load": total}
    return found


def oriented_graph(instance: Instance, heads: Ints) -> "nx.MultiDiGraph[Any]":
    """Make the graph in which each edge points at its head."""
    import networkx as nx

    require_graph(instance, "to_networkx() gives a graph")
    graph: nx.MultiDiGraph[Any] = nx.MultiDiGraph()
    graph.graph.update(instance.graph.graph_attributes)
    graph.add_nodes_from(vertex_attributes(instance, heads).items())
    keys, names = instance.graph.edge_keys or [None] * len(instance), instance.vertices
    rows = zip(instance.rows(), look_up(names, heads), keys, edge_attributes(instance), strict=True)
    for (u, v, weight), head, key, attributes in rows:
        tail = v if head == u else u
        while key is not None and graph.has_edge(tail, head, key):
            key = (u, v, key)  # Opposite arcs may share a key, and now point the same way.
        shown = attributes.get("weight", weight) if instance.graph.keeps_attributes else weight
        values: dict[Any, Any] = {"weight": None, **attributes} | {"weight": shown}
        graph.edges[tail, head, graph.add_edge(tail, head, key)].update(values)
    return graph


def plain_graph(graph: "nx.MultiDiGraph[Any]") -> "nx.MultiDiGraph[Any]":
    """Make a copy that networkx's writers accept. They take keys for ids, so the keys are new."""
    check_names_differ(graph, str)
    plain: Any = type(graph)()
    # networkx needs its two defaults for GraphML to stay dictionaries, so they cannot be kept.
    own = {k: v for k, v in graph.graph.items() if k not in ("node_default", "edge_default")}
    plain.graph.update(*_as_plain_types([own]))
    nodes = zip(map(json_name, graph), _as_plain_types(graph.nodes.values()), strict=True)
    plain.add_nodes_from(nodes)
    edges = enumerate(zip(graph.edges(), _as_plain_types(graph.edges.values()), strict=True))
    plain.add_edges_from((json_name(u), json_name(v), key, data) for key, ((u, v), data) in edges)
    return cast("nx.MultiDiGraph[Any]", plain)


def filled(record: Attributes) -> Attributes:
    """Leave out None and empty text, as graph files do."""
    return {k: v for k, v in record.items() if v is not None and (not isinstance(v, str) or v)}


def common_types(records: Iterable[Attributes]) -> dict[Any, type]:
    """Choose for each attribute one of bool, int, float and str, as GraphML and GEXF require."""
    types: dict[Any, type] = {}
    for record in records:
        for name, value in filled(record).items():
            both = {own := _type_of(value), types.get(name, own)}
            types[name] = own if len(both) == 1 else float if both == {int, float} else str
    return types


def _as_plain_types(records: Collection[Attributes]) -> list[dict[str, Any]]:
    types = common_types(records)
    return [{str(k): types[k](value) for k, value in filled(record).items()} for record in records]


def _type_of(value: Any) -> type:
    """Choose the plain type for one value. A number that is too large for its type is text."""
    if isinstance(value, bool | np.bool_):
        return bool
    if isinstance(value, str | np.timedelta64):  # NumPy counts a duration as an integer.
        return str
    if isinstance(value, int | np.integer):
        return int if -(2**63) <= int(value) < 2**63 else str
    if isinstance(value, Fraction):
        return float if abs(value) < 10**308 else str
    return float if isinstance(value, Real | Decimal) else str
