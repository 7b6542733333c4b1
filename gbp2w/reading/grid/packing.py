"""Packs cells of text into 64-bit words, filled up with zeros. So the text must have no NUL."""

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints
from gbp2w.reading.grid.numbering import Words

Bytes = NDArray[np.uint8]
WORD = 8  # bytes
LONGEST = 16 * WORD  # of a cell that is packed; each in its column takes the room of the longest
FIRST_BYTES = np.array([256**size - 1 for size in range(WORD + 1)], np.uint64)
CELL_END = 0xFF  # which UTF-8 never uses
CELL_END_AS_NUL = bytes.maketrans(bytes([CELL_END]), b"\0")


def as_bytes(text: str) -> Bytes:
    return np.frombuffer(text.encode(errors="surrogatepass"), np.uint8)


def as_string(data: Bytes) -> str:
    return data.tobytes().decode(errors="surrogatepass")


def starts_of(stops: Ints) -> Ints:
    """Find where cells start that each end with one separator."""
    starts = np.zeros_like(stops)
    np.add(stops[:-1], 1, out=starts[1:])
    return starts


def packed(data: Bytes, starts: Ints, sizes: Ints) -> Words:
    """Pack the cells, of which none is longer than `LONGEST`."""
    longest = int(sizes.max(initial=1))
    padded = np.concatenate([data, np.zeros(LONGEST + WORD, np.uint8)])
    word_at = np.ndarray(len(padded) - WORD, "<u8", padded, strides=(1,))
    keys = np.empty((-(-longest // WORD), len(starts)), np.uint64)
    for words, offset in zip(keys, range(0, longest, WORD), strict=True):
        masks = FIRST_BYTES.take(sizes - offset, mode="clip")
        np.bitwise_and(word_at[offset:][starts], masks, out=words)
    return keys


def unpacked(keys: Words) -> list[str]:
    cells = np.full((keys.shape[1], len(keys) + 1), CELL_END, "<u8")
    cells[:, :-1] = keys.T
    text = cells.tobytes().translate(CELL_END_AS_NUL, b"\0").decode(errors="surrogatepass")
    return text.split("\0")[:-1]
