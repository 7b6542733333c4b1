"""Which row of a table is its header, and where its data begins."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gbp2w.errors import InputError, quoted
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.weights import could_be_amount, could_be_number
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.columns import (
    SETTLE,
    chosen_columns,
    column_of,
    named_columns,
    wanted_columns,
)
from gbp2w.formats.tables.table import Layout, Sample, Table, filled

Rows = Sequence[list[str]]
NOTATIONS = {
    "(a, b)": r"[(\[{][^()\[\]{} ]*+ [^()\[\]{}]*+[)\]}]",
    "a -> b": r"\S+ (->|--|=>|<->|\u2192) \S.*",
    "a: b c": r"[^\s:]+ ?:( .*)?",
}


def find_layout(table: Table, sample: Sample, options: ReadOptions) -> Layout:
    rows = [row for _, row in sample]
    if table.labels is not None:
        return named_columns([str(label) for label in table.labels], rows, options)
    at = None if options.header is False else _header_row(rows, options, table.delimiter == " ")
    if at is not None:
        header, below = [cell.strip() for cell in rows[at]], rows[at + 1 :]
        if table.delimiter != "," and _lacks_a_heading(header, below):
            header = ["", *header]
        try:
            return replace(named_columns(header, below, options), first_row=at + 1)
        except InputError as error:
            raise InputError(f"{sample[at][0]}: {error}") from None
    above = table.comment_above if options.header is None else None
    if above and headings.end_columns(above) and _usual_width(rows) in (0, len(above)):
        return named_columns([cell.strip() for cell in above], rows, options)
    return _without_header(sample, options)


def declared_counts(row: Sequence[str]) -> tuple[int, int] | None:
    """The counts of vertices and edges, if the row is like `n m` or `n n m`."""
    cells = [cell.strip() for cell in row if cell.strip()]
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in cells):
        return None
    if len(cells) == 2 or (len(cells) == 3 and cells[0] == cells[1]):
        return int(cells[0]), int(cells[-1])
    return None


def _usual_width(rows: Rows) -> int:
    return Counter(map(filled, reversed(rows))).most_common(1)[0][0] if rows else 0


def _header_row(rows: Rows, options: ReadOptions, is_edge_list: bool) -> int | None:
    named = [name.casefold() for name in wanted_columns(options) if not name.isdecimal()]
    for at, row in enumerate(rows):
        if named and set(named) <= {cell.strip().casefold() for cell in row}:
            return at
    for at, row in enumerate(rows):
        is_words = filled(row) > 1 and not any(map(could_be_number, row))
        if is_words and _has_known_names(rows, at, is_edge_list):
            return at
    first = _after_titles(rows)
    if first == len(rows):
        return None
    top, below = rows[first], rows[first + 1 :]
    is_indexed = _has_row_numbers(top, below)
    return first if options.header or is_indexed or _is_above_numbers(top, below, options) else None


def _has_row_numbers(top: list[str], below: Rows) -> bool:
    """pandas and R leave the heading of their row numbers empty."""
    corner, names = top[0].strip(), top[1:]
    if corner not in ("", "Unnamed: 0") or not below or not all(row[0].strip() for row in below):
        return False
    is_words = not any(map(could_be_number, names))
    return filled(names) == len(names) > 1 and (is_words or headings.are_default_names(names))


def _has_known_names(rows: Rows, at: int, is_edge_list: bool) -> bool:
    row = rows[at]
    ends, weights = headings.end_columns(row), headings.weight_columns(row)
    if ends and weights:
        return True
    if any(filled(title) >= filled(row) for title in rows[:at]):
        return False
    if weights and filled(row) > 2:
        return True
    below = {cell.strip() for later in rows[at + 1 :] for cell in later}
    if ends:  # an edge list seldom has a header, and may well have vertices u and v
        return not (is_edge_list and below & {row[end] for end in ends})
    known = [
        cell
        for cell in row
        if (headings.is_job(cell) or headings.is_machine(cell))
        and headings.stem(cell) == headings.words(cell)
    ]
    if len(known) > 1 and below.isdisjoint(map(str.strip, known)):
        return True
    return bool(weights) and _holds_numbers(rows[at + 1 :], weights[0]) and len(row[weights[0]]) > 1


def _lacks_a_heading(header: list[str], below: Rows) -> bool:
    """R's write.table numbers the rows, and gives those numbers no heading at all."""
    numbers = {row[0] for row in below if len(row) == len(header) + 1 and row[-1].strip()}
    return len(numbers) == len(below) > 0 and all(map(str.isdecimal, numbers))


