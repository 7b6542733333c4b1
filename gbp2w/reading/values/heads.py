"""Finds the machine that a head names, among the machines of its own job."""

from collections.abc import Hashable, Sequence
from itertools import repeat
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.core.lists import Lists
from gbp2w.model.written_names import are_plain, json_name
from gbp2w.reading.values.names import canonical, is_missing
from gbp2w.write.cell_text import csv_cells

NO_HEAD = -1


class Spellings:
    """Numbers some values as a table holds them. Those that it cannot tell apart share a number."""

    def __init__(self, values: Sequence[Any]) -> None:
        self._values = values
        distinct = Column.of(canonical(values))
        self.numbers, self._texts = distinct.codes, distinct.values

    def look_up(self, cells: Sequence[Any]) -> Ints:
        """Number cells that hold these values as gbp2w, pandas or a person writes them, or -1."""
        texts = canonical(cells)
        is_as_read = are_plain(self._values) and "'" not in "".join(texts)
        if is_as_read and texts == self._texts:
            return np.arange(len(texts))
        number_of = {text: number for number, text in enumerate(self._texts)}
        if not is_as_read:
            written = canonical(csv_cells(self._values))
            number_of.update(zip(written, self.numbers.tolist(), strict=True))
        found = np.fromiter(map(number_of.get, texts, repeat(-1)), np.int64, len(texts))
        for at in np.flatnonzero(found < 0).tolist():  # beside an empty cell, pandas makes 7 7.0
            found[at] = number_of.get(texts[at].removesuffix(".0"), -1)
        return found


def heads_in_cells(vertices: Sequence[Hashable], machines: Lists, cells: Column) -> Ints:
    """Give, for each job, the machine that its cell in a table names, or `NO_HEAD`."""
    spellings = Spellings(vertices)
    wanted, owners = spellings.look_up(cells.values)[cells.codes], machines.owners()
    is_named = spellings.numbers[machines.items] == wanted[owners]
    heads = np.full(len(machines), NO_HEAD)
    heads[owners[is_named][::-1]] = machines.items[is_named][::-1]  # the first, if two look alike
    return heads


def heads_in_list(vertices: Sequence[Hashable], machines: Lists, given: Sequence[Any]) -> Ints:
    """Do the same for a list of names, in which 1 and "1" may be two machines."""
    heads = np.full(len(machines), NO_HEAD)
    if are_plain(vertices) and are_plain(given):
        position_of = {name: position for position, name in enumerate(vertices)}
        found = np.fromiter(map(position_of.get, given, repeat(NO_HEAD)), np.int64, len(given))
        heads = np.where(machines.has(found), found, NO_HEAD)
    else:
        for job, (own, head) in enumerate(zip(machines.tolist(), given, strict=True)):
            heads[job] = _named(vertices, own, head)
    if len(rest := np.flatnonzero(heads == NO_HEAD)):
        cells = Column.of([_as_cell(given[job]) for job in rest.tolist()])
        heads[rest] = heads_in_cells(vertices, machines.take(rest), cells)
    return heads


def _named(vertices: Sequence[Hashable], own: list[int], head: object) -> int:
    for machine in own:
        if type(head) is type(vertices[machine]) and head == vertices[machine]:
            return machine
    return next((machine for machine in own if _spelled_alike(head, vertices[machine])), NO_HEAD)


def _spelled_alike(head: object, name: Hashable) -> bool:
    """Compare loosely: JSON has no tuples, and other programs write the name "7" as 7."""
    if isinstance(head, list):
        return (
            isinstance(name, tuple)
            and len(head) == len(name)
            and all(map(_spelled_alike, head, name))
        )
    if not isinstance(head, Hashable) or is_missing(head):
        return False
    # NumPy's numbers would compare themselves with each part of a tuple.
    comparable = isinstance(head, tuple) == isinstance(name, tuple) and not isinstance(head, bool)
    return (comparable and head == name) or str(head) == str(json_name(name))


def _as_cell(head: object) -> str:
    return "\0" if is_missing(head) else canonical([head])[0]
