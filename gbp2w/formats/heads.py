"""A list of heads, by name, as positions among an instance's vertices."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, blocks, objects
from gbp2w.errors import quoted
from gbp2w.formats.cells.names import is_missing
from gbp2w.formats.padding import padded
from gbp2w.model.instance import Instance, job_ids
from gbp2w.model.written_names import are_plain, json_name

NO_HEAD = -1


def find_heads(instance: Instance, heads: Sequence[Any]) -> Ints:
    """For each row, the end that its head names, or `NO_HEAD`."""
    if not are_plain(instance.vertices) or not are_plain(heads):
        return find_each_head(instance, heads)
    found = _equal_ends(instance.vertices, instance.u, instance.v, heads)
    if len(rest := np.flatnonzero(found == NO_HEAD)):
        texts = list(map(str, instance.vertices))
        spelled = list(map(str, objects(heads)[rest]))
        found[rest] = _equal_ends(texts, instance.u[rest], instance.v[rest], spelled)
    return found


def find_each_head(instance: Instance, heads: Sequence[Any]) -> Ints:
    """The same, row by row, for names of any type."""
    names = instance.vertices

    def find(u: int, v: int, head: object) -> int:
        for end in (u, v):
            if type(head) is type(names[end]) and head == names[end]:
                return end
        return next((end for end in (u, v) if _spelled_alike(head, names[end])), NO_HEAD)

    return np.fromiter(map(find, instance.u.data, instance.v.data, heads), np.int64, len(heads))


def edge_name(instance: Instance, row: int) -> str:
    """For messages: its number from 1, its job's id if it has one, and its ends."""
    u, v = (quoted(instance.vertices[end[row]]) for end in (instance.u, instance.v))
    if (ids := job_ids(instance)) and ids[row] is not None:
        machines = u if instance.u[row] == instance.v[row] else f"{u} or {v}"
        return f"edge {row + 1} (job {quoted(ids[row])}, for {machines})"
    return f"edge {row + 1} ({u}, {v})"


def _equal_ends(names: Sequence[Hashable], u: Ints, v: Ints, heads: Sequence[Any]) -> Ints:
    found, as_bytes, as_objects = u.astype(np.int64), padded(names), objects(names)
    for block in blocks(len(heads)):
        table: Any = as_bytes
        given: Any = None if as_bytes is None else padded(heads[block])
        if given is None:
            table, given = as_objects, objects(heads[block])
        others = np.flatnonzero(given != table.take(u[block]))
        second = v[block][others]
        found[block][others] = np.where(given[others] == table.take(second), second, NO_HEAD)
    return found


def _spelled_alike(head: object, name: Hashable) -> bool:
    """JSON has no tuples, and other programs write the name "7" as the number 7."""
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
