"""Holds short texts in an array of one width, which is gathered without visiting objects.

A million visits to names that lie all over the memory take several times as long.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

WIDEST = 64  # characters; to pad every text to a greater width would cost more than it saves


def padded(texts: Sequence[Any]) -> NDArray[np.bytes_] | None:
    """Fill up with NUL. Give None if there are none, or one is not short ASCII free of NUL."""
    try:
        together = "\0".join(texts)
    except TypeError:
        return None
    if not together.isascii():
        return None
    data = np.frombuffer(together.encode() + bytes(WIDEST + 1), np.uint8)
    stops = np.flatnonzero(data[:-WIDEST] == 0)
    sizes = np.diff(stops, prepend=-1) - 1
    width = int(sizes.max(initial=1))
    if width > WIDEST or len(stops) != len(texts):
        return None
    # A window on the bytes at each text's start, less what it shows of the texts that follow.
    kind = np.dtype(f"S{width}")
    cells = np.ndarray(len(data) - width + 1, kind, data, strides=(1,))[stops - sizes]
    masks = np.array([b"\xff" * size for size in range(width + 1)], kind).take(sizes)
    return np.asarray(cells.view(np.uint8) & masks.view(np.uint8)).view(kind)
