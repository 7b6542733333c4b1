"""Reads `--weight-map`, which turns kinds of job into weights."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import Any

from gbp2w.core.rationals import to_amount, to_number
from gbp2w.errors import InputError, quoted
from gbp2w.reading.messages import Option, Phrase, ReadError
from proofs_checks.graph import Number

WEIGHT_MAP = Option("weight_map")


def compared_as(cell: object) -> Hashable:
    """Return what a cell is compared by: `1.0` is `1`, and case does not matter."""
    with suppress(InputError):
        return to_number(cell)
    return "" if cell is None else str(cell).strip().casefold()


def parse_weight_map(given: Mapping[Any, Any] | str | None) -> dict[Hashable, Number]:
    table: dict[Hashable, Number] = {}
    try:
        for key, value in (
            map(_entry, given.split(",")) if isinstance(given, str) else (given or {}).items()
        ):
            weight = to_amount(value, f"for {quoted(key)}, the weight")
            if table.setdefault(compared_as(key), weight) != weight:
                raise InputError(f"{quoted(key)} is given two weights")
    except InputError as error:
        raise ReadError(Phrase("in {}, {}", WEIGHT_MAP, str(error))) from None
    return table


def _entry(text: str) -> list[str]:
    if "=" not in text:
        raise InputError(f"{quoted(text)} is not like small=2")
    return text.rsplit("=", 1)
