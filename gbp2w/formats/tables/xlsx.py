"""One sheet of an Excel workbook, through openpyxl."""

import io
import warnings
import zipfile
from itertools import islice
from typing import Any

from gbp2w.errors import InputError, printable, quoted
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes, check_size
from gbp2w.formats.tables.columns import Row, end_columns, filled
from gbp2w.formats.tables.table import SAMPLE, Table

MOST_ROWS = 1_048_576  # Excel's own limit
MOST_CELLS = 50_000_000


def sheet_table(data: bytes, options: ReadOptions, notes: Notes) -> Table:
    try:
        with warnings.catch_warnings(action="ignore"):
            title, rows = _read(data, options, notes)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        if "Entit" in repr(error) + repr(error.__cause__):
            raise InputError("XML entity declarations are refused") from None
        raise InputError("it is not an xlsx workbook, or is damaged or cut off") from None
    notes.facts.insert(0, f"xlsx, sheet {printable(title)}")
    return Table(lambda: iter(rows), lambda: enumerate(rows, 1), "row")


def _read(data: bytes, options: ReadOptions, notes: Notes) -> tuple[str, list[Row]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), len(data))
    sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    if options.sheet is not None:
        named = [sheet for sheet in sheets if sheet.title.casefold() == options.sheet.casefold()]
        if not named:
            titles = ", ".join(quoted(sheet.title) for sheet in sheets)
            raise InputError(f"there is no sheet {quoted(options.sheet)}; the sheets are {titles}")
        return named[0].title, _rows(named[0])
    tops = [(sheet, _rows(sheet, 10 * SAMPLE)) for sheet in sheets]
    used = [sheet for sheet, top in tops if any(map(filled, top))]
    likely = [sheet for sheet, top in tops if any(map(end_columns, top[:SAMPLE]))] or used
    if not likely:
        raise InputError("it is empty")
    if len(likely) > 1:
        titles = " or ".join(quoted(sheet.title) for sheet in likely[:4])
        raise InputError(f"the edges could be on sheet {titles}; give --sheet")
    if len(used) > 1:
        notes.warnings.append(f"only sheet {quoted(likely[0].title)} was read; see --sheet")
    return likely[0].title, _rows(likely[0])


def _rows(sheet: Any, most: int = MOST_ROWS + 1) -> list[Row]:
    sheet.reset_dimensions()  # some programs state them wrongly
    rows: list[Row] = []
    cells = 0
    for row in islice(sheet.iter_rows(values_only=True), most):
        rows.append([_text(value) for value in row])
        cells += len(row)
        if len(rows) > MOST_ROWS or cells > MOST_CELLS:
            raise InputError(
                f"a sheet is past the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
            )
    width = max(map(len, filter(filled, rows)), default=0)
    check_size(width * len(rows))
    return [[*row, *[""] * (width - len(row))] if filled(row) else [] for row in rows]


def _text(value: object) -> str:
    """Floats as Excel shows them, to 15 digits: a formula's 0.1 + 0.2 is 0.3."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    return "" if value is None else str(value)
