"""Turns the cells that hold weights into exact numbers: decimal marks, units, the weight map."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gbp2w.core import limits
from gbp2w.core.column import Column
from gbp2w.core.rationals import NotANumberError, to_amount
from gbp2w.core.units import BYTES, as_full_clock, common_unit, convert, split_units
from gbp2w.errors import InputError, quoted
from gbp2w.reading.messages import MOST_LISTED, Clause, Notes, Option, Phrase, ReadError, prefixed
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.values.numbers import Decimals, could_be_number, readings
from gbp2w.reading.values.weight_map import WEIGHT_MAP, compared_as, parse_weight_map
from proofs_checks.graph import Number

PLAIN = re.compile(r"(?:[0-9]{1,30}+(?:\.[0-9]{1,30}+)?+(?:e[+-][0-9]{2})?+\n)++")
WITH_SIGN = re.compile(r"[$€£¥] ?\d[\d.,]*|\d[\d.,]*(?: ?[%$€£¥]| [^\W\d]+)")
PLAIN_TYPES = {int, float, str}
BITS = ("Kb", "Mb", "Gb", "Tb")
LOWER_CASE = ("kb", "mb", "gb", "tb", "pb", "eb")
MILLICORES = "if m means millicores, write 2 cores as 2000m"


@dataclass(frozen=True)
class Amounts:
    """A column of weights or loads, as its source has them."""

    cells: Column
    place: Callable[[int], str]  # This gives a row's place in the source, such as "line 7".
    decimals: Decimals = Decimals.STRICT
    unit: str | None = None  # The column's heading states this unit.


class CellError(ReadError):
    """A complaint about the value at this position, whose place the caller knows."""

    def __init__(self, position: int, cause: Clause, *advice: Clause) -> None:
        super().__init__(cause, *advice)
        self.position = position


def exact_amounts(
    amounts: Amounts, options: ReadOptions, notes: Notes, what: str = "weight"
) -> tuple[Column, list[Number], str | None]:
    """Read each distinct cell once. Give the cells, the number for each value, and their unit."""
    cells = amounts.cells
    if not set(map(type, cells.values)) <= PLAIN_TYPES:
        cells = cells.merged([_as_cell(value) for value in cells.values])
    try:
        numbers, unit = _to_amounts(
            cells.values, options, notes, amounts.decimals, amounts.unit, what
        )
    except CellError as error:
        place = amounts.place(cells.first_row(error.position))
        raise ReadError(*prefixed(f"{place}: ", error.args)) from None
    if unit == "m" and what == "load":
        _note_bare_loads(cells.values, numbers, notes)
    return cells, numbers, unit


def _as_cell(value: object) -> Hashable:
    """Make a weight something to look up. True is not 1, and a list is not a number."""
    if value is None:
        return ""
    if isinstance(value, bool | list | tuple) or not isinstance(value, Hashable):
        return quoted(value)
    return value


def _with_decimal_points(
    cells: list[Any], given: str | None, usual: Decimals, notes: Notes
) -> list[Any]:
    """Respell a column's text with one decimal mark. A cell that only one can read settles it."""
    both = list(map(readings, cells))
    mark = given or _decimal_mark(cells, both, usual)
    if given == "," and (odd := next((p for p, comma in both if p and not comma), None)):
        notes.warn(Phrase("{} keeps its decimal point, despite {}", odd, Option("decimal", ",")))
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
                f"{quoted(cells[i])} could be {point} or {comma}",
                Phrase(
                    "give {} or {} for the decimal mark",
                    Option("decimal", "."),
                    Option("decimal", ","),
                ),
            )
    return mark


def _to_amounts(
    given: Sequence[Any],
    options: ReadOptions,
    notes: Notes,
    decimals: Decimals,
    unit: str | None,
    what: str,
) -> tuple[list[Number], str | None]:
    table = parse_weight_map(options.weight_map)
    has_points = decimals in (Decimals.STRICT, Decimals.POINT) and options.decimal != ","
    if not table and (plain := plain_amounts(given, has_points)):
        return plain, unit
    cells = [cell.strip() if isinstance(cell, str) else cell for cell in given]
    split = split_units(cells)
    if table:
        split = [
            (c, None) if compared_as(c) in table else s for c, s in zip(cells, split, strict=True)
        ]
    cells, units = [amount for amount, _ in split], [own for _, own in split]
    amounts = None if table else plain_amounts(cells, has_points)
    if amounts is None:
        if options.decimal or decimals is not Decimals.STRICT:
            cells = _with_decimal_points(cells, options.decimal, decimals, notes)
        amounts, unmapped = [], []
        for position, (cell, own) in enumerate(zip(cells, units, strict=True)):
            if table and not own and compared_as(cell) in table:
                amounts.append(table[compared_as(cell)])
            else:
                amounts.append(_amount(cells, position, notes.say(what)))
                unmapped.append(given[position])
        if unmapped and set(table) - {""}:
            notes.warn(
                Phrase("{} does not name {}, so it stays a number", WEIGHT_MAP, quoted(unmapped[0]))
            )
    if not any(units):
        return amounts, None if table else unit
    _note_doubtful_units(given, units, notes)
    _note_lower_case(given, amounts, units, unit, notes)
    return _in_one_unit(given, amounts, units, unit)


