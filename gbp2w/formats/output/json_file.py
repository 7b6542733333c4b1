"""The solution document as the text that `json.dumps` gives, without holding all of that text."""

import json
from collections.abc import Iterator
from typing import TextIO

import numpy as np

from gbp2w.core.arrays import blocks, largest
from gbp2w.core.column import Column
from gbp2w.formats.output.column import joined
from gbp2w.model.solution import Solution, document_of, head_positions
from gbp2w.model.written_names import json_names

COMMA = ", "


def write_json(solution: Solution, file: TextIO) -> None:
    heads = None
    if solution.status != "fail":
        # Each name is spelled once. JSON escapes a NUL in a name, so it can stand between them.
        names = json.dumps(list(json_names(solution.instance.vertices)), separators=("\0", ""))
        heads = Column(names[1:-1].split("\0"), head_positions(solution))
    file.writelines(_pieces(document_of(solution, heads, _prices(solution.prices))))
    file.write("\n")


def _prices(prices: list[int]) -> Column | list[int]:
    """Small ones, as prices by weight mostly are, are spelled once too."""
    try:
        positions = np.frombuffer(bytes(prices), np.uint8)
    except ValueError:
        return prices
    return Column(list(map(str, range(largest(positions) + 1))), positions)


def _pieces(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        yield "{"
        for i, (key, entry) in enumerate(value.items()):
            yield f"{COMMA if i else ''}{json.dumps(key)}: "
            yield from _pieces(entry)
        yield "}"
    elif isinstance(value, Column):
        yield from _list(text.removesuffix(COMMA) for text in joined([value], "", COMMA))
    elif isinstance(value, list):
        yield from _list(json.dumps(value[block])[1:-1] for block in blocks(len(value)))
    else:
        yield json.dumps(value)


def _list(parts: Iterator[str]) -> Iterator[str]:
    yield "[" + next(parts, "")
    yield from (COMMA + part for part in parts)
    yield "]"
