"""A ragged array: many short lists of integers, such as each job's machines, in two flat arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Self

import numpy as np

from gbp2w.core.arrays import Ints, Mask, largest


@dataclass(frozen=True, eq=False)
class RaggedArray:
    """List i is `items[offsets[i] : offsets[i + 1]]`, as in a sparse matrix of compressed rows.

    For example, the lists [4, 7], [] and [5] have the offsets 0, 2, 2, 3 and the items 4, 7, 5.
    """

    offsets: Ints
    items: Ints

    @classmethod
    def of(cls, lists: Sequence[Sequence[int]]) -> Self:
        sizes = np.fromiter(map(len, lists), np.int64, len(lists))
        return cls.with_sizes(sizes, np.fromiter(chain.from_iterable(lists), np.int32))

    @classmethod
    def with_sizes(cls, sizes: Ints, items: Ints) -> Self:
        offsets = np.zeros(len(sizes) + 1, np.int32 if len(items) < 2**31 else np.int64)
        np.cumsum(sizes, out=offsets[1:])
        return cls(offsets, items)

    @classmethod
    def with_width(cls, width: int, items: Ints) -> Self:
        """Cut the items into lists that all have the same length."""
        return cls.with_sizes(np.full(len(items) // width, width, np.int32), items)

    @classmethod
    def grouping(cls, groups: Ints, count: int) -> Self:
        """List, for each of `count` groups, the positions at which `groups` names it."""
        sizes = np.bincount(groups, minlength=count)
        return cls.with_sizes(sizes, np.argsort(groups, kind="stable"))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, at: int) -> list[int]:
        return list(self.items[self.offsets[at] : self.offsets[at + 1]].tolist())

    def tuples(self) -> list[tuple[int, ...]]:
        """Return the lists as tuples, a million of which burden the garbage collector less."""
        items = tuple(self.items.tolist())
        return [items[start:stop] for start, stop in pairwise(self.offsets.tolist())]

    def sizes(self) -> Ints:
        return np.diff(self.offsets)

    @property
    def longest(self) -> int:
        """The length of the longest list."""
        return largest(self.sizes())

    def firsts(self) -> Ints:
        """Return each list's first item. No list may be empty."""
        return np.asarray(self.items[self.offsets[:-1]], np.int64)

    def lasts(self) -> Ints:
        """Return each list's last item. No list may be empty."""
        return np.asarray(self.items[self.offsets[1:] - 1], np.int64)

    def owners(self) -> Ints:
        """Return, for each item, the number of the list that holds it."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes())

    def with_items(self, items: Ints) -> "RaggedArray":
        """Return lists of the same lengths, with other items."""
        return RaggedArray(self.offsets, items)

    def take(self, chosen: Ints | Mask) -> "RaggedArray":
        """Pick some of the lists, by their numbers or by a mask."""
        starts = self.offsets[:-1][chosen]
        sizes = self.offsets[1:][chosen] - starts
        return RaggedArray.with_sizes(sizes, self.items[ranges(starts, sizes)])

    def filtered(self, is_kept: Mask) -> "RaggedArray":
        """Keep only some of the items. The mask has an entry for each item."""
        if is_kept.all():
            return self
        dropped_before = np.searchsorted(np.flatnonzero(~is_kept), self.offsets)
        offsets = (self.offsets - dropped_before).astype(self.offsets.dtype)
        return RaggedArray(offsets, self.items[is_kept])

    def without_repeats(self) -> "RaggedArray":
        """Keep, in each list, only the first of equal items."""
        is_first = np.ones(len(self.items), bool)
        if (self.sizes() == 2).all():  # A graph has only pairs, which need no sorting.
            is_first[1::2] = self.items[0::2] != self.items[1::2]
        else:
            keys = self.owners().astype(np.int64) * (largest(self.items) + 1) + self.items
            order = np.argsort(keys, kind="stable")
            is_first[order[1:]] = np.diff(keys[order]) != 0
        return self.filtered(is_first)

    def matches(self, wanted: Ints) -> Mask:
        """Tell, for each item of each list i, whether it equals `wanted[i]`."""
        return np.asarray(self.items == np.repeat(wanted, self.sizes()))

    def has(self, wanted: Ints) -> Mask:
        """Tell, for each list i, whether it holds `wanted[i]`."""
        return np.bincount(self.owners()[self.matches(wanted)], minlength=len(self)) > 0


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """Join some ranges of integers: the starts 7, 0 with the sizes 2, 3 give 7, 8, 0, 1, 2."""
    return np.asarray(
        np.repeat(starts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
    )
