"""Text as a table. Its rows are split anew whenever they are needed, and never stored."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import compress, islice, tee
from operator import itemgetter

from gbp2w.errors import InputError, counted
from gbp2w.formats.bulk import columns as bulk
from gbp2w.formats.cells.weights import Decimals
from gbp2w.formats.files.source import line_start, lines, numbered_lines
from gbp2w.formats.tables.job_lists import is_total
from gbp2w.formats.tables.table import Batch, Layout, Row, Table, filled

SPACE = " "  # as a delimiter, any run of white space
WORD = re.compile(r'"([^"]*)"(?!\S)|([#%](?:\s.*|$))|(\S+)')
SHORT_ROW = 10  # characters
BATCH = 500  # rows; more would not stay in the processor's cache


class TextTable(Table):
    unit = "line"
    delimiter: str

    def __init__(self, text: str, delimiter: str, comment_above: list[str] | None) -> None:
        self.text, self.delimiter, self.comment_above = text, delimiter, comment_above
        self.decimals = Decimals.COMMA if delimiter == ";" else Decimals.POINT
        self._has_only_words = delimiter == SPACE and not any(mark in text for mark in '"#%')
        # Strictness catches a file that is cut off inside quotes, but also spaces after a quote.
        self._strict = not ('"' in text and re.search(rf'" +(?:[{delimiter}\n]|$)', text))

    def numbered(self) -> Iterator[tuple[int, Row]]:
        return self._numbered(numbered_lines(self.text))

    def placed(self, first_row: int = 0) -> Iterator[tuple[str, Row]]:
        rest = numbered_lines(self.text)
        with self._placing_errors():
            deque(islice(self._filled_rows(map(itemgetter(1), rest)), first_row), maxlen=0)
        for number, row in self._numbered(rest):
            yield f"{self.unit} {number}", row

    def _numbered(self, source: Iterable[tuple[int, str]]) -> Iterator[tuple[int, Row]]:
        numbers: list[int] = []  # of the lines that the next row is made of

        def remembered() -> Iterator[str]:
            for number, line in source:
                numbers.append(number)
                yield line

        try:
            for row in self._split(remembered()):
                if any(map(str.strip, row)):
                    yield numbers[0], row
                numbers.clear()
        except csv.Error as error:
            cause = "a quote is never closed, or stands inside a cell"
            if "limit" in str(error):
                cause = f"a cell is past the limit of {csv.field_size_limit():,} characters"
            raise InputError(f"line {numbers[0]}: {cause}") from None

    def rows(self, first_row: int = 0) -> Iterator[Row]:
        with self._placing_errors():
            yield from islice(self._filled_rows(lines(self.text)), first_row, None)

    def regular(self, row: Row, layout: Layout, place: str) -> Row:
        if fault := self._fault(row, layout, may_lack_weight=False):
            raise InputError(f"{place}: {fault}")
        return _padded(row, layout.width)

    def coded(self, layout: Layout, groups: Sequence[Sequence[int]]) -> list[bulk.Coded] | None:
        is_plain = self.delimiter != SPACE or self._has_only_words
        if not is_plain or len(self.text) < SHORT_ROW * bulk.MANY_ROWS:
            return None
        from gbp2w.formats.bulk.text import coded_text

        for line, _ in islice(self.numbered(), layout.first_row, None):
            start = line_start(self.text, line)
            return coded_text(self.text, start, self.delimiter, layout.width, groups)
        return None

    def batches(self, layout: Layout, may_lack_weight: bool) -> Iterator[Batch]:
        """Most batches are regular as they are, and no line of Python sees their rows."""
        rows, done = filter(None, self._split(lines(self.text))), layout.first_row
        with self._placing_errors():
            for _ in islice(filter(filled, rows), layout.first_row):
                pass
            while batch := list(islice(rows, BATCH)):
                is_regular = set(map(len, batch)) == {layout.width}
                columns = list(zip(*batch, strict=True)) if is_regular else []
                if not is_regular or not all(map(str.strip, columns[layout.u])):
                    tidy = self._tidied(batch, done, layout, may_lack_weight)
                    columns = list(zip(*tidy, strict=True))
                if columns:
                    weights = None if layout.weight is None else columns[layout.weight]
                    yield columns[layout.u], columns[layout.v or 0], weights
                    done += len(columns[0])

    @contextmanager
    def _placing_errors(self) -> Iterator[None]:
        try:
            yield
        except csv.Error:
            for _ in self.numbered():  # the slow way meets the same fault, and knows its line
                pass
            raise

    def _tidied(
        self, batch: list[list[str]], done: int, layout: Layout, may_lack_weight: bool
    ) -> Iterator[Row]:
        for position, row in enumerate(filter(filled, batch), done):
            if fault := self._fault(row, layout, may_lack_weight):
                raise InputError(f"{next(self.placed(position))[0]}: {fault}")
            yield _padded(row, layout.width)

    def _fault(self, row: Row, layout: Layout, may_lack_weight: bool) -> str | None:
        needed = max(layout.u, layout.v or 0, 0 if may_lack_weight else layout.weight or 0) + 1
        if layout.is_job_list and layout.v == needed - 1 and self.text.endswith("\n"):
            needed -= 1  # a whole line may end before its second machine
        if len(row) < needed and not is_total(row, layout):
            cause = "is the file cut off?"
        elif filled(row[layout.width :]):
            cause = "put quotes around a name or number that holds the separator"
        else:
            return None
        return f"{counted(len(row), 'field')} where the table has {layout.width}; {cause}"

    def _filled_rows(self, source: Iterable[str]) -> Iterator[Row]:
        rows, same_rows = tee(self._split(source))
        return compress(rows, map(str.strip, map("".join, same_rows)))

    def _split(self, source: Iterable[str]) -> Iterator[list[str]]:
        if self._has_only_words:
            return map(str.split, source)
        if self.delimiter == SPACE:
            return (split_line(line, SPACE) for line in source)
        return csv.reader(
            source, delimiter=self.delimiter, skipinitialspace=True, strict=self._strict
        )


def _padded(row: Row, width: int) -> Row:
    return [*row, *[""] * width][:width]


def split_line(line: str, delimiter: str) -> list[str]:
    """One line on its own, which never fails."""
    if delimiter == SPACE:
        words = WORD.findall(line)
        return [
            inside or rest[:1] or word
            for i, (inside, rest, word) in enumerate(words)
            if not (rest and i > 1)
        ]
    try:
        return next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter)
