"""The problem as the user gave it: names, rows in their order, numbers in their units."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import repeat
from math import lcm
from typing import Any

import numpy as np

from gbp2w.core.arrays import Ints, index_array, look_up
from gbp2w.core.column import Column, columns_of
from gbp2w.core.lists import Lists
from proofs_checks.graph import Graph, Number

Attributes = Mapping[Any, object]


class AttributeTable(ABC):
    """As `edge_attributes`, it gives whole columns without making a mapping for each row."""

    @abstractmethod
    def names(self) -> tuple[Hashable, ...]: ...

    @abstractmethod
    def columns(self, names: Sequence[Hashable], absent: object) -> list[Column]: ...


@dataclass(frozen=True)
class Origin:
    """How an instance was read, and what its source holds beyond the problem itself.

    All of it pickles: `edge_attributes` is never a closure.
    """

    description: str = ""
    warnings: tuple[str, ...] = ()
    columns: tuple[str, ...] = ("u", "v", "weight")  # in the source's order
    end_columns: tuple[str, str] = ("u", "v")
    weight_column: str = "weight"
    id_column: Hashable | None = None  # the edge attribute that names the jobs
    is_job_list: bool = False  # its rows are jobs by their headings, not a graph's edges
    unit: str | None = None  # of all weights and loads, such as "GB" or "s"
    kinds: Mapping[str, Number] = field(default_factory=dict)  # cells read through a weight map
    ignores_weights: bool = False  # every weight is 1, whatever `weight_column` holds
    declared_vertices: int = 0  # a header's count, which includes vertices that are not stored
    edge_attributes: Callable[[], Iterable[Attributes]] | None = None  # made only when needed
    edge_keys: Sequence[Hashable] | None = None
    vertex_attributes: Mapping[Hashable, Attributes] = field(default_factory=dict)
    graph_attributes: Attributes = field(default_factory=dict)
    keeps_attributes: bool = False  # they are the user's own objects, not text from a file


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
    origin: Origin = Origin()

    def __len__(self) -> int:
        return len(self.machines)

    @cached_property
    def u(self) -> Ints:
        """Each row's first machine."""
        return np.asarray(self.machines.items[self.machines.first[:-1]])

    @cached_property
    def v(self) -> Ints:
        """Each row's last machine. It equals `u` just where the row is a loop."""
        return np.asarray(self.machines.items[self.machines.first[1:] - 1])

    def __repr__(self) -> str:
        return f"<Instance: {len(self.vertices)} vertices, {len(self)} rows>"

    def rows(self) -> Iterator[tuple[Hashable, Hashable, Number]]:
        """The input's rows, in order, loops included.

        Returns
        -------
        iterator of (u, v, weight)

        Examples
        --------
        >>> import gbp2w
        >>> list(gbp2w.solve([("a", "b", 0.5)]).instance.rows())
        [('a', 'b', Fraction(1, 2))]
        """
        u, v = look_up(self.vertices, self.u), look_up(self.vertices, self.v)
        return zip(u, v, row_weights(self), strict=True)


def row_weights(instance: Instance) -> list[Number]:
    return look_up(instance.weight_values, instance.weight_ids)


def vertex_loads(instance: Instance) -> list[Number]:
    if not instance.loads:
        return [0] * len(instance.vertices)
    return list(map(instance.loads.get, instance.vertices, repeat(0)))


def edge_attributes(instance: Instance) -> Iterable[Attributes]:
    source = instance.origin.edge_attributes
    return source() if source else repeat({}, len(instance))


def edge_columns(
    instance: Instance, names: Sequence[Hashable], absent: object = None
) -> list[Column]:
    """These attributes of every row, with `absent` where a row lacks one."""
    source = instance.origin.edge_attributes
    found: dict[Hashable, Column] = {}
    if isinstance(source, AttributeTable):
        if known := [name for name in source.names() if name in names]:
            found.update(zip(known, source.columns(known, absent), strict=True))
    elif source and names:
        return columns_of(source(), names, absent)
    return [found.get(name, Column([absent], np.zeros_like(instance.u))) for name in names]


def edge_column(instance: Instance, name: Hashable) -> list[Any]:
    (column,) = edge_columns(instance, [name])
    return column.cells()


def job_ids(instance: Instance) -> list[object] | None:
    """Each row's id, or None if the source has no ids. A row that lacks its own gets None."""
    if (column := instance.origin.id_column) is None:
        return None
    (found,) = edge_columns(instance, [column])
    return look_up([*found.values, None], np.where(found.is_filled(), found.positions, -1))


def with_origin(instance: Instance, **changes: Any) -> Instance:
    return replace(instance, origin=replace(instance.origin, **changes))


def whole_numbers(instance: Instance) -> tuple[list[int], list[int], int]:
    """The weight values and the vertices' loads over their common denominator, and that."""
    values, loads = instance.weight_values, vertex_loads(instance)
    if {*map(type, values), *map(type, instance.loads.values())} <= {int}:
        return list(values), loads, 1  # type: ignore[arg-type, return-value]
    denominator = lcm(*{number.denominator for number in (*values, *instance.loads.values())})

    def whole(numbers: Sequence[Number]) -> list[int]:
        return [number.numerator * (denominator // number.denominator) for number in numbers]

    return whole(values), whole(loads) if instance.loads else [0] * len(loads), denominator


def for_checks(instance: Instance) -> Graph:
    """The instance as plain data in the user's units: the checks see none of the scaling."""
    ends = index_array(instance.u), index_array(instance.v)
    return Graph(instance.vertices, *ends, row_weights(instance), vertex_loads(instance))
