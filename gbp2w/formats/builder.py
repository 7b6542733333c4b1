"""Collects edges from any source into an Instance. Each distinct name and weight is read once."""

import struct
from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from math import lcm
from operator import attrgetter, is_, itemgetter
from typing import Any

import numpy as np

from gbp2w.core import limits
from gbp2w.core.arrays import Ints
from gbp2w.core.lists import Lists
from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.bulk.columns import Coded, coded_columns
from gbp2w.formats.cells.names import are_names, is_name, note_near_twins
from gbp2w.formats.cells.units import convert, split_unit
from gbp2w.formats.cells.weights import CellError, Decimals, plain_amounts, to_amounts
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.model.instance import Instance, Origin
from proofs_checks.graph import Number

Locate = Callable[[int], str]  # an edge's position -> "line 7"; it may be slow


@dataclass(frozen=True)
class Encoded:
    """Edges whose cells are not interpreted yet. Names are in the order of their first use."""

    names: list[Any]
    ends: Ints  # for each edge, two positions in `names`
    cells: list[Any]
    cell_ids: Ints  # for each edge, the position of its weight in `cells`

    @staticmethod
    def of(ends: Coded, weights: Coded | None = None) -> "Encoded":
        check_counts(edges=len(ends.ids))
        cells, ids = weights or Coded(["1"], np.zeros(len(ends.ids), np.int32))
        return Encoded(ends.values, ends.ids, cells, ids.ravel())

    def __len__(self) -> int:
        return len(self.cell_ids)

    def renamed(self, names: list[Any]) -> "Encoded":
        """Vertices that get the same name become one."""
        if names is self.names or all(map(is_, names, self.names)):
            return self
        numbers: defaultdict[Hashable, int] = defaultdict(count().__next__)
        ends = np.frombuffer(_numbers(numbers, names), dtype=np.int32)[self.ends]
        return replace(self, names=list(numbers), ends=ends)

    def changed(self, ends: Ints, dropped: Sequence[int] = ()) -> "Encoded":
        """With other ends and without some edges, and so without what only those used."""
        kept = Coded(self.names, np.delete(ends, dropped, axis=0))
        weights = Coded(self.cells, np.delete(self.cell_ids, dropped))
        return Encoded(*kept.in_use(), *weights.in_use())


