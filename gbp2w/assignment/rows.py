"""Pairs rows with jobs that agree in some keys."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gbp2w.assignment.keys import Key
from gbp2w.core.arrays import Ints, Mask, blocks
from gbp2w.reading.grid.numbering import Numbering


@dataclass(frozen=True, eq=False)
class Pairs:
    jobs: Ints
    rows: Ints  # for each of those jobs
    find_groups: Callable[[], tuple[Ints, Ints]]

    @cached_property
    def groups(self) -> tuple[Ints, Ints]:
        """A number for each job that was offered, and for each row. Those that agree share one."""
        return self.find_groups()


def pair_up(keys: Sequence[Key], jobs: Ints, rows: Ints) -> Pairs:
    """Pair these jobs and rows. Within a group that agrees in all keys, they go in order."""
    known, said = [_of(key.of_jobs, jobs) for key in keys], [_of(key.of_rows, rows) for key in keys]
    if len(jobs) == len(rows) and all(map(np.array_equal, known, said)):
        return Pairs(jobs, rows, lambda: (groups := _numbered(known, len(jobs)), groups))
    both = [np.concatenate(pair) for pair in zip(known, said, strict=True)]
    offered, wanted = np.split(_numbered(both, len(jobs) + len(rows)), [len(jobs)])
    offers, wants = np.argsort(offered, kind="stable"), np.argsort(wanted, kind="stable")
    supply, demand = (
        np.bincount(side, minlength=len(jobs) + len(rows)) for side in (offered, wanted)
    )
    groups = wanted[wants]
    turns = np.arange(len(rows)) - (np.cumsum(demand) - demand)[groups]
    is_met = turns < supply[groups]
    places = ((np.cumsum(supply) - supply)[groups] + turns)[is_met]
    return Pairs(jobs[offers[places]], rows[wants[is_met]], lambda: (offered, wanted))


def varies(groups: Ints, values: Ints, count: int) -> Mask:
    """Tell, for each of `count` groups, whether its members have more than one value."""
    one_of, differs = np.zeros(count, values.dtype), np.zeros(count, bool)
    one_of[groups] = values
    differs[groups[values != one_of[groups]]] = True
    return differs


def _of(values: Ints, chosen: Ints) -> Ints:
    return values if len(chosen) == len(values) else values[chosen]


def _numbered(columns: list[Ints], count: int) -> Ints:
    """Number the rows of these columns from 0 up, so that equal ones share a number."""
    if any(np.array_equal(column, np.arange(count)) for column in columns):  # ids, as usual
        return np.arange(count)
    words = np.array(columns or [np.zeros(count)], np.int64).view(np.uint64)
    numbers, numbering = np.empty(count, np.int64), Numbering()
    for block in blocks(count):
        numbers[block] = numbering.numbers(words[:, block])
    return numbers
