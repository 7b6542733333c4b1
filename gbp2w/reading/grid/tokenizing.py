"""Gives each block of a text to the NumPy tokenizer, or to the other if that declines."""

from collections.abc import Iterator
from functools import partial

from gbp2w.reading.files.lines import line_blocks
from gbp2w.reading.grid.csv_tokenizer import SPACE, blocks_of_csv, blocks_of_lines, split_line
from gbp2w.reading.grid.numpy_tokenizer import split_fields, split_words
from gbp2w.reading.grid.text_cells import Block, TextCells

BLOCK = 1 << 19  # characters at a time, so that the arrays stay in the processor's cache


def table_cells(text: str, delimiter: str) -> TextCells:
    """Split a CSV, or an edge list, in which a name may be quoted and a remark may end a line."""
    return TextCells(_words(text, marks='"#%') if delimiter == SPACE else _fields(text, delimiter))


def word_cells(text: str) -> TextCells:
    """Split at white space, and give no character any other meaning."""
    return TextCells(_words(text, marks=""))


def _words(text: str, marks: str) -> Iterator[Block]:
    for line, start, stop in line_blocks(text, BLOCK):
        lines = _whole_lines(text[start:stop])
        if any(mark in lines for mark in marks):
            yield from blocks_of_lines(lines, line, partial(split_line, delimiter=SPACE))
        elif block := split_words(lines, line):
            yield block
        else:
            yield from blocks_of_lines(lines, line, str.split)


def _fields(text: str, delimiter: str) -> Iterator[Block]:
    for line, start, stop in line_blocks(text, BLOCK):
        if block := split_fields(_whole_lines(text[start:stop]), line, delimiter):
            yield block
        else:  # a quoted cell may run on into the next block
            yield from blocks_of_csv(text[start:], line, delimiter)
            return


def _whole_lines(text: str) -> str:
    return text if text.endswith("\n") else text + "\n"
