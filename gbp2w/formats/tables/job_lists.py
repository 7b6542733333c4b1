"""Job lists as people keep them: jobs with one machine, totals, and a row of units."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress, islice, repeat
from operator import mul
from typing import Any

import numpy as np

from gbp2w.core.arrays import Mask, look_up
from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.builder import Encoded, Locate
from gbp2w.formats.cells.names import NO_MACHINE, as_text, is_no_machine, text_names
from gbp2w.formats.cells.units import unit_named
from gbp2w.formats.cells.weights import could_be_amount
from gbp2w.formats.notes import Notes
from gbp2w.formats.tables.table import Layout, Row, Table
from gbp2w.model.instance import Instance

TOTAL = re.compile(
    r"(?i)(grand |sub-?)?(totals?|sum|summe|gesamt|totaal|totale)\b.{0,20}|.{1,30} total:?"
)
TOTAL_STEMS = ("tota", "sum", "gesamt")


def is_total(row: Row, layout: Layout) -> bool:
    """A row that is called a total, and has no machine."""
    ends = (row[end] for end in (layout.u, layout.v) if end is not None and end < len(row))
    return all(is_no_machine(e) or _says_total(e) for e in ends) and any(map(_says_total, row))


def _says_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(TOTAL.fullmatch(cell.strip()))


def may_be_totals(machines: Sequence[Any]) -> Mask:
    """For each cell, False if it names a machine, and so shows that its row is no total."""
    is_text = np.fromiter(map(isinstance, machines, repeat(str)), bool)
    may_be = ~np.fromiter(map(isinstance, machines, repeat((int, list, tuple))), bool)
    texts = list(map(str.strip, compress(machines, is_text)))
    may_be[is_text] = np.fromiter(map(NO_MACHINE.__contains__, texts), bool) | _say_total(texts)
    return may_be


def _say_total(cells: list[Any]) -> Mask:
    together = "\n".join(text_names(cells)).casefold()
    if not any(map(together.__contains__, TOTAL_STEMS)):  # far quicker to tell
        return np.zeros(len(cells), bool)
    is_text = np.fromiter(map(isinstance, cells, repeat(str)), bool)
    matches = map(TOTAL.fullmatch, map(str.strip, map(str, cells)))
    says_total: Mask = is_text & np.fromiter(map(bool, matches), bool)
    return says_total


def note_total_with_machines(instance: Instance, table: Table, passed: int, notes: Notes) -> None:
    """A last row like `Total,24,all,all` is read as a job. `passed` rows before it are no edges."""
    values, ids = instance.weight_values, instance.weight_ids
    if len(instance) < 2 or values[ids[-1]] != max(values):
        return
    uses = np.bincount(ids[:-1], minlength=len(values)).tolist()
    if sum(map(mul, values, uses)) == values[ids[-1]]:
        place, row = next(table.placed(passed + len(instance) - 1))
        if any(map(_says_total, row)):
            notes.warnings.append(
                f"{place} is read as a job, but looks like a total; remove it if so"
            )


def units_row(row: list[str], layout: Layout) -> str | None:
    """The text in the weight's column, if this row below the header gives units and is no job."""
    if layout.weight is None or layout.weight >= len(row):
        return None
    text = row[layout.weight].strip()
    unit = text.strip("()[]").removeprefix("in ")
    ends = [row[end] for end in (layout.u, layout.v) if end is not None and end < len(row)]
    if unit and not could_be_amount(unit) and all(map(is_no_machine, ends)):
        return unit
    return unit if unit_named(unit) and len(text) > 1 else None  # S and M may be kinds of job


def without_missing_ends(
    edges: Encoded, table: Table, layout: Layout, notes: Notes, locate: Locate
) -> tuple[Encoded, list[int]]:
    """A job with one machine becomes a loop, and totals are dropped. Also gives the dropped."""
    no_machine = NO_MACHINE if layout.is_job_list else {""}
    missing = [edges.names.index(name) for name in no_machine.intersection(edges.names)]
    if not missing:
        return edges, []
    lacks = np.isin(edges.ends, missing)
    is_total_name = np.zeros(len(edges.names), dtype=bool)
    alone = np.flatnonzero(np.bincount(edges.ends[lacks[:, ::-1]]))
    is_total_name[alone] = _say_total(look_up(edges.names, alone))
    named_total = is_total_name[edges.ends]
    jobless = np.flatnonzero(lacks.any(axis=1) & (lacks | named_total).all(axis=1)).tolist()
    for place, row in rows_at(table, layout, jobless):
        if not is_total(row, layout):
            raise InputError(f"{place}: the job has no machine, and the row is not called a total")
        notes.left_out.append(f"the total in {place}")
    lacks[jobless] = False
    if single := np.flatnonzero(lacks.any(axis=1)).tolist():
        if not layout.is_job_list:
            raise InputError(
                f"{locate(single[0])}: an end of the edge has no name; "
                "for a job with one machine, name it at both ends"
            )
        marks = [as_text(edges.names[i]) for i in np.unique(edges.ends[lacks])]
        meaning = "".join(f" ({quoted(mark)} means none)" for mark in marks[:3] if mark)
        notes.facts.append(f"{counted(len(single), 'job')} with one machine{meaning}")
    return edges.changed(np.where(lacks, edges.ends[:, ::-1], edges.ends), jobless), jobless


def rows_at(table: Table, layout: Layout, edges: list[int]) -> Iterator[tuple[str, Row]]:
    """The first is sought the quick way, as a table's one total is its last row."""
    passed = edges[0] if edges else 0
    rows = table.placed(layout.first_row + passed)
    for edge in edges:
        yield next(islice(rows, edge - passed, None))
        passed = edge + 1
