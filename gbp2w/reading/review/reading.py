"""What each question of the review is given."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from gbp2w.model.instance import Instance
from gbp2w.reading.layout.adviser import suggested_roles
from gbp2w.reading.layout.roles import NAME_THE_COLUMNS
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import Clause, Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable

SAMPLE = 200  # A column's content is judged by this many rows.


@dataclass
class Reading:
    """An instance, with the jobs that it was built from."""

    instance: Instance
    jobs: JobTable
    options: ReadOptions
    notes: Notes

    @property
    def guessed_table(self) -> Table | None:
        """The table, if the rules have chosen its machines' columns."""
        table = self.jobs.table
        return table if table and not table.roles.are_stated else None

    @cached_property
    def names(self) -> Sequence[str]:
        """The vertices that are text."""
        return [name for name in self.instance.vertices if isinstance(name, str)]

    @cached_property
    def names_text(self) -> str:
        """`names`, each between line ends. One search of this spares most questions a loop."""
        return "\n".join(["", *self.names, ""])

    @cached_property
    def known_names(self) -> set[str]:
        return {str(name) for name in self.instance.vertices}

    @cached_property
    def column_of(self) -> dict[Hashable, int]:
        """For each heading, the first column that has it."""
        header = self.jobs.table.header if self.jobs.table else None
        return {name: at for at, name in reversed(list(enumerate(header or [])))}

    def other_roles(self, may_reuse_columns: bool = True) -> list[Clause]:
        """Advise how to read the table in another way."""
        table = self.jobs.table
        if table is None:
            return []
        but = () if may_reuse_columns else table.roles.machines
        return suggested_roles(table, self.options, but) or [NAME_THE_COLUMNS]
