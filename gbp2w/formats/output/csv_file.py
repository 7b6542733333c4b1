"""A table as CSV."""

import csv
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import TextIO, cast

from gbp2w.core.column import Column
from gbp2w.core.rationals import format_number
from gbp2w.formats.output.cell_text import FORMULA, as_text_cell
from gbp2w.formats.output.column import joined, rows_in_blocks
from gbp2w.formats.output.tables import Columns, Table
from gbp2w.solution import Solution

MAY_BE_FORMULA = re.compile(f"\0(?:{FORMULA.pattern})")  # with a NUL before each cell
COMMENT = re.compile(r"\s*[#%]")
NEED_QUOTES = ',"\n'


def write_csv(table: Table, solution: Solution, file: TextIO) -> None:
    write_columns(table(solution, csv_cells), file)


def write_columns(columns: Columns, file: TextIO) -> None:
    header, body = list(map(as_text_cell, columns)), list(columns.values())
    quotes_all = _needs_all_quoted(header, body)
    writer = csv.writer(
        file, lineterminator="\n", quoting=csv.QUOTE_ALL if quotes_all else csv.QUOTE_MINIMAL
    )
    writer.writerow(header)
    if quotes_all or any(_has_any(column.values, NEED_QUOTES) for column in body):
        for rows in rows_in_blocks(body):
            writer.writerows(rows)
    else:
        file.writelines(joined(body, ",", "\n"))


def _needs_all_quoted(header: list[str], body: list[Column]) -> bool:
    """In quotes, no reader takes a row for a comment, or a carriage return for the row's end."""

    def suspects(column: Column, marks: str) -> list[str]:
        return column.used_values() if _has_any(column.values, marks) else []

    has_comment = any(map(COMMENT.match, [header[0], *suspects(body[0], "#%")]))
    cells = (header, *(suspects(column, "\r") for column in body))
    return has_comment or any(_has_any(texts, "\r") for texts in cells)


def _has_any(texts: Sequence[str], marks: str) -> bool:
    return any(map("".join(texts).__contains__, marks))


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
    return format_number(value) if type(value) is Fraction else as_text_cell(value)
