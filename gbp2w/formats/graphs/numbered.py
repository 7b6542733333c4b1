"""What Matrix Market, METIS and DIMACS share: vertices 1 to n, and counts in a header."""

from array import array
from collections.abc import Iterator

from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import Builder, check_counts
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes, lines
from gbp2w.instance import Instance

BATCH = 4096


def fields_by_line(text: str, comment: str) -> Iterator[tuple[int, list[str]]]:
    """Blank lines are kept; comments are not."""
    for number, line in enumerate(lines(text), 1):
        fields = line.split()
        if not (fields and fields[0].startswith(comment)):
            yield number, fields


def is_count(field: str) -> bool:
    return field.isascii() and field.isdigit() and len(field) <= 30


def counts(fields: list[str], line: int) -> list[int]:
    for field in fields:
        if not is_count(field):
            raise InputError(f"line {line}: {quoted(field)} stands where a count should")
    return [int(field) for field in fields]


class NumberedEdges:
    """Only vertices that are mentioned are stored, so a huge declared count costs nothing."""

    def __init__(self, n: int, m: int, line: int, options: ReadOptions, notes: Notes) -> None:
        check_counts(m, n, f"line {line}: ")
        self._n, self._m, self._header, self._lines = n, m, line, array("q")
        self._builder = Builder(options, notes, lambda edge: f"line {self._lines[edge]}")
        self._batch: list[tuple[str, str, str]] = []

    def vertex(self, field: str, line: int) -> str:
        if not is_count(field) or not 1 <= int(field) <= self._n:
            raise InputError(f"line {line}: {quoted(field)} is not a vertex from 1 to {self._n}")
        return field.lstrip("0")

    def add(self, u: str, v: str, weight: str, line: int) -> None:
        self._batch.append((self.vertex(u, line), self.vertex(v, line), weight))
        self._lines.append(line)
        if len(self._batch) == BATCH:
            self._flush()

    def finish(self) -> Instance:
        if len(self._lines) != self._m:
            cut = "; is the file cut off?" if len(self._lines) < self._m else ""
            raise InputError(
                f"line {self._header}: the header declares {self._m:,} edges, "
                f"but there are {len(self._lines):,}{cut}"
            )
        self._flush()
        return self._builder.finish()

    def _flush(self) -> None:
        if self._batch:
            self._builder.add(*zip(*self._batch, strict=True))
            self._batch.clear()
