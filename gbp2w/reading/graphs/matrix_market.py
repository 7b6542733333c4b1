"""Matrix Market. Each listed entry is one edge; SciPy's reader would mirror it, and use floats."""

import re

import numpy as np

from gbp2w.core.column import Column
from gbp2w.core.limits import check_counts
from gbp2w.errors import InputError, counted, quoted
from gbp2w.reading.files.detection import OPENING
from gbp2w.reading.graphs.numbered import WordLines, check_edge_count, counts, numbered_jobs
from gbp2w.reading.messages import Notes, placed
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.values.weight_map import compared_as

SIZES_IN_COMMENT = re.compile(
    r"^%+[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*\n(?=\s*\d)", re.M
)


def read(text: str, options: ReadOptions, notes: Notes) -> JobTable:
    first = text.lstrip()[:200].partition("\n")[0]
    banner = first.lower().split()
    if len(banner) != 5 or banner[0].lstrip("%") != "matrixmarket" or banner[1] != "matrix":
        raise InputError(
            f"line 1: {quoted(first)} is not like %%MatrixMarket matrix coordinate ..."
        )
    storage, values, symmetry = banner[2:]
    if (
        storage not in ("coordinate", "array")
        or values not in ("real", "double", "integer", "unsigned-integer", "pattern")
        or symmetry not in ("general", "symmetric")
    ):
        raise InputError(
            f"line 1: a {quoted(' '.join(banner[2:]), 60)} matrix is not a weighted graph"
        )
    notes.facts.insert(0, f"Matrix Market ({values}, {symmetry})")
    lines = WordLines(text, "%")
    if storage == "array":
        return _dense(lines, symmetry == "symmetric", options)
    sizes, place, first_row = lines.fields(0), lines.place(0), 1
    if found := _sizes_in_comment(text, lines):
        (place, sizes), first_row = found, 0
        notes.warn(f"the line of sizes is missing, so the comment in {place} serves")
    n, entries = _sizes(sizes, 3, place)
    width = 2 if values == "pattern" else 3
    for row in np.flatnonzero(lines.widths[first_row:] != width)[:1] + first_row:
        fields = counted(int(lines.widths[row]), "field")
        raise InputError(f"{lines.place(row)}: {fields} where an entry has {width}")
    jobs = lines.edges(lines.first[first_row:], width == 3, n, options)
    check_edge_count(entries, len(jobs), place)
    return jobs


def _sizes(fields: list[str], width: int, place: str) -> tuple[int, int]:
    """Return the vertices, and the entries that are declared."""
    if len(fields) != width:
        raise InputError(f"{place}: the matrix's sizes are missing")
    n, columns, *entries = counts(fields, place)
    with placed(place):
        check_counts(sum(entries), max(n, columns))
    if n != columns:
        raise InputError(f"{place}: a {n} by {columns} matrix is not square, so not a graph")
    return n, sum(entries)


def _sizes_in_comment(text: str, lines: WordLines) -> tuple[str, list[str]] | None:
    """Find the sizes in the last comment, where some collections put them as `n n m` or `m n n`."""
    match = SIZES_IN_COMMENT.search(text, 0, OPENING)
    if (
        not match
        or not len(lines)
        or (at := text.count("\n", 0, match.start()) + 1) > lines.numbers[0]
    ):
        return None
    (first, second, third), fields = match.groups(), lines.fields(0)
    could_be_sizes = len(fields) == 3 and fields[0] == fields[1]
    if could_be_sizes and (fields[0] == second or fields[2] == str(len(lines) - 1)):
        return None
    is_reversed = first != second and second == third
    return f"line {at}", [second, third, first] if is_reversed else [first, second, third]


def _dense(lines: WordLines, is_symmetric: bool, options: ReadOptions) -> JobTable:
    """Read values that come column by column, of which 0 means no edge."""
    n, _ = _sizes(lines.fields(0), 2, lines.place(0))
    declared, values = n * (n + 1) // 2 if is_symmetric else n * n, lines.words.take(slice(2, None))
    if len(values) > declared:
        place = lines.place_of_word(declared + 2)
        raise InputError(f"{place}: there are more values than the header declares")
    if len(values) < declared:
        cause = "there are fewer values than declared; is the file cut off?"
        raise InputError(f"{lines.place(0)}: {cause}")
    entries = np.flatnonzero(values.where(lambda value: compared_as(value) != 0))
    columns, rows = np.triu_indices(n) if is_symmetric else np.divmod(np.arange(declared), n or 1)
    names = [str(vertex + 1) for vertex in range(n)]
    ends = Column(names, np.column_stack([rows, columns])[entries].ravel()).take()
    return numbered_jobs(
        ends, values.take(entries), lambda edge: lines.place_of_word(entries[edge] + 2), n, options
    )
