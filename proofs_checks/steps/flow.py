"""A flow in the paper's network, with its edge nodes written out.

source -> edge node -> (buffer of an end ->) vertex node of an end -> sink
"""

from collections.abc import Sequence
from dataclasses import dataclass

from proofs_checks.errors import FlowError
from proofs_checks.graph import Graph


@dataclass(frozen=True)
class Capacities:
    units: Sequence[int]  # source -> edge node; the arcs out of an edge node have no limit
    buffered: Sequence[bool]  # does the edge node feed buffers, or vertex nodes?
    buffer: Sequence[int]  # buffer -> vertex node
    vertex: Sequence[int]  # vertex node -> sink


@dataclass(frozen=True)
class ArcFlows:
    to_u: Sequence[int]  # out of each edge node
    to_v: Sequence[int]
    buffer: Sequence[int]
    vertex: Sequence[int]


@dataclass(frozen=True)
class Cut:
    """Which nodes are on the source's side."""

    edges: Sequence[bool]
    buffers: Sequence[bool]
    vertices: Sequence[bool]


def check_flow(graph: Graph, capacities: Capacities, flow: ArcFlows) -> int:
    """Check integrality, capacities and conservation. Return the flow's value."""
    for amounts in (flow.to_u, flow.to_v, flow.buffer, flow.vertex):
        for amount in amounts:
            if type(amount) is not int or amount < 0:
                raise FlowError(f"integrality: an arc carries {amount}, not a whole number >= 0")
    into_buffer, into_vertex = [0] * len(graph.names), [0] * len(graph.names)
    for edge, (to_u, to_v) in enumerate(zip(flow.to_u, flow.to_v, strict=True)):
        if to_u + to_v > capacities.units[edge]:
            raise FlowError(
                f"capacity: {graph.edge_name(edge)} sends {to_u + to_v} "
                f"of its {capacities.units[edge]} units"
            )
        into = into_buffer if capacities.buffered[edge] else into_vertex
        into[graph.u[edge]] += to_u
        into[graph.v[edge]] += to_v
    for v in range(len(graph.names)):
        for node, inflow, outflow, capacity in (
            ("buffer", into_buffer[v], flow.buffer[v], capacities.buffer[v]),
            ("node", into_vertex[v] + flow.buffer[v], flow.vertex[v], capacities.vertex[v]),
        ):
            if inflow != outflow:
                raise FlowError(
                    f"conservation: the {node} of {graph.vertex_name(v)} "
                    f"gets {inflow} and sends {outflow}"
                )
            if outflow > capacity:
                raise FlowError(
                    f"capacity: the {node} of {graph.vertex_name(v)} sends {outflow} of {capacity}"
                )
    return sum(flow.vertex)


def check_saturated(graph: Graph, capacities: Capacities, flow: ArcFlows) -> None:
    """A success: a flow that fills every arc out of the source."""
    check_flow(graph, capacities, flow)
    for edge, units in enumerate(capacities.units):
        sent = flow.to_u[edge] + flow.to_v[edge]
        if sent != units:
            raise FlowError(f"saturation: {graph.edge_name(edge)} sends {sent} of {units} units")


def check_blocked(graph: Graph, capacities: Capacities, flow: ArcFlows, cut: Cut) -> None:
    """A FAIL: a flow that leaves units behind, and a cut of its value, so that none does better."""
    value = check_flow(graph, capacities, flow)
    if value == sum(capacities.units):
        raise FlowError(f"cut: the flow carries all {value} units, so it is no FAIL")
    capacity = 0
    for edge, units in enumerate(capacities.units):
        ends = cut.buffers if capacities.buffered[edge] else cut.vertices
        if not cut.edges[edge]:
            capacity += units
        elif not (ends[graph.u[edge]] and ends[graph.v[edge]]):
            raise FlowError(f"cut: it crosses an unlimited arc out of {graph.edge_name(edge)}")
    for v in range(len(graph.names)):
        if cut.vertices[v]:
            capacity += capacities.vertex[v]
        elif cut.buffers[v]:
            capacity += capacities.buffer[v]
    if capacity != value:
        raise FlowError(f"cut: its capacity is {capacity}, but the flow's value is {value}")
