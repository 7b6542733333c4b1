"""Questions about whether each row is a job, and each job a row."""

from collections.abc import Sequence

import numpy as np

from gbp2w.errors import quoted
from gbp2w.model.instance import Instance
from gbp2w.model.loads import total_weight
from gbp2w.reading.directions import note_both_directions
from gbp2w.reading.grid.csv_tokenizer import SPACE
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.table import Table
from gbp2w.reading.layout.totals import says_total
from gbp2w.reading.messages import HEADER, NO_HEADER, Option, Phrase
from gbp2w.reading.review.reading import Reading
from gbp2w.reading.shapes.matrix import could_be_matrix
from gbp2w.reading.values.numbers import could_be_number

SHORT_NAME = 2  # Names this short, as a, b and n1, are vertices far more often than headings.


def are_there_no_jobs(reading: Reading) -> None:
    if not len(reading.instance) and not reading.options.for_object:
        reading.notes.warn(reading.notes.say("there are no edges"))


def is_the_first_row_a_header(reading: Reading, table: Table) -> None:
    instance = reading.instance
    if not table.may_hold_its_header or not len(instance):
        return
    rows, is_csv = table.body.top, table.body.delimiter != SPACE
    if could_be_matrix(rows):
        reading.notes.warn(
            "each row is read as an edge, but they also look like a matrix",
            Phrase("give {} if they are, or {}", Option("format", "adjacency"), NO_HEADER),
        )
    elif len(instance) > 1 and _looks_like_a_header(instance, rows, is_csv):
        reading.notes.warn(
            f"{table.body.place(0)}, {quoted(' '.join(rows[0]).strip())}, is read as an edge but "
            "looks like a header",
            Phrase("give {} or {}", HEADER, NO_HEADER),
        )


def is_the_header_an_edge(reading: Reading, table: Table) -> None:
    if not table.header or table.width != 2 or reading.options.header is not None:
        return
    first, second = table.header
    if len(first) > 1 and first in reading.names and second in reading.names:
        reading.notes.warn(
            f"the headings {quoted(first)} and {quoted(second)} are vertices too: does the "
            "header stand twice, or is it an edge?"
        )
    elif (
        table.body.delimiter == SPACE
        and not table.roles.may_list
        and not headings.end_columns(table.header)
    ):
        reading.notes.warn(
            f"{quoted(f'{first} {second}')} is read as a header, but may be an edge",
            Phrase("give {} or {}", HEADER, NO_HEADER),
        )


def is_the_last_row_a_total(reading: Reading, table: Table) -> None:
    """Warn of a last row like `Total,24,all,all`."""
    values, ids = reading.instance.weight_values, reading.instance.weight_ids
    if len(ids) < 2 or not any(map(says_total, table.body.row(-1))):
        return
    if total_weight(reading.instance, np.arange(len(ids) - 1)) == values[ids[-1]]:
        reading.notes.warn(
            f"{table.body.place(-1)} is read as a job, but looks like a total", "remove it if so"
        )


def do_the_counts_agree(reading: Reading, table: Table) -> None:
    for where, _, edges in table.counts:
        if edges is not None and edges != len(reading.instance):
            reading.notes.warn(
                f"{where} declares {edges:,} edges, but there are {len(reading.instance):,}: "
                "is the file cut off?"
            )


def are_edges_listed_in_both_directions(reading: Reading) -> None:
    instance, options = reading.instance, reading.options
    is_graph = not instance.origin.is_job_list and instance.machines.longest <= 2
    if (
        is_graph
        and not options.merge_directions
        and (reading.jobs.is_directed or not options.for_object)
    ):
        note_both_directions(instance, options, reading.notes)


def _looks_like_a_header(instance: Instance, rows: Sequence[Sequence[str]], is_csv: bool) -> bool:
    """Tell whether the first row's names do not come again, and are unlike those below them."""
    top = [cell.strip() for cell in rows[0] if cell.strip()]
    if is_csv and top == ["0", "1", "2"]:  # pandas gives these names to columns without any.
        return True
    ends = np.column_stack([instance.u, instance.v])
    names = [str(name) for name in instance.vertices[: int(ends[: len(rows)].max()) + 1]]
    is_used_once = np.bincount(ends.ravel()) == 1
    if not is_used_once[ends[0]].all():
        return False
    is_alone = is_used_once[ends].all(axis=1)
    if headings.are_default_names(top) or headings.paired_columns(top):
        if could_be_number(top[0]) and all(map(could_be_number, names[2:])):
            return is_csv and not is_alone[1:].any()
        if all(headings.stem(name) != headings.stem(top[0]) for name in names[2:]):
            return min(map(len, top)) > 1 or could_be_number(top[0])
    if any(c.isdigit() for c in top[0] + top[1]) or any(map(could_be_number, top)):
        return False
    numbers_below = any(
        all(could_be_number(names[i]) for i in end) for end in ends[1 : len(rows)].T
    )
    are_known = all(map(headings.is_machine, top[:2]))
    return (
        numbers_below
        or are_known
        or (not is_alone[1:].any() and min(map(len, top[:2])) > SHORT_NAME)
    )
