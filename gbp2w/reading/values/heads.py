"""Finds the machine that a table's cell names, among the machines of that cell's own job."""

from collections.abc import Sequence
from itertools import repeat
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.core.ragged import RaggedArray
from gbp2w.model.instance import NO_HEAD
from gbp2w.model.names import are_plain, canonical, csv_cells


class Spellings:
    """Numbers some values as a table holds them. Those that it cannot tell apart share a number."""

    def __init__(self, values: Sequence[Any]) -> None:
        self._values, self._texts = values, canonical(values)
        self.numbers = Column.listing(values).merged(self._texts).codes

    def look_up(self, cells: Sequence[Any]) -> Ints:
        """Number cells that hold these values as gbp2w, pandas or a person writes them, or -1."""
        texts, numbers = canonical(cells), self.numbers.tolist()
        number_of = dict(zip(self._texts, numbers, strict=True))
        if not are_plain(self._values) or "'" in "".join(texts):
            number_of |= zip(canonical(csv_cells(self._values)), numbers, strict=True)
        found = np.fromiter(map(number_of.get, texts, repeat(-1)), np.int64, len(texts))
        for at in np.flatnonzero(found < 0).tolist():  # Beside an empty cell, pandas makes 7 7.0.
            found[at] = number_of.get(texts[at].removesuffix(".0"), -1)
        return found


def heads_in_cells(spellings: Spellings, machines: RaggedArray, cells: Column) -> Ints:
    """Return, for each job, the machine that its cell names, or `NO_HEAD`."""
    return first_named(machines, spellings.numbers, spellings.look_up(cells.values)[cells.codes])


def first_named(machines: RaggedArray, names: Ints, wanted: Ints) -> Ints:
    """Give each job the first of its machines whose entry in `names` is the wanted one."""
    named = machines.filtered(machines.with_items(names[machines.items]).matches(wanted))
    return np.where(
        named.sizes() > 0, np.append(named.items, 0)[named.offsets[:-1]], NO_HEAD
    ).astype(np.int64)
