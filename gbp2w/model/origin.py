"""What an instance's source holds beyond the problem itself, and how it was read."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from gbp2w.core.arrays import Ints, look_up
from gbp2w.core.column import Column
from gbp2w.core.lists import Lists
from proofs_checks.graph import Number

Attributes = Mapping[Any, object]


@dataclass(frozen=True)
class CarriedColumns:
    """A table's other columns, which go to the output."""

    columns: Mapping[Hashable, Column]

    def names(self) -> list[Hashable]:
        return list(self.columns)

    def column(self, name: Hashable, absent: object = None) -> Column:
        return self.columns[name]

    def records(self) -> Iterator[Attributes]:
        rows = zip(*(column.cells() for column in self.columns.values()), strict=True)
        return (dict(zip(self.columns, row, strict=True)) for row in rows)

    def take(self, rows: Ints) -> "CarriedColumns":
        return CarriedColumns({name: column.take(rows) for name, column in self.columns.items()})


@dataclass(frozen=True)
class CarriedRecords:
    """The attributes of a graph's edges. Each edge has its own."""

    edges: Sequence[Attributes]

    def names(self) -> list[Hashable]:
        return list(dict.fromkeys(chain.from_iterable(self.edges)))

    def column(self, name: Hashable, absent: object = None) -> Column:
        return Column.listing([edge.get(name, absent) for edge in self.edges])

    def records(self) -> Iterator[Attributes]:
        return iter(self.edges)

    def take(self, rows: Ints) -> "CarriedRecords":
        return CarriedRecords(look_up(self.edges, rows))


@dataclass(frozen=True, eq=False)
class Origin:
    description: str = ""
    warnings: tuple[str, ...] = ()

    # The source as a table, which is how an answer is written.
    columns: tuple[str, ...] = ("u", "v", "weight")  # in the source's order
    end_columns: tuple[str, ...] = ("u", "v")  # two; or none, if the machines' columns are carried
    machine_columns: tuple[str, ...] = ()  # as the source called them
    split: str | None = None  # how their lists are split, if the user has said
    weight_column: str = "weight"
    id_columns: tuple[Hashable, ...] = ()  # the carried ones that name a job together
    carried: CarriedColumns | CarriedRecords | None = None
    has_head_column: bool = False  # an earlier answer's, which is not carried

    is_job_list: bool = False  # its rows are jobs by their headings, not a graph's edges
    unit: str | None = None  # of all weights and loads, such as "GB" or "s"
    kinds: Mapping[str, Number] = field(default_factory=dict)  # cells read through a weight map
    ignores_weights: bool = False  # every weight is 1, whatever `weight_column` holds
    declared_vertices: int = 0  # a header's count, which includes vertices that are not stored

    current: Ints | None = None  # for each row, its machine today, or -1 if the job is new
    likely_current: str | None = None  # a value for `--current`, if it was not given
    excluded: tuple[int, ...] = ()  # the machines that take no job
    before_exclusion: Lists | None = None  # each row's machines, if any were excluded

    edge_keys: Sequence[Hashable] | None = None
    vertex_attributes: Mapping[Hashable, Attributes] = field(default_factory=dict)
    graph_attributes: Attributes = field(default_factory=dict)
    keeps_attributes: bool = False  # they are the user's own objects, not text from a file
