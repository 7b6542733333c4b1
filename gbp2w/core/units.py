"""Reads sizes and durations exactly: `10 GB`, `90 min`, `1h30m`, `1:30:00`, and Python's types."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time, timedelta
from fractions import Fraction
from typing import Any

import numpy as np

from gbp2w.core.rationals import format_number, simplest, to_number
from gbp2w.errors import InputError
from proofs_checks.graph import Number

SECONDS: dict[str, Number] = {
    **{name: Fraction(1, 1000**power) for power, name in enumerate(("ms", "us", "ns"), 1)},
    "s": 1,
    "min": 60,
    "m": 60,
    "h": 3600,
    "d": 86_400,
}
BYTES: dict[str, Number] = {
    "B": 1,
    **{f"{prefix}B": 1000**power for power, prefix in enumerate("kMGTPE", 1)},
    **{f"{prefix}iB": 1024**power for power, prefix in enumerate("KMGTPE", 1)},
    **{f"{prefix}i": 1024**power for power, prefix in enumerate("KMGTPE", 1)},  # As in Kubernetes.
    **{prefix: 1024**power for power, prefix in enumerate("KMGTP", 1)},  # As in du and ls.
}
SPELLINGS = {
    **{name.lower(): name for name in (*BYTES, *SECONDS)},
    **dict.fromkeys(("byte", "bytes"), "B"),
    **dict.fromkeys(("msec", "millisecond", "milliseconds"), "ms"),
    **dict.fromkeys(("\xb5s", "\u03bcs", "microseconds"), "us"),
    "nanoseconds": "ns",
    **dict.fromkeys(("sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("mins", "minute", "minutes"), "min"),
    **dict.fromkeys(("hr", "hrs", "hour", "hours"), "h"),
    **dict.fromkeys(("day", "days"), "d"),
}
NUMBER = r"\d{1,20}(?:\.\d{1,20})?"
WITH_UNIT = re.compile(r"([-+]?[\d.,][\d.,/'\s]*?)\s*([^\W\d_]+)")
CLOCK = re.compile(
    rf"(?:({NUMBER})(?:-| days?,? ))?(?:({NUMBER}):)?({NUMBER}):(?=[0-5]\d)({NUMBER})"
)
PART = re.compile(rf"({NUMBER}) ?([a-z]+),? ?")
DAYS_AND_HOURS = re.compile(r"([0-9]{1,3})-([01]?[0-9]|2[0-3])(?::([0-5][0-9]))?")  # As in Slurm.
ISO_8601 = re.compile(
    rf"P(?=.)(?:({NUMBER})W)?(?:({NUMBER})D)?"
    rf"(?:T(?=.)(?:({NUMBER})H)?(?:({NUMBER})M)?(?:({NUMBER})S)?)?",
    re.ASCII,
)
LARGE = 10_000  # From here on, a number is hard to read without commas or a larger unit.
LONGEST_AMOUNT = 200  # A cell of more characters is no amount, and would slow the patterns down.


@dataclass(frozen=True)
class Measured:
    """A sheet's number with the unit that it is shown in. Unlike text, it has no decimal mark."""

    amount: float
    unit: str

    def __str__(self) -> str:
        return f"{format_number(to_number(self.amount))} {self.unit}"

    __repr__ = __str__

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)  # A pickle holds only plain data.


def unit_named(text: str) -> str | None:
    """Return a unit's usual spelling, or None. Case matters only in M, a size, and m, minutes."""
    text = text.strip()
    return text if text == "M" else SPELLINGS.get(text.lower())


def split_unit(cell: Any) -> tuple[Any, str | None]:
    """Split a cell into its amount and its unit, or None for a cell without one.

    In `1,5 GB` the amount stays text, as only the whole column shows which decimal mark it has.
    """
    if isinstance(cell, Measured):
        return cell.amount, cell.unit
    if isinstance(cell, np.timedelta64 | timedelta | time):
        seconds = _typed_seconds(cell)
    elif not isinstance(cell, str) or len(cell) > LONGEST_AMOUNT:
        seconds = None
    elif (match := WITH_UNIT.fullmatch(cell)) and (unit := unit_named(match[2])):
        return match[1], unit
    else:
        seconds = _written_seconds(cell)
    return (cell, None) if seconds is None else (seconds, "s")


