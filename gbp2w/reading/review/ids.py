"""Questions about the columns that were taken to name the jobs."""

import numpy as np

from gbp2w.core.column import Column
from gbp2w.errors import quoted
from gbp2w.model.instance import job_ids
from gbp2w.model.names import canonical_column
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.header import cells_under
from gbp2w.reading.layout.machine_rules import COPY_MARKS
from gbp2w.reading.layout.suggestion import WIDEST, likely_current
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import UNWEIGHTED, Option, Phrase
from gbp2w.reading.review.reading import Reading
from gbp2w.reading.values.names import near_twins
from gbp2w.reading.values.numbers import could_be_amount


def do_ids_repeat(reading: Reading) -> None:
    table = reading.jobs.table
    if table is None or not table.header or reading.jobs.copies or not table.roles.ids:
        return
    own, body = table.roles.ids[0], table.body
    may_be_shared = headings.normalised(table.header[own]) in ("label", "name")
    if (may_be_shared and not table.is_job_list) or not body.has_repeats(*table.roles.ids):
        return
    ids = _texts(table, own)
    is_repeat = np.bincount(ids.codes)[ids.codes] > 1
    for row in np.flatnonzero(is_repeat & ids.where(bool))[:1]:
        others = [i for i in range(min(table.width, WIDEST)) if i not in {own, *table.roles.used()}]
        longer = next(((own, i) for i in others if not body.has_repeats(own, i)), None)
        advice = [Phrase("if they are copies of one job, give {}", table.stating("id", (own,)))]
        if longer:
            option = table.stating("id", longer)
            advice.append(Phrase("if the id has more columns, name them, as in {}", option))
        reading.notes.warn(
            f"the id {quoted(ids[row])} stands in several rows, and each is read as a job", *advice
        )


def do_the_ids_of_copies_nearly_agree(reading: Reading) -> None:
    """Warn where a slip in an id may have made two jobs of one."""
    if (table := reading.jobs.table) is None or not reading.jobs.copies:
        return
    for column in table.roles.ids:
        if twins := near_twins(_texts(table, column).values):
            reading.notes.warn(f"{quoted(twins[0])} and {quoted(twins[1])} are read as two ids")


def are_the_ids_weights(reading: Reading) -> None:
    """Warn where a heading such as `volume` stands above amounts, and no column is the weight."""
    table, options = reading.jobs.table, reading.options
    is_settled = options.unweighted or options.columns is not None or options.id is not None
    if table is None or not table.header or table.roles.weight is not None or is_settled:
        return
    for column in [at for at in table.roles.ids if _holds_amounts(table, at)][:1]:
        reading.notes.warn(
            f"the column {quoted(table.header[column])} is read as the jobs' ids, so every "
            "weight is 1",
            Phrase("if it holds the weights, give {}", Option("weight", table.heading(column))),
            Phrase("otherwise {}", UNWEIGHTED),
        )


def _holds_amounts(table: Table, column: int) -> bool:
    """Tell amounts from ids. Numbers that name jobs lie close together."""
    heading, top = table.shown(column), cells_under(table.body.top, column)
    if (
        headings.is_label(heading)
        or not any(top)
        or not all(map(could_be_amount, filter(None, top)))
    ):
        return False
    cells = [cell for cell in _texts(table, column).values if cell]
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    are_close = len(numbers) == len(cells) and max(numbers) - min(numbers) < 2 * len(numbers)
    return (not are_close or headings.words(heading) == ["volume"]) and all(
        map(could_be_amount, cells)
    )


def are_the_copies_different_jobs(reading: Reading) -> None:
    """Warn of a column that differs among a job's copies, and so may be a part of the id."""
    table, copies = reading.jobs.table, reading.jobs.copies
    if table is None or not table.header or copies is None or reading.options.id is not None:
        return
    roles, owners = table.roles, copies.owners()
    taken = {*roles.used(), *roles.ids, *([roles.current.column] if roles.current else [])}
    machines = _texts(table, roles.machines[0])
    for column in (i for i in range(min(table.width, WIDEST)) if i not in taken):
        cells = _texts(table, column)
        codes = cells.codes[copies.items]
        differing = np.flatnonzero(codes != codes[copies.offsets[:-1]][owners])
        if len(differing) and not _tells_copies_apart(table, column, cells, machines):
            job = job_ids(reading.instance, owners[differing[:1]])[0]
            longer = tuple(sorted([*roles.ids, column]))
            reading.notes.warn(
                f"the rows of {quoted(job)} are read as copies of one job, but differ in "
                f"{quoted(table.shown(column))}",
                Phrase("if that is a part of the id, give {}", table.stating("id", longer)),
                Phrase("otherwise {}", table.stating("id", roles.ids)),
            )
            return


def _tells_copies_apart(table: Table, column: int, cells: Column, machines: Column) -> bool:
    """Tell whether it numbers the rows, gives a copy's role, or says more about its machine."""
    heading = table.header[column] if table.header else ""
    words = {text.lower() for text in cells.values}
    is_role = words <= COPY_MARKS and (
        headings.is_machine(heading) or not any(map(str.isdecimal, words))
    )
    marks_today = (likely_current(table) or "").startswith(f"{table.heading(column)}=")
    if is_role or marks_today or headings.is_assignment(heading) or len(cells.values) == len(cells):
        return True
    pairs = np.unique(cells.codes.astype(np.int64) * len(machines.values) + machines.codes)
    return len(pairs) == len(cells.values) == len(machines.values) > 2


def _texts(table: Table, column: int) -> Column:
    return canonical_column(table.body.column(column))
