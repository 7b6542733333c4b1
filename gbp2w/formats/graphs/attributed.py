"""Graphs whose vertices and edges have named attributes: GraphML, GML, JSON, networkx and more."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, compress, repeat
from operator import contains, countOf
from typing import Any

from gbp2w.errors import InputError, counted, printable, quoted
from gbp2w.formats.accounting import account_for_edges, account_for_vertices, which_weight
from gbp2w.formats.builder import build_from_columns, check_counts, with_loads, with_vertices
from gbp2w.formats.cells.headings import is_label, weight_columns
from gbp2w.formats.cells.names import as_text
from gbp2w.formats.cells.weights import as_cells, parse_weight_map
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.model.instance import Instance, with_origin

Values = dict[Any, Any]


@dataclass
class Attributed:
    unit: str | None = "line"  # what the places count; without one, an edge is told by its ends
    vertices: dict[Hashable, Values] = field(default_factory=dict)
    u: list[Hashable] = field(default_factory=list)
    v: list[Hashable] = field(default_factory=list)
    attributes: list[Values] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    named_by: str | None = None  # the attribute that names the vertices, if their ids do not

    def add_vertex(self, name: Hashable, attributes: Values, place: str) -> None:
        if name in self.vertices:
            raise InputError(f"{place}: node {quoted(name)} is declared twice")
        self.vertices[name] = attributes

    def add_edge(self, u: Hashable, v: Hashable, attributes: Values, place: int) -> None:
        self.u.append(u)
        self.v.append(v)
        self.attributes.append(attributes)
        self.places.append(place)
        if len(self.u) % 65536 == 0:
            check_counts(edges=len(self.u))

    def set_edges(self, cells: list[Any], width: int) -> None:
        """One row after the other: two ends, and last the attributes, which are copied."""
        check_counts(edges=len(cells) // width)
        self.u, self.v = cells[0::width], cells[1::width]
        self.attributes = list(map(dict, cells[width - 1 :: width]))
        self.places = list(range(1, len(self.u) + 1))

    def undeclared_end(self) -> str | None:
        """A complaint about the first end that is not among the vertices."""
        for edge, ends in enumerate(zip(self.u, self.v, strict=True)):
            for end in ends:
                if end not in self.vertices:
                    return f"{self._place(edge)}: the edge ends at {quoted(end)}, which is no node"
        return None

    def prefer_labels(self) -> None:
        """Name the vertices by their labels, if all have one and all differ."""
        labels = {values.get("label") for values in self.vertices.values()}
        if labels and None not in labels and len(labels) == len(self.vertices):
            self.named_by = "label"

    def fill_in_weights(self) -> None:
        """For formats that define a missing weight as 1, so that it needs no warning."""
        if any("weight" in values for values in self.attributes):
            self.attributes = [{"weight": 1, **values} for values in self.attributes]

    def to_instance(self, options: ReadOptions, notes: Notes) -> Instance:
        if self.vertices and not options.for_object and (complaint := self.undeclared_end()):
            notes.warnings.append(f"{complaint}: added as a vertex")
        if named_by := options.name or self.named_by:
            self._rename(named_by)
            notes.facts.append(f"nodes named by {printable(named_by)}")
        names = _names_in(self.attributes)
        weight = self._weight_attribute(names, options)
        notes.facts.append(
            "every weight 1" if weight is None else f"weights in {printable(weight)}"
        )
        cells = None if weight is None else as_cells(self._weights(weight, options, notes))
        instance = with_origin(
            build_from_columns(self.u, self.v, cells, options, notes, self._place),
            columns=("u", "v", *(str(n) for n in names if n not in ("u", "v", "head"))),
            weight_column="weight" if weight is None else str(weight),
            ignores_weights=weight is None,
            edge_attributes=partial(iter, self.attributes),
            vertex_attributes=self.vertices,
        )
        unused = [name for name in names if name != weight]
        instance = account_for_edges(
            instance, unused, "edge attribute", weight is not None, options, notes
        )
        return with_loads(with_vertices(instance, self.vertices), self._loads(options, notes))

    def _place(self, edge: int) -> str:
        if self.unit is None:
            return f"edge ({quoted(self.u[edge])}, {quoted(self.v[edge])})"
        return f"{self.unit} {self.places[edge]}"

    def _rename(self, attribute: str) -> None:
        owners: dict[str, Hashable] = {}
        for node in dict.fromkeys(chain(self.vertices, self.u, self.v)):
            values = self.vertices.get(node, {})
            name = as_text(values.get(attribute)) or (str(node) if attribute == "id" else "")
            if not name and attribute not in values:
                there = ", ".join(map(quoted, values)) or "none"
                raise InputError(
                    f"node {quoted(node)} has no attribute {quoted(attribute)}; it has {there}"
                )
            if owners.setdefault(name, node) != node:
                raise InputError(
                    f"the nodes {quoted(owners[name])} and {quoted(node)} both have the "
                    f"{printable(attribute)} {quoted(name)}, so it cannot name them"
                )
        names = {node: name for name, node in owners.items()}
        self.u, self.v = [names[u] for u in self.u], [names[v] for v in self.v]
        self.vertices = {names[node]: values for node, values in self.vertices.items()}
        self.named_by = attribute

    def _weight_attribute(self, names: list[Any], options: ReadOptions) -> Any:
        if options.columns is not None:
            raise InputError("--columns is for tables; here, --weight names the attribute")
        if options.unweighted or not self.u:
            return None
        if options.weight is not None:
            if options.weight not in names:
                raise InputError(f"no edge has the attribute {quoted(options.weight)}")
            return options.weight
        if options.for_object:  # as networkx's own functions do
            return "weight" if "weight" in names else None
        known = [names[i] for i in weight_columns(names)]
        if options.weight_map and not known:
            known = [name for name in names if not is_label(name)]
        if len(known) > 1:
            raise InputError(which_weight(known, "edge attribute", options))
        return known[0] if known else None

    def _weights(self, weight: Hashable, options: ReadOptions, notes: Notes) -> list[Any]:
        absent = "" if "" in parse_weight_map(options.weight_map) else "1"
        if absent and (missing := countOf(map(contains, self.attributes, repeat(weight)), False)):
            notes.warnings.append(
                f"{counted(missing, 'edge')} without {quoted(weight)} got weight 1"
            )
        return list(map(dict.get, self.attributes, repeat(weight), repeat(absent)))

    def _loads(self, options: ReadOptions, notes: Notes) -> Values:
        name = "load" if options.load is None else options.load
        has_load = map(contains, self.vertices.values(), repeat(name))
        loads = {vertex: each[name] for vertex, each in compress(self.vertices.items(), has_load)}
        if loads:
            notes.facts.append(f"dedicated loads in {printable(name)}")
        elif options.load is not None:
            raise InputError(f"no node has the attribute {quoted(name)}")
        unused = [n for n in _names_in(self.vertices.values()) if n not in (name, self.named_by)]
        account_for_vertices(unused, "node attribute", bool(loads), notes)
        return loads


def _names_in(attributes: Iterable[Values]) -> list[Any]:
    return list(dict.fromkeys(chain.from_iterable(attributes)))
