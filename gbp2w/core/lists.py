"""Many short lists of integers, in two flat arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Self

import numpy as np

from gbp2w.core.arrays import Ints, Mask


@dataclass(frozen=True, eq=False)
class Lists:
    """List i is `items[first[i] : first[i + 1]]`."""

    first: Ints
    items: Ints

    @classmethod
    def of(cls, lists: Sequence[Sequence[int]]) -> Self:
        sizes = np.fromiter(map(len, lists), np.int64, len(lists))
        return cls.with_sizes(sizes, np.fromiter(chain.from_iterable(lists), np.int32))

    @classmethod
    def with_sizes(cls, sizes: Ints, items: Ints) -> Self:
        first = np.zeros(len(sizes) + 1, np.int32 if len(items) < 2**31 else np.int64)
        np.cumsum(sizes, out=first[1:])
        return cls(first, items)

    @classmethod
    def with_width(cls, width: int, items: Ints) -> Self:
        return cls.with_sizes(np.full(len(items) // width, width, np.int32), items)

    def __len__(self) -> int:
        return len(self.first) - 1

    def __getitem__(self, at: int) -> list[int]:
        found: list[int] = self.items[self.first[at] : self.first[at + 1]].tolist()
        return found

    def tuples(self) -> list[tuple[int, ...]]:
        """Give the lists as tuples, which the garbage collector soon leaves alone."""
        items = tuple(self.items.tolist())
        return [items[start:stop] for start, stop in pairwise(self.first.tolist())]

    def sizes(self) -> Ints:
        return np.diff(self.first)

    @property
    def longest(self) -> int:
        return int(self.sizes().max(initial=0))

    def owners(self) -> Ints:
        """Give, for each item, the number of its list."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes())

    def take(self, chosen: Ints | Mask) -> "Lists":
        """Pick lists, by their numbers or by a mask."""
        starts = self.first[:-1][chosen]
        sizes = self.first[1:][chosen] - starts
        shifts = starts - (np.cumsum(sizes) - sizes)
        positions = np.repeat(shifts, sizes) + np.arange(sizes.sum())
        return Lists.with_sizes(sizes, self.items[positions])

    def filtered(self, is_kept: Mask) -> "Lists":
        """Keep only these of the items."""
        if is_kept.all():
            return self
        dropped_before = np.searchsorted(np.flatnonzero(~is_kept), self.first)
        return Lists((self.first - dropped_before).astype(self.first.dtype), self.items[is_kept])

    def without_repeats(self) -> "Lists":
        """Keep, in each list, the first of equal items."""
        is_first, sizes = np.ones(len(self.items), bool), self.sizes()
        if (sizes == 2).all():  # as in a graph, and far quicker than sorting
            is_first[1::2] = self.items[0::2] != self.items[1::2]
        elif len(self.items):
            keys = self.owners().astype(np.int64) * (int(self.items.max()) + 1) + self.items
            order = np.argsort(keys, kind="stable")
            is_first[order[1:]] = np.diff(keys[order]) != 0
        return self.filtered(is_first)

    def places_of(self, wanted: Ints) -> Ints:
        """Find `wanted[i]` in each list i, which holds it once. Give the positions in `items`."""
        return np.flatnonzero(self.items == np.repeat(wanted, self.sizes()))

    def has(self, wanted: Ints) -> Mask:
        """Tell, for each list i, whether it holds `wanted[i]`."""
        owners, found = self.owners(), np.zeros(len(self), bool)
        found[owners[self.items == wanted[owners]]] = True
        return found
