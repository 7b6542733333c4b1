"""Writes an answer as GraphML or DOT. Edges point at their heads, in the input's order."""

from html import escape
from typing import Any, TextIO

from gbp2w.core.rationals import format_number
from gbp2w.errors import printable
from gbp2w.model.graph_view import common_types, filled, vertex_attributes
from gbp2w.model.instance import Instance, edge_attributes, job_ids, require_graph, row_weights
from gbp2w.model.names import cell_texts, check_names_differ, xml_text
from gbp2w.model.origin import Attributes
from gbp2w.model.solution import Solution, head_positions

XML_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}
Keys = dict[Any, tuple[str, type]]  # For each attribute's name, its key's id and its type.


def check_fits_graph(instance: Instance) -> None:
    require_graph(instance, "that format holds a graph")
    check_names_differ(instance.vertices, xml_text)


def write_graphml(solution: Solution, file: TextIO) -> None:
    instance, arcs = solution.instance, _arcs(solution)
    ids = list(map(_xml, instance.vertices))
    nodes = list(vertex_attributes(instance, head_positions(solution)).values())
    edges = edge_attributes(instance)
    for edge, weight in zip(edges, row_weights(instance).cells(), strict=True):
        edge["weight"] = weight
    file.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    )
    node_keys, edge_keys = _declare("node", nodes, file), _declare("edge", edges, file)
    file.write('  <graph edgedefault="directed">\n')
    for name, attributes in zip(ids, nodes, strict=True):
        file.write(f'    <node id="{name}">{_data(attributes, node_keys)}</node>\n')
    # networkx knows parallel edges by their id, or else by their `key`, which may now repeat.
    needs_ids = "key" in edge_keys and len(set(arcs)) < len(arcs)
    for row, ((tail, head), attributes) in enumerate(zip(arcs, edges, strict=True), 1):
        own = f'id="e{row}" ' * needs_ids + f'source="{ids[tail]}" target="{ids[head]}"'
        file.write(f"    <edge {own}>{_data(attributes, edge_keys)}</edge>\n")
    file.write("  </graph>\n</graphml>\n")


def write_dot(solution: Solution, file: TextIO) -> None:
    instance, names = solution.instance, list(map(_dot, solution.instance.vertices))
    file.write("digraph gbp2w {\n")
    for name, (vertex, load) in zip(names, solution.loads.items(), strict=True):
        file.write(f'  "{name}" [label="{_dot_label(vertex)}\\nload {format_number(load)}"];\n')
    weights = row_weights(instance).converted(cell_texts).cells()
    for (tail, head), job, weight in zip(_arcs(solution), job_ids(instance), weights, strict=True):
        label = weight if job is None else f"{_dot_label(job)} ({weight})"
        file.write(f'  "{names[tail]}" -> "{names[head]}" [label="{label}"];\n')
    file.write("}\n")


def _arcs(solution: Solution) -> list[tuple[int, int]]:
    """List each edge's tail and head."""
    heads = head_positions(solution)
    tails = solution.instance.u + solution.instance.v - heads
    return list(zip(tails.tolist(), heads.tolist(), strict=True))


def _declare(kind: str, records: list[Any], file: TextIO) -> Keys:
    """Write a key for each attribute that has a value, in the order in which they first come."""
    keys = {}
    for number, (name, value_type) in enumerate(common_types(records).items()):
        if value_type is float and "/" in "".join(cell_texts([each.get(name) for each in records])):
            value_type = str  # A fraction such as 1/3 is no double.
        key, _ = keys[name] = f"{kind[0]}{number}", value_type
        file.write(
            f'  <key id="{key}" for="{kind}" attr.name="{_xml(name)}" '
            f'attr.type="{XML_TYPES[value_type]}"/>\n'
        )
    return keys


def _data(attributes: Attributes, keys: Keys) -> str:
    parts = []
    for name, value in filled(attributes).items():
        (key, value_type), (text,) = keys[name], cell_texts([value])
        parts.append(
            f'<data key="{key}">{text.lower() if value_type is bool else _xml(text)}</data>'
        )
    return "".join(parts)


def _xml(value: object) -> str:
    text = escape(xml_text(value))
    return text.replace("\n", "&#10;").replace("\t", "&#9;").replace("\r", "&#13;")


def _dot_label(name: object) -> str:
    return _dot(printable(name)).replace("&", "&amp;")


def _dot(value: object) -> str:
    return str(value).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
