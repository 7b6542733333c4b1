"""Goes through the lines of a text, without ever holding a list of them all."""

import io
import re
from collections.abc import Iterator

BLOCK = 1 << 14  # This many characters are split into lines at a time.
BLANK = re.compile(r"\s*+")


def numbered_lines(text: str, first_number: int = 1) -> Iterator[tuple[int, str]]:
    """Give each line with its number and its end, but for long runs of blank ones."""
    for number, start, stop in line_blocks(text, BLOCK):
        yield from enumerate(io.StringIO(text[start:stop], newline="\n"), number + first_number - 1)


def lines(text: str) -> Iterator[str]:
    return (line for _, line in numbered_lines(text))


def line_blocks(text: str, size: int) -> Iterator[tuple[int, int, int]]:
    """Cut the text after whole lines. Give each block's first line's number, start and stop."""
    number, start, counted_to = 1, 0, 0
    while start < len(text):
        blank = BLANK.match(text, start)
        # Megabytes of blank lines would take many seconds.
        if blank and blank.end() - start > BLOCK:
            start = text.rfind("\n", start, blank.end()) + 1 or start
        number, counted_to = number + text.count("\n", counted_to, start), start
        stop = text.find("\n", start + size) + 1 or len(text)
        yield number, start, stop
        start = stop