def _after_titles(rows: Rows) -> int:
    """Above a table without a known header, only a lone cell is taken for a title."""
    usual = _usual_width(rows)
    return next((at for at, row in enumerate(rows) if filled(row) > 1 or usual < 2), len(rows))


def _holds_numbers(rows: Rows, column: int) -> bool:
    return bool(rows) and all(
        column < len(row) and could_be_amount(row[column].strip()) for row in rows
    )


def _is_above_numbers(top: list[str], below: Rows, options: ReadOptions) -> bool:
    """Is the first row all words, above numbers that are more than one column of names?"""
    if any(could_be_amount(cell.strip()) for cell in top):
        return False
    numeric = [i for i, cell in enumerate(top) if cell.strip() and _holds_numbers(below, i)]
    mapped = options.weight_map is not None and numeric == [2]
    # Without a header, a table so wide would be refused.
    is_wide = filled(top) > 3 and options.columns is None and not options.unweighted
    return not mapped and (len(numeric) > 1 or any(i >= 2 or is_wide for i in numeric))


def _refuse_other_notations(rows: Rows) -> None:
    """Their punctuation would become a part of the names."""
    lines = [" ".join(row).strip() for row in rows]
    for notation, pattern in NOTATIONS.items():
        if all(re.fullmatch(pattern, line) for line in lines):
            raise InputError(
                f"the rows are written like {notation}; write each edge as a,b or a,b,WEIGHT, "
                "or give --no-header if the marks belong to the names"
            )


def _refuse_weights_elsewhere(rows: Rows, used: list[int]) -> None:
    numeric = [column for column in used if _holds_numbers(rows, column)]
    if len(numeric) == 1 and not any(map(could_be_amount, column_of(rows, used[2]))):
        order = ",".join(str(c + 1) for c in sorted(used, key=numeric.__contains__))
        raise InputError(
            f"column {used[2] + 1} has no numbers; if the weights are in column {numeric[0] + 1}, "
            f"give --columns {order}; if it holds kinds of job, --weight-map"
        )


def _without_header(sample: Sample, options: ReadOptions) -> Layout:
    rows = [row for _, row in sample]
    first = _after_titles(rows)
    if first == len(sample):
        return Layout(first, None, 2, 0, 1, None)
    widths = set(map(filled, rows[first + 1 :]))
    if (
        declared_counts(rows[first])
        and len(widths) == 1
        and widths.isdisjoint({1, filled(rows[first])})
    ):
        first += 1  # too short or too long for an edge
    place, top = sample[first]
    used = [i for i in range(len(top)) if any(i < len(r) and r[i].strip() for r in rows[first:])]
    try:
        if wanted := wanted_columns(options):
            return Layout(first, None, len(top), *chosen_columns(wanted, [], len(top)))
        if options.header is None:
            _refuse_other_notations(rows[first:])
        if len(used) < 2:
            raise InputError(f"{quoted(top[used[0]])} is not an edge: that needs two ends")
        if len(used) > 3 and not options.unweighted:
            raise InputError(
                f"there are {len(used)} columns and no known header; {SETTLE}, "
                "or --format adjacency for a matrix"
            )
        if options.weight is not None and len(used) < 3:
            raise InputError(f"there is no column {quoted(options.weight)}, and no header")
        if len(used) == 3 and options.weight_map is None and not options.unweighted:
            _refuse_weights_elsewhere(rows[first:], used)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return Layout(first, None, used[-1] + 1, used[0], used[1], used[2] if len(used) == 3 else None)
