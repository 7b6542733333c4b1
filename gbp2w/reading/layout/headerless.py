"""Reads a table without a header: two ends, and then the weight, unless the options say more."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gbp2w.errors import InputError, quoted
from gbp2w.model.names import canonical_column
from gbp2w.model.vocabulary import as_jobs
from gbp2w.reading.grid.grid import Grid, filled
from gbp2w.reading.layout.adviser import suggested_ticks
from gbp2w.reading.layout.header import Rows, after_titles, cells_under, holds_amounts
from gbp2w.reading.layout.roles import NAME_THE_COLUMNS
from gbp2w.reading.layout.stated import stated_roles, which_weight
from gbp2w.reading.layout.table import Counts, Roles, Table
from gbp2w.reading.layout.where import rows_where
from gbp2w.reading.messages import NO_HEADER, Notes, Option, Phrase, ReadError, placed
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.numbers import could_be_amount

NOTATIONS = {
    "(a, b)": r"[(\[{][^()\[\]{} ]*+ [^()\[\]{}]*+[)\]}]",
    "a -> b": r"\S+ (->|--|=>|<->|\u2192) \S.*",
    "a: b c": r"[^\s:]+ ?:( .*)?",
}


def headerless_table(grid: Grid, options: ReadOptions, notes: Notes) -> Table:
    notes.facts.append("no header")
    first = after_titles(grid.top)
    body = grid.below(first)
    counts: tuple[Counts, ...] = ()
    if not len(body):
        return Table(body, None, 2, Roles((0, 1), None))
    widths = set(map(filled, grid.top[first + 1 :]))
    is_unlike_an_edge = len(widths) == 1 and widths.isdisjoint({1, filled(body.top[0])})
    if is_unlike_an_edge and (declared := _declared_counts(body.top[0])):
        notes.facts.append(f"counts in {body.place(0)}")
        body, counts = body.below(1), (declared,)
    body = rows_where(body, [], options, notes)
    with placed(body.place(0)):
        table = _table(body, options)
    is_open = options.header is None and not counts and not table.roles.may_list
    return replace(table, counts=counts, may_hold_its_header=is_open)


def without_count_line(table: Table, options: ReadOptions, notes: Notes) -> Table:
    """Take a first row `n m` for counts if m edges follow, on vertices up to n, and say so."""
    body = table.body
    counts = _declared_counts(body.top[0]) if len(body) > 1 else None
    if counts is None or counts.vertices is None or counts.edges is None:
        return table
    n, m, place = counts.vertices, counts.edges, body.place(0)
    ends = canonical_column(body.column(*table.roles.machines))
    fits = m == len(body) - 1
    if not fits and (m <= n or np.count_nonzero(ends.codes == ends.codes[1]) > 1):
        return table
    others = ends.take(slice(2, None)).values
    numbers = [int(name) for name in others if name.isdecimal() and len(name) < 19]
    if len(others) > n + 1 or max(numbers, default=0) > n:
        return table
    # One edge that fits is too little evidence, and the format "edgelist" means edges only.
    if fits and m > 1 and options.format != "edgelist":
        notes.facts.append(f"counts in {place}")
        notes.warn(
            f"{place} is taken for the counts of {n:,} vertices and {m:,} edges",
            Phrase("if it is an edge, give {}", NO_HEADER),
        )
        body = body.only(np.arange(len(body)) > 0)
        return replace(table, body=body, counts=(counts,), may_hold_its_header=False)
    if fits or (len(body.top[0]) == 2 and len(others) > 2):
        notes.warn(
            f"{place} is read as an edge, but may count {n:,} vertices and {m:,} edges, of which "
            f"{len(body) - 1:,} follow",
            Phrase("remove it if so, or give {}", NO_HEADER),
        )
    return table


def _declared_counts(row: Sequence[str]) -> Counts | None:
    """Read a row like `n m` or `n n m`."""
    cells = [cell.strip() for cell in row if cell.strip()]
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in cells):
        return None
    if len(cells) == 2 or (len(cells) == 3 and cells[0] == cells[1]):
        return Counts("the line of counts", int(cells[0]), int(cells[-1]))
    return None


def _table(body: Grid, options: ReadOptions) -> Table:
    rows, width = body.top, len(body.top[0])
    if options.machines is not None or options.where:
        width = int(body.widths.max())
    stated = stated_roles([], width, options)
    free = [i for i in range(width) if i not in stated.taken() and any(cells_under(rows, i))]
    if stated.machines:
        amounts = [i for i in free if holds_amounts(rows, i)]
        is_weighed = stated.weight is not None or options.unweighted or options.columns is not None
        if amounts and not is_weighed:
            raise ReadError(*which_weight([str(i + 1) for i in amounts], "column", as_jobs))
        return Table(body, None, width, stated, is_job_list=stated.may_list or bool(stated.ids))
    if options.header is None:
        _refuse_other_notations(rows)
    if len(free) < 2:
        raise InputError(f"{quoted(' '.join(rows[0]).strip())} is not an edge: that needs two ends")
    if len(free) > (3 if stated.weight is None else 2) and not options.unweighted:
        headed = Table(body.below(1), [cell.strip() for cell in rows[0]], len(rows[0]), Roles(()))
        raise ReadError(
            f"there are {len(free) + len(stated.taken())} columns and no known header",
            *(suggested_ticks(headed) or [NAME_THE_COLUMNS]),
            Phrase("or {} for a matrix", Option("format", "adjacency")),
        )
    weight = free[2] if stated.weight is None and len(free) == 3 else stated.weight
    if weight in free and options.weight_map is None and not options.unweighted:
        _refuse_weights_elsewhere(rows, free)
    roles = replace(stated, machines=(free[0], free[1]), weight=weight)
    return Table(body, None, max([*free, *stated.taken()]) + 1, roles, bool(stated.ids))


def _refuse_other_notations(rows: Rows) -> None:
    """Refuse rows whose punctuation would become a part of the names."""
    lines = [" ".join(row).strip() for row in rows]
    for notation, pattern in NOTATIONS.items():
        if all(re.fullmatch(pattern, line) for line in lines):
            raise ReadError(
                f"the rows are written like {notation}",
                "write each edge as a,b or a,b,WEIGHT",
                Phrase("or give {} if the marks belong to the names", NO_HEADER),
            )


def _refuse_weights_elsewhere(rows: Rows, used: list[int]) -> None:
    numeric = [column for column in used if holds_amounts(rows, column)]
    if len(numeric) == 1 and not any(map(could_be_amount, cells_under(rows, used[2]))):
        order = ",".join(str(column + 1) for column in sorted(used, key=numeric.__contains__))
        raise ReadError(
            f"column {used[2] + 1} has no numbers",
            Phrase(
                f"if the weights are in column {numeric[0] + 1}, give {{}}",
                Option("columns", order),
            ),
            Phrase("if it holds kinds of job, {}", Option("weight_map")),
        )
