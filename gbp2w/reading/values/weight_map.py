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
    """Give what a cell is compared by: `1.0` is `1`, and case does not matter."""
    with suppress(InputError):
        return to_number(cell)
    return "" if cell is None else str(cell).strip().casefold()


def parse_weight_map(given: Mapping[Any, Any] | str | None) -> dict[Hashable, Number]:
    try:
        return _parse(given)
    except InputError as error:
        raise ReadError(Phrase("in {}, {}", WEIGHT_MAP, str(error))) from None


def _parse(given: Mapping[Any, Any] | str | None) -> dict[Hashable, Number]:
    if isinstance(given, str):
        pairs = []
        for entry in given.split(","):
            key, equals, value = entry.rpartition("=")
            if not equals:
                raise InputError(f"{quoted(entry)} is not like small=2")
            pairs.append((key, value))
    else:
        pairs = list((given or {}).items())
    table: dict[Hashable, Number] = {}
    for key, value in pairs:
        weight = to_amount(value, f"for {quoted(key)}, the weight")
        if table.setdefault(compared_as(key), weight) != weight:
            raise InputError(f"{quoted(key)} is given two weights")
    return table
