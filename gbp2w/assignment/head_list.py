"""Finds the machines that a list of heads names. In a list, 1 and "1" may be two machines."""

from collections.abc import Hashable, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, objects
from gbp2w.core.column import Column
from gbp2w.model.instance import NO_HEAD, Instance, listed_machines
from gbp2w.model.names import are_plain, canonical, is_missing, json_name
from gbp2w.reading.values.heads import Spellings, first_named, heads_in_cells


def heads_in_list(instance: Instance, given: Sequence[Any]) -> Ints:
    """Return, for each job, the one of its machines that is named, or `NO_HEAD`."""
    vertices, machines = instance.vertices, listed_machines(instance)
    if are_plain(vertices) and are_plain(given):
        heads = first_named(machines, objects(vertices), objects(given))
    else:
        heads = np.array(list(map(partial(_named, vertices), machines.tuples(), given)), np.int64)
    # What is left may be spelled as in a table. A missing head must not pass for an empty name.
    if len(rest := np.flatnonzero(heads == NO_HEAD)):
        cells = [
            "\0" if is_missing(given[job]) else canonical([given[job]])[0] for job in rest.tolist()
        ]
        heads[rest] = heads_in_cells(Spellings(vertices), machines.take(rest), Column.of(cells))
    return heads


def _named(vertices: Sequence[Hashable], own: Sequence[int], head: object) -> int:
    exactly = (v for v in own if type(head) is type(vertices[v]) and head == vertices[v])
    return next(chain(exactly, (v for v in own if _spelled_alike(head, vertices[v]))), NO_HEAD)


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
