"""Matrix Market. Each listed entry is one edge; SciPy's reader would mirror it, and use floats."""

import re
from itertools import chain

from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.builder import check_counts
from gbp2w.formats.cells.weights import kind
from gbp2w.formats.files.detection import OPENING
from gbp2w.formats.graphs.numbered import Lines, NumberedEdges, counts, fields_by_line
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.model.instance import Instance

SIZES_IN_COMMENT = re.compile(
    r"^%+[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*\n(?=\s*\d)", re.M
)


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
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
    rest = fields_by_line(text, "%")
    line, fields = next(rest, (1, []))
    if storage == "coordinate" and (found := _sizes_in_comment(text, line, fields)):
        rest = chain([(line, fields)], rest)
        line, fields = found
        notes.warnings.append(f"the line of sizes is missing, so the comment in line {line} serves")
    if len(fields) != (3 if storage == "coordinate" else 2):
        raise InputError(f"line {line}: the matrix's sizes are missing")
    n, columns, *entries = counts(fields, line)
    check_counts(vertices=max(n, columns), place=f"line {line}: ")
    if n != columns:
        raise InputError(f"line {line}: a {n} by {columns} matrix is not square, so not a graph")
    if storage == "array":
        listed = list(_dense_entries(rest, n, symmetry == "symmetric", line))
        rest, entries = iter(listed), [len(listed)]
    edges = NumberedEdges(n, entries[0], line, options, notes)
    width = 2 if values == "pattern" else 3
    for entry, (line, fields) in enumerate(rest):
        if entry == 0 and storage == "coordinate" and edges.add_lines(text, line, width == 3):
            break
        if len(fields) != width:
            raise InputError(
                f"line {line}: {counted(len(fields), 'field')} where an entry has {width}"
            )
        edges.add(fields[0], fields[1], fields[2] if width == 3 else "1", line)
    return edges.finish()


def _sizes_in_comment(text: str, line: int, fields: list[str]) -> tuple[int, list[str]] | None:
    """Some collections put the sizes in the last comment, as `n n m` or `m n n`."""
    match = SIZES_IN_COMMENT.search(text, 0, OPENING)
    if not match or (at := text.count("\n", 0, match.start()) + 1) > line:
        return None
    first, second, third = match.groups()
    could_be_sizes = len(fields) == 3 and fields[0] == fields[1]
    if could_be_sizes and (
        fields[0] == second or fields[2] == str(sum(1 for _ in fields_by_line(text, "%")) - 1)
    ):
        return None
    is_reversed = first != second and second == third
    return at, [second, third, first] if is_reversed else [first, second, third]


def _dense_entries(rest: Lines, n: int, symmetric: bool, header: int) -> Lines:
    """Values come column by column, and 0 means no edge."""
    row = column = 1
    for line, fields in rest:
        for value in fields:
            if column > n:
                raise InputError(f"line {line}: there are more values than the header declares")
            if kind(value) != 0:
                yield line, [str(row), str(column), value]
            row += 1
            if row > n:
                column += 1
                row = column if symmetric else 1
    if column <= n:
        raise InputError(
            f"line {header}: there are fewer values than declared; is the file cut off?"
        )
