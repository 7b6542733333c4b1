"""What Matrix Market, METIS and DIMACS share: vertices 1 to n, and counts in a header."""

from array import array
from collections.abc import Iterator

from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import Encoder, build, check_counts
from gbp2w.formats.files.source import numbered_lines
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.instance import Instance, with_origin

BATCH = 4096
Lines = Iterator[tuple[int, list[str]]]


def fields_by_line(text: str, comment: str) -> Lines:
    """Without blank lines and comments."""
    for number, line in numbered_lines(text):
        if (fields := line.split()) and not fields[0].startswith(comment):
            yield number, fields


def is_count(field: str) -> bool:
    return field.isascii() and field.isdigit() and len(field) <= 30


def counts(fields: list[str], line: int) -> list[int]:
    for field in fields:
        if not is_count(field):
            raise InputError(f"line {line}: {quoted(field)} stands where a count should")
    return [int(field) for field in fields]


def vertex_number(field: str, n: int, line: int) -> str:
    if not is_count(field) or not 1 <= int(field) <= n:
        raise InputError(f"line {line}: {quoted(field)} is not a vertex from 1 to {n}")
    return field.lstrip("0")


class NumberedEdges:
    """Only vertices that are mentioned are stored, so a huge declared count costs nothing."""

    def __init__(self, n: int, m: int, line: int, options: ReadOptions, notes: Notes) -> None:
        check_counts(m, n, f"line {line}: ")
        self._n, self._m, self._header, self._lines = n, m, line, array("q")
        self._options, self._notes = options, notes
        self._encoder = Encoder(options, self._locate)
        self._batch: list[tuple[str, str, str]] = []

    def add(self, u: str, v: str, weight: str, line: int) -> None:
        n = self._n
        self._batch.append((vertex_number(u, n, line), vertex_number(v, n, line), weight))
        self._lines.append(line)
        if len(self._batch) == BATCH:
            self._flush()

    def finish(self, may_count_twice: bool = False) -> Instance:
        """Some collections count both directions of an edge, but list one."""
        listed = len(self._lines)
        if listed != self._m:
            mismatch = (
                f"line {self._header}: the header declares {self._m:,} edges, "
                f"but there are {listed:,}"
            )
            if may_count_twice and self._m == 2 * listed:
                self._notes.warnings.append(
                    f"{mismatch}: it counts each in both directions, or the file is cut off"
                )
            else:
                raise InputError(mismatch + ("; is the file cut off?" if listed < self._m else ""))
        self._flush()
        instance = build(self._encoder.finish(), self._options, self._notes, self._locate)
        return with_origin(instance, declared_vertices=self._n)

    def _locate(self, edge: int) -> str:
        return f"line {self._lines[edge]}"

    def _flush(self) -> None:
        if self._batch:
            self._encoder.add(*zip(*self._batch, strict=True))
            self._batch.clear()


def weights_fact(has_weights: bool, options: ReadOptions) -> str:
    return "edge weights" if has_weights and not options.unweighted else "every weight 1"
