"""The cells of a text, as places in its bytes. `tokenizing` explains the idea.

A cell is packed into 64-bit words that are filled up with zeros, so the text must have no NUL.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.core.ragged import ranges
from gbp2w.reading.grid.numbering import Numbering, Words

Bytes = NDArray[np.uint8]
WORD = 8  # A word has this many bytes.
# No longer cell is packed, as every cell of its column would take as much room.
LONGEST = 16 * WORD
FIRST_BYTES = np.array([256**size - 1 for size in range(WORD + 1)], np.uint64)
CELL_END = 0xFF  # UTF-8 never uses this byte.
CELL_END_AS_NUL = bytes.maketrans(bytes([CELL_END]), b"\0")

# Spans are some bytes, and the starts and the sizes of some cells in them.
Spans = tuple[Bytes, Ints, Ints]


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


@dataclass(frozen=True, eq=False)
class Block:
    """What a tokenizer gives: some rows that are not blank."""

    data: Bytes
    starts: Ints  # Each cell has a start and a size in `data`.
    sizes: Ints
    widths: Ints  # Each row has this many cells.
    lines: Ints  # Each row starts in this line.

    @staticmethod
    def of(cells: Sequence[str], widths: Ints, lines: Ints) -> "Block":
        data = as_bytes("\0".join(cells) + "\0")
        stops = np.flatnonzero(data == 0)
        starts = starts_of(stops)
        return Block(data, starts, stops - starts, widths, lines)


class TextCells:
    """Rows may differ in width. A cell past the end of its row is empty."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        self._blocks: list[Spans] = []
        widths, lines, none = [], [], np.zeros(0, np.int32)
        for block in blocks:
            # The steps between starts need only a quarter of their memory.
            steps = np.diff(block.starts, prepend=0)
            self._blocks.append((block.data, _narrow(steps), _narrow(block.sizes)))
            widths.append(_narrow(block.widths))
            lines.append(_narrow(block.lines))
        self._first_rows = np.cumsum([0, *map(len, widths)])
        self.widths = np.concatenate([none, *widths], dtype=np.int32)
        self.numbers = np.concatenate([none, *lines], dtype=np.int32)

    def row(self, row: int) -> list[str]:
        return _strings(self._spans(np.array([row]), None))

    def first_bytes(self) -> Bytes:
        """Return the first byte of each row."""
        found = [data[starts] for data, starts, _ in self._spans(np.arange(len(self.widths)), [0])]
        return np.concatenate([np.zeros(0, np.uint8), *found])

    def coded(self, rows: Ints, columns: Sequence[int] | None) -> Column:
        numbering, codes = Numbering(), [np.zeros(0, np.int32)]
        for data, starts, sizes in self._spans(rows, columns):
            if sizes.max(initial=0) > LONGEST:
                return Column.of(_strings(self._spans(rows, columns)))
            codes.append(numbering.numbers(packed(data, starts, sizes)))
        return Column(unpacked(numbering.keys()), np.concatenate(codes))

    def _spans(self, rows: Ints, columns: Sequence[int] | None) -> Iterator[Spans]:
        """Find these columns, or all, in these rising rows. Cells come row after row."""
        limits = np.searchsorted(rows, self._first_rows.astype(rows.dtype))
        for at in np.flatnonzero(np.diff(limits)):
            (data, steps, sizes), own = self._blocks[at], rows[limits[at] : limits[at + 1]]
            top = self._first_rows[at]
            widths = self.widths[top : own[-1] + 1].astype(np.int64)
            firsts = np.cumsum(widths) - widths
            if len(own) < len(widths):
                firsts, widths = firsts[own - top], widths[own - top]
            if columns is None:
                cells = ranges(firsts, widths)
            else:
                cells = np.column_stack([firsts + column for column in columns]).ravel()
            found = sizes.take(cells, mode="clip").astype(np.int64)
            if columns is not None and widths.min() <= max(columns):
                found[np.less_equal.outer(widths, columns).ravel()] = 0
            starts = np.cumsum(steps[: cells.max(initial=0) + 1], dtype=np.int64)
            yield data, starts.take(cells, mode="clip"), found


def _narrow(values: Ints) -> Ints:
    return values.astype(np.min_scalar_type(values.max(initial=0)))


def _strings(spans: Iterable[Spans]) -> list[str]:
    return [
        str(view[start : start + size], "utf-8", "surrogatepass")
        for data, starts, sizes in spans
        for view in [data.data]  # Python slices a memoryview several times faster than an array.
        for start, size in zip(starts.tolist(), sizes.tolist(), strict=True)
    ]
