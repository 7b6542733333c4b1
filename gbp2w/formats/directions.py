"""Files that list an undirected edge twice, as u v and as v u."""

from dataclasses import replace
from itertools import compress

import numpy as np

from gbp2w.core.arrays import Ints, Mask, share_out
from gbp2w.errors import counted
from gbp2w.formats.source import Notes
from gbp2w.instance import Instance


def note_both_directions(instance: Instance, notes: Notes) -> None:
    """Warn if half of the pairs stand in both directions, unless most rows are repeats anyway."""
    pairs, both = _count_pairs(instance)
    if both >= 2 and 2 * both >= pairs and 2 * (pairs + both) >= len(instance):
        notes.warnings.append(
            f"{both:,} of {pairs:,} pairs are listed in both directions, and every row counts as "
            "an edge; --merge-directions counts each such pair once"
        )


def merge_directions(instance: Instance, notes: Notes) -> Instance:
    keep = ~_mirrors(instance)
    notes.facts.append(f"{counted(len(keep) - int(keep.sum()), 'reversed row')} merged")
    origin, source, kept = instance.origin, instance.origin.edge_attributes, keep.tolist()
    if source:
        origin = replace(origin, edge_attributes=lambda: compress(source(), kept))
    if origin.edge_keys:
        origin = replace(origin, edge_keys=list(compress(origin.edge_keys, kept)))
    u, v, ids = instance.u[keep], instance.v[keep], instance.weight_ids[keep]
    if left := _count_pairs(instance)[1] - len(np.unique(_pairs(instance)[~keep])):
        notes.warnings.append(
            f"{counted(left, 'pair')} with another weight in each direction stayed as two edges"
        )
    return replace(instance, u=u, v=v, weight_ids=ids, origin=origin)


def _count_pairs(instance: Instance) -> tuple[int, int]:
    """How many pairs of vertices are joined, and how many of them in both directions."""
    arcs = np.sort(2 * _pairs(instance) + (instance.u > instance.v))
    pairs = int(np.count_nonzero(np.diff(arcs >> 1, prepend=-1)))
    return pairs, int(np.count_nonzero(np.diff(arcs, prepend=-1))) - pairs


def _pairs(instance: Instance) -> Ints:
    u, v = instance.u.astype(np.int64), instance.v.astype(np.int64)
    pairs: Ints = np.minimum(u, v) * len(instance.vertices) + np.maximum(u, v)
    return pairs


def _mirrors(instance: Instance) -> Mask:
    """Rows that mirror a row of the same weight. The direction that is met first stays."""
    first_id: dict[object, int] = {}
    ids = [first_id.setdefault(value, i) for i, value in enumerate(instance.weight_values)]
    pair = np.unique(_pairs(instance), return_inverse=True)[1]
    keys = pair * len(ids) + np.array(ids, dtype=np.int64)[instance.weight_ids]
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    is_reversed = instance.u != instance.u[first][group]
    forward_rows = np.bincount(group[~is_reversed], minlength=len(first))
    return share_out(group, is_reversed.astype(np.int64), forward_rows) > 0
