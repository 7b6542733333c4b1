"""Graphs whose vertices and edges have named attributes: GraphML, GML, JSON, networkx."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gbp2w.errors import InputError, counted, printable, quoted
from gbp2w.formats.builder import Builder, check_counts, with_loads, with_vertices
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes
from gbp2w.formats.tables.columns import is_label, weight_names
from gbp2w.formats.weights import could_be_number, parse_weight_map
from gbp2w.instance import Instance, Origin

Values = Mapping[Any, Any]


@dataclass
class Attributed:
    unit: str = "line"  # what the places count
    vertices: dict[Hashable, Values] = field(default_factory=dict)
    u: list[Hashable] = field(default_factory=list)
    v: list[Hashable] = field(default_factory=list)
    attributes: list[Values] = field(default_factory=list)
    places: list[int] = field(default_factory=list)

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

    def to_instance(self, options: ReadOptions, notes: Notes, in_python: bool = False) -> Instance:
        names = list(dict.fromkeys(name for values in self.attributes for name in values))
        weight = self._weight_attribute(names, options, in_python)
        builder = Builder(options, notes, lambda edge: self._place(edge, in_python))
        builder.add(self.u, self.v, None if weight is None else self._cells(weight, options, notes))
        instance = with_vertices(builder.finish(hints=not in_python), self.vertices)
        notes.facts.append(
            "every weight 1" if weight is None else f"weights in {printable(weight)}"
        )
        origin = Origin(
            columns=("u", "v", *(str(n) for n in names if n not in ("u", "v", "head"))),
            weight_column="weight" if weight is None else str(weight),
            edge_attributes=lambda: self.attributes,
            vertex_attributes=self.vertices,
        )
        return replace(with_loads(instance, self._loads(options, notes)), origin=origin)

    def _place(self, edge: int, by_name: bool) -> str:
        if by_name:
            return f"edge ({quoted(self.u[edge])}, {quoted(self.v[edge])})"
        return f"{self.unit} {self.places[edge]}"

    def _weight_attribute(self, names: list[Any], options: ReadOptions, in_python: bool) -> Any:
        if options.columns is not None:
            raise InputError("--columns is for tables; here, --weight names the attribute")
        if options.unweighted or not self.u:
            return None
        if options.weight is not None:
            if options.weight not in names:
                raise InputError(f"no edge has the attribute {quoted(options.weight)}")
            return options.weight
        if in_python:  # as networkx's own functions do
            return "weight" if "weight" in names else None
        others = [name for name in names if not is_label(name)]
        known = [names[i] for i in weight_names(names)] or (others if options.weight_map else [])
        if len(known) == 1:
            return known[0]
        if doubtful := known or [name for name in others if self._is_numeric(name)]:
            raise InputError(
                f"is the edge attribute {' or '.join(map(quoted, doubtful[:4]))} the weight? "
                "If so, give --weight NAME; if every weight is 1, --unweighted"
            )
        return None

    def _is_numeric(self, name: str) -> bool:
        return could_be_number(str(next(each[name] for each in self.attributes if name in each)))

    def _cells(self, weight: Hashable, options: ReadOptions, notes: Notes) -> list[Any]:
        absent = "" if "" in parse_weight_map(options.weight_map) else "1"
        if absent and (missing := sum(weight not in each for each in self.attributes)):
            notes.warnings.append(
                f"{counted(missing, 'edge')} without {quoted(weight)} got weight 1"
            )
        return [as_cell(each.get(weight, absent)) for each in self.attributes]

    def _loads(self, options: ReadOptions, notes: Notes) -> Values:
        name = "load" if options.load is None else options.load
        loads = {vertex: each[name] for vertex, each in self.vertices.items() if name in each}
        if loads:
            notes.facts.append(f"dedicated loads in {printable(name)}")
        elif options.load is not None:
            raise InputError(f"no node has the attribute {quoted(name)}")
        return loads


def as_cell(value: object) -> Hashable:
    """A weight as something to look up. True is not 1, and a list is not a number."""
    if value is None:
        return ""
    if isinstance(value, bool | list | tuple) or not isinstance(value, Hashable):
        return quoted(value)
    return value
