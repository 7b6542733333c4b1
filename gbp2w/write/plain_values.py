"""Turns attributes into the four types that graph files have: bool, int, float and str."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

import numpy as np

from gbp2w.core.rationals import to_number
from gbp2w.errors import InputError
from gbp2w.model.origin import Attributes
from proofs_checks.graph import Number

LONG = range(-(2**63), 2**63)
LARGEST_FLOAT = 10**308


def common_types(records: Iterable[Attributes]) -> dict[str, type]:
    """Find for each attribute one type that suits all its values, as GraphML and GEXF require."""
    found: defaultdict[str, list[Any]] = defaultdict(list)
    for record in records:
        for name, value in present(record).items():
            found[name].append(value)
    return {name: common_type(values) for name, values in found.items()}


def common_type(values: Sequence[Any]) -> type:
    types: set[type] = set()
    for kind in set(map(type, values)):
        alike: list[Any] = [value for value in values if type(value) is kind]
        # Only an integer or a fraction can be too large for its type, and then an extreme one is.
        is_exact = kind is not np.timedelta64 and issubclass(kind, Rational)
        types.update(map(_type_of, [min(alike), max(alike)] if is_exact else alike[:1]))
    return types.pop() if len(types) == 1 else float if types == {int, float} else str


def present(record: Attributes) -> Mapping[str, Any]:
    return {name: value for name, value in record.items() if is_present(value)}


def is_present(value: object) -> bool:
    """Tell whether it is more than None or an empty text, which graph files leave out."""
    return value is not None and not (isinstance(value, str) and not value)


def is_number(value: object, number: Number) -> bool:
    """Tell whether a value from the input is `number`, in whatever type or spelling."""
    try:
        return to_number(value) == number
    except InputError:
        return False


def _type_of(value: Any) -> type:
    if isinstance(value, str):
        return str
    if isinstance(value, bool | np.bool_):
        return bool
    if isinstance(value, np.timedelta64):  # which NumPy calls an integer
        return str
    if isinstance(value, int | np.integer):
        return int if int(value) in LONG else str
    if isinstance(value, Fraction):
        return float if abs(value) < LARGEST_FLOAT else str
    return float if isinstance(value, Real | Decimal) else str
