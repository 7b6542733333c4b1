"""Pairs rows with jobs that agree in some keys."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gbp2w.assignment.keys import Key
from gbp2w.core.arrays import Ints, Mask
from gbp2w.core.column import combined_codes
from gbp2w.core.ragged import RaggedArray, ranges


class Pairs(NamedTuple):
    jobs: Ints
    rows: Ints  # For each of those jobs, its row.
    # A number for each job that was offered, and one for each row. Those that agree share one.
    groups: list[Ints]

    @property
    def has_twins(self) -> bool:
        """Whether the keys leave two jobs, or two rows, alike."""
        return any(np.bincount(side).max(initial=0) > 1 for side in self.groups)


def pair_up(keys: Sequence[Key], jobs: Ints, rows: Ints) -> Pairs:
    """Pair these jobs and rows. Within a group that agrees in all keys, they go in order."""
    count = len(jobs) + len(rows)
    both = [
        np.concatenate([key.of_jobs[jobs], key.of_rows[rows]]) + 1 for key in keys
    ]  # -1 is unknown.
    groups = np.split(combined_codes(both or [np.zeros(count, int)]), [len(jobs)])
    jobs_in, rows_in = (RaggedArray.grouping(side, count) for side in groups)
    pairs = np.minimum(jobs_in.sizes(), rows_in.sizes())
    paired_jobs, paired_rows = (
        each.items[ranges(each.offsets[:-1], pairs)] for each in (jobs_in, rows_in)
    )
    return Pairs(jobs[paired_jobs], rows[paired_rows], groups)


def varies(groups: Ints, values: Ints, count: int) -> Mask:
    """Tell, for each of `count` groups, whether its members have more than one value."""
    one_of, differs = np.zeros(count, values.dtype), np.zeros(count, bool)
    one_of[groups] = values
    differs[groups[values != one_of[groups]]] = True
    return differs
