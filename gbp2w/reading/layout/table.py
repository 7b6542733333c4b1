"""What `locate` finds: which rows of a grid are jobs, what each column holds, and the shape."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gbp2w.errors import printable
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.messages import Option


class Current(NamedTuple):
    """The column with each job's machine today; or, with a value, the one that marks its copy."""

    column: int
    value: str | None = None


@dataclass(frozen=True)
class Roles:
    machines: tuple[int, ...]
    weight: int | None
    ids: tuple[int, ...] = ()
    current: Current | None = None
    may_list: bool = False  # a cell may hold several machines
    are_stated: bool = False  # the user has named the machines' columns

    def used(self) -> set[int]:
        """Give the columns that make the problem."""
        return {*self.machines, *([] if self.weight is None else [self.weight])}


class Counts(NamedTuple):
    """What a comment or a first line declares."""

    where: str
    vertices: int | None
    edges: int | None


@dataclass(frozen=True)
class Table:
    body: Grid  # the rows below the header
    header: list[str] | None
    width: int
    roles: Roles
    is_job_list: bool = False  # then, unlike an edge, a job may lack one of its machines
    unit: str | None = None  # of the weights, from their heading or a row below it
    counts: tuple[Counts, ...] = ()
    may_hold_its_header: bool = False  # nothing has settled that the first row is an edge

    def heading(self, column: int) -> str:
        """Give what an option calls this column: its heading, or else its number."""
        name = self.header[column] if self.header else ""
        is_clear = name and self.header and self.header.count(name) == 1 and "," not in name
        return name if is_clear else str(column + 1)

    def stating(self, option: str, columns: Sequence[int]) -> Option:
        return Option(option, ",".join(map(self.heading, columns)))

    def as_read(self) -> Option:
        """Give the option that states the machines' columns as they are, and so ends a doubt."""
        machines, weight = self.roles.machines, self.roles.weight
        if len(machines) != 2 or self.roles.may_list:
            return self.stating("machines", machines)
        return self.stating("columns", machines if weight is None else (*machines, weight))

    def shown(self, column: int) -> str:
        return printable(self.header[column]) if self.header else str(column + 1)
