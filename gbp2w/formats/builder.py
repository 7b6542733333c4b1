"""Collects edges from any format into an Instance. Each distinct name and weight is read once."""

import struct
from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from math import lcm
from operator import itemgetter
from typing import Any

import numpy as np

from gbp2w.core import limits
from gbp2w.core.arrays import Ints
from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.names import tidied
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes
from gbp2w.formats.weights import CellError, parse_weight_map, to_weights, with_decimal_points
from gbp2w.instance import Instance
from proofs_checks.graph import Number

Locate = Callable[[int], str]  # an edge's position -> "line 7"; it may be slow


class Builder:
    def __init__(self, options: ReadOptions, notes: Notes, locate: Locate) -> None:
        self._options, self._notes, self._locate = options, notes, locate
        self._names: defaultdict[Hashable, int] = defaultdict(count().__next__)
        self._cells: defaultdict[Hashable, int] = defaultdict(count().__next__)
        self._ends, self._weights = array("i"), array("i")

    def __len__(self) -> int:
        return len(self._weights)

    def add(self, u: Sequence[Any], v: Sequence[Any], weights: Sequence[Any] | None) -> None:
        """A batch of edges. Without weights, each has weight 1."""
        ends = [None] * (2 * len(u))
        ends[0::2], ends[1::2] = u, v
        if weights is None or self._options.unweighted:
            weights = ["1"] * len(u)
        self._ends.frombytes(_numbers(self._names, ends))
        self._weights.frombytes(_numbers(self._cells, weights))
        check_counts(edges=len(self))

    def finish(
        self, *, typed: bool = False, semicolons: bool = False, hints: bool = True
    ) -> Instance:
        """`typed` cells were typed by people: they may have spaces around, and decimal commas."""
        names: list[Any] = list(self._names)
        ends, ids = np.array(self._ends, dtype=np.int32), np.array(self._weights, dtype=np.int32)
        if typed and (tidy := tidied(names, self._notes.warnings)) != names:
            numbers: defaultdict[str, int] = defaultdict(count().__next__)
            ends = np.array([numbers[name] for name in tidy], dtype=np.int32)[ends]
            names = list(numbers)
        if typed and "" in names:
            row = _first(ends, names.index("")) // 2
            raise InputError(f"{self._locate(row)}: an end of the edge has no name")
        cells: list[Any] = list(self._cells)
        try:
            if typed:
                cells = with_decimal_points(cells, self._options.decimal, semicolons)
            table = parse_weight_map(self._options.weight_map)
            values = to_weights(cells, table, hints, self._notes.warnings)
        except CellError as error:
            raise InputError(f"{self._locate(_first(ids, error.position))}: {error}") from None
        _check_denominator(values)
        return Instance(names, ends[0::2].copy(), ends[1::2].copy(), ids, values)


def _numbers(table: Mapping[Hashable, int], keys: Sequence[Hashable]) -> bytes:
    """Most of reading's time is these look-ups, which are quickest all in one call."""
    found = itemgetter(*keys)(table) if len(keys) > 1 else [table[key] for key in keys]
    return struct.pack(f"{len(keys)}i", *found)


def with_vertices(instance: Instance, names: Iterable[Hashable]) -> Instance:
    """Add those that no edge mentions."""
    return replace(instance, vertices=list(dict.fromkeys(chain(instance.vertices, names))))


def with_loads(instance: Instance, loads: Mapping[Any, Any]) -> Instance:
    """Add dedicated loads to those that the instance has."""
    if not loads:
        return instance
    summed = dict(instance.loads)
    for name, value in loads.items():
        summed[name] = summed.get(name, 0) + to_amount(value, f"vertex {quoted(name)}: the load")
    _check_denominator([*instance.weight_values, *summed.values()])
    return replace(with_vertices(instance, summed), loads=summed)


def with_given_loads(instance: Instance, loads: Mapping[Any, Any]) -> Instance:
    """Loads from outside the instance. A name that it lacks may be a slip, so that is said."""
    known = set(instance.vertices)
    # Names from a file are text, so 7 means "7".
    named = {
        str(name) if name not in known and str(name) in known else name: value
        for name, value in loads.items()
    }
    if len(named) < len(loads):
        raise InputError("the loads name one vertex twice, as a number and as text")
    loaded = with_loads(instance, named)
    if added := loaded.vertices[len(instance.vertices) :]:
        warning = (
            f"the loads name {counted(len(added), 'vertex', 'vertices')} that the graph does not, "
            f"such as {quoted(added[0])}: added without edges"
        )
        origin = replace(loaded.origin, warnings=(*loaded.origin.warnings, warning))
        return replace(loaded, origin=origin)
    return loaded


def check_counts(edges: int = 0, vertices: int = 0, place: str = "") -> None:
    for number, limit, what in (
        (edges, limits.EDGES, "edges"),
        (vertices, limits.VERTICES, "vertices"),
    ):
        if number > limit:
            raise InputError(f"{place}{number:,} {what} are past the limit of {limit:,}")


def _check_denominator(numbers: Iterable[Number]) -> None:
    common, limit = 1, 10**limits.DENOMINATOR_DIGITS
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        if common >= limit:
            raise InputError(
                "the fractions' common denominator is past the limit of "
                f"{limits.DENOMINATOR_DIGITS} digits"
            )


def _first(values: Ints, value: int) -> int:
    return int(np.argmax(values == value))
