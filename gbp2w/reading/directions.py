"""Handles sources that list an undirected edge twice, as u v and as v u."""

import numpy as np
from numpy.typing import ArrayLike

from gbp2w.core.arrays import Ints, Mask, share_out
from gbp2w.core.column import Column, combined_codes
from gbp2w.errors import counted
from gbp2w.model.instance import Instance, only_rows, require_graph
from gbp2w.reading.messages import Clause, Notes, Option, Phrase
from gbp2w.reading.options import ReadOptions

FEW_PAIRS = 20
MERGE = Option("merge_directions", True)


def note_both_directions(instance: Instance, options: ReadOptions, notes: Notes) -> None:
    """Warn if more pairs stand in both directions than they would by chance.

    Chance also repeats a pair in the same direction, about as often. Among few pairs it can do
    nearly anything, so there each must stand just once each way.
    """
    pairs, both = _count_pairs(instance)
    loops = len(np.unique(instance.u[instance.u == instance.v]))
    repeats = int(np.count_nonzero(instance.u != instance.v)) - (pairs - loops) - both
    is_mirrored = both == pairs - loops and not repeats
    if (
        both < 2
        or 2 * both < pairs
        or 4 * repeats > both
        or (pairs < FEW_PAIRS and not is_mirrored)
    ):
        return
    merged = len(np.unique(_pairs(instance)[_mirrors(instance)]))
    advice: Clause
    if not merged:
        advice = "each has another weight in each direction"
    elif options.for_object:
        advice = "pass an undirected graph to count each pair once"
    elif merged < both:
        advice = Phrase(f"{{}} counts once the {merged:,} with one weight in both", MERGE)
    else:
        advice = Phrase("{} counts each such pair once", MERGE)
    notes.warn(
        f"{both:,} of {pairs:,} pairs are listed in both directions, and every row counts as "
        "an edge",
        advice,
    )


def matrix_edges(rows: ArrayLike, columns: ArrayLike, values: object, notes: Notes) -> Ints:
    """Choose the non-zero entries that are edges: all, or half if they are symmetric."""
    i, j = np.asarray(rows), np.asarray(columns)
    entries = values if isinstance(values, np.ndarray) else np.array(values, dtype=object)
    if is_symmetric(i, j, entries):
        notes.facts.append("symmetric, so each pair counts once")
        return np.flatnonzero(i <= j)
    notes.facts.append("not symmetric, so each entry is an edge")
    return np.arange(len(i))


def is_symmetric(i: Ints, j: Ints, entries: Ints) -> bool:
    """Tell whether the entries mirror each other. Several in one place must, in their order."""
    order, mirrored = np.lexsort((j, i)), np.lexsort((i, j))
    sides = (i, j), (j, i), (entries, entries)
    return all(np.array_equal(a[order], b[mirrored]) for a, b in sides)


def merge_directions(instance: Instance, notes: Notes) -> Instance:
    require_graph(instance, "directions can be merged only in a graph")
    is_mirror = _mirrors(instance)
    kept = np.flatnonzero(~is_mirror)
    notes.facts.append(f"{counted(len(instance) - len(kept), 'reversed row')} merged")
    if left := _count_pairs(instance)[1] - len(np.unique(_pairs(instance)[is_mirror])):
        notes.warn(
            f"{counted(left, 'pair')} with another weight in each direction stayed as two edges"
        )
    return only_rows(instance, kept)


def _count_pairs(instance: Instance) -> tuple[int, int]:
    """Count the pairs of vertices that are joined, and those joined in both directions."""
    arcs = np.sort(2 * _pairs(instance) + (instance.u > instance.v))
    pairs = int(np.count_nonzero(np.diff(arcs >> 1, prepend=-1)))
    return pairs, int(np.count_nonzero(np.diff(arcs, prepend=-1))) - pairs


def _pairs(instance: Instance) -> Ints:
    """Number each row's pair of ends, whichever way round it is."""
    return np.asarray(
        np.minimum(instance.u, instance.v) * len(instance.vertices)
        + np.maximum(instance.u, instance.v)
    )


def _mirrors(instance: Instance) -> Mask:
    """Find the rows that mirror a row of the same weight. The direction that is met first stays."""
    keys = combined_codes(
        [_pairs(instance), Column.of(instance.weight_values).codes[instance.weight_ids]]
    )
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    is_reversed = instance.u != instance.u[first][group]
    forward_rows = np.bincount(group[~is_reversed], minlength=len(first))
    return share_out(group, is_reversed.astype(np.int64), forward_rows) > 0
