"""A solution as JSON, CSV, GraphML or DOT. In each of them, names stay text."""

import csv
import json
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from html import escape
from pathlib import Path
from typing import TextIO

from gbp2w.core.arrays import look_up
from gbp2w.core.rationals import spell
from gbp2w.errors import InputError, printable
from gbp2w.formats.output.cell_text import as_text_cell
from gbp2w.instance import Attributes, edge_attributes
from gbp2w.solution import Solution
from proofs_checks.graph import Number

Writer = Callable[[Solution, TextIO], None]
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_json(solution: Solution, file: TextIO) -> None:
    file.write(json.dumps(solution.to_dict()) + "\n")


def write_csv(solution: Solution, file: TextIO) -> None:
    """The input's rows and columns, and `head`."""
    instance, origin = solution.instance, solution.instance.origin
    cells = list(map(as_text_cell, instance.vertices))
    u, v = look_up(cells, instance.u), look_up(cells, instance.v)
    weights = look_up(list(map(spell, instance.weight_values)), instance.weight_ids)
    columns = {name: [""] * len(instance) for name in origin.columns}
    columns[origin.weight_column] = weights
    for row, attributes in enumerate(origin.edge_attributes() if origin.edge_attributes else ()):
        for name in attributes.keys() & columns.keys():
            columns[name][row] = as_text_cell(attributes[name])
    columns |= zip(origin.end_columns, (u, v), strict=True)
    cell_of = dict(zip(instance.vertices, cells, strict=True))
    columns["head"] = list(map(cell_of.__getitem__, solution.heads or ()))
    header = list(map(as_text_cell, columns))
    # In quotes, no reader takes a row for a comment.
    first_cells = {header[0], *next(iter(columns.values()))}
    marked = any(cell.lstrip().startswith(("#", "%")) for cell in first_cells)
    writer = csv.writer(
        file, lineterminator="\n", quoting=csv.QUOTE_ALL if marked else csv.QUOTE_MINIMAL
    )
    writer.writerow(header)
    writer.writerows(zip(*columns.values(), strict=True))


def write_graphml(solution: Solution, file: TextIO) -> None:
    """Edges point at their heads, in the input's order. `load` is the dedicated load."""
    instance = solution.instance
    vertex_names = dict.fromkeys(
        n for each in instance.origin.vertex_attributes.values() for n in each
    )
    edge_names = dict.fromkeys(name for each in edge_attributes(instance) for name in each)
    types = {
        "node": dict.fromkeys(vertex_names, "string")
        | {
            "load": _xml_type(instance.loads.values()),
            "total_load": _xml_type(solution.loads.values()),
        },
        "edge": dict.fromkeys(edge_names, "string") | {"weight": _xml_type(instance.weight_values)},
    }
    keys = {kind: {name: f"{kind[0]}{i}" for i, name in enumerate(types[kind])} for kind in types}

    def data(kind: str, values: Attributes) -> str:
        return "".join(
            f'<data key="{keys[kind][name]}">{_xml(value)}</data>'
            for name, value in values.items()
            if value not in (None, "")
        )

    file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    for kind, named in types.items():
        for name, type_name in named.items():
            file.write(
                f'  <key id="{keys[kind][name]}" for="{kind}" attr.name="{_xml(name)}" '
                f'attr.type="{type_name}"/>\n'
            )
    file.write('  <graph edgedefault="directed">\n')
    for vertex, load in solution.loads.items():
        values = {**instance.origin.vertex_attributes.get(vertex, {}), "total_load": spell(load)}
        values["load"] = spell(instance.loads[vertex]) if vertex in instance.loads else None
        file.write(f'    <node id="{_xml(vertex)}">{data("node", values)}</node>\n')
    for (tail, head, weight), attributes in zip(
        _arcs(solution), edge_attributes(instance), strict=True
    ):
        body = data("edge", {**attributes, "weight": spell(weight)})
        file.write(f'    <edge source="{_xml(tail)}" target="{_xml(head)}">{body}</edge>\n')
    file.write("  </graph>\n</graphml>\n")


def write_dot(solution: Solution, file: TextIO) -> None:
    file.write("digraph gbp2w {\n")
    for vertex, load in solution.loads.items():
        label = _dot(printable(vertex)).replace("&", "&amp;")
        file.write(f'  "{_dot(vertex)}" [label="{label}\\nload {spell(load)}"];\n')
    for tail, head, weight in _arcs(solution):
        file.write(f'  "{_dot(tail)}" -> "{_dot(head)}" [label="{spell(weight)}"];\n')
    file.write("}\n")


WRITERS: dict[str, Writer] = {
    "": write_json,
    ".json": write_json,
    ".csv": write_csv,
    ".graphml": write_graphml,
    ".dot": write_dot,
    ".gv": write_dot,
}


def writer_for(path: Path) -> Writer:
    if path.suffix.lower() not in WRITERS:
        raise InputError(f"{printable(path)}: the name must end in .json, .csv, .graphml or .dot")
    return WRITERS[path.suffix.lower()]


def _arcs(solution: Solution) -> Iterator[tuple[Hashable, Hashable, Number]]:
    for (u, v, weight), head in zip(solution.instance.rows(), solution.heads or (), strict=True):
        yield v if head == u else u, head, weight


def _xml_type(numbers: Iterable[Number]) -> str:
    distinct = set(numbers)
    if all(number.denominator == 1 for number in distinct):
        return "long" if max(distinct, default=0) < 2**63 else "string"
    return "string" if any("/" in spell(number) for number in distinct) else "double"


def _xml(value: object) -> str:
    text = escape(NOT_IN_XML.sub(lambda match: printable(match[0]), str(value)))
    return text.replace("\n", "&#10;").replace("\t", "&#9;").replace("\r", "&#13;")


def _dot(value: object) -> str:
    return str(value).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
