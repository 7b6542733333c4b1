"""Tells what looks like a number, with either decimal mark."""

import re
from enum import Enum, auto
from functools import lru_cache

from gbp2w.core.rationals import looks_numeric
from gbp2w.core.units import split_unit

SPACED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ \xa0\u202f'\u2019]\d{3})+(?:[.,]\d+)?", re.ASCII)
GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{mark}]\d+)?", re.ASCII)
    for mark, group in ((".", ","), (",", "."))
}


class Decimals(Enum):
    """What `1.234` and `1,234` mean in a source, where no other cell settles it."""

    STRICT = auto()  # A program wrote it, so there are no decimal commas.
    POINT = auto()
    COMMA = auto()  # A CSV with semicolons has this.
    UNKNOWN = auto()  # A spreadsheet's text cells have this.


def _read_with(text: str, mark: str) -> str | None:
    """Return the cell in the usual spelling, if it is a number when `mark` is the decimal mark."""
    other = "," if mark == "." else "."
    if SPACED.fullmatch(text):
        text = re.sub(r"[^\d.,+-]", "", text)
    elif GROUPED[mark].fullmatch(text):
        text = text.replace(other, "")
    usual = text.replace(mark, ".").replace("\u2212", "-")
    return usual if other not in text and looks_numeric(usual) else None


def readings(cell: object) -> tuple[str | None, str | None]:
    """Read text as a number with a decimal point, and with a decimal comma."""
    return (_read_with(cell, "."), _read_with(cell, ",")) if isinstance(cell, str) else (None, None)


@lru_cache(1 << 12)  # The rules ask about the same few cells many times.
def could_be_number(text: str) -> bool:
    text = text.strip()
    return any(readings(text)) or text.lower() in ("nan", "inf", "-inf")


def could_be_amount(cell: object) -> bool:
    """Tell whether it is a number, with or without a unit."""
    return could_be_number(str(cell)) or split_unit(cell)[1] is not None
