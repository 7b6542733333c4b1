"""The problem as the user gave it: their names, their rows in order, and numbers in their units."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, repeat
from math import lcm
from typing import Any

from gbp2w.core.arrays import Ints, first_true, index_array, look_up
from gbp2w.core.column import Column
from gbp2w.core.ragged import RaggedArray
from gbp2w.errors import InputError, listed, quoted
from gbp2w.model.origin import ABSENT, Origin, SourceGraph, SourceTable
from gbp2w.model.vocabulary import Say, as_graph, as_jobs
from gbp2w.pickling import PickledAsPlainData
from proofs_checks.graph import Graph, Number

NO_HEAD = -1  # In an array of heads, this marks a job that has no machine, such as a new one.
ID_JOINT = "/"  # This stands between the parts of an id, as in logs/0.


@dataclass(frozen=True, eq=False, repr=False)
class Instance(PickledAsPlainData):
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
    machines: RaggedArray  # For each row, one or more different positions in `vertices`.
    weight_ids: Ints  # For each row, a position in `weight_values`.
    weight_values: Sequence[Number]
    loads: Mapping[Hashable, Number] = field(default_factory=dict)
    unit: str | None = None  # All weights and loads are in this unit, such as "GB" or "s".
    current: Ints | None = None  # For each row, its machine today, if the source says that.
    before_exclusion: RaggedArray | None = None  # Each row's machines, if `exclude` took any away.
    origin: Origin = field(default_factory=Origin)
    table: SourceTable = field(default_factory=SourceTable)
    graph: SourceGraph = field(default_factory=SourceGraph)

    def __len__(self) -> int:
        return len(self.machines)

    def __repr__(self) -> str:
        return vocabulary(self)(f"<Instance: {len(self.vertices)} vertices, {len(self)} rows>")

    @cached_property
    def u(self) -> Ints:
        """Each row's first machine."""
        return self.machines.firsts()

    @cached_property
    def v(self) -> Ints:
        """Each row's last machine. It equals `u` just where the row is a loop."""
        return self.machines.lasts()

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
        return zip(u, v, row_weights(self).cells(), strict=True)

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
        names, offsets = look_up(self.vertices, self.machines.items), self.machines.offsets
        lists = (tuple(names[start:stop]) for start, stop in pairwise(offsets.tolist()))
        return zip(lists, row_weights(self).cells(), strict=True)


# What follows is for the package alone. As methods, these would become a part of the interface.


def row_weights(instance: Instance) -> Column:
    return Column(instance.weight_values, instance.weight_ids)


def vertex_loads(instance: Instance) -> list[Number]:
    """List, for each vertex, the dedicated load that was given apart from the rows."""
    if not instance.loads:  # This spares hashing a million names.
        return [0] * len(instance.vertices)
    return list(map(instance.loads.get, instance.vertices, repeat(0)))


def listed_machines(instance: Instance) -> RaggedArray:
    """Return each row's machines as its source lists them, with those that are excluded."""
    return instance.before_exclusion or instance.machines


def require_graph(instance: Instance, what: str) -> None:
    """Refuse a job with more than two machines. `what` opens the message."""
    if (row := first_true(instance.machines.sizes() > 2)) is not None:
        raise InputError(
            f"{what}, in which an edge has two ends, but {job_name(instance, row)} has "
            f"{len(instance.machines[row]):,} machines"
        )


def edge_column(instance: Instance, name: Hashable) -> Column:
    """Return a carried column or edge attribute, with None where a row lacks it."""
    return instance.table.carried.get(name) or Column.constant(None, len(instance))


def edge_attributes(instance: Instance) -> list[dict[Hashable, Any]]:
    """List, for each row, the carried cells that it has."""
    records: list[dict[Hashable, Any]] = [{} for _ in range(len(instance))]
    for name, column in instance.table.carried.items():
        for record, code in zip(records, column.codes.tolist(), strict=True):
            if code != ABSENT:
                record[name] = column.values[code]
    return records


def job_ids(instance: Instance, rows: Ints | slice = slice(None)) -> list[Any]:
    """List the ids of these rows, or of all. A job that has no id gets None."""
    columns = [edge_column(instance, name) for name in instance.table.id_columns]
    parts = [look_up(column.values, column.codes[rows]) for column in columns]
    return list(map(_whole_id, *parts)) if parts else [None] * len(instance.weight_ids[rows])


def _whole_id(*parts: object) -> object:
    """Join the parts of an id as text. An id of one part that is no text stays what it is."""
    texts = ["" if part is None else str(part).strip() for part in parts]
    if not any(texts):
        return None
    return parts[0] if len(parts) == 1 and not isinstance(parts[0], str) else ID_JOINT.join(texts)


def vocabulary(instance: Instance, method: str = "auto") -> Say:
    """Choose the words. The paper's method keeps the paper's, wherever the instance is a graph."""
    is_graph = method == "paper" or not instance.origin.is_job_list
    return as_graph if is_graph and instance.machines.longest <= 2 else as_jobs


def job_name(instance: Instance, row: int) -> str:
    """Name a row in a message: by its number from 1, its id if it has one, and its machines."""
    names = [quoted(instance.vertices[machine]) for machine in listed_machines(instance)[row]]
    noun = "edge" if vocabulary(instance) is as_graph else "row"
    if (job := job_ids(instance, slice(row, row + 1))[0]) is not None:
        return f"{noun} {row + 1} (job {quoted(job)}, for {listed(names, 'or', most=5)})"
    ends = ", ".join([names[0], names[-1]]) if len(names) <= 2 else listed(names, most=5)
    return f"{noun} {row + 1} ({ends})"


def only_rows(instance: Instance, rows: Ints) -> Instance:
    """Return the instance with just these rows, in this order."""
    table, keys, listed = instance.table, instance.graph.edge_keys, instance.before_exclusion
    carried = {name: Column(c.values, c.codes[rows]) for name, c in table.carried.items()}
    return replace(
        instance,
        machines=instance.machines.take(rows),
        before_exclusion=listed and listed.take(rows),
        weight_ids=instance.weight_ids[rows],
        current=None if instance.current is None else instance.current[rows],
        table=replace(table, carried=carried, copies=None),
        graph=replace(instance.graph, edge_keys=look_up(keys, rows) if keys else None),
    )


def with_origin(instance: Instance, **changes: Any) -> Instance:
    return replace(instance, origin=replace(instance.origin, **changes))


def whole_numbers(instance: Instance) -> tuple[list[int], list[int], int]:
    """Return the weight values and each vertex's load, over a common denominator, and that."""
    values, loads = list(instance.weight_values), vertex_loads(instance)
    denominator = lcm(*{number.denominator for number in (*values, *instance.loads.values())})

    def numerators(numbers: list[Number]) -> list[int]:
        return [number.numerator * (denominator // number.denominator) for number in numbers]

    return (
        numerators(values),
        numerators(loads) if instance.loads else [0] * len(loads),
        denominator,
    )


def for_checks(instance: Instance) -> Graph:
    """Return the instance as plain data in the user's units, so no check trusts the scaling."""
    numbers = row_weights(instance).cells(), vertex_loads(instance)
    if instance.machines.longest > 2:
        return Graph.of_jobs(instance.vertices, instance.machines.tuples(), *numbers)
    return Graph(instance.vertices, index_array(instance.u), index_array(instance.v), *numbers)
