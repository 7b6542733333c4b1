"""Names as files hold them. Two names that a file would hold alike could not be told apart."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from numbers import Integral

import numpy as np

from gbp2w.core.column import Column
from gbp2w.core.lists import Lists
from gbp2w.errors import InputError, quoted
from gbp2w.model.instance import Instance

Spelling = Callable[[Hashable], Hashable]


def json_name(name: Hashable) -> str | int:
    """Spell a name for JSON: text and integers as they are, and any other as its `str`."""
    if type(name) is str:
        return name
    return int(name) if isinstance(name, Integral) and not isinstance(name, bool) else str(name)


def are_plain(names: Iterable[object]) -> bool:
    """Tell whether all are text or integers, which JSON holds as they are."""
    return set(map(type, names)) <= {str, int}


def json_names(names: Sequence[Hashable]) -> Sequence[Hashable]:
    return names if are_plain(names) else list(map(json_name, names))


def check_names_differ(names: Iterable[Hashable], written: Spelling) -> None:
    first: dict[Hashable, Hashable] = {}
    for name in names:
        if (other := first.setdefault(written(name), name)) is not name:
            raise InputError(
                f"the vertices {quoted(other)} and {quoted(name)} would both be written as "
                f"{quoted(written(name))}; rename one of them"
            )


def check_ends_differ(instance: Instance, written: Spelling = json_name) -> None:
    """Refuse a row with two machines that are written alike, as its head would be unclear."""
    names, machines = instance.vertices, instance.machines
    if set(map(type, names)) in ({str}, {int}):
        return
    spellings = Column.of([written(name) for name in names]).codes
    distinct = Lists(machines.first, spellings[machines.items]).without_repeats()
    for row in np.flatnonzero(distinct.sizes() < machines.sizes())[:1]:
        check_names_differ([names[machine] for machine in machines[row]], written)
