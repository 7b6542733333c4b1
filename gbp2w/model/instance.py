"""The problem as the user gave it: names, rows in their order, numbers in their units."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, repeat
from math import lcm
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, index_array, look_up
from gbp2w.core.column import Column
from gbp2w.core.lists import Lists
from gbp2w.errors import InputError, listed, quoted
from gbp2w.model.origin import Attributes, Origin
from proofs_checks.graph import Graph, Number

ID_JOINT = "/"  # between the parts of an id
MOST_NAMED = 5  # of a job's machines, in a message


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A graph balancing instance, as `read` gives it. `len` counts its rows.

    Attributes
    ----------
    vertices : sequence
        The machines' names.
    loads : mapping
        The dedicated loads that were given apart from the rows. A loop, which is a row with the
        same vertex at both ends, is dedicated load too.

    Notes
    -----
    The other fields are its storage, and may change.

    Examples
    --------
    >>> import gbp2w
    >>> instance = gbp2w.solve([("a", "b", 5)], loads={"b": 2}).instance
    >>> list(instance.vertices), dict(instance.loads), len(instance)
    (['a', 'b'], {'b': 2}, 1)
    """

    vertices: Sequence[Hashable]
    machines: Lists  # for each row, one or more different positions in `vertices`
    weight_ids: Ints  # for each row, a position in `weight_values`
    weight_values: Sequence[Number]
    loads: Mapping[Hashable, Number] = field(default_factory=dict)  # dedicated, besides loops
    origin: Origin = field(default_factory=Origin)

    def __len__(self) -> int:
        return len(self.machines)

    @cached_property
    def u(self) -> Ints:
        """Each row's first machine."""
        return np.asarray(self.machines.items[self.machines.first[:-1]], np.int64)

    @cached_property
    def v(self) -> Ints:
        """Each row's last machine. It equals `u` just where the row is a loop."""
        return np.asarray(self.machines.items[self.machines.first[1:] - 1], np.int64)

    def __repr__(self) -> str:
        return f"<Instance: {len(self.vertices)} vertices, {len(self)} rows>"

    def rows(self) -> Iterator[tuple[Hashable, Hashable, Number]]:
        """Yield the input's rows, in order, loops included.

        Returns
        -------
        iterator of (u, v, weight)

        Raises
        ------
        InputError
            If a job has more than two machines. `jobs` lists any instance.

        Examples
        --------
        >>> import gbp2w
        >>> list(gbp2w.solve([("a", "b", 0.5)]).instance.rows())
        [('a', 'b', Fraction(1, 2))]
        """
        require_graph(self, "rows() lists a graph, unlike jobs()")
        u, v = look_up(self.vertices, self.u), look_up(self.vertices, self.v)
        return zip(u, v, row_weights(self), strict=True)

    def jobs(self) -> Iterator[tuple[tuple[Hashable, ...], Number]]:
        """Yield the jobs, in order, with any number of machines each.

        Returns
        -------
        iterator of (machines, weight)

        Examples
        --------
        >>> import gbp2w
        >>> list(gbp2w.solve([("a", "b", 5), ("a", "a", 1)]).instance.jobs())
        [(('a', 'b'), 5), (('a',), 1)]
        """
        names = look_up(self.vertices, self.machines.items)
        lists = (tuple(names[start:stop]) for start, stop in pairwise(self.machines.first.tolist()))
        return zip(lists, row_weights(self), strict=True)


def row_weights(instance: Instance) -> list[Number]:
    return look_up(instance.weight_values, instance.weight_ids)


def vertex_loads(instance: Instance) -> list[Number]:
    if not instance.loads:
        return [0] * len(instance.vertices)
    return list(map(instance.loads.get, instance.vertices, repeat(0)))


def most_machines(instance: Instance) -> int:
    """Count the machines of the job that has most."""
    return instance.machines.longest


def require_graph(instance: Instance, what: str) -> None:
    """Refuse a job with more than two machines. `what` opens the message."""
    if most_machines(instance) > 2:
        row = int(np.argmax(instance.machines.sizes() > 2))
        raise InputError(
            f"{what}, in which an edge has two ends, but {job_name(instance, row)} has "
            f"{len(instance.machines[row]):,} machines"
        )


def listed_machines(instance: Instance) -> Lists:
    """Give each row's machines as its source lists them, excluded ones included."""
    before = instance.origin.before_exclusion
    return instance.machines if before is None else before


def edge_attributes(instance: Instance) -> Iterable[Attributes]:
    carried = instance.origin.carried
    return carried.records() if carried else repeat({}, len(instance))


def edge_column(instance: Instance, name: Hashable, absent: object = None) -> Column:
    """Give a carried column or attribute, with `absent` where a row lacks it."""
    carried = instance.origin.carried
    if carried and name in carried.names():
        return carried.column(name, absent)
    return Column.constant(absent, len(instance))


def job_ids(instance: Instance) -> list[object] | None:
    """Give each row's id, or None if the source has no ids. A row that lacks its own gets None."""
    parts = [edge_column(instance, name).cells() for name in instance.origin.id_columns]
    return list(map(_whole_id, *parts)) if parts else None


def job_id(instance: Instance, row: int) -> object:
    return _whole_id(*(edge_column(instance, name)[row] for name in instance.origin.id_columns))


def _whole_id(*parts: object) -> object:
    texts = ["" if part is None else str(part).strip() for part in parts]
    if not any(texts):
        return None
    return parts[0] if len(parts) == 1 and not isinstance(parts[0], str) else ID_JOINT.join(texts)


def job_name(instance: Instance, row: int) -> str:
    """Name a row in a message: by its number from 1, its id if it has one, and its machines."""
    names = [quoted(instance.vertices[machine]) for machine in listed_machines(instance)[row]]
    if len(names) > MOST_NAMED:
        names[MOST_NAMED - 1 :] = [f"{len(names) - MOST_NAMED + 1:,} more"]
    noun = "edge" if len(names) <= 2 else "row"
    if (job := job_id(instance, row)) is not None:
        return f"{noun} {row + 1} (job {quoted(job)}, for {listed(names, 'or')})"
    return f"{noun} {row + 1} ({', '.join(names * 2 if len(names) == 1 else names)})"


def with_origin(instance: Instance, **changes: Any) -> Instance:
    return replace(instance, origin=replace(instance.origin, **changes))


def whole_numbers(instance: Instance) -> tuple[list[int], list[int], int]:
    """Give the weight values and the loads over their common denominator, and that."""
    values, loads = instance.weight_values, vertex_loads(instance)
    if {*map(type, values), *map(type, instance.loads.values())} <= {int}:
        return list(values), loads, 1  # type: ignore[arg-type, return-value]
    denominator = lcm(*{number.denominator for number in (*values, *instance.loads.values())})

    def whole(numbers: Sequence[Number]) -> list[int]:
        return [number.numerator * (denominator // number.denominator) for number in numbers]

    return whole(values), whole(loads) if instance.loads else [0] * len(loads), denominator


def for_checks(instance: Instance) -> Graph:
    """Give the instance as plain data in the user's units: the checks see none of the scaling."""
    numbers = row_weights(instance), vertex_loads(instance)
    if most_machines(instance) > 2:
        return Graph.of_jobs(instance.vertices, instance.machines.tuples(), *numbers)
    return Graph(instance.vertices, index_array(instance.u), index_array(instance.v), *numbers)
