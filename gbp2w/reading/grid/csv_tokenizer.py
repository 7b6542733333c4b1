"""Splits any text, a row at a time. It says what `numpy_tokenizer` must give."""

import csv
import re
from collections.abc import Iterable, Iterator

import numpy as np

from gbp2w.errors import InputError
from gbp2w.reading.files.lines import numbered_lines
from gbp2w.reading.grid.text_cells import Block

SPACE = " "  # As a delimiter, this stands for any run of white space.
# A word is quoted, or a remark, or anything else. A list in brackets is one, even with spaces.
WORD = re.compile(r'"([^"]*)"(?!\S)|([#%](?:\s.*|$))|(\[[^][]*+\]\w*+(?!\S)|\{[^{}]*+\}(?!\S)|\S+)')
ROWS_IN_A_BLOCK = 20_000
NumberedRows = Iterable[tuple[int, list[str]]]


def split_line(line: str, delimiter: str) -> list[str]:
    """Split one line on its own, which never fails. In an edge list, a remark may end it."""
    if delimiter == SPACE:
        return [
            inside or remark[:1] or word
            for at, (inside, remark, word) in enumerate(WORD.findall(line))
            if not (remark and at > 1)
        ]
    try:
        return next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter)


def csv_rows(text: str, first_line: int, delimiter: str) -> NumberedRows:
    numbers: list[int] = []  # The next row is made of the lines with these numbers.

    def remembered() -> Iterator[str]:
        for number, line in numbered_lines(text, first_line):
            numbers.append(number)
            yield line

    # Strictness catches a file that is cut off inside quotes, but also spaces after a quote.
    strict = not re.search(rf'" +(?:[{delimiter}\n]|$)', text)
    try:
        for row in csv.reader(
            remembered(), delimiter=delimiter, skipinitialspace=True, strict=strict
        ):
            yield numbers[0], row
            numbers.clear()
    except csv.Error as error:
        cause = "a quote is never closed, or stands inside a cell"
        if "limit" in str(error):
            cause = f"a cell is past the limit of {csv.field_size_limit():,} characters"
        raise InputError(f"line {numbers[0]}: {cause}") from None


def in_blocks(rows: NumberedRows) -> Iterator[Block]:
    cells: list[str] = []
    widths: list[int] = []
    lines: list[int] = []
    for number, row in rows:
        if "".join(row).strip():
            cells += row
            widths.append(len(row))
            lines.append(number)
        if len(lines) == ROWS_IN_A_BLOCK:
            yield Block.of(cells, np.array(widths), np.array(lines))
            cells, widths, lines = [], [], []
    if lines:
        yield Block.of(cells, np.array(widths), np.array(lines))
