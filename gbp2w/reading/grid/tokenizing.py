"""Splits a text into cells, without making a Python string of each.

A million rows have millions of cells, but far fewer different ones. So `numpy_tokenizer` finds the
delimiters in a block of bytes at once, and a cell is only a start and a size in those bytes. When a
column is asked for, `text_cells` packs its cells into 64-bit words, `numbering` gives equal ones
the same code, and only the different ones become strings. The column ash, oak, ash is then the
values [ash, oak] and the codes [0, 1, 0].

A block with unusual quotes or white space goes to `csv_tokenizer`, which is several times slower
but takes any text. A property test holds the two to the same result.
"""

from collections.abc import Iterator
from functools import partial

from gbp2w.reading.files.lines import line_blocks, numbered_lines
from gbp2w.reading.grid.csv_tokenizer import SPACE, csv_rows, in_blocks, split_line
from gbp2w.reading.grid.numpy_tokenizer import split_fields, split_words
from gbp2w.reading.grid.text_cells import Block, TextCells

BLOCK = 1 << 19  # With this many characters at a time, the arrays stay in the processor's cache.


def table_cells(text: str, delimiter: str) -> TextCells:
    """Split a CSV, or an edge list, in which a name may be quoted and a remark may end a line."""
    return TextCells(
        _words(text, marks='"#%[{') if delimiter == SPACE else _fields(text, delimiter)
    )


def word_cells(text: str) -> TextCells:
    """Split at white space, and give no character any other meaning."""
    return TextCells(_words(text, marks=""))


def _words(text: str, marks: str) -> Iterator[Block]:
    for line, start, stop in line_blocks(text, BLOCK):
        lines = text[start:stop].removesuffix("\n") + "\n"
        has_marks = any(mark in lines for mark in marks)
        if not has_marks and (block := split_words(lines, line)):
            yield block
        else:
            split = partial(split_line, delimiter=SPACE) if has_marks else str.split
            yield from in_blocks(
                (number, split(each)) for number, each in numbered_lines(lines, line)
            )


def _fields(text: str, delimiter: str) -> Iterator[Block]:
    for line, start, stop in line_blocks(text, BLOCK):
        if not (block := split_fields(text[start:stop].removesuffix("\n") + "\n", line, delimiter)):
            # A quoted cell may run on into the next block, so the csv module takes all the rest.
            yield from in_blocks(csv_rows(text[start:], line, delimiter))
            return
        yield block
