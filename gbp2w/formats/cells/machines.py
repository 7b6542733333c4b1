"""A job's machines in one cell."""

import re
from collections.abc import Sequence
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints, objects
from gbp2w.formats.cells.names import PLACEHOLDERS, SEPARATOR, SEPARATORS, is_no_machine

NAME = rf"""['"]?([^\s{SEPARATORS}/+&'"()\[\]{{}}]++)['"]?"""
BRACKET = r"(?=\[.*\]\n|\(.*\)\n|\{.*\}\n)(.)"


class Machines(NamedTuple):
    """For each of some cells or jobs, how many it has, and the first two, or "" for none."""

    counts: Ints
    pairs: NDArray[np.object_]


def machines_in(cell: object, is_plural: bool) -> list[object]:
    """The names in `a;b`, `[a, b]` or a list. Spaces and slashes split only under a plural."""
    if isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        return sorted(cell, key=str) if isinstance(cell, set | frozenset) else list(cell)
    if not isinstance(cell, str) or is_no_machine(cell):
        return [] if is_no_machine(cell) else [cell]
    text = cell.strip()
    if text[0] + text[-1] in ("[]", "()", "{}"):
        text = text[1:-1]
    splits_at_spaces = is_plural and not SEPARATOR.search(text)
    parts = (
        re.split(r"\s+(?:and|or)\s+|[\s/+&]+", text) if splits_at_spaces else SEPARATOR.split(text)
    )
    return [name for part in parts if not is_no_machine(name := part.strip().strip("'\""))]


def machines_in_all(cells: Sequence[Any], is_plural: bool) -> Machines:
    """As `machines_in` finds them. Only the unusual cells are looked at one by one."""
    counts, pairs = np.zeros(len(cells), np.int64), np.full((len(cells), 2), "", object)
    types = set(map(type, cells))
    if types == {str} and (text := "\n".join(cells) + "\n").count("\n") == len(cells):
        counts, pairs = _plain_names(text, is_plural)
    elif types == {int}:
        counts[:], pairs[:, 0] = 1, objects(cells)
    elif types <= {list, tuple, np.ndarray}:
        sizes = np.fromiter(map(len, cells), np.int64, len(cells))
        counts = np.where(sizes <= 2, sizes, 0)
        for end in (0, 1):
            having = objects(cells)[counts > end]
            pairs[counts > end, end] = objects(list(map(itemgetter(end), having)))
    for at in np.flatnonzero(counts == 0).tolist():
        names = machines_in(cells[at], is_plural)
        counts[at], pairs[at] = len(names), objects([*names, "", ""][:2])
    return Machines(counts, pairs)


def _plain_names(text: str, is_plural: bool) -> Machines:
    """Of each line that has one or two names without marks in them. The others count 0."""
    gap = rf" *[{SEPARATORS}] *" + ("|[ +&]" if is_plural else "")
    line = rf"(?:(?:{BRACKET})?{NAME}(?:(?:{gap}){NAME})?(?(1).)|.*)\n"
    parts = objects(re.split(line, text))[:-1].reshape(-1, 4)  # nothing, and the three groups
    pairs = parts[:, 2:].copy()
    is_named = pairs.astype(bool)
    pairs[~is_named] = ""
    counts = is_named.sum(axis=1)
    if any(map(text.__contains__, PLACEHOLDERS)):
        means_none = np.fromiter(map(PLACEHOLDERS.__contains__, pairs.flat), bool, pairs.size)
        counts[means_none.reshape(-1, 2).any(axis=1)] = 0
    return Machines(counts, pairs)
