"""Reads what a sheet's number formats add to its cells: the `MB` of `0" MB"`, say."""

import re
from dataclasses import replace
from functools import lru_cache

from gbp2w.core.units import Measured, unit_named
from gbp2w.errors import quoted
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.object_cells import ObjectCells
from gbp2w.reading.messages import Notes

LITERAL = re.compile(r'"([^"]*)"|\\(.)')
# This matches digits and then text, with no condition, and no last comma or % to scale the number.
UNSCALED = re.compile(r'(?:General|[#0,.]*[#0])(?:"[^"]*"|\\.| |_.)+(?:;[^\[]*(?:\[Red\].*)?)?')
CLOCK = re.compile(r"(?i)(\[\$[^\]]*\])?(h+:mm(:ss)?|m+:ss)(\.0+)?(;@)?")


@lru_cache
def words_in(number_format: str) -> tuple[str, ...]:
    """List the words that a format shows beside a number."""
    shown = "".join(text or letter for text, letter in LITERAL.findall(number_format.split(";")[0]))
    return tuple(re.findall(r"[^\W\d_]\S*", shown))


def is_clock(number_format: str) -> bool:
    """Tell whether it shows a time without a date, as `h:mm` does."""
    return bool(CLOCK.fullmatch(number_format))


def with_shown_units(body: Grid, column: int | None, notes: Notes) -> Grid:
    """Give a column's numbers the units that they are shown with, if each has a plain one."""
    if column is None or not body.formats or not isinstance(body.cells, ObjectCells):
        return body
    columns = list(body.cells.columns)
    cells = columns[column] = list(columns[column])
    formats = {
        row: body.formats.get((number, column), "")
        for row, number in zip(body.rows.tolist(), body.numbers.tolist(), strict=True)
        if isinstance(cells[row], int | float) and cells[row]
    }
    if formats and all(map(_plain_unit, formats.values())):
        for row, number_format in formats.items():
            cells[row] = Measured(cells[row], _plain_unit(number_format))
        return replace(body, cells=ObjectCells(columns, body.cells.numbers))
    shown = {words_in(each): row for row, each in reversed(formats.items()) if each}
    if len(shown) > 1 or any(unit_named(word) for words in shown for word in words):
        row = min(shown.values())
        notes.warn(
            f"row {body.cells.numbers[row]}: {cells[row]} is read without the unit in its number "
            f"format {quoted(formats[row])}, as not all in its column are shown with a plain unit",
            "type the unit into each cell, as in 500 MB, or clear the format",
        )
    return body


@lru_cache
def _plain_unit(number_format: str) -> str:
    """Return the unit that follows the unscaled number, or else nothing."""
    is_plain = UNSCALED.fullmatch(number_format)
    return (is_plain and unit_named(" ".join(words_in(number_format)))) or ""
