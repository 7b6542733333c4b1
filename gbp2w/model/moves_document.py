"""The key `moves` of a solution's document, written and read. docs/formats.md specifies it."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from gbp2w.core import limits
from gbp2w.errors import InputError, listed, quoted
from gbp2w.model.written_names import json_name, json_names
from proofs_checks.errors import MovesError
from proofs_checks.moves import MovePrices, Moves

NUMBERS = ("made", "least", "move_price", "square_price")
KEYS = (*NUMBERS, "machine_prices")


def moves_for_json(
    vertices: Sequence[Hashable], made: int, least: int, prices: MovePrices
) -> dict[str, Any]:
    pairs = [[json_name(vertices[v]), price] for v, price in prices.machines.items()]
    return dict(zip(KEYS, (made, least, prices.move, prices.square, pairs), strict=True))


def moves_from_json(entry: object, vertices: Sequence[Hashable], start: Sequence[int]) -> Moves:
    """Read the form of the claims. Whether they hold is for `proofs_checks` to say."""
    if not isinstance(entry, Mapping) or set(entry) != set(KEYS):
        raise InputError(f"moves must have just the keys {listed(KEYS)}")
    made, least, move, square = (_whole(entry[key], f"moves.{key}") for key in NUMBERS)
    machines = _machine_prices(entry["machine_prices"], vertices)
    return Moves(start, made, least, MovePrices(move, machines, square))


def _machine_prices(pairs: object, vertices: Sequence[Hashable]) -> dict[int, int]:
    if not isinstance(pairs, list | tuple) or not all(map(_is_named_pair, pairs)):
        raise InputError("moves.machine_prices must be a list of [MACHINE, PRICE]")
    # As among the heads, 7 and "7" stand for each other, unless both are machines.
    names = list(enumerate(json_names(vertices)))
    positions: dict[Hashable, int] = {str(name): v for v, name in names}
    positions |= {name: v for v, name in names}
    prices = {}
    for name, price in pairs:
        if (v := positions.get(name, positions.get(str(name)))) is None:
            raise MovesError(f"the moves' proof prices {quoted(name)}, which is no machine")
        if v in prices:
            raise InputError(f"moves.machine_prices has {quoted(name)} twice")
        prices[v] = _whole(price, "a machine's price")
    return prices


def _is_named_pair(pair: object) -> bool:
    return isinstance(pair, list | tuple) and len(pair) == 2 and type(pair[0]) in (str, int)


def _whole(value: object, what: str) -> int:
    if type(value) is not int or abs(value) >= limits.TOO_LONG:
        raise InputError(f"{what} must be a whole number of up to {limits.SOLUTION_DIGITS} digits")
    return value
