"""Finds the machine that a head names, among the machines of its own job."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, blocks, objects
from gbp2w.core.column import Column
from gbp2w.core.ragged import RaggedArray
from gbp2w.model.instance import NO_HEAD
from gbp2w.model.names import are_plain, canonical, csv_cells, is_missing, json_name
from gbp2w.write.rows import padded


class Spellings:
    """Numbers some values as a table holds them. Those that it cannot tell apart share a number."""

    def __init__(self, values: Sequence[Any]) -> None:
        self._values = values
        distinct = Column.listing(values).merged(canonical(values))
        self.numbers, self._texts = distinct.codes, distinct.values

    def look_up(self, cells: Sequence[Any]) -> Ints:
        """Number cells that hold these values as gbp2w, pandas or a person writes them, or -1."""
        texts = canonical(cells)
        is_as_read = are_plain(self._values) and "'" not in "".join(texts)
        if is_as_read and texts == self._texts:
            return np.arange(len(texts))
        number_of = self._number_of
        if not is_as_read:
            written = canonical(csv_cells(self._values))
            number_of = number_of | dict(zip(written, self.numbers.tolist(), strict=True))
        found = np.fromiter(map(number_of.get, texts, repeat(-1)), np.int64, len(texts))
        for at in np.flatnonzero(found < 0).tolist():  # beside an empty cell, pandas makes 7 7.0
            found[at] = number_of.get(texts[at].removesuffix(".0"), -1)
        return found

    @cached_property
    def _number_of(self) -> dict[str, int]:
        return dict(zip(self._texts, range(len(self._texts)), strict=True))


def heads_in_cells(spellings: Spellings, machines: RaggedArray, cells: Column) -> Ints:
    """Give, for each job, the machine that its cell in a table names, or `NO_HEAD`."""
    return _first_named(machines, spellings.numbers, spellings.look_up(cells.values)[cells.codes])


def heads_in_list(
    vertices: Sequence[Hashable], machines: RaggedArray, given: Sequence[Any]
) -> Ints:
    """Do the same for a list of names, in which 1 and "1" may be two machines."""
    if (names := padded(vertices)) is not None and (texts := padded(given)) is not None:
        heads = _first_named(machines, names, texts)
    elif are_plain(vertices) and are_plain(given):
        heads = _first_named(machines, objects(vertices), objects(given))
    else:
        found = (
            _named(vertices, own, head) for own, head in zip(machines.tuples(), given, strict=True)
        )
        heads = np.fromiter(found, np.int64, len(given))
    if len(rest := np.flatnonzero(heads == NO_HEAD)):
        cells = Column.of([_as_cell(given[job]) for job in rest.tolist()])
        heads[rest] = heads_in_cells(Spellings(vertices), machines.take(rest), cells)
    return heads


def _first_named(machines: RaggedArray, names: Ints, wanted: Ints) -> Ints:
    """Give each job the first of its machines whose entry in `names` is the wanted one."""
    heads = np.full(len(machines), NO_HEAD)
    for block in blocks(len(machines)):
        jobs = np.arange(*block.indices(len(machines)))
        at = machines.offsets[jobs]
        while len(jobs):
            tried = machines.items.take(at)
            is_named = names.take(tried) == wanted.take(jobs)
            heads[jobs[is_named]] = tried[is_named]
            has_more = ~is_named & (at + 1 < machines.offsets.take(jobs + 1))
            jobs, at = jobs[has_more], at[has_more] + 1
    return heads


def _named(vertices: Sequence[Hashable], own: Sequence[int], head: object) -> int:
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
