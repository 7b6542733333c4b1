"""What every shape of table, and every graph reader, gives: jobs whose cells are not yet read."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.core.ragged import RaggedArray
from gbp2w.model.origin import Origin, SourceGraph, SourceTable
from gbp2w.reading.layout.table import Table
from gbp2w.reading.values.lists import NameLists
from gbp2w.reading.values.weights import Amounts


@dataclass(frozen=True, eq=False)
class JobTable:
    machines: NameLists  # Each job has a list here. The names are in order of use.
    weights: Amounts | None  # This is None if every weight is 1.
    place: Callable[[int], str]  # This gives a job's place in the source, such as "line 7".
    origin: Origin = field(default_factory=Origin)
    source_table: SourceTable = field(default_factory=SourceTable)
    source_graph: SourceGraph = field(default_factory=SourceGraph)
    current: Column | None = None  # This names each job's machine today.
    unused: Sequence[Hashable] = ()  # These columns or attributes have no role.

    table: Table | None = None  # This is None for a graph.
    copies: RaggedArray | None = (
        None  # If rows are copies, each job has its rows of the table's body here.
    )
    # If rows are copies, each item of `machines` has its row here. It has -1 if it only says where
    # the job is today, as the conditions have left that copy out.
    row_of_machine: Ints | None = None
    has_several_in_a_cell: bool = False

    # Only a graph has the next five fields.
    vertices: Iterable[Hashable] = ()  # These include the vertices that no edge mentions.
    loads: Mapping[Hashable, Any] = field(default_factory=dict)
    load_attribute: Hashable | None = None
    unused_of_vertices: Sequence[Hashable] = ()
    is_directed: bool = False  # Only a Python object says this.

    def __len__(self) -> int:
        return len(self.machines.lists)


class LazyColumns(Mapping[Hashable, Column]):
    """Codes a column only when it is needed. Coding all at once would take twice the memory."""

    def __init__(self, makers: Mapping[Hashable, Callable[[], Column]]) -> None:
        self._makers = makers
        self._made: dict[Hashable, Column] = {}

    def __getitem__(self, name: Hashable) -> Column:
        if name not in self._made:
            self._made[name] = self._makers[name]()
        return self._made[name]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)
