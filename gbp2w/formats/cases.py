"""A proof by cases as it stands in a solution document, where edges are numbered from 1."""

from collections.abc import Mapping, Sequence
from typing import Any

from gbp2w.core import limits
from gbp2w.errors import InputError, quoted
from proofs_checks.cases import LARGEST_PROOF, Node, size


def cases_for_json(nodes: Sequence[Node]) -> list[dict[str, Any]]:
    return [
        {"edge": node + 1}
        if isinstance(node, int)
        else {"prices": [[edge + 1, price] for edge, price in node.items()]}
        for node in nodes
    ]


def cases_from_json(entries: object) -> list[Node]:
    """Only the form is checked here. Whether it is a proof is for `proofs_checks` to say."""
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
