"""From the cells that hold weights to exact numbers: decimal marks, units and `--weight-map`."""

import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import Any

import numpy as np

from gbp2w.core import limits
from gbp2w.core.rationals import NotANumberError, looks_numeric, to_amount, to_number
from gbp2w.errors import InputError, quoted
from gbp2w.formats.bulk.columns import NumberColumn
from gbp2w.formats.cells.units import BYTES, common_unit, convert, split_unit, unit_named
from gbp2w.formats.options import ReadOptions
from proofs_checks.graph import Number

SPACED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ \xa0\u202f'\u2019]\d{3})+(?:[.,]\d+)?", re.ASCII)
GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{mark}]\d+)?", re.ASCII)
    for mark, group in ((".", ","), (",", "."))
}
PLAIN = re.compile(r"(?:[0-9]{1,30}+(?:\.[0-9]{1,30}+)?+(?:e[+-][0-9]{2})?+\n)++")
UNIT_AT_END = re.compile(r"(?<=\d) ?([A-Za-z]++)\n")
WITH_SIGN = re.compile(r"[$€£¥] ?\d[\d.,]*|\d[\d.,]*(?: ?[%$€£¥]| [^\W\d]+)")
PLAIN_TYPES = {int, float, str, np.int64, np.float64}
BITS = ("Kb", "Mb", "Gb", "Tb")
MAP_HINT = 'if it stands for a kind of job, give --weight-map, as in "{}=2"'


class CellError(InputError):
    """A complaint about the cell at this position, whose place the caller knows."""

    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = position


class Decimals(Enum):
    """What `1.234` and `1,234` mean in a source, where no other cell settles it."""

    STRICT = auto()  # a program wrote it, so there are no decimal commas
    POINT = auto()
    COMMA = auto()  # as in a CSV with semicolons
    UNKNOWN = auto()  # as in a spreadsheet's text cells


def _read_with(text: str, mark: str) -> str | None:
    """The cell in the usual spelling, if it is a number when `mark` is the decimal mark."""
    other = "," if mark == "." else "."
    if SPACED.fullmatch(text):
        text = re.sub(r"[^\d.,+-]", "", text)
    elif GROUPED[mark].fullmatch(text):
        text = text.replace(other, "")
    usual = text.replace(mark, ".").replace("\u2212", "-")
    return usual if other not in text and looks_numeric(usual) else None


def readings(cell: object) -> tuple[str | None, str | None]:
    """Text as a number with a decimal point, and with a decimal comma."""
    return (_read_with(cell, "."), _read_with(cell, ",")) if isinstance(cell, str) else (None, None)


def could_be_number(text: str) -> bool:
    text = text.strip()
    return any(readings(text)) or text.lower() in ("nan", "inf", "-inf")


def could_be_amount(cell: object) -> bool:
    """Is it a number, with or without a unit?"""
    return could_be_number(str(cell)) or split_unit(cell)[1] is not None


def as_cell(value: object) -> Hashable:
    """A weight as something to look up. True is not 1, and a list is not a number."""
    if value is None:
        return ""
    if isinstance(value, bool | list | tuple) or not isinstance(value, Hashable):
        return quoted(value)
    return value


def as_cells(values: Sequence[Any]) -> Sequence[Hashable]:
    are_cells = isinstance(values, NumberColumn) or set(map(type, values)) <= PLAIN_TYPES
    return values if are_cells else list(map(as_cell, values))


def _with_decimal_points(cells: list[Any], given: str | None, usual: Decimals) -> list[Any]:
    """One decimal mark serves a column's text. Any cell that only one mark can read settles it."""
    both = list(map(readings, cells))
    mark = given or _decimal_mark(cells, both, usual)
    return [reading[mark == ","] or cell for cell, reading in zip(cells, both, strict=True)]


def _decimal_mark(
    cells: list[Any], both: list[tuple[str | None, str | None]], usual: Decimals
) -> str:
    points = [i for i, (point, comma) in enumerate(both) if point and not comma]
    commas = [i for i, (point, comma) in enumerate(both) if comma and not point]
    if points and commas:
        raise CellError(
            max(points[0], commas[0]),
            f"{quoted(cells[points[0]])} has a decimal point and {quoted(cells[commas[0]])} a "
            "decimal comma; use one of them throughout",
        )
    if points or commas:
        return "." if points else ","
    mark = "," if usual is Decimals.COMMA else "."
    for i, (point, comma) in enumerate(both):
        if point != comma and (usual is Decimals.UNKNOWN or mark not in cells[i]):
            raise CellError(
                i,
                f"{quoted(cells[i])} could be {point} or {comma}; "
                "give --decimal . or --decimal , for the decimal mark",
            )
    return mark


def kind(cell: object) -> Hashable:
    """What a cell is looked up by in a weight map: `1.0` is `1`, and case does not matter."""
    with suppress(InputError):
        return to_number(cell)
    return "" if cell is None else str(cell).strip().casefold()


def parse_weight_map(given: Mapping[Any, Any] | str | None) -> dict[Hashable, Number]:
    if isinstance(given, str):
        pairs = []
        for entry in given.split(","):
            key, equals, value = entry.rpartition("=")
            if not equals:
                raise InputError(f"in --weight-map, {quoted(entry)} is not like small=2")
            pairs.append((key, value))
    else:
        pairs = list((given or {}).items())
    table: dict[Hashable, Number] = {}
    for key, value in pairs:
        weight = to_amount(value, f"in --weight-map, for {quoted(key)}, the weight")
        if table.setdefault(kind(key), weight) != weight:
            raise InputError(f"in --weight-map, {quoted(key)} is given two weights")
    return table


