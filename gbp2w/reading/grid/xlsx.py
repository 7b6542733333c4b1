"""Makes a grid of one sheet, through openpyxl. Numbers and durations keep their types."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from gbp2w.errors import InputError, printable, quoted
from gbp2w.reading.grid.grid import TOP, Grid
from gbp2w.reading.grid.object_cells import ObjectCells
from gbp2w.reading.layout.headings import end_columns, is_machine
from gbp2w.reading.limits import check_size
from gbp2w.reading.messages import Option, Phrase, ReadError
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.names import as_text
from gbp2w.reading.values.numbers import Decimals

Row = Sequence[Any]
NumberedRows = list[tuple[int, Row]]
Faults = dict[tuple[int, int], str]
MOST_ROWS = 1_048_576  # Excel's own limit
MOST_CELLS = 50_000_000
MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
UNSAVED = "has no saved value; open the workbook in a spreadsheet program, and save it"


def sheet_grid(data: bytes, options: ReadOptions, notes: Notes) -> Grid:
    try:
        with warnings.catch_warnings(action="ignore"):
            return _read(data, options, notes)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        if "Entit" in repr(error) + repr(error.__cause__):
            raise InputError("XML entity declarations are refused") from None
        raise InputError("it is not an xlsx workbook, or is damaged or cut off") from None


def _read(data: bytes, options: ReadOptions, notes: Notes) -> Grid:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(member.file_size for member in archive.infolist()), len(data))
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith(".xml")}
    has_formulas = any(re.search(rb"<(\w+:)?f[ >]", part) for part in parts.values())
    # A program that cannot calculate says so, and saves 0 or nothing for each formula.
    is_uncalculated = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
    merged = {name: MERGED.findall(part) for name, part in parts.items()}
    del parts
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheet = _chosen(book.worksheets, options, notes)
    notes.facts.insert(0, f"xlsx, sheet {printable(sheet.title)}")
    formulas = {}
    if has_formulas:
        written = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[sheet.title]
        formulas = {
            (number, column): str(cell.value)
            for number, cells in _cells(written)
            for column, cell in enumerate(cells)
            if cell.data_type == "f"
        }
    rows, faults = _rows(sheet, formulas, is_uncalculated)
    # In read-only mode, openpyxl does not say which cells are merged.
    if _fill_merged(rows, merged.get(sheet._worksheet_path, [])):
        notes.facts.append("merged cells stand for each of their rows")
    cells = ObjectCells(
        list(zip(*(row for _, row in rows), strict=True)),
        np.array([number for number, _ in rows], np.int32),
    )
    return Grid.of(cells, decimals=Decimals.UNKNOWN, faults=faults)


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
        with_ends = [sheet for sheet in used if any(map(end_columns, tops[sheet][:TOP]))]
        with_machines = [s for s in used if any(sum(map(is_machine, r)) > 1 for r in tops[s][:5])]
        likely = with_ends or with_machines or used
        if not likely:
            raise InputError("it is empty")
        if len(likely) > 1:
            titles = " or ".join(quoted(sheet.title) for sheet in likely[:4])
            raise ReadError(
                f"the edges could be on sheet {titles}",
                "keep one",
                Phrase("or give {}", Option("sheet", likely[0].title)),
            )
        if len(used) > 1:
            notes.warn(
                f"only sheet {quoted(likely[0].title)} was read",
                Phrase("{} confirms it", Option("sheet", likely[0].title)),
            )
    notes.leave_out("sheet", [sheet.title for sheet in used if sheet is not likely[0]])
    return likely[0]


def _cells(sheet: Any, most_rows: int = MOST_ROWS + 1) -> Iterator[tuple[int, Row]]:
    sheet.reset_dimensions()  # some programs state them wrongly
    cells = 0
    for number, row in enumerate(islice(sheet.iter_rows(), most_rows), 1):
        cells += len(row)
        if number > MOST_ROWS or cells > MOST_CELLS:
            raise InputError(
                f"a sheet is past the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
            )
        yield number, row


def _rows(
    sheet: Any, formulas: dict[tuple[int, int], str], is_uncalculated: bool
) -> tuple[NumberedRows, Faults]:
    rows, faults = [], {}
    for number, cells in _cells(sheet):
        row = [_value(cell.value) for cell in cells]
        for column, cell in enumerate(cells):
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
    return [(number, [*row, *[""] * (width - len(row))]) for number, row in rows], faults


def _fill_merged(rows: NumberedRows, ranges: list[bytes]) -> bool:
    """Copy a merged cell's value to the rows below its first. Say whether any row got one."""
    from openpyxl.utils import range_boundaries

    bounds = (range_boundaries(cells.decode()) for cells in ranges)
    last_rows = {(top, left - 1): bottom for left, top, _, bottom in bounds if left and bottom}
    above: dict[int, tuple[int, object]] = {}  # for a column: the last merged row, and the value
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


def _value(value: object) -> object:
    """Round floats as Excel shows them, to 15 digits: a formula's 0.1 + 0.2 is 0.3."""
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.15g}")
    if isinstance(value, bool):  # True would pass for the vertex 1
        return str(value)
    return "" if value is None else value
