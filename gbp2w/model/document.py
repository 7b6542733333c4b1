"""Reads the claims in a solution's JSON document, which docs/solution-format.md specifies.

Only the form is checked here, and a wrong form is an `InputError`. Whether the claims are true is
for `proofs_checks` to say. `Solution.to_dict` writes such a document.
"""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from gbp2w.core import limits
from gbp2w.core.rationals import to_number
from gbp2w.errors import InputError, listed, quoted
from gbp2w.model.names import json_names
from proofs_checks import Claims
from proofs_checks.cases import LARGEST_PROOF, Node, size
from proofs_checks.claims import NUMBERS
from proofs_checks.errors import MovesError
from proofs_checks.moves import MovePrices, Moves

# The bound is proved by prices in /1, by cases in /2, and by cases of many ways in /3.
FORMATS = ("gbp2w-solution/1", "gbp2w-solution/2", "gbp2w-solution/3")
KEYS = {"format", "status", "step", "heads", "certificate", "moves", *NUMBERS}
MOVES_KEYS = ("made", "least", "move_price", "square_price", "machine_prices")
TOO_LONG = 10**limits.SOLUTION_DIGITS


def claims_in(document: Mapping[str, Any]) -> Claims:
    """Read all that a document claims, but for its heads and moves, which need the instance."""
    if (version := document.get("format", FORMATS[0])) not in FORMATS:
        raise InputError(f"the format is {quoted(version)}; this version reads {listed(FORMATS)}")
    if "heads" not in document and "status" not in document:
        raise InputError("this is not a solution: it has neither 'heads' nor 'status'")
    stated = {key: _number(document[key], key) for key in NUMBERS if document.get(key) is not None}
    for key in ("status", "step"):
        stated[key] = document.get(key)
        if not isinstance(stated[key], str | None):
            raise InputError(f"{key} must be text, not {quoted(stated[key])}")
    certificate = document.get("certificate")
    proofs = certificate if isinstance(certificate, Mapping) else {}
    if version != FORMATS[0]:
        stated["cases"] = _cases(as_list(proofs.get("cases"), "certificate.cases"))
    elif certificate is not None:
        stated["prices"] = _prices(as_list(proofs.get("prices"), "certificate.prices"))
    return Claims(**stated)


def moves_in(entry: object, vertices: Sequence[Hashable], start: Sequence[int]) -> Moves:
    """Read the claims under the key `moves`."""
    if not isinstance(entry, Mapping) or set(entry) != set(MOVES_KEYS):
        raise InputError(f"moves must have just the keys {listed(MOVES_KEYS)}")
    made, least, move, square = (_whole(entry[key], f"moves.{key}") for key in MOVES_KEYS[:4])
    pairs = as_list(entry["machine_prices"], "moves.machine_prices")
    if not all(_is_pair(pair) and type(pair[0]) in (str, int) for pair in pairs):
        raise InputError("moves.machine_prices must be a list of [MACHINE, PRICE]")
    # As among the heads, 7 and "7" stand for each other, unless both are machines.
    names = list(enumerate(json_names(vertices)))
    positions: dict[Hashable, int] = {
        **{str(name): v for v, name in names},
        **{name: v for v, name in names},
    }
    prices = {}
    for name, price in pairs:
        if (v := positions.get(name, positions.get(str(name)))) is None:
            raise MovesError(f"the moves' proof prices {quoted(name)}, which is no machine")
        if v in prices:
            raise InputError(f"moves.machine_prices has {quoted(name)} twice")
        prices[v] = _whole(price, "a machine's price")
    return Moves(start, made, least, MovePrices(move, prices, square))


def unknown_keys(document: Mapping[str, Any], claims: Claims) -> list[str]:
    """Name the keys that are not in the format, and so are not checked."""
    proof = "prices" if claims.cases is None else "cases"
    inner = [key for key in document.get("certificate") or () if key != proof]
    outer = [quoted(key) for key in document if key not in KEYS]
    return outer + [f"{quoted(key)} in the certificate" for key in inner]


def as_list(value: object, key: str) -> Sequence[Any]:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return list(value.tolist())
    if not isinstance(value, list | tuple):
        raise InputError(f"{key} must be a list, not {quoted(value)}")
    return value


def _number(value: object, key: str) -> Any:
    try:
        number = to_number(value, limits.SOLUTION_DIGITS)
    except InputError as error:
        raise InputError(f"{key} {error}") from None
    _check_length(key, number.numerator, number.denominator)
    return number


def _prices(prices: Sequence[Any]) -> Sequence[Any]:
    """Keep the integers, and turn anything else into short text, for the checker to reject."""
    if set(map(type, prices)) - {int}:
        prices = [
            int(price) if type(price) is not bool and isinstance(price, Integral) else quoted(price)
            for price in prices
        ]
    _check_length("a price", *(price for price in set(prices) if isinstance(price, int)))
    return prices


def _cases(entries: Sequence[Any]) -> list[Node]:
    nodes = [_node(entry, number) for number, entry in enumerate(entries[: LARGEST_PROOF + 1], 1)]
    if size(nodes) > LARGEST_PROOF:
        raise InputError(f"the proof is past the limit of {LARGEST_PROOF:,} nodes and prices")
    return nodes


def _node(entry: object, number: int) -> Node:
    """Read one node of a proof by cases. A document counts edges from 1, the checker from 0."""
    place = f"node {number} of certificate.cases"
    fields = dict(entry) if isinstance(entry, Mapping) and len(entry) == 1 else {}
    if _is_whole(fields.get("edge")):
        return int(fields["edge"]) - 1
    pairs = fields.get("prices")
    if not isinstance(pairs, list | tuple) or not all(
        _is_pair(pair) and all(map(_is_whole, pair)) for pair in pairs
    ):
        raise InputError(
            f'{place} is neither {{"edge": E}} nor {{"prices": [[E, PRICE], ...]}} '
            "with whole numbers"
        )
    prices = {edge - 1: price for edge, price in pairs}
    if len(prices) < len(pairs):
        raise InputError(f"{place} prices an edge twice")
    return prices


def _check_length(what: str, *integers: int) -> None:
    if max(map(abs, integers), default=0) >= TOO_LONG:
        raise InputError(f"{what} has more than {limits.SOLUTION_DIGITS} digits, written in full")


def _is_pair(pair: object) -> bool:
    return isinstance(pair, list | tuple) and len(pair) == 2


def _is_whole(value: object) -> bool:
    return type(value) is int and abs(value) < TOO_LONG


def _whole(value: Any, what: str) -> int:
    if not _is_whole(value):
        raise InputError(f"{what} must be a whole number of up to {limits.SOLUTION_DIGITS} digits")
    return int(value)
