"""Finds the row of a grid that names its columns: by the first of some rules that accepts one."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from gbp2w.reading.grid.csv_tokenizer import SPACE, split_line
from gbp2w.reading.grid.grid import Grid, filled
from gbp2w.reading.layout import headings
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.numbers import could_be_amount, could_be_number

Rows = Sequence[Sequence[str]]
Rule = Callable[[Rows, int], bool]  # Is this one of the top rows the header?


class Header(NamedTuple):
    names: list[str]
    first_row: int  # The data begin in this row. It is 0 if the names are not a row.


def find_header(grid: Grid, rules: Iterable[Rule]) -> Header | None:
    if grid.labels is not None:
        return Header([str(label) for label in grid.labels], 0)
    for rule in rules:
        for at, row in enumerate(grid.top):
            if rule(grid.top, at):
                return Header([cell.strip() for cell in row], at + 1)
    return None


def instance_header(grid: Grid, options: ReadOptions) -> Header | None:
    rules: list[Rule] = [
        partial(has_the_stated_columns, options),
        partial(has_known_names, grid.delimiter == SPACE),
        partial(is_first_and_unlike_the_rest, options),
    ]
    header = find_header(grid, [] if options.header is False else rules)
    if header is None:
        return _in_a_comment(grid) if options.header is None else None
    is_row = header.first_row and grid.delimiter != ","
    if is_row and _lacks_a_heading(header.names, grid.top[header.first_row :]):
        return Header(["", *header.names], header.first_row)
    return header


def has_the_stated_columns(options: ReadOptions, rows: Rows, at: int) -> bool:
    named = {name.casefold() for name in options.column_names()}
    return bool(named) and named <= {cell.strip().casefold() for cell in rows[at]}


def has_known_names(is_edge_list: bool, rows: Rows, at: int) -> bool:
    row = rows[at]
    if filled(row) < 2 or any(map(could_be_number, row)):
        return False
    ends, weights = headings.end_columns(row), headings.weight_columns(row)
    if ends and weights:
        return True
    if any(filled(title) >= filled(row) for title in rows[:at]):
        return False
    if weights and filled(row) > 2:
        return True
    below = {cell.strip() for later in rows[at + 1 :] for cell in later}
    if ends:  # An edge list seldom has a header, and may well have vertices u and v.
        return not (is_edge_list and below & {row[end] for end in ends})
    known = [
        cell.strip()
        for cell in row
        if (headings.is_job(cell) or headings.is_machine(cell))
        and headings.stem(cell) == headings.words(cell)
    ]
    if len(known) > 1 and below.isdisjoint(known):
        return not _is_like_the_names_below(row, rows[at + 1 :])
    return bool(weights) and holds_amounts(rows[at + 1 :], weights[0]) and len(row[weights[0]]) > 1


def is_first_and_unlike_the_rest(options: ReadOptions, rows: Rows, at: int) -> bool:
    if at != after_titles(rows):
        return False
    top, below = rows[at], rows[at + 1 :]
    return (
        bool(options.header or options.ticks)
        or _has_row_numbers(top, below)
        or _is_above_numbers(top, below, options)
    )


def after_titles(rows: Rows) -> int:
    """Count the titles. Above a table without a known header, only a lone cell is one."""
    usual = _usual_width(rows)
    return next((at for at, row in enumerate(rows) if filled(row) > 1 or usual < 2), len(rows))


def holds_amounts(rows: Rows, column: int) -> bool:
    return bool(rows) and all(
        column < len(row) and could_be_amount(row[column].strip()) for row in rows
    )


def cells_under(rows: Rows, column: int) -> list[str]:
    return [row[column].strip() for row in rows if column < len(row)]


def _usual_width(rows: Rows) -> int:
    return Counter(map(filled, reversed(rows))).most_common(1)[0][0] if rows else 0


def _in_a_comment(grid: Grid) -> Header | None:
    if not grid.comments or not grid.delimiter:
        return None
    row = split_line(grid.comments[-1].lstrip("#% \t"), grid.delimiter)
    is_header = headings.end_columns(row) and _usual_width(grid.top) in (0, len(row))
    return Header([cell.strip() for cell in row], 0) if is_header else None


def _is_like_the_names_below(row: Sequence[str], below: Rows) -> bool:
    """Tell whether two words are an edge, as `master worker` is above `worker1 worker2`."""
    if len(row) != 2:
        return False
    under = [{tuple(headings.stem(name)) for name in cells_under(below, at)} for at in (0, 1)]
    return any(tuple(headings.stem(row[at])) in under[1 - at] for at in (0, 1))


def _has_row_numbers(top: Sequence[str], below: Rows) -> bool:
    """Tell whether the first heading is empty, as pandas and R leave that of their row numbers."""
    corner, names = top[0].strip(), top[1:]
    if corner not in ("", "Unnamed: 0") or not below or not all(row[0].strip() for row in below):
        return False
    is_words = not any(map(could_be_number, names))
    return filled(names) == len(names) > 1 and (is_words or headings.are_default_names(names))


def _lacks_a_heading(header: list[str], below: Rows) -> bool:
    """Tell whether the rows are numbered without a heading, as R's write.table does it."""
    numbers = {row[0] for row in below if len(row) == len(header) + 1 and row[-1].strip()}
    return len(numbers) == len(below) > 0 and all(map(str.isdecimal, numbers))


def _is_above_numbers(top: Sequence[str], below: Rows, options: ReadOptions) -> bool:
    """Tell whether the row is all words, above numbers that are more than a column of names."""
    if any(could_be_amount(cell.strip()) for cell in top):
        return False
    numeric = [i for i, cell in enumerate(top) if cell.strip() and holds_amounts(below, i)]
    mapped = options.weight_map is not None and numeric == [2]
    # Without a header, a table so wide would be refused.
    is_stated = options.states_machines
    is_wide = filled(top) > 3 and not is_stated and not options.unweighted
    return not mapped and (len(numeric) > 1 or any(i >= 2 or is_wide for i in numeric))