def _amount(cells: Sequence[object], position: int, what: str) -> Number:
    cell = cells[position]
    try:
        return to_amount(cell, f"the {what}")
    except InputError as error:
        cause = f"the {what} is empty" if isinstance(cell, str) and not cell else str(error)
        if isinstance(cell, date):
            cause = f"the {what} {cell} is a date"
        may_be_a_kind = isinstance(error, NotANumberError) and not isinstance(cell, date)
        advice = [_advice(str(cell), cells)] if may_be_a_kind and what in ("weight", "size") else []
        raise CellError(position, cause, *advice) from None


def _advice(cell: str, cells: Sequence[object]) -> Clause:
    if (in_full := as_full_clock(cell)) != cell:
        return Phrase(
            "if it is days and hours, write {}; if a kind of job, give {}", in_full, WEIGHT_MAP
        )
    if WITH_SIGN.fullmatch(cell):
        return "write it without its sign or unit, which gbp2w does not know"
    if len(cells) > MOST_LISTED:
        return Phrase("if it stands for a kind of job, give {}", WEIGHT_MAP)
    example = ",".join(f"{each}={each if could_be_number(str(each)) else 2}" for each in cells)
    return Phrase(
        "if it stands for a kind of job, give each kind its own number in {}",
        Option("weight_map", example),
    )


def plain_amounts(cells: Sequence[Any], has_points: bool) -> list[Number] | None:
    """Read all at once, if all are like 12, 1.25 or 1e-05. There may be a million."""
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


def _in_one_unit(
    cells: Sequence[Any], amounts: list[Number], units: list[str | None], stated: str | None
) -> tuple[list[Number], str]:
    unit = stated or common_unit(set(filter(None, units)))
    converted = []
    for position, (amount, own) in enumerate(zip(amounts, units, strict=True)):
        try:
            if amount and not (own or stated):
                raise InputError("has no unit, but others in its column have one")
            converted.append(amount if own in (None, unit) else convert(amount, str(own), unit))
        except InputError as error:
            advice = [MILLICORES] if unit == "m" and not own else []
            raise CellError(position, f"{quoted(cells[position])} {error}", *advice) from None
    return converted, unit


def _note_doubtful_units(cells: Sequence[Any], units: list[str | None], notes: Notes) -> None:
    clocks = (cell for cell in cells if isinstance(cell, str) and cell.count(":") == 1)
    if short := next((cell for cell in clocks if "-" not in cell), None):
        notes.warn(
            f"{quoted(short)} is read as minutes and seconds; for hours and minutes, add :00"
        )
    sizes = {unit for unit in BYTES if unit in units}
    texts = [str(cell).strip() for cell in cells] if sizes else []
    bits = next((text for text in texts if text.endswith(BITS)), None)
    # Sizes that are all in bits keep their ratios, and need no warning.
    if bits and any(text.endswith("B") for text in texts):
        notes.warn(f"{quoted(bits)} is read as bytes, not as bits")
    if len(sizes) > 1 and (letters := sorted(sizes & set("KMGTP"))):
        notes.warn(
            f"the unit {letters[0]} is read as {letters[0]}iB, a power of 1024, as du writes it"
        )


def _note_bare_loads(cells: Sequence[Any], amounts: list[Number], notes: Notes) -> None:
    """Warn of a load of `2` beside weights like `500m`: in Kubernetes, that is 2000m."""
    used = (cell for cell, amount in zip(cells, amounts, strict=True) if amount)
    if bare := next((cell for cell in used if could_be_number(str(cell))), None):
        notes.warn(f"{quoted(bare)} is read as {bare}m, in the jobs' unit", MILLICORES)


def _note_lower_case(
    cells: Sequence[Any],
    amounts: list[Number],
    units: list[str | None],
    stated: str | None,
    notes: Notes,
) -> None:
    """Warn of `gb` where it meets another size. Alone, it keeps its ratios whatever it means."""
    used = [at for at, amount in enumerate(amounts) if amount and units[at] in BYTES]
    if len({stated, *(units[at] for at in used)} - {None}) < 2:
        return
    if lower := [at for at in used if str(cells[at]).strip().endswith(LOWER_CASE)]:
        unit = str(units[lower[0]])
        notes.warn(
            f"{quoted(cells[lower[0]])} is read in powers of 1000, but tools that write sizes in "
            "lower case often mean 1024",
            f"write {unit} for the one or {unit[0].upper()}iB for the other, and likewise the rest",
        )
