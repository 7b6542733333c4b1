"""What one column looks like. The rules, the adviser and the review all ask here."""

import re
from dataclasses import dataclass
from functools import cached_property

from gbp2w.core.column import Column
from gbp2w.model.names import canonical_column
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.header import cells_under
from gbp2w.reading.values.lists import are_mostly_lists
from gbp2w.reading.values.names import NO, NO_MACHINE, YES
from gbp2w.reading.values.numbers import could_be_amount

LIST_MARK = re.compile(r"[,;|]|^\[.*\]$")
# A column called "replica" or "primary" holds only these if it tells a job's copies apart.
COPY_MARKS = {*"0123pr", *headings.ROLES, "true", "false", "yes", "no", "y", "n", ""}


@dataclass(frozen=True, eq=False)
class Profile:
    """A column of a table's body. Each trait is worked out when it is first asked for."""

    body: Grid
    at: int
    heading: str  # This is empty if the table has no header.

    @cached_property
    def top(self) -> list[str]:
        """The first cells, as text. Most traits are judged by these alone."""
        return cells_under(self.body.top, self.at)

    @cached_property
    def texts(self) -> Column:
        """All the cells, as text. Those that look the same share a value."""
        return canonical_column(self.body.column(self.at))

    @property
    def names(self) -> set[str]:
        return set(self.texts.values) - NO_MACHINE

    @property
    def has_list_marks(self) -> bool:
        return any(map(LIST_MARK.search, self.top))

    @cached_property
    def holds_lists(self) -> bool:
        return self.has_list_marks and are_mostly_lists(
            self.body.column(self.at), headings.is_plural(self.heading)
        )

    @property
    def holds_amounts(self) -> bool:
        return all(map(could_be_amount, filter(None, self.top)))

    @property
    def holds_ticks(self) -> bool:
        return {cell.lower() for cell in self.top} <= YES | NO

    @property
    def marks_copies(self) -> bool:
        """Whether it only numbers a job's copies or gives their roles, as `p` and `r` do."""
        return {cell.lower() for cell in self.top} <= COPY_MARKS

    def says(self, words: str) -> bool:
        """Tell whether a part of the heading matches this pattern."""
        return bool(re.search(words, headings.normalised(self.heading)))
