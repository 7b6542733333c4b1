"""Limits that lie far above real use. Input past them is refused before it costs time or memory."""

from collections.abc import Iterable
from math import lcm

from gbp2w.errors import InputError
from proofs_checks.graph import Number

EDGES = 50_000_000
VERTICES = 100_000_000
MACHINES_PER_JOB = 100_000
DIGITS = 100  # A number may have this many digits before its point, and as many after it.
EXPONENT = 400
DENOMINATOR_DIGITS = 1000  # This limits the common denominator of all weights and loads.
# Sums and prices are longer than the weights that they come from. But Python refuses to print an
# integer of over 4,300 digits, and messages print a solution's numbers.
SOLUTION_DIGITS = 4000
NESTING = 100  # This limits the levels of an XML or GML file.
BYTES = 2**30  # This limits a file, both packed and unpacked.
# A small file that unpacks to a huge one is more likely an attack than an instance.
FREELY_UNPACKED = 64 * 2**20
PACKING_RATIO = 200


def check_counts(edges: int = 0, vertices: int = 0) -> None:
    for number, limit, what in (edges, EDGES, "edges"), (vertices, VERTICES, "vertices"):
        if number > limit:
            raise InputError(f"{number:,} {what} are past the limit of {limit:,}")


def check_denominator(numbers: Iterable[Number]) -> None:
    common, limit = 1, 10**DENOMINATOR_DIGITS
    for denominator in {number.denominator for number in numbers}:
        if (common := lcm(common, denominator)) >= limit:
            raise InputError(
                "the fractions' common denominator is past the limit of "
                f"{DENOMINATOR_DIGITS} digits"
            )


def check_size(unpacked: int, packed: int | None = None) -> None:
    """Refuse a file of too many bytes, or one that has grown too much by unpacking."""
    if unpacked > BYTES:
        raise InputError(f"it holds more than the limit of {BYTES >> 20} MiB")
    if packed is not None and unpacked > max(FREELY_UNPACKED, PACKING_RATIO * packed):
        raise InputError(
            f"it unpacks to more than the limit of {PACKING_RATIO} times its size; "
            "unpack it yourself if that is meant"
        )
