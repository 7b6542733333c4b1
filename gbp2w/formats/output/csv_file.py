"""A table as CSV."""

import csv
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import TextIO, cast

from gbp2w.core.arrays import blocks
from gbp2w.core.rationals import spell
from gbp2w.formats.output.cell_text import FORMULA, as_text_cell
from gbp2w.formats.output.tables import Columns, Table
from gbp2w.solution import Solution

MAY_BE_FORMULA = re.compile(f"\0(?:{FORMULA.pattern})")  # with a NUL before each cell
COMMENT = re.compile(r"\s*[#%]")
NEED_QUOTES = {",", '"', "\n", "\r"}
COMMENT_MARKS = {"#", "%"}


def write_csv(table: Table, solution: Solution, file: TextIO) -> None:
    write_columns(table(solution, csv_cells), file)


def write_columns(columns: Columns, file: TextIO) -> None:
    header, first = list(map(as_text_cell, columns)), next(iter(columns.values()))
    marks: set[str] = set()
    for cells in (header, *columns.values()):
        for block in blocks(len(cells)):
            marks.update(filter("".join(cells[block]).__contains__, NEED_QUOTES | COMMENT_MARKS))
    # In quotes, no reader takes a row for a comment, or a carriage return for the row's end.
    has_comment = marks & COMMENT_MARKS and any(map(COMMENT.match, chain(header[:1], first)))
    quotes_all = has_comment or "\r" in marks
    writer = csv.writer(
        file, lineterminator="\n", quoting=csv.QUOTE_ALL if quotes_all else csv.QUOTE_MINIMAL
    )
    writer.writerow(header)
    for block in blocks(len(first)):
        rows = zip(*(cells[block] for cells in columns.values()), strict=True)
        if quotes_all or marks & NEED_QUOTES:
            writer.writerows(rows)
        else:  # the same text, in a third of the time
            file.write("\n".join(map(",".join, rows)) + "\n")


def csv_cells(values: Sequence[object]) -> list[str]:
    kinds = set(map(type, values))
    if kinds <= {int, bool}:
        return list(map(str, values))
    if kinds == {str}:
        texts = cast("Sequence[str]", values)
        if not MAY_BE_FORMULA.search("\0" + "\0".join(texts)):
            return list(texts)
    return list(map(csv_cell, values))


def csv_cell(value: object) -> str:
    return spell(value) if type(value) is Fraction else as_text_cell(value)
