"""Makes one job of the rows that have the same id."""

import numpy as np

from gbp2w.core.arrays import Ints, Mask, first_true
from gbp2w.core.column import Column, combined_codes
from gbp2w.core.ragged import RaggedArray
from gbp2w.errors import InputError, counted, quoted
from gbp2w.model.instance import ID_JOINT
from gbp2w.model.names import as_names, canonical, canonical_column
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.adviser import suggested_roles
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import Notes, Phrase, ReadError
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.names import MARKS_FOR_NONE, is_no_machine
from gbp2w.reading.values.weights import Amounts, exact_amounts


class Copies:
    """Jobs come in the order of their first rows."""

    def __init__(self, table: Table) -> None:
        self._table, self._body = table, table.body
        self._id_parts = [self._texts(column) for column in table.roles.ids]
        is_named = np.any([part.where(bool) for part in self._id_parts], axis=0)
        if (row := first_true(~is_named)) is not None:
            raise InputError(f"{self._body.place(row)}: the copy does not say which job it is of")
        ids = combined_codes([part.codes for part in self._id_parts])
        self.job_of_row = Column(range(len(ids)), ids).take().codes
        self.rows = RaggedArray.grouping(self.job_of_row, 0)
        self.first_rows = self._weighed_rows = self.rows.firsts()

    def place(self, job: int) -> str:
        return self._body.place(self.first_rows[job])

    def column(self, column: int) -> Column:
        """Give each job a cell: its weight, its machine today, or else what its copies have.

        The weight's cell is that of the copy which `weights` has chosen, so that is called first.
        """
        cells, header = self._body.column(column), self._table.header
        if column == self._table.roles.weight:
            return cells.take(self._weighed_rows)
        if header and headings.is_assignment(header[column]):
            return cells.take(self._first_rows_with(~cells.where(is_no_machine)))
        firsts = cells.take(self.first_rows)
        differing = np.unique(
            self.job_of_row[cells.codes != cells.codes[self.first_rows][self.job_of_row]]
        )
        if column in self._table.roles.ids or not len(differing):
            return firsts
        joined, texts = firsts.cells(), self._texts(column).cells()
        for job, rows in zip(differing.tolist(), self.rows.take(differing).tuples(), strict=True):
            joined[job] = ";".join(texts[row] for row in rows)
        return Column.listing(joined)

    def current(self, of_rows: Column | None) -> tuple[Column | None, Mask]:
        """Give each job's machine today, and for each row whether it is that machine's copy."""
        if of_rows is None:
            return None, np.zeros(len(self.job_of_row), bool)
        names = canonical_column(of_rows)
        is_said = ~names.where(is_no_machine)
        rows = self._first_rows_with(is_said)
        column, value = self._table.roles.current or (0, None)
        row = first_true(is_said & (names.codes != names.codes[rows][self.job_of_row]))
        if row is not None and (value is not None or column not in self._table.roles.machines):
            first = rows[self.job_of_row[row]]
            raise InputError(
                f"{self._about(row)} is on {quoted(names[row])} today, but on "
                f"{quoted(names[first])} by {self._body.place(first)}"
            )
        own = np.array(canonical(self._body.column(self._table.roles.machines[0]).cells()), object)
        is_today = own == np.array(names.values, object)[names.codes[rows][self.job_of_row]]
        return of_rows.take(rows), is_today | (is_said & (value is not None))

    def weights(
        self, is_today: Mask, is_left_out: Mask, options: ReadOptions, notes: Notes
    ) -> Amounts | None:
        """Give each job the weight of its copies: if they differ, today's, or else the largest."""
        body, column = self._body, self._table.roles.weight
        if column is None:
            return None
        texts = self._texts(column)
        is_given = ~texts.where(MARKS_FOR_NONE.__contains__)
        # A copy that the conditions have left out gives the size only if no other does.
        is_given &= ~(
            is_left_out & np.isin(self.job_of_row, self.job_of_row[is_given & ~is_left_out])
        )
        self._weighed_rows = self._first_rows_with(is_given)
        if (is_given & (texts.codes != texts.codes[self._weighed_rows][self.job_of_row])).any():
            self._choose_weights(column, np.flatnonzero(is_given), is_today, options, notes)
        return Amounts(
            self.column(column),
            lambda job: body.place(self._weighed_rows[job]),
            body.decimals,
            self._table.unit,
        )

    def _choose_weights(
        self, column: int, rows: Ints, is_today: Mask, options: ReadOptions, notes: Notes
    ) -> None:
        body, cells = self._body, self._body.column(column)
        given = Amounts(
            cells.take(rows), lambda at: body.place(rows[at]), body.decimals, self._table.unit
        )
        spelled, numbers, _ = exact_amounts(given, options, Notes())
        rank_of = {number: rank for rank, number in enumerate(sorted(set(numbers)))}
        ranks = np.full(len(self.job_of_row), -1)
        ranks[rows] = np.array([rank_of[number] for number in numbers])[spelled.codes]
        differing = np.flatnonzero(
            (ranks >= 0) & (ranks != ranks[self._weighed_rows][self.job_of_row])
        )
        if not len(differing):
            return
        if options.id is None:  # Then the likelier cause is that these rows are different jobs.
            row, first = differing[0], self._weighed_rows[self.job_of_row[differing[0]]]
            ids = self._table.stating("id", self._table.roles.ids)
            raise ReadError(
                f"{self._about(row)} has the size {quoted(cells[row])}, but "
                f"{quoted(cells[first])} in {body.place(first)}",
                *suggested_roles(self._table, options),
                Phrase("if these are copies of one job, give {}, and the largest counts", ids),
            )
        best_first = np.lexsort((-ranks, ~(is_today & (ranks >= 0)), self.job_of_row))
        self._weighed_rows = best_first[self.rows.offsets[:-1]]
        which = "today's copy, or else the largest," if is_today.any() else "the largest"
        jobs = counted(len(np.unique(self.job_of_row[differing])), "job")
        notes.facts.append(f"copies differ in size for {jobs} ({which} counts)")

    def _first_rows_with(self, is_wanted: Mask) -> Ints:
        """Give each job's first wanted row, or else its first."""
        rows, wanted = self.first_rows.copy(), np.flatnonzero(is_wanted)[::-1]
        rows[self.job_of_row[wanted]] = wanted
        return np.asarray(rows)

    def _texts(self, column: int) -> Column:
        cells = self._body.column(column)
        return cells.merged([text.strip() for text in as_names(cells.values)])

    def _about(self, row: int) -> str:
        job = ID_JOINT.join(part[row] for part in self._id_parts)
        return f"{self._body.place(row)}: {quoted(job)}"
