"""A solution as GraphML or DOT. Edges point at their heads, in the input's order."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from html import escape
from itertools import chain, repeat, starmap
from typing import Any, TextIO

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column, columns_of
from gbp2w.errors import printable
from gbp2w.formats.bulk.columns import Coded
from gbp2w.formats.output.cell_text import as_texts, as_xml_text, escaped
from gbp2w.formats.output.column import rows_in_blocks
from gbp2w.formats.output.plain_values import common_type, is_number
from gbp2w.model.instance import Attributes, AttributeTable, Instance, edge_columns, job_ids
from gbp2w.model.loads import total_loads
from gbp2w.model.solution import Solution, head_positions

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
    instance, records = solution.instance, vertex_attributes(solution).values()
    ids, (tails, heads) = escaped(instance.vertices, _xml), _arcs(solution)
    node_orders, edge_orders = _orders(records), _edge_orders(instance)
    nodes, edges = _names_in(node_orders), _names_in(edge_orders)
    node_values = dict(zip(nodes, columns_of(records, nodes), strict=True))
    edge_values = dict(zip(edges, edge_columns(instance, edges), strict=True))
    edge_values["weight"] = Column(instance.weight_values, instance.weight_ids)

    file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    node_data = _declare("node", node_values, node_orders, file)
    edge_data = _declare("edge", edge_values, edge_orders, file)
    file.write('  <graph edgedefault="directed">\n')
    _write_elements("node", {"id": Column.of(ids)}, node_data, node_orders, file)
    own = {"source": Column(ids, tails), "target": Column(ids, heads)}
    # networkx knows parallel edges by their id, or else by their `key`, which may now repeat.
    if "key" in edge_data and len(np.unique(tails * len(ids) + heads)) < len(instance):
        own = {"id": Column.of(list(map("e{}".format, range(1, len(instance) + 1)))), **own}
    _write_elements("edge", own, edge_data, edge_orders, file)
    file.write("  </graph>\n</graphml>\n")


def write_dot(solution: Solution, file: TextIO) -> None:
    instance, (tails, heads) = solution.instance, _arcs(solution)
    names, labels = escaped(instance.vertices, _dot), escaped(instance.vertices, _dot_label)
    loads = total_loads(instance, heads).column().converted(as_texts).cells()
    file.write("digraph gbp2w {\n")
    file.writelines(map('  "{}" [label="{}\\nload {}"];\n'.format, names, labels, loads))
    ids = job_ids(instance) or [None] * len(instance)
    has_id = Column.of(ids).is_not(None).astype(np.int8)
    lines = ['  "{0}" -> "{1}" [label="{2}"];\n', '  "{0}" -> "{1}" [label="{3} ({2})"];\n']
    weights = Column(as_texts(instance.weight_values), instance.weight_ids)
    cells = Column(names, tails), Column(names, heads), weights, Column.of(escaped(ids, _dot_label))
    _fill_in(Column(lines, has_id), cells, file)
    file.write("}\n")


def _arcs(solution: Solution) -> tuple[Ints, Ints]:
    """The tails and the heads."""
    instance, heads = solution.instance, head_positions(solution)
    return np.where(heads == instance.u, instance.v, instance.u).astype(np.int64), heads


def _orders(records: Iterable[Attributes]) -> Column:
    """For each record, the names of its attributes, in its own order."""
    orders, ids = Coded.of(list(map(tuple, records)), 1)
    return Column(orders, ids[:, 0])


def _edge_orders(instance: Instance) -> Column:
    """Each has "weight" among them."""
    source = instance.origin.edge_attributes
    if source is None or isinstance(source, AttributeTable):
        orders = Column([source.names() if source else ()], np.zeros_like(instance.u))
    else:
        orders = _orders(source())
    with_weight = [tuple(dict.fromkeys((*order, "weight"))) for order in orders.values]
    return Column(with_weight, orders.positions)


def _names_in(orders: Column) -> list[Any]:
    return list(dict.fromkeys(chain.from_iterable(orders.values)))


def _declare(
    kind: str, columns: dict[Any, Column], orders: Column, file: TextIO
) -> dict[Any, Column]:
    """Write a key for each attribute that has a value, as they first come, and give their data."""
    filled = {name: rows for name, column in columns.items() if (rows := column.is_filled()).any()}

    def first_place(name: Hashable) -> tuple[int, int]:
        row = int(filled[name].argmax())
        return row, orders.values[orders.positions[row]].index(name)

    data = {}
    for number, name in enumerate(sorted(filled, key=first_place)):
        key, column = f"{kind[0]}{number}", columns[name].only(filled[name])
        value_type, texts = _typed(column.values)
        file.write(
            f'  <key id="{key}" for="{kind}" attr.name="{_xml(name)}" '
            f'attr.type="{XML_TYPES[value_type]}"/>\n'
        )
        positions = np.full(len(filled[name]), -1)
        positions[filled[name]] = column.positions
        data[name] = Column([*map(f'<data key="{key}">{{}}</data>'.format, texts), ""], positions)
    return data


def _typed(values: Sequence[Any]) -> tuple[type, list[str]]:
    """A fraction without a decimal spelling, such as 1/3, makes them all text."""
    value_type, texts = common_type(values), escaped(as_texts(values), _xml)
    if value_type is bool:
        return bool, list(map(str.lower, texts))
    return str if "/" in "".join(texts) else value_type, texts


def _write_elements(
    kind: str, own: dict[str, Column], data: dict[Any, Column], orders: Column, file: TextIO
) -> None:
    """`own` are the attributes in the element's tag."""
    tag = " ".join(f'{name}="{{{at}}}"' for at, name in enumerate(own))
    fields = {name: f"{{{at}}}" for at, name in enumerate(data, len(own))}
    contents = ("".join(map(fields.get, order, repeat(""))) for order in orders.values)
    lines = [f"    <{kind} {tag}>{content}</{kind}>\n" for content in contents]
    _fill_in(Column(lines, orders.positions), [*own.values(), *data.values()], file)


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
