"""Writes a table as CSV."""

import re
from collections.abc import Sequence
from functools import partial
from typing import TextIO

from gbp2w.core.column import Column
from gbp2w.model.names import csv_cells
from gbp2w.write.rows import joined
from gbp2w.write.tables import Columns

COMMENT = re.compile(r"\s*[#%]")
SPECIAL = ',"\n'
NEEDS_QUOTES = re.compile(f"[{SPECIAL}]")


def write_csv(columns: Columns, file: TextIO) -> None:
    """Write columns of `csv_cells`."""
    header, body = csv_cells(list(columns)), list(columns.values())
    quoted = partial(_quoted, quotes_all=_needs_all_quoted(header, body))
    file.write(",".join(quoted(header)) + "\n")
    file.writelines(joined([column.converted(quoted) for column in body], ",", "\n"))


def _quoted(texts: Sequence[str], quotes_all: bool) -> Sequence[str]:
    """Quote as the csv module does, but once for all the rows that share a text."""
    if not quotes_all and not _has_any(texts, SPECIAL):
        return texts
    return [
        '"' + text.replace('"', '""') + '"' if quotes_all or NEEDS_QUOTES.search(text) else text
        for text in texts
    ]


def _needs_all_quoted(header: list[str], body: list[Column]) -> bool:
    """Tell whether a row could pass for a comment, or a carriage return for a row's end."""

    def suspects(column: Column, marks: str) -> Sequence[str]:
        return column.take().values if _has_any(column.values, marks) else []

    has_comment = any(map(COMMENT.match, [header[0], *suspects(body[0], "#%")]))
    cells = (header, *(suspects(column, "\r") for column in body))
    return has_comment or any(_has_any(texts, "\r") for texts in cells)


def _has_any(texts: Sequence[str], marks: str) -> bool:
    together = "".join(texts)
    return any(mark in together for mark in marks)
