"""A table as CSV."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import repeat
from typing import TextIO

from gbp2w.core.column import Column
from gbp2w.formats.output.cell_text import as_texts, replaced, without_formulas
from gbp2w.formats.output.column import joined
from gbp2w.formats.output.tables import Columns, Table
from gbp2w.model.solution import Solution

COMMENT = re.compile(r"\s*[#%]")
SPECIAL = ',"\n'
NEEDS_QUOTES = re.compile(f"[{SPECIAL}]")


def write_csv(table: Table, solution: Solution, file: TextIO) -> None:
    write_columns(table(solution, csv_cells), file)


def write_columns(columns: Columns, file: TextIO) -> None:
    header, body = csv_cells(list(columns)), list(columns.values())
    quotes_all = _needs_all_quoted(header, body)
    quoted = partial(_quoted, quotes_all=quotes_all)
    file.write(",".join(quoted(header)) + "\n")
    file.writelines(joined([column.converted(quoted) for column in body], ",", "\n"))


def _quoted(texts: Sequence[str], quotes_all: bool) -> Sequence[str]:
    """As the csv module has them, but once for all the rows that share a text."""
    if not quotes_all and not _has_any(texts, SPECIAL):
        return texts
    chosen = texts if quotes_all else list(filter(NEEDS_QUOTES.search, texts))
    quoted = map('"{}"'.format, map(str.replace, chosen, repeat('"'), repeat('""')))
    return replaced(texts, chosen, quoted)


def _needs_all_quoted(header: list[str], body: list[Column]) -> bool:
    """In quotes, no reader takes a row for a comment, or a carriage return for the row's end."""

    def suspects(column: Column, marks: str) -> Sequence[str]:
        return column.only().values if _has_any(column.values, marks) else []

    has_comment = any(map(COMMENT.match, [header[0], *suspects(body[0], "#%")]))
    cells = (header, *(suspects(column, "\r") for column in body))
    return has_comment or any(_has_any(texts, "\r") for texts in cells)


def _has_any(texts: Sequence[str], marks: str) -> bool:
    return any(map("".join(texts).__contains__, marks))


def csv_cells(values: Sequence[object]) -> list[str]:
    return without_formulas(as_texts(values))
