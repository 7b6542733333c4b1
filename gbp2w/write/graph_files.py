"""Writes an answer as GraphML or DOT. Edges point at their heads, in the input's order."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from html import escape
from itertools import chain, starmap
from typing import Any, TextIO

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.errors import printable
from gbp2w.model.instance import Instance, edge_column, job_ids
from gbp2w.model.loads import total_loads
from gbp2w.model.origin import Attributes, CarriedRecords
from gbp2w.write.cell_text import as_texts, as_xml_text, escaped
from gbp2w.write.plain_values import common_type, is_number, is_present
from gbp2w.write.rows import rows_in_blocks

XML_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}


def vertex_attributes(instance: Instance, heads: Ints) -> Mapping[Hashable, Attributes]:
    """Give the input's, with `total_load`, and with `load` as `solve` would read it again."""
    found = {}
    for vertex, total in zip(instance.vertices, total_loads(instance, heads).exact(), strict=True):
        values = found[vertex] = dict(instance.origin.vertex_attributes.get(vertex, {}))
        dedicated, given = instance.loads.get(vertex, 0), values.get("load")
        if given is not None and not is_number(given, dedicated):
            values["original_load"] = given
        if given is not None or vertex in instance.loads:
            values["load"] = dedicated
        values["total_load"] = total
    return found


def write_graphml(instance: Instance, heads: Ints, file: TextIO) -> None:
    records = list(vertex_attributes(instance, heads).values())
    ids, tails = escaped(instance.vertices, _xml), _tails(instance, heads)
    node_orders, edge_orders = _orders(records), _edge_orders(instance)
    nodes, edges = _names_in(node_orders), _names_in(edge_orders)
    node_values = {name: CarriedRecords(records).column(name) for name in nodes}
    edge_values = {name: edge_column(instance, name) for name in edges}
    edge_values["weight"] = Column(instance.weight_values, instance.weight_ids)

    file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    node_data = _declare("node", node_values, node_orders, file)
    edge_data = _declare("edge", edge_values, edge_orders, file)
    file.write('  <graph edgedefault="directed">\n')
    _write_elements("node", {"id": Column.listing(ids)}, node_data, node_orders, file)
    own = {"source": Column(ids, tails), "target": Column(ids, heads)}
    # networkx knows parallel edges by their id, or else by their `key`, which may now repeat.
    if "key" in edge_data and len(np.unique(tails * len(ids) + heads)) < len(instance):
        own = {"id": Column.listing([f"e{row + 1}" for row in range(len(instance))]), **own}
    _write_elements("edge", own, edge_data, edge_orders, file)
    file.write("  </graph>\n</graphml>\n")


def write_dot(instance: Instance, heads: Ints, file: TextIO) -> None:
    tails = _tails(instance, heads)
    names, labels = escaped(instance.vertices, _dot), escaped(instance.vertices, _dot_label)
    loads = total_loads(instance, heads).column().converted(as_texts).cells()
    file.write("digraph gbp2w {\n")
    file.writelines(map('  "{}" [label="{}\\nload {}"];\n'.format, names, labels, loads))
    ids = job_ids(instance) or [None] * len(instance)
    has_id = np.array([job is not None for job in ids], np.int8)
    lines = ['  "{0}" -> "{1}" [label="{2}"];\n', '  "{0}" -> "{1}" [label="{3} ({2})"];\n']
    weights = Column(as_texts(instance.weight_values), instance.weight_ids)
    cells = (
        Column(names, tails),
        Column(names, heads),
        weights,
        Column.listing(escaped(ids, _dot_label)),
    )
    _fill_in(Column(lines, has_id), cells, file)
    file.write("}\n")


def _tails(instance: Instance, heads: Ints) -> Ints:
    return np.where(heads == instance.u, instance.v, instance.u).astype(np.int64)


def _orders(records: Iterable[Attributes]) -> Column:
    """List, for each record, the names of its attributes in its own order."""
    return Column.of([tuple(record) for record in records])


def _edge_orders(instance: Instance) -> Column:
    """List the same for each edge, with "weight" among them."""
    carried = instance.origin.carried
    if isinstance(carried, CarriedRecords):
        orders = _orders(carried.records())
    else:
        orders = Column.constant(tuple(carried.names() if carried else ()), len(instance))
    with_weight = [tuple(dict.fromkeys((*order, "weight"))) for order in orders.values]
    return Column(with_weight, orders.codes)


def _names_in(orders: Column) -> list[Any]:
    return list(dict.fromkeys(chain.from_iterable(orders.values)))


def _declare(
    kind: str, columns: dict[Any, Column], orders: Column, file: TextIO
) -> dict[Any, Column]:
    """Write a key for each attribute that has a value, as they first come, and give their data."""
    filled = {
        name: rows for name, column in columns.items() if (rows := column.where(is_present)).any()
    }

    def first_place(name: Hashable) -> tuple[int, int]:
        row = int(filled[name].argmax())
        return row, orders.values[orders.codes[row]].index(name)

    data = {}
    for number, name in enumerate(sorted(filled, key=first_place)):
        key, column = f"{kind[0]}{number}", columns[name].take(filled[name])
        value_type, texts = _typed(column.values)
        file.write(
            f'  <key id="{key}" for="{kind}" attr.name="{_xml(name)}" '
            f'attr.type="{XML_TYPES[value_type]}"/>\n'
        )
        codes = np.full(len(filled[name]), -1)
        codes[filled[name]] = column.codes
        data[name] = Column([*map(f'<data key="{key}">{{}}</data>'.format, texts), ""], codes)
    return data


def _typed(values: Sequence[Any]) -> tuple[type, list[str]]:
    """Give their type and texts. A fraction such as 1/3 makes them all text."""
    value_type, texts = common_type(values), escaped(as_texts(values), _xml)
    if value_type is bool:
        return bool, list(map(str.lower, texts))
    return str if "/" in "".join(texts) else value_type, texts


def _write_elements(
    kind: str, own: dict[str, Column], data: dict[Any, Column], orders: Column, file: TextIO
) -> None:
    """Write the nodes or the edges. `own` are the attributes in the element's tag."""
    tag = " ".join(f'{name}="{{{at}}}"' for at, name in enumerate(own))
    fields = {name: f"{{{at}}}" for at, name in enumerate(data, len(own))}
    contents = ("".join(fields.get(name, "") for name in order) for order in orders.values)
    lines = [f"    <{kind} {tag}>{content}</{kind}>\n" for content in contents]
    _fill_in(Column(lines, orders.codes), [*own.values(), *data.values()], file)


def _fill_in(templates: Column, cells: Sequence[Column], file: TextIO) -> None:
    for rows in rows_in_blocks([templates, *cells]):
        file.write("".join(starmap(str.format, rows)))


def _xml(value: object) -> str:
    text = escape(as_xml_text(value))
    return text.replace("\n", "&#10;").replace("\t", "&#9;").replace("\r", "&#13;")


def _dot_label(name: object) -> str:
    return _dot(printable(name)).replace("&", "&amp;")


def _dot(value: object) -> str:
    return str(value).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
