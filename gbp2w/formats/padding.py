"""Short texts as an array of one width, which is gathered and compared without visiting objects.

A million visits to names that lie all over the memory take several times as long.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

WIDEST = 64  # characters; to pad every text to a greater width would cost more than it saves


def padded(texts: Sequence[Any]) -> NDArray[np.bytes_] | None:
    """Filled up with NUL. None unless they are all short ASCII text without a NUL of their own."""
    try:
        together = "".join(texts)
    except TypeError:
        return None
    width = max(map(len, texts), default=0)
    if width > WIDEST or not together.isascii() or "\0" in together:
        return None
    return np.array(texts, dtype=f"S{max(width, 1)}")
