"""Makes a grid of one sheet, through openpyxl. Numbers and durations keep their types."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from gbp2w.core.limits import check_size
from gbp2w.errors import InputError, counted, printable, quoted
from gbp2w.model.names import as_text
from gbp2w.reading.grid.grid import TOP, Grid
from gbp2w.reading.grid.number_formats import is_clock, words_in
from gbp2w.reading.grid.object_cells import ObjectCells
from gbp2w.reading.grid.xlsx_package import open_package
from gbp2w.reading.layout.headings import end_columns, is_machine
from gbp2w.reading.messages import Notes, Option, Phrase, ReadError
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.numbers import Decimals

Row = Sequence[Any]
NumberedRows = list[tuple[int, Row]]
CellTexts = dict[tuple[int, int], str]  # The key is a row's number and a column.
MOST_ROWS = 1_048_576  # This is Excel's own limit.
MOST_CELLS = 50_000_000
# Past this, a clock's value is taken for a date, as Excel counts a 29 February 1900.
MOST_DAYS = 59
NANOSECONDS_A_DAY = 86_400 * 10**9
# This matches the escape of any character but a surrogate.
ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
UNSAVED = "has no saved value; open the workbook in a spreadsheet program, and save it"


def sheet_grid(data: bytes, options: ReadOptions, notes: Notes) -> Grid:
    try:
        with warnings.catch_warnings(action="ignore"):
            return _read(data, options, notes)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise.
        if "Entit" in repr(error) + repr(error.__cause__):
            raise InputError("XML entity declarations are refused") from None
        raise InputError("it is not an xlsx workbook, or is damaged or cut off") from None


def _read(data: bytes, options: ReadOptions, notes: Notes) -> Grid:
    import openpyxl

    package = open_package(data)
    book = openpyxl.load_workbook(io.BytesIO(package.data), read_only=True, data_only=True)
    _keep_durations_as_numbers(book)
    sheet = _chosen(book.worksheets, options, notes)
    notes.facts.insert(0, f"xlsx, sheet {printable(sheet.title)}")
    formulas = {}
    if package.has_formulas:
        written = openpyxl.load_workbook(io.BytesIO(package.data), read_only=True)[sheet.title]
        formulas = {
            (number, column): str(cell.value)
            for number, cells in _cells(written)
            for column, cell in enumerate(cells)
            if cell.data_type == "f"
        }
    rows, faults, formats = _rows(sheet, formulas, package.is_uncalculated)
    hidden_rows = package.hidden_rows.get(sheet._worksheet_path, set())
    if hidden := [number for number, _ in rows if number in hidden_rows]:
        notes.warn(
            f"rows that are hidden or filtered out are read too: {counted(len(hidden), 'row')}, "
            f"starting with row {hidden[0]}",
            "delete them to leave them out, or else show them",
        )
    spans = package.hidden_columns.get(sheet._worksheet_path, [])
    width = len(rows[0][1]) if rows else 0
    columns = sorted(
        {at for first, last in spans for at in range(int(first), min(int(last), width) + 1)}
    )
    if hidden := [at for at in columns if any(row[at - 1] != "" for _, row in rows)]:
        notes.warn(
            f"columns that are hidden are read too: {counted(len(hidden), 'column')}, "
            f"starting with column {openpyxl.utils.get_column_letter(hidden[0])}",
            "delete them to leave them out, or else show them",
        )
    if _fill_merged(rows, package.merged.get(sheet._worksheet_path, [])):
        notes.facts.append("merged cells stand for each of their rows")
    cells = ObjectCells(
        list(zip(*(row for _, row in rows), strict=True)),
        np.array([number for number, _ in rows], np.int32),
    )
    return Grid.of(cells, decimals=Decimals.UNKNOWN, faults=faults, formats=formats)


def _keep_durations_as_numbers(book: Any) -> None:
    """Stop openpyxl from making times of them, as it would round those to milliseconds."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE

    formats = {**BUILTIN_FORMATS, **dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))}
    book._date_formats = {
        style
        for style in book._date_formats
        if not _is_duration(formats.get(book._cell_styles[style].numFmtId, ""))
    }


@lru_cache
def _is_duration(number_format: str) -> bool:
    from openpyxl.styles.numbers import is_timedelta_format

    return is_clock(number_format) or bool(is_timedelta_format(number_format))


def _duration(days: float, cell: Any) -> object:
    """Return a number of days as a time or a duration; or under a clock's format, as a date."""
    from openpyxl.utils.datetime import from_excel

    if is_clock(cell.number_format) and not 0 <= days < MOST_DAYS:
        return from_excel(days, cell.parent.parent.epoch)
    nanoseconds = round(Fraction(days) * NANOSECONDS_A_DAY)
    if nanoseconds % 1000 and abs(nanoseconds) < 10**9:
        return np.timedelta64(nanoseconds, "ns")
    elapsed = timedelta(microseconds=round(Fraction(nanoseconds, 1000)))
    return (
        (datetime.min + elapsed).time()
        if is_clock(cell.number_format) and not elapsed.days
        else elapsed
    )