class Encoder:
    def __init__(self, options: ReadOptions, locate: Locate) -> None:
        self._unweighted, self._locate = options.unweighted, locate
        self._names: defaultdict[Hashable, int] = defaultdict(count().__next__)
        self._cells: defaultdict[Hashable, int] = defaultdict(count().__next__)
        self._ends, self._weights = array("i"), array("i")

    def add(self, u: Sequence[Any], v: Sequence[Any], weights: Sequence[Any] | None) -> None:
        """A batch of edges. Without weights, each has weight 1."""
        ends = [None] * (2 * len(u))
        ends[0::2], ends[1::2] = u, v
        if weights is None or self._unweighted:
            weights = ["1"] * len(u)
        try:
            self._ends.frombytes(_numbers(self._names, ends))
        except TypeError:
            at = next(i for i, name in enumerate(ends) if not is_name(name))
            place = self._locate(len(self._weights) + at // 2)
            raise InputError(f"{place}: {quoted(ends[at])} cannot name a vertex") from None
        self._weights.frombytes(_numbers(self._cells, weights))
        check_counts(edges=len(self._weights))

    def finish(self) -> Encoded:
        ends = np.array(self._ends, dtype=np.int32).reshape(-1, 2)
        return Encoded(
            list(self._names), ends, list(self._cells), np.array(self._weights, np.int32)
        )


def _numbers(table: Mapping[Hashable, int], keys: Sequence[Hashable]) -> bytes:
    """Most of reading's time is these look-ups, which are quickest all in one call."""
    found = itemgetter(*keys)(table) if len(keys) > 1 else [table[key] for key in keys]
    return struct.pack(f"{len(keys)}i", *found)


def build(
    edges: Encoded,
    options: ReadOptions,
    notes: Notes,
    locate: Locate,
    decimals: Decimals = Decimals.STRICT,
    unit: str | None = None,
) -> Instance:
    if options.for_object and not are_names(edges.names):
        at = next(i for i, name in enumerate(edges.names) if not is_name(name))
        place = locate(_first(edges.ends, at) // 2)
        raise InputError(f"{place}: {quoted(edges.names[at])} cannot name a vertex")
    note_near_twins(edges.names, notes.warnings)
    try:
        values, unit = to_amounts(edges.cells, options, notes.warnings, decimals, unit)
    except CellError as error:
        raise InputError(f"{locate(_first(edges.cell_ids, error.position))}: {error}") from None
    _check_denominator(values)
    if unit:
        notes.facts.append(f"unit {unit}")
    kinds = zip(edges.cells, values, strict=True) if options.weight_map else ()
    origin = Origin(unit=unit, kinds={str(cell).strip(): value for cell, value in kinds})
    machines = Lists.with_width(2, edges.ends.ravel()).without_repeats()
    return Instance(edges.names, machines, edges.cell_ids, values, origin=origin)


def build_from_columns(
    u: Sequence[Any],
    v: Sequence[Any],
    weights: Sequence[Hashable] | None,
    options: ReadOptions,
    notes: Notes,
    locate: Locate,
) -> Instance:
    groups = [[u, v]] if weights is None or options.unweighted else [[u, v], [weights]]
    if coded := coded_columns(groups):
        return build(Encoded.of(*coded), options, notes, locate)
    encoder = Encoder(options, locate)
    encoder.add(u, v, weights)
    return build(encoder.finish(), options, notes, locate)


def with_vertices(instance: Instance, names: Iterable[Hashable]) -> Instance:
    """Add those that no edge mentions."""
    return replace(instance, vertices=list(dict.fromkeys(chain(instance.vertices, names))))


def with_loads(instance: Instance, loads: Mapping[Any, Any]) -> Instance:
    """Add dedicated loads to those that the instance has."""
    if not loads:
        return instance
    amounts = plain_amounts(list(loads.values()), has_points=True) or [
        in_units_of(instance, value, f"vertex {quoted(name)}: the load")
        for name, value in loads.items()
    ]
    summed = {**instance.loads, **dict(zip(loads, amounts, strict=True))}
    for name in instance.loads.keys() & loads.keys():
        summed[name] += instance.loads[name]
    _check_denominator([*instance.weight_values, *summed.values()])
    return replace(with_vertices(instance, summed), loads=summed)


def in_units_of(instance: Instance, value: object, what: str) -> Number:
    """A bare number is in the weights' unit already. `what` opens the message of a complaint."""
    amount, unit = split_unit(value)
    number = to_amount(amount, what)
    try:
        return convert(number, unit, instance.origin.unit or "bare weights") if unit else number
    except InputError as error:
        raise InputError(f"{what} {error}") from None


def with_given_loads(instance: Instance, loads: Any, notes: Notes) -> Instance:
    """Loads from outside the instance. A name that it lacks may be a slip, so that is said."""
    if not hasattr(loads, "items"):
        raise InputError(f"loads must map vertices to numbers, not be {quoted(loads)}")
    loaded = with_loads(instance, _by_vertex(list(loads.items()), set(instance.vertices)))
    if added := loaded.vertices[len(instance.vertices) :]:
        notes.warnings.append(
            f"the loads name {counted(len(added), 'vertex', 'vertices')} that the graph does not, "
            f"such as {quoted(added[0])}: added without edges"
        )
    return loaded


def _by_vertex(loads: list[tuple[Any, Any]], known: set[Hashable]) -> dict[Hashable, Any]:
    named = dict(loads)
    are_as_given = known.isdisjoint(map(str, named.keys() - known))
    if are_as_given and len(named) == len(loads) and are_names(list(named)):
        return named
    named = {}
    for given, value in loads:
        # Names from a file are text, so 7 means "7".
        name = str(given) if given not in known and str(given) in known else given
        if not is_name(name):
            raise InputError(f"in the loads, {quoted(name)} cannot name a vertex")
        if name in named:
            raise InputError(f"the loads name vertex {quoted(name)} twice")
        named[name] = value
    return named


def check_counts(edges: int = 0, vertices: int = 0, place: str = "") -> None:
    for number, limit, what in (
        (edges, limits.EDGES, "edges"),
        (vertices, limits.VERTICES, "vertices"),
    ):
        if number > limit:
            raise InputError(f"{place}{number:,} {what} are past the limit of {limit:,}")


def _check_denominator(numbers: Iterable[Number]) -> None:
    common, limit = 1, 10**limits.DENOMINATOR_DIGITS
    for denominator in set(map(attrgetter("denominator"), numbers)):
        common = lcm(common, denominator)
        if common >= limit:
            raise InputError(
                "the fractions' common denominator is past the limit of "
                f"{limits.DENOMINATOR_DIGITS} digits"
            )


def _first(values: Ints, value: int) -> int:
    return int(np.argmax(values == value))
