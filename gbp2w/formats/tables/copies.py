"""A table with a row for each copy of a job. The rows that name one job become one."""

from collections.abc import Mapping

import numpy as np

from gbp2w.core.arrays import Ints, Mask
from gbp2w.core.column import Column
from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import Locate
from gbp2w.formats.bulk.columns import Coded, coded_columns
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.machines import Machines
from gbp2w.formats.cells.names import all_as_text
from gbp2w.formats.cells.weights import as_cell, kind
from gbp2w.formats.tables.table import Layout


def job_columns(columns: list[Column], layout: Layout) -> dict[int, Column]:
    """Those that name a job together, as topic and partition do. A row's own number does not."""
    named = {
        i: _trimmed(columns[i])
        for i, name in enumerate(layout.header or [])
        if i not in (layout.u, layout.weight)
        and (headings.is_job(name) or headings.simple(name) in (*headings.IDS, "index"))
    }
    repeating = {i: c for i, c in named.items() if len(c.values) < len(c.positions)}
    own = headings.id_column([n if headings.is_job(n) else "" for n in layout.header or []])
    return repeating if own is None or own in repeating else {}


class Copies:
    """Each row has at most one machine. A job keeps the other cells of its first row."""

    def __init__(self, key: Mapping[int, Column], locate: Locate) -> None:
        self._key, self._locate = list(key.values()), locate
        self._jobs = self._key[0].positions.astype(np.int64)
        for part in self._key[1:]:
            both = self._jobs * len(part.values) + part.positions
            self._jobs = np.unique(both, return_inverse=True)[1]
        self._rows = np.arange(len(self._jobs))
        self._firsts = self._first(self._rows >= 0)
        self.first_rows = np.flatnonzero(self._firsts == self._rows)

    def joined(self, machines: Machines, weights: Column | None) -> tuple[Machines, Ints]:
        """Each job's machines, and the row that has its weight."""
        rows, has_machine = self._rows, machines.counts > 0
        one = self._first(has_machine)
        two = self._first(has_machine & (rows > one))
        lacks_job = ~np.all([_is_filled(part) for part in self._key], axis=0)
        faults = np.flatnonzero(lacks_job | (has_machine & (rows > two)))
        fault = int(faults.min(initial=len(rows)))
        weighed = self._firsts if weights is None else self._weighed_rows(weights, fault)
        if len(faults) and lacks_job[fault]:
            raise InputError(f"{self._locate(fault)}: the copy does not say which job it is of")
        if len(faults):
            raise InputError(
                f"{self._about(fault)} has a third copy, but a job has at most two machines"
            )
        sources = np.column_stack([one, two])[self.first_rows]
        pairs = np.append(machines.pairs[:, 0], np.full(1, "", object))[sources]
        return Machines((sources < len(rows)).sum(axis=1), pairs), weighed[self.first_rows]

    def _weighed_rows(self, weights: Column, stop: int) -> Ints:
        """For each row, its job's first with a weight. Refuses another weight before row `stop`."""
        texts = _trimmed(weights)
        weighed = self._first(_is_filled(texts))
        is_later = self._rows > weighed
        weighed = np.where(weighed < len(weighed), weighed, self._firsts)
        is_stated = _is_filled(Column(all_as_text(weights.values), weights.positions))
        is_spelled_anew = is_later & is_stated & (texts.positions != texts.positions[weighed])
        for row in np.flatnonzero(is_spelled_anew[:stop]).tolist():
            own, known = (weights.values[at] for at in weights.positions[[row, weighed[row]]])
            if kind(as_cell(known)) != kind(as_cell(own)):
                raise InputError(
                    f"{self._about(row)} has the weight {quoted(own)}, but {quoted(known)} in "
                    f"{self._locate(self._firsts[row])}; a job weighs the same on both"
                )
        return weighed

    def _first(self, is_wanted: Mask) -> Ints:
        """For each row, the first wanted row of its job, or else the number of rows."""
        firsts = np.full(len(self._rows), len(self._rows))
        np.minimum.at(firsts, self._jobs[is_wanted], self._rows[is_wanted])
        return firsts[self._jobs]

    def _about(self, row: int) -> str:
        job = " ".join(part.values[part.positions[row]] for part in self._key)
        return f"{self._locate(row)}: {quoted(job)}"


def _trimmed(column: Column) -> Column:
    """As text without spaces around it, of which each stands once among the values."""
    texts = list(map(str.strip, all_as_text(column.values)))
    ((values, ids),) = coded_columns([[texts]]) or [Coded.of(texts, 1)]
    return Column(values, ids[column.positions, 0])


def _is_filled(texts: Column) -> Mask:
    return np.fromiter(map(bool, texts.values), bool, len(texts.values))[texts.positions]
