"""The JSON document of a solution, written and read. docs/formats.md specifies it."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from gbp2w.core import limits
from gbp2w.core.rationals import to_json, to_number
from gbp2w.errors import InputError, listed, quoted
from proofs_checks import Claims
from proofs_checks.cases import LARGEST_PROOF, Node, size
from proofs_checks.claims import NUMBERS

FORMAT = "gbp2w-solution/1"
FORMAT_WITH_CASES = "gbp2w-solution/2"
FORMAT_WITH_MANY_WAY_CASES = "gbp2w-solution/3"
FORMATS = (FORMAT, FORMAT_WITH_CASES, FORMAT_WITH_MANY_WAY_CASES)
STATED = ("status", "step", *NUMBERS)  # the keys that hold a single value
KEYS = {"format", "heads", "certificate", "moves", *STATED}


def as_document(
    stated: Mapping[str, Any],
    heads: object,
    prices: object,
    cases: Sequence[Node] | None,
    is_graph: bool,
) -> dict[str, Any]:
    """Write a document. `stated` has a value or None for each of `STATED`."""
    document: dict[str, Any] = {"format": FORMAT, "status": stated["status"]}
    if stated["step"] is not None:
        document["step"] = stated["step"]
    for key in ("target", "makespan", "lower_bound", "solver_bound"):
        if stated[key] is not None:
            document[key] = to_json(stated[key])
    if stated["guarantee"] is not None:
        document["guarantee"] = str(stated["guarantee"])
    if heads is not None:
        document["heads"] = heads
    if cases is not None:
        certificate = {"cases": cases_for_json(cases)}
        version = FORMAT_WITH_CASES if is_graph else FORMAT_WITH_MANY_WAY_CASES
        return document | {"format": version, "certificate": certificate}
    return document | {"certificate": {"prices": prices}}


def unknown_keys(document: Mapping[str, Any], claims: Claims) -> list[str]:
    """Name the keys that are not in the format."""
    proof = "prices" if claims.cases is None else "cases"
    inner = [key for key in document.get("certificate") or () if key != proof]
    outer = [quoted(key) for key in document if key not in KEYS]
    return outer + [f"{quoted(key)} in the certificate" for key in inner]


def claims_in(document: Mapping[str, Any]) -> Claims:
    """Read all that a document claims, but for its heads and moves."""
    if document.get("format", FORMAT) not in FORMATS:
        raise InputError(
            f"the format is {quoted(document['format'])}; this version reads {listed(FORMATS)}"
        )
    if "heads" not in document and "status" not in document:
        raise InputError("this is not a solution: it has neither 'heads' nor 'status'")
    stated: dict[str, Any] = {}
    for key in NUMBERS:
        if document.get(key) is not None:
            try:
                stated[key] = to_number(document[key], limits.SOLUTION_DIGITS)
            except InputError as error:
                raise InputError(f"{key} {error}") from None
            _check_length(key, stated[key].numerator, stated[key].denominator)
    for key in ("status", "step"):
        if not isinstance(document.get(key), str | None):
            raise InputError(f"{key} must be text, not {quoted(document[key])}")
        stated[key] = document.get(key)
    certificate = document.get("certificate")
    if document.get("format", FORMAT) != FORMAT:
        cases = certificate.get("cases") if isinstance(certificate, Mapping) else None
        stated["cases"] = cases_from_json(cases)
    elif certificate is not None:
        prices = certificate.get("prices") if isinstance(certificate, Mapping) else None
        stated["prices"] = listed_under(prices, "certificate.prices")
        if set(map(type, stated["prices"])) - {int}:
            stated["prices"] = [_price(price) for price in stated["prices"]]
        whole = [price for price in set(stated["prices"]) if isinstance(price, int)]
        _check_length("a price", *whole)
    return Claims(**stated)


def _check_length(what: str, *integers: int) -> None:
    if max(map(abs, integers), default=0) >= limits.TOO_LONG:
        raise InputError(f"{what} has more than {limits.SOLUTION_DIGITS} digits, written in full")


def listed_under(value: object, key: str) -> Sequence[Any]:
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return list(value.tolist())
    if not isinstance(value, list | tuple):
        raise InputError(f"{key} must be a list, not {quoted(value)}")
    return value


def _price(price: object) -> object:
    """Give an integer as such, and anything else as short text, for the checker to refuse."""
    if isinstance(price, Integral) and not isinstance(price, bool):
        return int(price)
    return quoted(price)


def cases_for_json(nodes: Sequence[Node]) -> list[dict[str, Any]]:
    """Write a proof by cases. In a document, edges are numbered from 1."""
    return [
        {"edge": node + 1}
        if isinstance(node, int)
        else {"prices": [[edge + 1, price] for edge, price in node.items()]}
        for node in nodes
    ]


def cases_from_json(entries: object) -> list[Node]:
    """Read the form of a proof by cases. Whether it is a proof is for `proofs_checks` to say."""
    if not isinstance(entries, list | tuple):
        raise InputError(f"certificate.cases must be a list, not {quoted(entries)}")
    nodes = [_node(entry, number) for number, entry in enumerate(entries[: LARGEST_PROOF + 1], 1)]
    if size(nodes) > LARGEST_PROOF:
        raise InputError(f"the proof is past the limit of {LARGEST_PROOF:,} nodes and prices")
    return nodes


def _node(entry: object, number: int) -> Node:
    place = f"node {number} of certificate.cases"
    if isinstance(entry, Mapping) and list(entry) == ["edge"] and _is_whole(entry["edge"]):
        return int(entry["edge"]) - 1
    pairs = entry["prices"] if isinstance(entry, Mapping) and list(entry) == ["prices"] else None
    if not isinstance(pairs, list | tuple) or not all(map(_is_pair, pairs)):
        raise InputError(
            f'{place} is neither {{"edge": E}} nor {{"prices": [[E, PRICE], ...]}} '
            "with whole numbers"
        )
    prices = {edge - 1: price for edge, price in pairs}
    if len(prices) < len(pairs):
        raise InputError(f"{place} prices an edge twice")
    return prices


def _is_pair(pair: object) -> bool:
    return isinstance(pair, list | tuple) and len(pair) == 2 and all(map(_is_whole, pair))


def _is_whole(value: object) -> bool:
    return type(value) is int and abs(value) < limits.TOO_LONG
