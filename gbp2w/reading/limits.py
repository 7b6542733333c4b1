"""Refuses an input that is past `core/limits.py`, before it costs time or memory."""

from collections.abc import Iterable
from math import lcm

from gbp2w.core import limits
from gbp2w.errors import InputError
from proofs_checks.graph import Number


def check_counts(edges: int = 0, vertices: int = 0, place: str = "") -> None:
    for number, limit, what in (
        (edges, limits.EDGES, "edges"),
        (vertices, limits.VERTICES, "vertices"),
    ):
        if number > limit:
            raise InputError(f"{place}{number:,} {what} are past the limit of {limit:,}")


def check_denominator(numbers: Iterable[Number]) -> None:
    common, limit = 1, 10**limits.DENOMINATOR_DIGITS
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        if common >= limit:
            raise InputError(
                "the fractions' common denominator is past the limit of "
                f"{limits.DENOMINATOR_DIGITS} digits"
            )


def check_size(unpacked: int, packed: int | None = None) -> None:
    if unpacked > limits.BYTES:
        raise InputError(f"it holds more than the limit of {limits.BYTES >> 20} MiB")
    if packed is not None and unpacked > max(limits.FREELY_UNPACKED, limits.PACKING_RATIO * packed):
        raise InputError(
            f"it unpacks to more than the limit of {limits.PACKING_RATIO} times its size; "
            "unpack it yourself if that is meant"
        )