def _chosen(sheets: list[Any], options: ReadOptions, notes: Notes) -> Any:
    tops = {
        sheet: [[as_text(cell.value) for cell in row] for _, row in _cells(sheet, 10 * TOP)]
        for sheet in sheets
    }
    used = [sheet for sheet in sheets if any(cell.strip() for row in tops[sheet] for cell in row)]
    if options.sheet is not None:
        likely = [sheet for sheet in sheets if sheet.title.casefold() == options.sheet.casefold()]
        if not likely:
            titles = ", ".join(quoted(sheet.title) for sheet in sheets)
            raise InputError(f"there is no sheet {quoted(options.sheet)}; the sheets are {titles}")
    else:
        named = [sheet for sheet in used if _has_stated_columns(tops[sheet][:TOP], options)]
        among = named or used
        with_ends = [sheet for sheet in among if any(map(end_columns, tops[sheet][:TOP]))]
        with_machines = [s for s in among if any(sum(map(is_machine, r)) > 1 for r in tops[s][:5])]
        likely = with_ends or with_machines or among
        if not likely:
            raise InputError("it is empty")
        if len(likely) > 1:
            titles = " or ".join(quoted(sheet.title) for sheet in likely[:4])
            raise ReadError(
                f"the edges could be on sheet {titles}",
                "keep one",
                Phrase("or give {}", Option("sheet", likely[0].title)),
            )
        if len(among) > 1:
            notes.warn(
                f"only sheet {quoted(likely[0].title)} was read",
                Phrase("{} confirms it", Option("sheet", likely[0].title)),
            )
    notes.leave_out("sheet", [sheet.title for sheet in used if sheet is not likely[0]])
    return likely[0]


def _has_stated_columns(top: list[list[str]], options: ReadOptions) -> bool:
    names = {name.casefold() for name in options.column_names()}
    return bool(names) and any(names <= {cell.strip().casefold() for cell in row} for row in top)


def _cells(sheet: Any, most_rows: int = MOST_ROWS + 1) -> Iterator[tuple[int, Row]]:
    sheet.reset_dimensions()  # Some programs state the dimensions wrongly.
    cells = 0
    for number, row in enumerate(islice(sheet.iter_rows(), most_rows), 1):
        cells += len(row)
        if number > MOST_ROWS or cells > MOST_CELLS:
            raise InputError(
                f"a sheet is past the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
            )
        yield number, row


def _rows(
    sheet: Any, formulas: CellTexts, is_uncalculated: bool
) -> tuple[NumberedRows, CellTexts, CellTexts]:
    """Return the rows that are not blank, the cells' faults, and the formats that hold words."""
    rows, faults, formats = [], {}, {}
    for number, cells in _cells(sheet):
        row = [_value(cell) for cell in cells]
        for column, cell in enumerate(cells):
            if cell.data_type == "n" and words_in(cell.number_format or ""):
                formats[number, column] = cell.number_format
            if cell.data_type == "e":
                faults[number, column] = f"cell {cell.coordinate}: it holds the error {row[column]}"
            elif formula := formulas.get((number, column)):
                is_empty = cell.value is None and (is_uncalculated or cell.data_type != "str")
                if is_empty or (is_uncalculated and cell.value == 0):
                    row[column] = formula
                    faults[number, column] = f"cell {cell.coordinate}: {quoted(formula)} {UNSAVED}"
        if any(str(value).strip() for value in row):
            rows.append((number, row))
    width = max((len(row) for _, row in rows), default=0)
    check_size(width * len(rows))
    return [(number, [*row, *[""] * (width - len(row))]) for number, row in rows], faults, formats


def _fill_merged(rows: NumberedRows, ranges: list[bytes]) -> bool:
    """Copy a merged cell's value to the rows below its first. Say whether any row got one."""
    from openpyxl.utils import range_boundaries

    bounds = (range_boundaries(cells.decode()) for cells in ranges)
    last_rows = {(top, left - 1): bottom for left, top, _, bottom in bounds if left and bottom}
    # Each column has here the last row of its merged cell, and that cell's value.
    above: dict[int, tuple[int, object]] = {}
    is_changed = False
    for at, (number, cells) in enumerate(rows if last_rows else ()):
        row = list(cells)
        for column, value in enumerate(cells):
            if (number, column) in last_rows:
                above[column] = last_rows[number, column], value
            elif column in above and number <= above[column][0] and value == "":
                row[column], is_changed = above[column][1], True
        rows[at] = number, row
    return is_changed


def _value(cell: Any) -> object:
    """Return what a cell holds. Floats keep the 15 digits that Excel shows: 0.1 + 0.2 is 0.3."""
    value = cell.value
    if isinstance(value, str):
        return ESCAPE.sub(lambda match: chr(int(match[1], 16)), value)
    if type(value) in (int, float) and _is_duration(cell.number_format or ""):
        return _duration(value, cell)
    if isinstance(value, float):  # The float nearest to 1E+23 is not that number, but prints so.
        return int(Decimal(repr(value))) if value.is_integer() else float(f"{value:.15g}")
    if isinstance(value, bool):  # True would pass for the vertex 1.
        return str(value)
    return "" if value is None else value
