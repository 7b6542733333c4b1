"""Writes a document as the text that `json.dumps` gives, without holding all of that text."""

import json
from collections.abc import Iterator
from typing import Any, TextIO

import numpy as np

from gbp2w.core.arrays import Ints, blocks, largest
from gbp2w.core.column import Column
from gbp2w.model.instance import Instance
from gbp2w.model.written_names import json_names
from gbp2w.write.rows import joined

COMMA = ", "


def write_json(document: dict[str, Any], file: TextIO) -> None:
    """Write a document, whose long lists may be a `Column` of JSON's texts."""
    file.writelines(_pieces(document))
    file.write("\n")


def spelled_heads(instance: Instance, heads: Ints) -> Column:
    """Spell each name once. JSON escapes a NUL in a name, so it can stand between them."""
    names = json.dumps(list(json_names(instance.vertices)), separators=("\0", ""))
    return Column(names[1:-1].split("\0"), heads)


def spelled_prices(prices: list[int]) -> Column | list[int]:
    """Spell each price once too, if they are small, as prices by weight mostly are."""
    try:
        codes = np.frombuffer(bytes(prices), np.uint8)
    except ValueError:
        return prices
    return Column(list(map(str, range(largest(codes) + 1))), codes)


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
