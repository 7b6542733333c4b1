"""Pairs rows with jobs that agree in some keys."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gbp2w.assignment.keys import Key
from gbp2w.core.arrays import Ints, Mask, blocks
from gbp2w.reading.grid.numbering import Numbering


class Pairs(NamedTuple):
    jobs: Ints
    rows: Ints  # for each of those jobs
    # Jobs and rows that agree in all the keys form a group, within which they are paired in order.
    group_of_job: Ints  # for each of all the jobs that were offered,
    group_of_row: Ints  # and each of all the rows


def pair_up(keys: Sequence[Key], jobs: Ints, rows: Ints) -> Pairs:
    """Give the k-th of these rows in a group the k-th of these jobs in it."""
    known, said = [key.of_jobs[jobs] for key in keys], [key.of_rows[rows] for key in keys]
    if len(jobs) == len(rows) and all(map(np.array_equal, known, said)):
        groups = _numbered(known, len(jobs))
        return Pairs(jobs, rows, groups, groups)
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
    return Pairs(jobs[offers[places]], rows[wants[is_met]], offered, wanted)


def varies(groups: Ints, values: Ints, count: int) -> Mask:
    """Tell, for each of `count` groups, whether its members have more than one value."""
    one_of, differs = np.zeros(count, values.dtype), np.zeros(count, bool)
    one_of[groups] = values
    differs[groups[values != one_of[groups]]] = True
    return differs


def _numbered(columns: list[Ints], count: int) -> Ints:
    """Number the rows of these columns from 0 up, so that equal ones share a number."""
    if any(np.array_equal(column, np.arange(count)) for column in columns):  # ids, as usual
        return np.arange(count)
    words = np.array(columns or [np.zeros(count)], np.int64).view(np.uint64)
    numbers, numbering = np.empty(count, np.int64), Numbering()
    for block in blocks(count):
        numbers[block] = numbering.numbers(words[:, block])
    return numbers
