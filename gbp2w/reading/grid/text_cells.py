"""The cells of a text, as places in its bytes. Only a column's distinct cells become strings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.reading.grid.numbering import Numbering, hashes
from gbp2w.reading.grid.packing import (
    LONGEST,
    Bytes,
    as_bytes,
    as_string,
    packed,
    starts_of,
    unpacked,
)

Spans = tuple[Bytes, Ints, Ints]  # some bytes, and for each of some cells its start and its size


@dataclass(frozen=True, eq=False)
class Block:
    """What a tokenizer gives: some rows that are not blank."""

    data: Bytes
    starts: Ints  # for each cell
    sizes: Ints
    widths: Ints  # for each row, how many cells it has,
    lines: Ints  # and the line that it starts in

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
            steps = np.diff(block.starts, prepend=0)  # a quarter of the starts' own memory
            self._blocks.append((block.data, _narrow(steps), _narrow(block.sizes)))
            widths.append(_narrow(block.widths))
            lines.append(_narrow(block.lines))
        self._first_rows = np.cumsum([0, *map(len, widths)])
        self.widths = np.concatenate([none, *widths], dtype=np.int32)
        self.numbers = np.concatenate([none, *lines], dtype=np.int32)

    def row(self, row: int) -> list[str]:
        return _strings(self._spans(np.array([row]), None))

    def first_bytes(self) -> Bytes:
        """Give the first byte of each row."""
        found = [data[starts] for data, starts, _ in self._spans(np.arange(len(self.widths)), [0])]
        return np.concatenate([np.zeros(0, np.uint8), *found])

    def coded(self, rows: Ints, columns: Sequence[int] | None) -> Column:
        numbering, codes = Numbering(), [np.zeros(0, np.int32)]
        for data, starts, sizes in self._spans(rows, columns):
            if sizes.max(initial=0) > LONGEST:
                return Column.of(_strings(self._spans(rows, columns)))
            codes.append(numbering.numbers(packed(data, starts, sizes)))
        return Column(unpacked(numbering.keys()), np.concatenate(codes))

    def hashes(self, rows: Ints, column: int) -> Ints:
        found = [
            hashes(packed(data, starts, np.minimum(sizes, LONGEST)))
            for data, starts, sizes in self._spans(rows, [column])
        ]
        return np.concatenate([np.zeros(0, np.uint64), *found])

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
                shifts = firsts - (np.cumsum(widths) - widths)
                cells = np.repeat(shifts, widths) + np.arange(widths.sum())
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
        as_string(data[start : start + size])
        for data, starts, sizes in spans
        for start, size in zip(starts.tolist(), sizes.tolist(), strict=True)
    ]
