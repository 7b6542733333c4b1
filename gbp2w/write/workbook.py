"""Writes a table as an Excel workbook, through openpyxl. No text becomes a formula or a number."""

import datetime
import io
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, TextIO

from gbp2w.core.rationals import format_number, to_number
from gbp2w.errors import InputError, quoted
from gbp2w.model.instance import Instance
from gbp2w.model.names import NOT_IN_XML, xml_text
from gbp2w.write.rows import rows_in_blocks
from gbp2w.write.tables import Columns, input_table

# These are Excel's limits.
MOST_ROWS = 1_048_576
MOST_CHARACTERS = 32_767
MOST_DIGITS = 15
LARGEST = 10**MOST_DIGITS
# XML would turn a return into a line feed, and a reader takes _x000D_ for a return.
NEEDS_ESCAPE = re.compile(r"\r|_(?=x[0-9A-Fa-f]{4}[_\r])")


def check_fits_workbook(instance: Instance) -> None:
    if max(len(instance), len(instance.vertices)) >= MOST_ROWS:
        raise InputError(f"a sheet holds only {MOST_ROWS:,} rows; use .csv")
    for name in map(str, instance.vertices):
        if NOT_IN_XML.search(name):
            raise InputError(f"a sheet cannot hold the name {quoted(name)}; use .csv")
    input_table(instance, sheet_cells)  # This refuses a text that is too long.


def write_workbook(columns: Columns, file: TextIO) -> None:
    """Write columns of `sheet_cells`."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def cell(value: Any) -> Any:
        if not isinstance(value, str) or value[0] not in "=#":
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type = "s"  # openpyxl takes "=1+1" for a formula, and "#N/A" for an error.
        return text

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("gbp2w")
    sheet.freeze_panes = "A2"
    with _temporary_files_beside(file):
        sheet.append([cell(_value(name)) for name in columns])
        for row in chain.from_iterable(rows_in_blocks(list(columns.values()))):
            sheet.append(list(map(cell, row)))
        # A ZipFile that fails to write would print a traceback at exit.
        workbook.save(packed := io.BytesIO())
    file.buffer.write(packed.getvalue())


def sheet_cells(values: Sequence[object]) -> list[object]:
    return list(map(_value, values))


def _value(value: object) -> object:
    """Return the value itself if a cell holds it exactly, and otherwise its text."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int | float | Fraction | Decimal):
        return _number(value)
    if isinstance(value, datetime.datetime | datetime.time):
        return value if value.tzinfo is None else str(value)
    if isinstance(value, datetime.date | datetime.timedelta):
        return value
    text = NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", xml_text(value))
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"{quoted(text)} is past a cell's {MOST_CHARACTERS:,} characters; use .csv"
        )
    return text or None


def _number(value: int | float | Fraction | Decimal) -> int | float | str:
    try:
        exact = to_number(value)
    except InputError:  # A column that is only carried may hold NaN, for example.
        return str(value)
    if abs(exact) < LARGEST:
        if exact.denominator == 1:
            return int(exact)
        if isinstance(value, float) or Fraction(f"{float(exact):.{MOST_DIGITS}g}") == exact:
            return float(exact)
    return format_number(exact)


@contextmanager
def _temporary_files_beside(file: TextIO) -> Iterator[None]:
    """Keep openpyxl's drafts beside the file, as the usual place for those may be full."""
    folder = os.path.dirname(os.path.abspath(str(file.name)))
    with tempfile.TemporaryDirectory(prefix=".gbp2w-", dir=folder) as drafts:
        usual, tempfile.tempdir = tempfile.tempdir, drafts
        try:
            yield
        finally:
            tempfile.tempdir = usual
