"""Splits whole lines as bytes, several times faster than the csv module, and with its result.

It declines a block with unusual quotes or white space, which `csv_tokenizer` then takes.
"""

import csv
import re

import numpy as np

from gbp2w.core.arrays import Ints, Mask
from gbp2w.reading.grid.text_cells import Block, Bytes, as_bytes, as_string, starts_of

SPACE, QUOTE, TAB, NEWLINE = b' "\t\n'
OTHER_SPACE = re.compile(r"[^\S\n\t ]")
# This marks each byte that is sure not to start a character of white space.
IS_VISIBLE = (np.arange(256) > SPACE) & ~np.isin(np.arange(256), [0xC2, 0xE1, 0xE2, 0xE3])


def split_words(text: str, first_line: int) -> Block | None:
    """Split as `str.split` does."""
    if not text.isascii() and OTHER_SPACE.search(text):
        return None
    data = as_bytes(text)
    stops = np.flatnonzero(data <= SPACE)
    gaps, starts = data[stops], starts_of(stops)
    ends_line = gaps == NEWLINE
    if not (ends_line | (gaps == SPACE) | (gaps == TAB)).all():
        return None
    is_word = starts < stops
    widths = np.diff(np.cumsum(is_word)[ends_line], prepend=0)
    if not is_word.all():
        starts, stops = starts[is_word], stops[is_word]
    lines = np.flatnonzero(widths)
    return Block(data, starts, stops - starts, widths[lines], first_line + lines)


def split_fields(text: str, first_line: int, delimiter: str) -> Block | None:
    """Split as `csv.reader` does, if quotes stand only around whole cells, on one line."""
    data = as_bytes(text)
    is_stop = (data == ord(delimiter)) | (data == NEWLINE)
    if '"' in text:
        is_quote = data == QUOTE
        is_inside = np.logical_xor.accumulate(is_quote)
        quotes, may_adjoin = np.flatnonzero(is_quote), is_stop | is_quote
        # The byte before the block's first is its last, which is a line's end too.
        are_whole = may_adjoin[quotes[0::2] - 1].all() and may_adjoin[quotes[1::2] + 1].all()
        if not are_whole or (is_inside & (data == NEWLINE)).any():
            return None
        is_stop &= ~is_inside
    stops = np.flatnonzero(is_stop)
    starts = starts_of(stops)
    if (stops - starts).max() > csv.field_size_limit():
        return None
    widths = np.diff(np.flatnonzero(data.take(stops) == NEWLINE), prepend=-1)
    if " " in text:
        starts = _after_spaces(data, starts)
    if '"' in text:
        data, starts, stops = _without_quotes(data, starts, stops)
    sizes = stops - starts
    is_filled = _filled_rows(data, starts, sizes, widths)
    if not is_filled.all():
        is_kept = np.repeat(is_filled, widths)
        starts, sizes, widths = starts[is_kept], sizes[is_kept], widths[is_filled]
    return Block(data, starts, sizes, widths, first_line + np.flatnonzero(is_filled))


def _after_spaces(data: Bytes, starts: Ints) -> Ints:
    if len(indented := np.flatnonzero(data.take(starts) == SPACE)):
        is_space = data == SPACE
        after_spaces = np.flatnonzero(is_space[:-1] & ~is_space[1:]) + 1
        starts[indented] = after_spaces[np.searchsorted(after_spaces, starts[indented] + 1)]
    return starts


def _without_quotes(data: Bytes, starts: Ints, stops: Ints) -> tuple[Bytes, Ints, Ints]:
    """Leave out the quotes around a cell, and the first of each doubled one inside it."""
    is_quoted = data.take(starts) == QUOTE
    starts, stops = starts + is_quoted, stops - is_quoted
    closing = np.flatnonzero(data == QUOTE)[1::2]
    if len(doubled := closing[data[closing + 1] == QUOTE]):
        starts, stops = (places - np.searchsorted(doubled, places) for places in (starts, stops))
        data = np.delete(data, doubled)
    return data, starts, stops


def _filled_rows(data: Bytes, starts: Ints, sizes: Ints, widths: Ints) -> Mask:
    """Tell which rows have more than white space. Nearly all show that by a cell's first byte."""
    firsts = np.cumsum(widths) - widths
    is_filled: Mask = IS_VISIBLE.take(data.take(starts[firsts])) & (sizes[firsts] > 0)
    if is_filled.all():
        return is_filled
    is_filled = np.logical_or.reduceat(IS_VISIBLE.take(data.take(starts)) & (sizes > 0), firsts)
    for row in np.flatnonzero(~is_filled & np.logical_or.reduceat(sizes > 0, firsts)):
        cells = range(firsts[row], firsts[row] + widths[row])
        is_filled[row] = any(as_string(data[starts[i] :][: sizes[i]]).strip() for i in cells)
    return is_filled
