"""Regular text, split as bytes. A cell is packed into 64-bit words, and never becomes a string.

Text is regular if each line is empty or has all its cells, and quotes stand around whole cells.
"""

import csv
import re
from collections.abc import Iterator, Sequence

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.formats.bulk.columns import Coded
from gbp2w.formats.bulk.numbering import Numbering
from gbp2w.formats.bulk.packing import NEWLINE, Bytes, as_bytes, packed, starts_of, unpacked

Cells = tuple[Ints, Ints]  # for each row and column, where the cell starts, and where it stops

BLOCK = 1 << 19  # characters at a time, so that the arrays stay in the processor's cache
SPACE, QUOTE, TAB = b' "\t'
OTHER_SPACE = re.compile(r"[^\S\n\t ]")


def coded_text(
    text: str, start: int, delimiter: str, width: int, groups: Sequence[Sequence[int]]
) -> list[Coded] | None:
    """One for each group of columns, from the row at `start` on. A space is any white space."""
    numberings = [Numbering() for _ in groups]
    ids: list[list[Ints]] = [[] for _ in groups]
    for block in _blocks(text, start):
        if delimiter == " " and not block.isascii() and OTHER_SPACE.search(block):
            return None
        data = as_bytes(block)
        cells = _words(data, width) if delimiter == " " else _fields(block, data, delimiter, width)
        if cells is None:
            return None
        for group, numbering, found in zip(groups, numberings, ids, strict=True):
            starts, stops = (places.take(group, axis=1).ravel() for places in cells)
            if (keys := packed(data, starts, stops)) is None:
                return None
            found.append(numbering.numbers(keys).reshape(-1, len(group)))
    coded = [
        Coded(unpacked(numbering.keys()).replace('""', '"').split("\n"), np.concatenate(found))
        for numbering, found in zip(numberings, ids, strict=True)
    ]
    has_filled_column = any(all(map(str.strip, values)) for values, _ in reversed(coded))
    return coded if has_filled_column or not _has_blank_row(text, start, delimiter) else None


def _blocks(text: str, start: int) -> Iterator[str]:
    """Whole lines, each with its end."""
    while start < len(text):
        stop = text.find("\n", start + BLOCK) + 1 or len(text)
        yield text[start:stop] if text[stop - 1] == "\n" else text[start:] + "\n"
        start = stop


def _words(data: Bytes, width: int) -> Cells | None:
    """As `str.split` finds them."""
    gaps = np.flatnonzero(data <= SPACE)
    marks = data[gaps]
    ends_line = marks == NEWLINE
    if not (ends_line | (marks == SPACE) | (marks == TAB)).all():
        return None
    starts = starts_of(gaps)
    if (is_word := starts < gaps).all():
        return _as_rows(starts, gaps, ends_line, width)
    lines = (np.cumsum(ends_line) - ends_line)[is_word]
    return _as_rows(starts[is_word], gaps[is_word], np.diff(lines, append=-1) != 0, width)


def _fields(block: str, data: Bytes, delimiter: str, width: int) -> Cells | None:
    """As `csv.reader` finds them, but that a quote inside a cell stays doubled."""
    is_stop = (data == ord(delimiter)) | (data == NEWLINE)
    if has_quotes := '"' in block:
        is_quote = data == QUOTE
        is_inside = np.logical_xor.accumulate(is_quote)
        quotes, may_adjoin = np.flatnonzero(is_quote), is_stop | is_quote
        # The byte before the block's first is its last, which is a line's end too.
        are_whole = may_adjoin[quotes[0::2] - 1].all() and may_adjoin[quotes[1::2] + 1].all()
        if not are_whole or (is_inside & (data == NEWLINE)).any():
            return None
        is_stop &= ~is_inside
    stops = np.flatnonzero(is_stop)
    starts, ends_line = starts_of(stops), data.take(stops) == NEWLINE
    if (stops - starts).max() > csv.field_size_limit():
        return None
    if width == 1 or len(stops) != width * np.count_nonzero(ends_line):
        kept = ~(ends_line & np.roll(ends_line, 1) & (starts == stops))  # all but empty lines
        starts, stops, ends_line = starts[kept], stops[kept], ends_line[kept]
    if " " in block:
        indented = np.flatnonzero(data.take(starts) == SPACE)
        if len(indented):
            is_space = data == SPACE
            after_spaces = np.flatnonzero(is_space[:-1] & ~is_space[1:]) + 1
            starts[indented] = after_spaces[np.searchsorted(after_spaces, starts[indented] + 1)]
    if has_quotes:
        is_quoted = data.take(starts) == QUOTE
        starts, stops = starts + is_quoted, stops - is_quoted
    return _as_rows(starts, stops, ends_line, width)


def _as_rows(starts: Ints, stops: Ints, ends_line: Ints, width: int) -> Cells | None:
    if len(stops) != width * np.count_nonzero(ends_line) or not ends_line[width - 1 :: width].all():
        return None
    return starts.reshape(-1, width), stops.reshape(-1, width)


def _has_blank_row(text: str, start: int, delimiter: str) -> bool:
    """A row of blank cells is no row."""
    blank = rf'(?:[^\S\n]|["{delimiter}])++(?:\n|\Z)'
    is_first = re.compile(blank).match(text, start)
    return bool(is_first or re.compile(f"\n{blank}").search(text, start))
