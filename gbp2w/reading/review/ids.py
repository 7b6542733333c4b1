"""Questions about the columns that were taken to name the jobs."""

from itertools import islice

import numpy as np

from gbp2w.core.arrays import first_true
from gbp2w.errors import quoted
from gbp2w.model.instance import job_ids
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.adviser import likely_current
from gbp2w.reading.layout.profile import COPY_MARKS, Profile
from gbp2w.reading.layout.table import Table
from gbp2w.reading.messages import UNWEIGHTED, Option, Phrase
from gbp2w.reading.review.reading import Reading
from gbp2w.reading.values.names import near_twins
from gbp2w.reading.values.numbers import could_be_amount


def do_ids_repeat(reading: Reading, table: Table) -> None:
    if not table.header or reading.jobs.copies or not table.roles.ids:
        return
    own, repeats = table.columns[table.roles.ids[0]], table.body.has_repeats
    may_be_shared = headings.normalised(own.heading) in ("label", "name") and not table.is_job_list
    if may_be_shared or not repeats(*table.roles.ids):
        return
    is_repeat = np.bincount(own.texts.codes)[own.texts.codes] > 1
    if (row := first_true(is_repeat & own.texts.where(bool))) is not None:
        others = table.filled_columns(but={own.at, *table.roles.used()})
        longer = (table.stating("id", (own.at, c.at)) for c in others if not repeats(own.at, c.at))
        reading.notes.warn(
            f"the id {quoted(own.texts[row])} stands in several rows, and each is read as a job",
            Phrase("if they are copies of one job, give {}", table.stating("id", [own.at])),
            *(
                Phrase("if the id has more columns, name them, as in {}", each)
                for each in islice(longer, 1)
            ),
        )


def are_the_ids_weights(reading: Reading, table: Table) -> None:
    """Warn where a heading such as `volume` stands above amounts, and no column is the weight."""
    options = reading.options
    is_settled = options.unweighted or options.columns is not None or options.id is not None
    if not table.header or table.roles.weight is not None or is_settled:
        return
    if column := next(filter(_are_amounts, (table.columns[at] for at in table.roles.ids)), None):
        reading.notes.warn(
            f"the column {quoted(column.heading)} is read as the jobs' ids, so every size is 1",
            Phrase("if it holds the sizes, give {}", Option("weight", table.heading(column.at))),
            Phrase("otherwise {}", UNWEIGHTED),
        )


def _are_amounts(column: Profile) -> bool:
    """Tell amounts from ids. Numbers that name jobs lie close together."""
    if headings.is_label(column.heading) or not any(column.top) or not column.holds_amounts:
        return False
    cells = [cell for cell in column.texts.values if cell]
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    are_close = len(numbers) == len(cells) and max(numbers) - min(numbers) < 2 * len(numbers)
    return (not are_close or headings.words(column.heading) == ["volume"]) and all(
        map(could_be_amount, cells)
    )


def are_the_copies_of_one_job(reading: Reading, table: Table) -> None:
    """Warn where a slip in an id may have made two jobs of one, or a short id one job of two."""
    if (copies := reading.jobs.copies) is None:
        return
    for twins in filter(
        None, (near_twins(table.columns[at].texts.values) for at in table.roles.ids)
    ):
        reading.notes.warn(f"{quoted(twins[0])} and {quoted(twins[1])} are read as two ids")
    roles, owners = table.roles, copies.owners()
    for column in (
        table.filled_columns(but={*roles.taken(), *roles.filters})
        if reading.options.id is None
        else ()
    ):
        codes = column.texts.codes
        differing = owners[codes[copies.items] != codes[copies.firsts()][owners]]
        if len(differing) and not _tells_copies_apart(table, column):
            reading.notes.warn(
                f"the rows of {quoted(job_ids(reading.instance, differing[:1])[0])} are read as "
                f"copies of one job, but differ in {quoted(table.shown(column.at))}",
                Phrase(
                    "if that is a part of the id, give {}",
                    table.stating("id", sorted([*roles.ids, column.at])),
                ),
                Phrase("otherwise {}", table.stating("id", roles.ids)),
            )
            return


def _tells_copies_apart(table: Table, column: Profile) -> bool:
    """Tell whether it numbers the rows, gives a copy's role, or says more about its machine."""
    values, machines = column.texts.values, table.columns[table.roles.machines[0]]
    words = {text.lower() for text in values}
    is_role = words <= COPY_MARKS and (
        headings.is_machine(column.heading) or not any(map(str.isdecimal, words))
    )
    marks_today = (likely_current(table) or "").startswith(f"{table.heading(column.at)}=")
    pairs = set(zip(column.texts.codes.tolist(), machines.texts.codes.tolist(), strict=True))
    is_about_machine = len(pairs) == len(values) == len(machines.texts.values) > 2
    return (
        is_role
        or marks_today
        or is_about_machine
        or headings.is_assignment(column.heading)
        or len(values) == len(table.body)
    )
