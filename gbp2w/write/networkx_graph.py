"""Gives an answer as a networkx graph."""

from collections.abc import Collection
from typing import Any

import networkx as nx

from gbp2w.core.arrays import Ints, look_up
from gbp2w.model.instance import Instance, edge_attributes, require_graph
from gbp2w.model.origin import Attributes
from gbp2w.model.written_names import check_names_differ, json_name
from gbp2w.write.graph_files import vertex_attributes
from gbp2w.write.plain_values import common_types, present

GRAPHML_DEFAULTS = ("node_default", "edge_default")  # networkx needs these to stay dictionaries


def oriented_graph(instance: Instance, heads: Ints) -> "nx.MultiDiGraph[Any]":
    require_graph(instance, "to_networkx() gives a graph")
    origin = instance.origin
    graph: nx.MultiDiGraph[Any] = nx.MultiDiGraph()
    graph.graph.update(origin.graph_attributes)
    graph.add_nodes_from(vertex_attributes(instance, heads).items())
    keys = origin.edge_keys or [None] * len(instance)
    rows = zip(
        instance.rows(),
        look_up(instance.vertices, heads),
        keys,
        edge_attributes(instance),
        strict=True,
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


def plain_graph(graph: "nx.MultiDiGraph[Any]") -> "nx.MultiDiGraph[Any]":
    """Make a copy that networkx's writers accept. They take keys for ids, so those are new."""
    check_names_differ(graph, str)
    names = {vertex: json_name(vertex) for vertex in graph}
    own = {key: value for key, value in graph.graph.items() if key not in GRAPHML_DEFAULTS}
    plain: nx.MultiDiGraph[Any] = nx.MultiDiGraph()
    plain.graph.update(*_plain([own]))
    plain.add_nodes_from(zip(names.values(), _plain(graph.nodes.values()), strict=True))
    edges = zip(graph.edges(), _plain(graph.edges.values()), strict=True)
    for key, ((tail, head), values) in enumerate(edges):
        plain.add_edge(names[tail], names[head], key)
        plain.edges[names[tail], names[head], key].update(values)
    return plain


def _plain(records: Collection[Attributes]) -> list[dict[str, Any]]:
    types = common_types(records)
    return [
        {str(name): types[name](value) for name, value in present(record).items()}
        for record in records
    ]
