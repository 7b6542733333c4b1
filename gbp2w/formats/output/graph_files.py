"""A solution as GraphML or DOT. Edges point at their heads, in the input's order."""

from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction
from html import escape
from typing import TextIO

from gbp2w.core.rationals import format_number
from gbp2w.errors import printable
from gbp2w.formats.output.cell_text import as_xml_text
from gbp2w.formats.output.plain_values import common_types, is_number, present
from gbp2w.instance import Attributes, edge_attributes, job_ids
from gbp2w.solution import Solution
from proofs_checks.graph import Number

XML_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}


def vertex_attributes(solution: Solution) -> Mapping[Hashable, Attributes]:
    """The input's, with `total_load`, and with `load` as `solve` would read it again."""
    instance, found = solution.instance, {}
    for vertex, total in solution.loads.items():
        values = found[vertex] = dict(instance.origin.vertex_attributes.get(vertex, {}))
        dedicated, given = instance.loads.get(vertex, 0), values.get("load")
        if given is not None and not is_number(given, dedicated):
            values["original_load"] = given
        if given is not None or vertex in instance.loads:
            values["load"] = dedicated
        values["total_load"] = total
    return found


def write_graphml(solution: Solution, file: TextIO) -> None:
    nodes = vertex_attributes(solution)
    ids = {vertex: _xml(vertex) for vertex in nodes}

    def edges() -> Iterator[tuple[Hashable, Hashable, Attributes]]:
        rows = zip(_arcs(solution), edge_attributes(solution.instance), strict=True)
        return ((tail, head, {**carried, "weight": w}) for (tail, head, w), carried in rows)

    types = {
        "node": common_types(map(_exact, nodes.values())),
        "edge": common_types(_exact(values) for _, _, values in edges()),
    }
    keys = {kind: {name: f"{kind[0]}{i}" for i, name in enumerate(types[kind])} for kind in types}

    def data(kind: str, values: Attributes) -> str:
        return "".join(
            f'<data key="{keys[kind][name]}">{_xml_value(value, types[kind][name])}</data>'
            for name, value in present(values).items()
        )

    file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    for kind, named in types.items():
        for name, value_type in named.items():
            file.write(
                f'  <key id="{keys[kind][name]}" for="{kind}" attr.name="{_xml(name)}" '
                f'attr.type="{XML_TYPES[value_type]}"/>\n'
            )
    file.write('  <graph edgedefault="directed">\n')
    for vertex, values in nodes.items():
        file.write(f'    <node id="{ids[vertex]}">{data("node", values)}</node>\n')
    # networkx knows parallel edges by their id, or else by their `key`, which may now repeat.
    needs_ids = "key" in types["edge"] and _has_parallel_arcs(solution)
    for row, (tail, head, values) in enumerate(edges(), 1):
        start = f'<edge id="e{row}"' if needs_ids else "<edge"
        ends = f'source="{ids[tail]}" target="{ids[head]}"'
        file.write(f"    {start} {ends}>{data('edge', values)}</edge>\n")
    file.write("  </graph>\n</graphml>\n")


def write_dot(solution: Solution, file: TextIO) -> None:
    file.write("digraph gbp2w {\n")
    for vertex, load in solution.loads.items():
        file.write(
            f'  "{_dot(vertex)}" [label="{_dot_label(vertex)}\\nload {format_number(load)}"];\n'
        )
    ids = job_ids(solution.instance) or [None] * len(solution.instance)
    for (tail, head, weight), job in zip(_arcs(solution), ids, strict=True):
        label = (
            format_number(weight) if job is None else f"{_dot_label(job)} ({format_number(weight)})"
        )
        file.write(f'  "{_dot(tail)}" -> "{_dot(head)}" [label="{label}"];\n')
    file.write("}\n")


def _arcs(solution: Solution) -> Iterator[tuple[Hashable, Hashable, Number]]:
    for (u, v, weight), head in zip(solution.instance.rows(), solution.heads or (), strict=True):
        yield v if head == u else u, head, weight


def _has_parallel_arcs(solution: Solution) -> bool:
    return len({(tail, head) for tail, head, _ in _arcs(solution)}) < len(solution.instance)


def _exact(values: Attributes) -> Attributes:
    """A fraction without a decimal spelling, such as 1/3, is text."""
    return {
        name: str(value) if type(value) is Fraction and "/" in format_number(value) else value
        for name, value in values.items()
    }


def _xml_value(value: object, value_type: type) -> str:
    if value_type is bool:
        return "true" if value else "false"
    if type(value) is Fraction:
        return format_number(value)
    return _xml(value) if value_type is str else str(value)


def _xml(value: object) -> str:
    text = escape(as_xml_text(value))
    return text.replace("\n", "&#10;").replace("\t", "&#9;").replace("\r", "&#13;")


def _dot_label(name: object) -> str:
    return _dot(printable(name)).replace("&", "&amp;")


def _dot(value: object) -> str:
    return str(value).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
