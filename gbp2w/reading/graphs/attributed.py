"""Graphs whose vertices and edges have named attributes: GraphML, GML, JSON, networkx and more."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from gbp2w.core.column import Column
from gbp2w.core.limits import check_counts
from gbp2w.errors import InputError, counted, printable, quoted
from gbp2w.model.names import as_text
from gbp2w.model.origin import SourceGraph, SourceTable, attribute_column, attribute_names
from gbp2w.reading.grid.object_cells import coded
from gbp2w.reading.layout.headings import id_column, is_label, weight_columns
from gbp2w.reading.layout.stated import COLUMNS, MACHINES, WEIGHT, which_weight
from gbp2w.reading.messages import Notes, Phrase, ReadError
from gbp2w.reading.options import ReadOptions, names_in
from gbp2w.reading.shapes.job_table import JobTable, LazyColumns
from gbp2w.reading.values.lists import in_rows_of
from gbp2w.reading.values.weight_map import parse_weight_map
from gbp2w.reading.values.weights import Amounts

Values = dict[Any, Any]


@dataclass
class Attributed:
    unit: str | None = "line"  # The places count this. If it is None, an edge is named by its ends.
    vertices: dict[Hashable, Values] = field(default_factory=dict)
    u: list[Hashable] = field(default_factory=list)
    v: list[Hashable] = field(default_factory=list)
    attributes: list[Values] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    keys: list[Any] | None = None  # These tell the parallel edges of a multigraph apart.
    named_by: str | None = None  # This attribute names the vertices, if their ids do not.

    def add_vertex(self, name: Hashable, attributes: Values, place: str) -> None:
        if name in self.vertices:
            raise InputError(f"{place}: node {quoted(name)} is declared twice")
        self.vertices[name] = attributes

    def add_edge(self, u: Hashable, v: Hashable, attributes: Values, place: int) -> None:
        self.u.append(u)
        self.v.append(v)
        self.attributes.append(attributes)
        self.places.append(place)
        check_counts(edges=len(self.u))

    @staticmethod
    def of_rows(rows: Iterable[Sequence[Any]], width: int, **fields: Any) -> "Attributed":
        """Take networkx's rows of (u, v, attributes), or of (u, v, key, attributes)."""
        cells = list(chain.from_iterable(rows))  # A million live tuples would slow the collector.
        attributes = [
            dict(x) if isinstance(x, Mapping) else {"weight": x} for x in cells[width - 1 :: width]
        ]
        places, keys = list(range(1, len(attributes) + 1)), cells[2::4] if width == 4 else None
        return Attributed(
            u=cells[::width],
            v=cells[1::width],
            attributes=attributes,
            places=places,
            keys=keys,
            **fields,
        )

    def undeclared_end(self) -> str | None:
        """Complain of the first end that is not among the vertices."""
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
        """Give a missing weight 1 without a warning, for formats that define it so."""
        if any("weight" in values for values in self.attributes):
            self.attributes = [{"weight": 1, **values} for values in self.attributes]

    def to_jobs(self, options: ReadOptions, notes: Notes, **about_graph: Any) -> JobTable:
        """Choose the weights and the ids. `about_graph` has further fields of a `SourceGraph`."""
        if self.vertices and not options.for_object and (complaint := self.undeclared_end()):
            notes.warn(f"{complaint}: added as a vertex")
        if named_by := options.name or self.named_by:
            self._rename(named_by)
            notes.facts.append(f"nodes named by {printable(named_by)}")
        names = attribute_names(self.attributes)
        weight = self._weight_attribute(names, options)
        notes.facts.append(
            "every weight 1" if weight is None else f"weights in {printable(weight)}"
        )
        current = () if options.current is None else self._stated([options.current], names)
        unused = [name for name in names if name != weight and name not in current]
        ids = self._ids(unused, options)
        source = SourceTable(
            columns=("u", "v", *(str(n) for n in names if n not in ("u", "v", "head"))),
            weight_column="weight" if weight is None else str(weight),
            id_columns=ids,
            carried=LazyColumns({n: partial(attribute_column, self.attributes, n) for n in names}),
            has_head_column="head" in names,
            ignores_weights=weight is None,
        )
        load, loads = self._loads(options)
        return JobTable(
            in_rows_of(2, coded([self.u, self.v])),
            None if weight is None else Amounts(self._weights(weight, options, notes), self._place),
            self._place,
            source_table=source,
            source_graph=SourceGraph(self.keys, self.vertices, **about_graph),
            current=coded([[values.get(*current) for values in self.attributes]])
            if current
            else None,
            unused=[name for name in unused if name not in ids],
            vertices=self.vertices,
            loads=loads,
            load_attribute=load if loads else None,
            unused_of_vertices=[
                n
                for n in attribute_names(list(self.vertices.values()))
                if n not in (load, self.named_by)
            ],
        )

    def _ids(self, names: list[Any], options: ReadOptions) -> tuple[Hashable, ...]:
        if options.id is not None:
            return self._stated(
                [options.id] if options.id in names else names_in(options.id), names
            )
        return () if (at := id_column(names)) is None else (names[at],)

    def _stated(self, wanted: Iterable[Any], names: list[Any]) -> tuple[Hashable, ...]:
        for name in wanted:
            if name not in names and self.u:
                raise InputError(f"no edge has the attribute {quoted(name)}")
        return tuple(wanted)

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
        if options.states_machines:
            given = MACHINES if options.columns is None else COLUMNS
            raise ReadError(Phrase("{} is for tables; here, {} names the attribute", given, WEIGHT))
        if options.unweighted or not self.u:
            return None
        if options.weight is not None:
            return self._stated([options.weight], names)[0]
        if options.for_object:  # networkx's own functions look only at "weight" too.
            return "weight" if "weight" in names else None
        known = [names[i] for i in weight_columns(names)]
        if options.weight_map and not known:
            known = [name for name in names if not is_label(name)]
        if len(known) > 1:
            raise ReadError(*which_weight(known, "edge attribute"))
        return known[0] if known else None

    def _weights(self, weight: Hashable, options: ReadOptions, notes: Notes) -> Column:
        absent = "" if "" in parse_weight_map(options.weight_map) else "1"
        if absent and (missing := sum(weight not in values for values in self.attributes)):
            notes.warn(f"{counted(missing, 'edge')} without {quoted(weight)} got weight 1")
        return coded([[values.get(weight, absent) for values in self.attributes]])

    def _loads(self, options: ReadOptions) -> tuple[Hashable, Values]:
        """Return the attribute that holds the dedicated loads, and those."""
        name = "load" if options.load is None else options.load
        loads = {vertex: values[name] for vertex, values in self.vertices.items() if name in values}
        if not loads and options.load is not None:
            raise InputError(f"no node has the attribute {quoted(name)}")
        return name, loads
