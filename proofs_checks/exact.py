"""Turns other kinds of number into Python's own, exactly, or refuses them.

NumPy's integers overflow, `Decimal` rounds, and NaN makes every comparison false. Any of them would
let a false claim pass.
"""

from array import array
from collections.abc import Iterable
from fractions import Fraction
from math import inf
from numbers import Rational
from operator import index
from typing import Any

from proofs_checks.errors import NumberError

Number = int | Fraction


def exact(value: Any, what: str) -> Number:
    """The same value, made of Python's integers. A float means the binary number that it is."""
    top, bottom = integer_ratio(value, what)
    return top if bottom == 1 else Fraction(top, bottom)


def integer_ratio(value: Any, what: str) -> tuple[int, int]:
    try:
        if isinstance(value, Rational):
            return index(value.numerator), index(value.denominator)
        top, bottom = value.as_integer_ratio()
        return index(top), index(bottom)
    except (AttributeError, TypeError, ValueError, OverflowError):
        raise NumberError(f"{what} is {value!r}, not a finite number") from None


def is_infinity(value: Any) -> bool:
    try:
        return bool(value == inf)
    except (ArithmeticError, ValueError):  # a signalling NaN, or an array
        return False


def positions(values: Iterable[Any], what: str) -> "array[int]":
    """A copy that holds nothing but integers."""
    try:
        return array("q", values if type(values) is array else list(values))
    except (TypeError, OverflowError):
        raise NumberError(f"{what} must be positions of vertices") from None