def split_units(cells: Sequence[Any]) -> list[tuple[Any, str | None]]:
    """Split a column's cells. Slurm's `2-12` could be a range, unless all others are clocks."""
    if any(map(DAYS_AND_HOURS.fullmatch, map(str, cells))):
        texts = set(map(str, cells)) - {"", "0"}
        others = [text for text in texts if not DAYS_AND_HOURS.fullmatch(text)]
        if others and all(map(CLOCK.fullmatch, others)):
            cells = [as_full_clock(cell) if isinstance(cell, str) else cell for cell in cells]
    return list(map(split_unit, cells))


def as_full_clock(text: str) -> str:
    """Spell `2-12` as `2-12:00:00`, and `2-12:30` likewise. Other text stays."""
    match = DAYS_AND_HOURS.fullmatch(text)
    return f"{match[1]}-{match[2]}:{match[3] or '00'}:00" if match else text


def common_unit(units: set[str]) -> str:
    """Choose the unit that all have; or else the largest size, or seconds."""
    if len(units) == 1 or not units.isdisjoint(BYTES):
        return max(sorted(units), key=lambda unit: BYTES.get(unit, 0))
    return "s"


def convert(amount: Number, unit: str, wanted: str) -> Number:
    for sizes in (BYTES, SECONDS):
        if unit in sizes and wanted in sizes:
            return simplest(Fraction(amount * sizes[unit], sizes[wanted]))
    raise InputError(f"is in {unit}, which cannot be turned into {wanted}")


def with_unit(amount: Number, unit: str | None) -> str:
    """Write an amount exactly, and readably beside that: `10 GB`, or `4476292279 B (4.48 GB)`."""
    exact = format_number(amount) if unit is None else f"{format_number(amount)} {unit}"
    return exact if readable(amount, unit) == exact else f"{exact} ({readable(amount, unit)})"


def readable(amount: Number, unit: str | None) -> str:
    """Write an amount as `10 GB`, `4,476,292,279` or `1:30:00`. Only many bytes are rounded."""
    if unit == "s" and amount >= 60 and amount.denominator == 1:
        minutes, seconds = divmod(int(amount), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if unit in BYTES and amount >= LARGE:
        in_bytes, prefixes = amount * BYTES[unit], "B kB MB GB TB PB EB"
        if BYTES[unit] % 1024 == 0 and BYTES[unit] % 1000:
            prefixes = "B KiB MiB GiB TiB PiB EiB"
        unit = [name for name in prefixes.split() if BYTES[name] <= in_bytes][-1]
        amount = round(Fraction(in_bytes, BYTES[unit]), 2)
    text = format_number(amount)
    if amount >= LARGE:
        text = re.sub(r"^\d+", lambda whole: f"{int(whole[0]):,}", text)
    return text if unit is None else f"{text} {unit}"


def _typed_seconds(cell: Any) -> Number | None:
    if isinstance(cell, time):  # A spreadsheet gives this for a duration of less than a day.
        return _written_seconds(cell.isoformat())
    if isinstance(cell, timedelta):
        nanoseconds = 1000 * (cell // timedelta(microseconds=1)) + getattr(cell, "nanoseconds", 0)
        return convert(nanoseconds, "ns", "s")
    name, step = np.datetime_data(cell.dtype)
    if np.isnat(cell) or name == "M" or name.lower() not in SECONDS:  # Months differ in length.
        return None
    return convert(step * int(cell.astype(np.int64)), name.lower(), "s")


def _written_seconds(text: str) -> Number | None:
    parts: list[tuple[str, Any]]
    if match := CLOCK.fullmatch(text):
        if text.count(":") == 1 and match[1]:  # After days come hours, so this is not m:ss.
            return None
        parts = list(zip(match.groups("0"), ("d", "h", "min", "s"), strict=True))
    elif match := ISO_8601.fullmatch(text.replace(",", ".")):
        weeks, *rest = match.groups("0")
        days = format_number(7 * to_number(weeks))
        parts = list(zip((days, *rest), ("d", "d", "h", "min", "s"), strict=True))
    elif text and not PART.sub("", text):
        parts = [(amount, unit_named(name)) for amount, name in PART.findall(text)]
    else:
        return None
    if not all(unit in SECONDS and amount.isascii() for amount, unit in parts):
        return None
    return simplest(sum(to_number(amount) * SECONDS[unit] for amount, unit in parts))
