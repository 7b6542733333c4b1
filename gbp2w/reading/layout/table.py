"""What `locate` finds: which rows of a grid are jobs, and what each column holds."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gbp2w.errors import printable
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout.profile import Profile
from gbp2w.reading.messages import Option


class Current(NamedTuple):
    """The column with each job's machine today; or, with a value, the one that marks its copy."""

    column: int
    value: str | None = None


@dataclass(frozen=True)
class Roles:
    """What the columns hold, by their positions: as the user has stated, or as the rules found."""

    machines: tuple[int, ...]
    weight: int | None = None
    ids: tuple[int, ...] = ()
    current: Current | None = None
    may_list: bool = False  # A cell may hold several machines.
    are_stated: bool = False  # The user has named the machines' columns.
    are_ticks: bool = False  # The headings of those columns are the machines.
    filters: tuple[int, ...] = ()  # `--where` and `--spread` look at these columns.

    def used(self) -> set[int]:
        """Return the columns that make the problem: the machines and the weight."""
        return {*self.machines, *([] if self.weight is None else [self.weight])}

    def taken(self) -> set[int]:
        """Return all the columns that have a role."""
        return {*self.used(), *self.ids, *([self.current.column] if self.current else [])}


class Counts(NamedTuple):
    """What a comment or a first line declares."""

    where: str
    vertices: int | None
    edges: int | None


@dataclass(frozen=True)
class Table:
    body: Grid  # These are the rows below the header.
    header: list[str] | None
    width: int
    roles: Roles
    is_job_list: bool = False  # Unlike an edge, a job may then lack one of its machines.
    unit: str | None = None  # The weights are in this unit, by their heading or a row below it.
    counts: tuple[Counts, ...] = ()
    may_hold_its_header: bool = False  # Nothing has settled that the first row is an edge.

    @cached_property
    def columns(self) -> list[Profile]:
        return [
            Profile(self.body, at, name) for at, name in enumerate(self.header or [""] * self.width)
        ]

    def filled_columns(self, but: Collection[int]) -> list[Profile]:
        """List those of the first hundred columns that have a cell near the top, but for some."""
        return [column for column in self.columns[:100] if column.at not in but and any(column.top)]

    def heading(self, column: int) -> str:
        """Return what an option calls this column: its heading, or else its number."""
        name = self.header[column] if self.header else ""
        is_clear = name and self.header and self.header.count(name) == 1 and "," not in name
        return name if is_clear else str(column + 1)

    def stating(self, option: str, columns: Sequence[int]) -> Option:
        return Option(option, ",".join(map(self.heading, columns)))

    def as_read(self) -> Option:
        """Return the option that states the machines' columns as they are, and so ends a doubt."""
        machines, weight = self.roles.machines, self.roles.weight
        if len(machines) != 2 or self.roles.may_list:
            return self.stating("machines", machines)
        return self.stating("columns", machines if weight is None else (*machines, weight))

    def shown(self, column: int) -> str:
        return printable(self.header[column]) if self.header else str(column + 1)
