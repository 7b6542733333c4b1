"""From the cells that hold weights to exact numbers: decimal marks, and `--weight-map`."""

import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from gbp2w.core.rationals import NotANumberError, looks_numeric, to_amount, to_number
from gbp2w.errors import InputError, quoted
from proofs_checks.graph import Number

SPACED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ \xa0\u202f'\u2019]\d{3})+(?:[.,]\d+)?", re.ASCII)
GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{mark}]\d+)?", re.ASCII)
    for mark, group in ((".", ","), (",", "."))
}
MAP_HINT = 'if it stands for a kind of job, give --weight-map, as in "{}=2"'


class CellError(InputError):
    """A complaint about the cell at this position, whose place the caller knows."""

    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = position


def _plain(text: str, mark: str) -> str | None:
    """The cell in the usual spelling, if it is a number when `mark` is the decimal mark."""
    other = "," if mark == "." else "."
    if SPACED.fullmatch(text):
        text = re.sub(r"[^\d.,+-]", "", text)
    elif GROUPED[mark].fullmatch(text):
        text = text.replace(other, "")
    plain = text.replace(mark, ".").replace("\u2212", "-")
    return plain if other not in text and looks_numeric(plain) else None


def could_be_number(text: str) -> bool:
    text = text.strip()
    return bool(_plain(text, ".") or _plain(text, ",")) or text.lower() in ("nan", "inf", "-inf")


def with_decimal_points(cells: Sequence[str], given: str | None, semicolons: bool) -> list[str]:
    """One decimal mark serves a whole column. Any cell that only one mark can read settles it."""
    texts = [cell.strip() for cell in cells]
    if given is None and not semicolons and all(map(looks_numeric, texts)):
        return texts
    readings = [(_plain(text, "."), _plain(text, ",")) for text in texts]
    mark = given or _decimal_mark(texts, readings, semicolons)
    return [both[mark == ","] or text for text, both in zip(texts, readings, strict=True)]


def _decimal_mark(
    texts: list[str], readings: list[tuple[str | None, str | None]], semicolons: bool
) -> str:
    points = [i for i, (point, comma) in enumerate(readings) if point and not comma]
    commas = [i for i, (point, comma) in enumerate(readings) if comma and not point]
    if points and commas:
        raise CellError(
            max(points[0], commas[0]),
            f"{quoted(texts[points[0]])} has a decimal point and {quoted(texts[commas[0]])} a "
            "decimal comma; use one of them throughout",
        )
    if points or commas:
        return "." if points else ","
    usual = "," if semicolons else "."
    for i, (point, comma) in enumerate(readings):
        if point != comma and usual not in texts[i]:
            raise CellError(
                i,
                f"{quoted(texts[i])} could be {point} or {comma}; "
                "give --decimal . or --decimal , for the decimal mark",
            )
    return usual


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
                raise InputError(f"--weight-map: {quoted(entry)} is not like small=2")
            pairs.append((key, value))
    else:
        pairs = list((given or {}).items())
    table: dict[Hashable, Number] = {}
    for key, value in pairs:
        weight = to_amount(value, f"--weight-map: for {quoted(key)}, the weight")
        if table.setdefault(kind(key), weight) != weight:
            raise InputError(f"--weight-map: {quoted(key)} is given two weights")
    return table


def to_weights(
    cells: Sequence[object], table: Mapping[Hashable, Number], hints: bool, warnings: list[str]
) -> list[Number]:
    weights, unmapped = [], []
    for position, cell in enumerate(cells):
        if table and kind(cell) in table:
            weights.append(table[kind(cell)])
            continue
        try:
            weights.append(to_amount(cell, "the weight"))
            unmapped.append(cell)
        except InputError as error:
            message = "the weight is empty" if cell == "" else str(error)
            if hints and isinstance(error, NotANumberError):
                message += "; " + MAP_HINT.format(quoted(str(cell), 20)[1:-1])
            raise CellError(position, message) from None
    if unmapped and set(table) - {""}:
        warnings.append(f"--weight-map does not name {quoted(unmapped[0])}, so it stays a weight")
    return weights
