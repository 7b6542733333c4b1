"""Exact numbers: read from text or Python values, and spelled back without loss."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import count
from numbers import Integral, Rational, Real

import numpy as np

from gbp2w.core import limits
from gbp2w.errors import InputError, quoted
from proofs_checks.graph import Number

_DECIMAL = re.compile(r"[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE][+-]?(\d+))?", re.ASCII)
_FRACTION = re.compile(r"[+-]?(\d+) ?/ ?(\d+)", re.ASCII)
NUMERIC = re.compile(f"(?a:{_DECIMAL.pattern}|{_FRACTION.pattern})")


class NotANumberError(InputError):
    """The value is of another kind, rather than a number that is out of range."""


def to_number(value: object, digits: int = limits.DIGITS) -> Number:
    """Return the exact value. A float means its shortest decimal spelling, so 0.1 is 1/10."""
    if isinstance(value, str):
        return _parse(value.strip(), digits)
    if isinstance(value, bool | np.timedelta64):  # Python and NumPy count these as integers.
        raise NotANumberError(f"{quoted(value)} is not a number")
    if isinstance(value, Rational):
        top = int(value if isinstance(value, Integral) else value.numerator)
        bottom = int(value.denominator)
        if max(abs(top), bottom).bit_length() > 4 * (digits + limits.EXPONENT):
            raise InputError("is a number with too many digits")
        return top if bottom == 1 else Fraction(top, bottom)
    if isinstance(value, Real | Decimal):
        return _parse(str(value), digits)
    raise NotANumberError(f"{quoted(value)} is not a number")


def to_amount(value: object, what: str) -> Number:
    """Read a number that may not be negative. `what`, such as "the target", opens any error."""
    try:
        number = to_number(value)
    except InputError as error:
        raise type(error)(f"{what} {error}") from None
    if number < 0:
        raise NotANumberError(f"{what} {format_number(number)} is negative")
    return number


def is_spelling_of(value: object, number: Number) -> bool:
    """Tell whether a value from the input is this number, in whatever type or spelling."""
    try:
        return to_number(value) == number
    except InputError:
        return False


def looks_numeric(text: str) -> bool:
    return bool(NUMERIC.fullmatch(text))


def typed_number(text: str) -> int | float | str:
    """Convert a number in a file to an int or a float, unless that would lose one of its digits."""
    match = _DECIMAL.fullmatch(text)
    if not match or len(text) > limits.DIGITS or len(match[3] or "") > 3:
        return text
    if match[2] is None and match[3] is None:
        return int(text) if str(int(text)) == text else text
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else text


def _parse(text: str, digits: int) -> Number:
    if len(text) <= digits and text.isascii() and text.isdigit():
        return int(text)
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        raise InputError(f"{quoted(text)} is not a finite number")
    match = _DECIMAL.fullmatch(text) or _FRACTION.fullmatch(text)
    if not match:
        raise NotANumberError(f"{quoted(text)} is not a number")
    first, second, *exponent = match.groups("")
    if len(first) > digits or len(second) > digits:
        raise InputError(f"{quoted(text)} has more than {digits} digits")
    if exponent and (len(exponent[0]) > 9 or int(exponent[0] or 0) > limits.EXPONENT):
        raise InputError(f"{quoted(text)} has an exponent past the limit of {limits.EXPONENT}")
    if not exponent and int(second) == 0:
        raise InputError(f"{quoted(text)} divides by zero")
    return simplest(Fraction(text.replace(" ", "")))


def simplest(number: Number) -> Number:
    """Return a whole number as an int, and any other as the Fraction that it is."""
    return number.numerator if number.denominator == 1 else number


def format_number(number: Number) -> str:
    """Spell a number exactly: as `3`, as `0.3`, or as `1/3` where no decimal is exact."""
    top, bottom = number.numerator, number.denominator
    if not (places := _decimal_places(bottom)):
        return str(number)
    whole, rest = divmod(abs(top), bottom)
    return f"{'-' if top < 0 else ''}{whole}.{str(rest * 10**places // bottom).zfill(places)}"


@lru_cache
def _decimal_places(denominator: int) -> int:
    """Count the decimal places that spell such a fraction exactly, or return 0 if none do."""
    if 10**limits.DIGITS % denominator:
        return 0
    return next(places for places in count() if 10**places % denominator == 0)


def to_json(number: Number) -> int | str:
    """Spell a number for JSON, whose readers would round a decimal unless it is text."""
    return number.numerator if number.denominator == 1 else format_number(number)


def format_ratio(makespan: Number, bound: Number) -> str:
    """Spell a ratio to four places, rounded up so that it stays a true upper bound."""
    return format_number(Fraction(-(-makespan * 10_000 // bound), 10_000))


def percentage(share: Number, places: int = 1) -> str:
    """Write a share as a percentage, rounded up to so many decimals."""
    return f"{format_number(Fraction(-(-share * 100 * 10**places // 1), 10**places))}%"
