"""Applies `--exclude`: a machine that takes no job, and whose load does not count."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from gbp2w.errors import counted, listed, printable, quoted
from gbp2w.model.instance import Instance, job_name, listed_machines
from gbp2w.reading.loads import vertex_named
from gbp2w.reading.messages import MOST_LISTED, Notes, Option, Phrase, ReadError
from gbp2w.reading.values.names import is_name


def without_machines(instance: Instance, given: object, notes: Notes) -> Instance:
    """Take them out of each job's list. They stay vertices, as a start may still name them."""
    known = set(instance.vertices)
    names = [vertex_named(n, known) if is_name(n) else n for n in _one_or_many(given, known)]
    for name in names:
        if not is_name(name) or name not in known:
            there = listed([quoted(vertex) for vertex in instance.vertices[:MOST_LISTED]])
            raise ReadError(
                Phrase("{} names {}, which is no machine here", Option("exclude"), quoted(name)),
                f"the machines are {'such as ' * (len(known) > MOST_LISTED)}{there}",
            )
    if not names:
        return instance
    excluded = [at for at, name in enumerate(instance.vertices) if name in names]
    machines = instance.machines.filtered(~np.isin(instance.machines.items, excluded))
    if len(stranded := np.flatnonzero(machines.sizes() == 0)):
        more = f", nor would {counted(len(stranded) - 1, 'other job')}" if len(stranded) > 1 else ""
        raise ReadError(
            Phrase(
                "with {}, {} would have no machine left" + more,
                Option("exclude"),
                job_name(instance, stranded[0]),
            )
        )
    notes.facts.append(f"without {listed([printable(instance.vertices[at]) for at in excluded])}")
    loads = {name: load for name, load in instance.loads.items() if name not in names}
    return replace(
        instance, machines=machines, loads=loads, before_exclusion=listed_machines(instance)
    )


def _one_or_many(given: object, known: set[Hashable]) -> Iterable[Any]:
    """List the names that are given. A tuple may itself be a machine's name."""
    is_one = isinstance(given, str) or (is_name(given) and given in known)
    return given if isinstance(given, Iterable) and not is_one else [given]
