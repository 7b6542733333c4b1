"""Finds the rows below a header that are no jobs: a row of units, and totals."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from gbp2w.core.arrays import Mask, look_up
from gbp2w.core.units import unit_named
from gbp2w.errors import InputError, counted, quoted
from gbp2w.model.names import as_text, canonical
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import Notes, Option, Phrase
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.names import NO_MACHINE, is_no_machine
from gbp2w.reading.values.numbers import could_be_amount
from gbp2w.reading.values.weights import Amounts, exact_amounts
from proofs_checks.graph import Number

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


def confirmed_totals(table: Table, is_called: Mask, options: ReadOptions, notes: Notes) -> Mask:
    """Of the rows that are called a total, keep as jobs those that the user's machines speak for.

    A row with a name in a stated column is a job, unless its size is the sum of the rows above, and
    no job has that name. A row without a machine or its id cannot be a job, so there a wrong sum
    only gets a warning.
    """
    body, roles = table.body, table.roles
    others = [at for at in range(table.width) if at not in roles.machines]
    is_sum = np.zeros(len(body), bool)
    for column in others if roles.weight is None else [roles.weight]:
        is_sum |= _sums_among(table, column, is_called, options)
    cells = canonical(body.column(*roles.machines).values)
    in_lists = " ".join(cell for cell in cells if not says_total(cell) or re.search("[,;|]", cell))
    names, is_total = set(re.split(r"[\s,;|\[\]]+", in_lists)), is_called.copy()
    for row in np.flatnonzero(is_called).tolist():
        own = [body.column(at)[row] for at in roles.machines]
        word = next((as_text(cell).strip() for cell in own if not is_no_machine(cell)), "")
        if word and (
            not roles.ids or not all(is_no_machine(body.column(at)[row]) for at in roles.ids)
        ):
            is_name = word in names or re.search("[,;|]", word)
            is_total[row] = is_sum[row] and not is_name
            if not is_name and not is_sum[row] and row == len(body) - 1:
                notes.warn(
                    f"{body.place(row)} is read as a job on {quoted(word)}, as it is not the sum "
                    "of the rows above",
                    Phrase(
                        "if it is a total, give {}",
                        Option("where", f"{table.heading(roles.machines[0])}!={word}"),
                    ),
                )
        elif roles.weight is not None and not is_sum[row] and not options.weight_map:
            notes.warn(
                f"{body.place(row)} is called a total and names no job, so it is left out; "
                "but it is not the sum of the rows above"
            )
    return is_total


def _sums_among(table: Table, column: int, is_called: Mask, options: ReadOptions) -> Mask:
    """Tell which of the called rows add up the others: all above, or those since the last."""
    body = table.body.unfiltered or table.body
    cells, is_sum = body.column(column), np.zeros(len(table.body), bool)
    is_filled = ~cells.where(is_no_machine)
    amounts = Amounts(cells.take(is_filled), str, body.decimals, table.unit)
    try:
        spelled, numbers, _ = exact_amounts(amounts, options, Notes())
    except InputError:
        return is_sum
    size_of = dict(zip(body.rows[is_filled].tolist(), look_up(numbers, spelled.codes), strict=True))
    called = {int(table.body.rows[row]): row for row in np.flatnonzero(is_called).tolist()}
    whole: Number = 0
    part: Number = 0
    for row, size in size_of.items():
        if row in called and whole and size in (whole, part):
            is_sum[called[row]], part = True, 0
        else:
            whole, part = whole + size, part + size
    return is_sum


def without_totals(body: Grid, is_total: Mask, notes: Notes) -> Grid:
    totals = np.flatnonzero(is_total)
    notes.left_out += [f"the total in {body.place(row)}" for row in totals[:MOST_NAMED]]
    if len(totals) > MOST_NAMED:
        notes.left_out.append(counted(len(totals) - MOST_NAMED, "more total"))
    return body.only(~is_total)