def to_amounts(
    given: Sequence[Any],
    options: ReadOptions,
    warnings: list[str],
    decimals: Decimals = Decimals.STRICT,
    unit: str | None = None,
    what: str = "weight",
) -> tuple[list[Number], str | None]:
    """A column's exact values, and their unit. `unit` is the one that its heading states."""
    table = parse_weight_map(options.weight_map)
    has_points = decimals in (Decimals.STRICT, Decimals.POINT) and options.decimal != ","
    if not table and (plain := plain_amounts(given, has_points)):
        return plain, unit
    if not table and (sized := _plain_with_units(given, has_points)):
        _note_doubtful_units(given, sized[1], warnings)
        return _in_one_unit(given, *sized, unit)
    cells = [cell.strip() if isinstance(cell, str) else cell for cell in given]
    units: list[str | None] = []
    is_usual = all(looks_numeric(c) if type(c) is str else type(c) in (int, float) for c in cells)
    if not is_usual:
        split = [
            (cell, None) if table and kind(cell) in table else split_unit(cell) for cell in cells
        ]
        cells, units = [amount for amount, _ in split], [own for _, own in split]
    if decimals is not Decimals.STRICT and (
        options.decimal or decimals is not Decimals.POINT or not is_usual
    ):
        cells = _with_decimal_points(cells, options.decimal, decimals)
    amounts, unmapped = [], []
    for position, cell in enumerate(cells):
        if table and kind(cell) in table and not (units and units[position]):
            amounts.append(table[kind(cell)])
            continue
        try:
            amounts.append(to_amount(cell, f"the {what}"))
            unmapped.append(given[position])
        except InputError as error:
            is_empty = isinstance(cell, str) and not cell
            message = f"the {what} is empty" if is_empty else str(error)
            is_kind = isinstance(error, NotANumberError) and not isinstance(cell, date)
            if is_kind and what == "weight" and not options.for_object:
                message += "; " + _advice(cell)
            raise CellError(position, message) from None
    if unmapped and set(table) - {""}:
        warnings.append(f"--weight-map does not name {quoted(unmapped[0])}, so it stays a weight")
    if not any(units):
        return amounts, None if table else unit
    _note_doubtful_units(given, units, warnings)
    return _in_one_unit(given, amounts, units, unit)


def _advice(cell: object) -> str:
    if WITH_SIGN.fullmatch(str(cell)):
        return "write it without its sign or unit, which gbp2w does not know"
    return MAP_HINT.format(quoted(str(cell), 20)[1:-1])


def plain_amounts(cells: Sequence[Any], has_points: bool) -> list[Number] | None:
    """The values, if all are like 12, 1.25 or 1e-05. A column may have a million different ones."""
    types = set(map(type, cells))
    if types == {int}:
        return list(cells) if min(cells) >= 0 and max(cells) < 10**limits.DIGITS else None
    if not types <= {str, float}:
        return None
    texts = list(map(str, cells))
    column = "\n".join(texts) + "\n"
    if column.count("\n") != len(texts) or not PLAIN.fullmatch(column):
        return None
    if "." not in column and "e" not in column:
        return list(map(int, texts))
    if not has_points:
        return None
    ratios = map(Decimal.as_integer_ratio, map(Decimal, texts))
    return [top if bottom == 1 else Fraction(top, bottom) for top, bottom in ratios]


def _plain_with_units(
    cells: Sequence[Any], has_points: bool
) -> tuple[list[Number], list[str | None]] | None:
    """The values and the units, if all are like 12 GB or 1.25h."""
    if set(map(type, cells)) != {str}:
        return None
    column = "\n".join(cells) + "\n"
    parts = UNIT_AT_END.split(column)
    numbers, names = parts[:-1:2], parts[1::2]
    units = {name: unit_named(name) for name in set(names)}
    are_whole = len(names) == len(cells) == column.count("\n")
    if not are_whole or "e" in "".join(numbers) or not all(units.values()):
        return None
    amounts = plain_amounts(numbers, has_points)
    return (amounts, list(map(units.get, names))) if amounts else None


def _in_one_unit(
    cells: Sequence[Any], amounts: list[Number], units: list[str | None], stated: str | None
) -> tuple[list[Number], str]:
    unit = stated or common_unit(set(filter(None, units)))
    if set(units) == {unit}:
        return amounts, unit
    converted = []
    for position, (amount, own) in enumerate(zip(amounts, units, strict=True)):
        try:
            if amount and not (own or stated):
                raise InputError("has no unit, but others in its column have one")
            converted.append(convert(amount, own or unit, unit))
        except InputError as error:
            raise CellError(position, f"{quoted(cells[position])} {error}") from None
    return converted, unit


def _note_doubtful_units(
    cells: Sequence[Any], units: list[str | None], warnings: list[str]
) -> None:
    if short := next((c for c in cells if isinstance(c, str) and c.count(":") == 1), None):
        warnings.append(
            f"{quoted(short)} is read as minutes and seconds; for hours and minutes, add :00"
        )
    sizes = {unit for unit in BYTES if unit in units}
    texts = [str(cell).strip() for cell in cells] if sizes else []
    bits = next((text for text in texts if text.endswith(BITS)), None)
    if bits and any(text.endswith("B") for text in texts):  # alone, they keep their ratios
        warnings.append(f"{quoted(bits)} is read as bytes, not as bits")
    if len(sizes) > 1 and (letters := sorted(sizes & set("KMGTP"))):
        warnings.append(
            f"the unit {letters[0]} is read as {letters[0]}iB, a power of 1024, as du writes it"
        )
