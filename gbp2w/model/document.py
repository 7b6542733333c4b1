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
# /4 has either proof, and capacities, limits, or prices on jobs that prove its moves.
FORMATS = ("gbp2w-solution/1", "gbp2w-solution/2", "gbp2w-solution/3", "gbp2w-solution/4")
KEYS = {
    "format",
    "status",
    "step",
    "heads",
    "certificate",
    "moves",
    "ids",
    "machines",
    "previous_heads",
    *NUMBERS,
}
RULES_KEYS = {"capacities", "spread", "counts"}
LIMIT_PRICES = ("group_prices", "count_prices")
MOVES_KEYS = ("made", "least", "move_price", "square_price", "machine_prices")
TOO_LONG = 10**limits.SOLUTION_DIGITS


def claims_in(document: Mapping[str, Any]) -> Claims:
    """Read all that a document claims, but for its heads and moves, which need the instance."""
    if (version := document.get("format", FORMATS[0])) not in FORMATS:
        raise InputError(f"the format is {quoted(version)}; this version reads {listed(FORMATS)}")
    if "heads" not in document and "status" not in document:
        raise InputError("this is not a solution: it has neither 'heads' nor 'status'")
    stated = {
        key: number_in(document[key], key) for key in NUMBERS if document.get(key) is not None
    }
    for key in ("status", "step"):
        stated[key] = document.get(key)
        if not isinstance(stated[key], str | None):
            raise InputError(f"{key} must be text, not {quoted(stated[key])}")
    certificate = document.get("certificate")
    proofs = certificate if isinstance(certificate, Mapping) else {}
    if is_format_4(document):
        stated |= {
            key: read(as_list(proofs[key], f"certificate.{key}"))
            for key, read in (("cases", _cases), ("prices", _prices))
            if proofs.get(key) is not None
        }
        if certificate is not None and "cases" not in stated and "prices" not in stated:
            raise InputError("the certificate has neither prices nor cases")
    elif version != FORMATS[0]:
        stated["cases"] = _cases(as_list(proofs.get("cases"), "certificate.cases"))
    elif certificate is not None:
        stated["prices"] = _prices(as_list(proofs.get("prices"), "certificate.prices"))
    return Claims(**stated)


def is_format_4(document: Mapping[str, Any]) -> bool:
    return document.get("format") == FORMATS[3]


def moves_in(
    document: Mapping[str, Any], vertices: Sequence[Hashable], start: Sequence[int]
) -> Moves:
    """Read the claims under the key `moves`, but for the prices on limits."""
    entry, optional = document["moves"], (*LIMIT_PRICES, "job_prices") * is_format_4(document)
    if not isinstance(entry, Mapping) or set(entry) - set(optional) != set(MOVES_KEYS):
        raise InputError(f"moves must have just the keys {listed(MOVES_KEYS)}")
    made, least, move, square = (whole_number(entry[key], f"moves.{key}") for key in MOVES_KEYS[:4])
    given = by_machine(entry["machine_prices"], vertices, "moves.machine_prices")
    prices = {v: whole_number(price, "a machine's price") for v, price in given.items()}
    jobs = entry.get("job_prices")
    jobs = None if jobs is None else _prices(as_list(jobs, "moves.job_prices"))
    return Moves(start, made, least, MovePrices(move, prices, square, jobs=jobs))


def by_machine(
    given: object, vertices: Sequence[Hashable], key: str, may_be_spare: bool = False
) -> dict[int, Any]:
    """Read a list of [MACHINE, VALUE], and give each value under its machine's position."""
    pairs = as_list(given, key)
    if not all(_is_pair(pair) and type(pair[0]) in (str, int) for pair in pairs):
        raise InputError(
            f"{key} must be a list of [MACHINE, {'CAPACITY' if key == 'capacities' else 'PRICE'}]"
        )
    # As among the heads, 7 and "7" stand for each other, unless both are machines.
    names = list(enumerate(json_names(vertices)))
    positions: dict[Hashable, int] = {str(name): v for v, name in names}
    positions |= {name: v for v, name in names}
    found = {}
    for name, value in pairs:
        if (v := positions.get(name, positions.get(str(name)))) in found:
            raise InputError(f"{key} has {quoted(name)} twice")
        if v is not None:
            found[v] = value
        elif not may_be_spare:
            raise MovesError(f"the moves' proof prices {quoted(name)}, which is no machine")
    return found


def unknown_keys(document: Mapping[str, Any], claims: Claims) -> list[str]:
    """Name the keys that are not in the format, and so are not checked."""
    proof = "prices" if claims.cases is None else "cases"
    inner = [
        key
        for key in document.get("certificate") or ()
        if key not in (proof, *LIMIT_PRICES * is_format_4(document))
    ]
    outer = [
        quoted(key)
        for key in document
        if key not in KEYS and not (key in RULES_KEYS and is_format_4(document))
    ]
    return outer + [f"{quoted(key)} in the certificate" for key in inner]


def as_list(value: object, key: str) -> Sequence[Any]:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return list(value.tolist())
    if not isinstance(value, list | tuple):
        raise InputError(f"{key} must be a list, not {quoted(value)}")
    return value


def number_in(value: object, key: str) -> Any:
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


def whole_number(value: Any, what: str) -> int:
    if not _is_whole(value):
        raise InputError(f"{what} must be a whole number of up to {limits.SOLUTION_DIGITS} digits")
    return int(value)
