"""Cells of text as 64-bit words, filled up with zeros. So the text must have no NUL."""

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints
from gbp2w.formats.bulk.numbering import Words

Bytes = NDArray[np.uint8]
WORD = 8  # bytes
LONGEST = 16 * WORD  # of a cell; each in its column takes the room of the longest
FIRST_BYTES = np.array([256**size - 1 for size in range(WORD + 1)], np.uint64)
NEWLINE = ord("\n")


def as_bytes(text: str) -> Bytes:
    return np.frombuffer(text.encode(errors="surrogatepass"), np.uint8)


def starts_of(stops: Ints) -> Ints:
    """Of cells that each end with one separator."""
    starts = np.zeros_like(stops)
    np.add(stops[:-1], 1, out=starts[1:])
    return starts


def packed(data: Bytes, starts: Ints, stops: Ints) -> Words | None:
    sizes = stops - starts
    if (longest := int(sizes.max(initial=1))) > LONGEST:
        return None
    padded = np.concatenate([data, np.zeros(LONGEST + WORD, np.uint8)])
    word_at = np.ndarray(len(padded) - WORD, "<u8", padded, strides=(1,))
    keys = np.empty((-(-longest // WORD), len(starts)), np.uint64)
    for words, offset in zip(keys, range(0, longest, WORD), strict=True):
        masks = FIRST_BYTES.take(sizes - offset, mode="clip")
        np.bitwise_and(word_at[offset:][starts], masks, out=words)
    return keys


def unpacked(keys: Words) -> str:
    """A line for each cell."""
    lines = np.full((keys.shape[1], len(keys) + 1), NEWLINE, "<u8")
    lines[:, :-1] = keys.T
    return lines.tobytes().translate(None, b"\0")[:-1].decode(errors="surrogatepass")
