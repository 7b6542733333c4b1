"""Finds the rows below a header that are no jobs: a row of units, and totals."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from gbp2w.core.arrays import Mask
from gbp2w.core.units import unit_named
from gbp2w.errors import counted
from gbp2w.model.names import as_text, canonical
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.messages import Notes
from gbp2w.reading.values.names import NO_MACHINE, is_no_machine
from gbp2w.reading.values.numbers import could_be_amount

# A word that goes on, as in sum-1 or total.example.org, is a name.
TOTAL = re.compile(
    r"(?i)(grand |sub-?)?(totals?|totale|totaal|sum|summe|gesamt)(?![-.]?\w).{0,20}|.{1,30} total:?"
)
MOST_NAMED = 3  # The summary names this many totals, and counts the rest.


def units_in(row: Sequence[str], amount: int, machines: Sequence[int]) -> str | None:
    """Return the text in the column `amount`, if this row gives units and is no job."""
    text = row[amount].strip() if amount < len(row) else ""
    unit = text.strip("()[]").removeprefix("in ")
    has_machine = not all(is_no_machine(row[at]) for at in machines if at < len(row))
    if unit and not could_be_amount(unit) and not has_machine:
        return unit
    return unit if unit_named(unit) and len(text) > 1 else None  # S and M may be kinds of job.


def says_total(cell: Any) -> bool:
    return isinstance(cell, str) and bool(TOTAL.fullmatch(cell.strip()))


def find_totals(body: Grid, machines: Sequence[int], job: int | None) -> Mask:
    """Tell which rows are called a total, and have no machine.

    A word such as "Total" in a machine's column is a machine if the row names a job too.
    """
    cells, is_total = body.column(*machines), np.zeros(len(body), bool)
    if len(machines) > 1 and NO_MACHINE.isdisjoint(canonical(cells.values)):
        return is_total  # No row lacks a machine, which is quick to see.
    is_blank = cells.where(is_no_machine).reshape(-1, len(machines))
    is_word = cells.where(says_total).reshape(-1, len(machines))
    lacks_machine = is_blank.any(axis=1) | (len(machines) == 1)
    may_be = np.asarray((is_blank | is_word).all(axis=1) & lacks_machine)
    rows = body.only(may_be)
    if len(rows):
        starts = np.cumsum(rows.widths) - rows.widths
        found = np.logical_or.reduceat(rows.all_cells().where(says_total), starts)
        if job is not None:
            names_job = rows.column(job).where(lambda c: as_text(c).strip() and not says_total(c))
            found &= ~(names_job & is_word[may_be].any(axis=1))
        is_total[may_be] = found
    return is_total


def without_totals(body: Grid, is_total: Mask, notes: Notes) -> Grid:
    totals = np.flatnonzero(is_total)
    notes.left_out += [f"the total in {body.place(row)}" for row in totals[:MOST_NAMED]]
    if len(totals) > MOST_NAMED:
        notes.left_out.append(counted(len(totals) - MOST_NAMED, "more total"))
    return body.only(~is_total)
