"""Figures 1 and 2 as they are drawn: a networkx graph with every node and arc."""

from collections.abc import Hashable

import networkx as nx
import numpy as np
from networkx.algorithms.flow import shortest_augmenting_path

from gbp2w.core.arrays import Ints, Mask, integers, largest
from gbp2w.core.problem import Problem
from gbp2w.flow.network import Flow, Network, SourceSide

SOURCE, SINK = "source", "sink"


def edge_node(edge: int) -> Hashable:
    return "edge", edge


def buffer_node(vertex: int) -> Hashable:
    return "buffer", vertex


def vertex_node(vertex: int) -> Hashable:
    return "vertex", vertex


def build_graph(problem: Problem, network: Network) -> "nx.DiGraph[Hashable]":
    """Draw the network N. A vertex without edges could carry no flow, and is left out."""
    graph: nx.DiGraph[Hashable] = nx.DiGraph()
    graph.add_nodes_from([SOURCE, SINK])
    for edge, units in enumerate(network.units.tolist()):
        graph.add_edge(SOURCE, edge_node(edge), capacity=units)
        for end in (int(problem.u[edge]), int(problem.v[edge])):
            graph.add_edge(edge_node(edge), _entrance(network, edge, end), capacity=units)
    for vertex in np.flatnonzero(problem.degrees).tolist():
        if network.buffer:
            capacity = int(network.buffer.capacity[vertex])
            graph.add_edge(buffer_node(vertex), vertex_node(vertex), capacity=capacity)
        graph.add_edge(vertex_node(vertex), SINK, capacity=int(network.capacity[vertex]))
    return graph


def maximum_flow(problem: Problem, network: Network) -> Flow:
    # networkx's default, preflow-push, takes nodes from sets, so its flow differs between runs.
    residual = shortest_augmenting_path(build_graph(problem, network), SOURCE, SINK)
    reached = _reached_from_source(residual)

    def flow_towards(ends: Ints) -> Ints:
        amounts = [
            residual[edge_node(edge)][_entrance(network, edge, end)]["flow"] if units else 0
            for edge, (end, units) in enumerate(zip(ends.tolist(), network.units, strict=True))
        ]
        return integers(amounts, largest(network.units) * problem.m)

    def are_reached(nodes: list[Hashable]) -> Mask:
        return np.array([node in reached for node in nodes], dtype=bool)

    source_side = SourceSide(
        edges=are_reached([edge_node(edge) for edge in range(problem.m)]),
        buffers=are_reached([buffer_node(vertex) for vertex in range(problem.n)]),
        vertices=are_reached([vertex_node(vertex) for vertex in range(problem.n)]),
    )
    return Flow(problem, network, flow_towards(problem.u), flow_towards(problem.v), source_side)


def _entrance(network: Network, edge: int, end: int) -> Hashable:
    """Return the node at which an edge's units arrive at one of its ends."""
    if network.buffer and network.buffer.edges[edge]:
        return buffer_node(end)
    return vertex_node(end)


def _reached_from_source(residual: "nx.DiGraph[Hashable]") -> set[Hashable]:
    def has_room(tail: Hashable, head: Hashable) -> bool:
        return bool(residual[tail][head]["flow"] < residual[tail][head]["capacity"])

    return {SOURCE, *nx.descendants(nx.subgraph_view(residual, filter_edge=has_room), SOURCE)}
