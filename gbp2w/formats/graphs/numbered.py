"""What Matrix Market, METIS and DIMACS share: vertices 1 to n, and counts in a header."""

import re
from array import array
from collections.abc import Iterator, Sequence
from itertools import islice

from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import Encoded, Encoder, Locate, build, check_counts
from gbp2w.formats.bulk import columns as bulk
from gbp2w.formats.files.source import line_start, numbered_lines
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.model.instance import Instance, with_origin

BATCH = 4096
NUMBERS = re.compile(r"(?:[1-9][0-9]{0,17}+\n)++")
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


def are_vertex_numbers(fields: list[str], n: int) -> bool:
    """And each is the vertex's name as it stands."""
    return bool(NUMBERS.fullmatch("\n".join([*fields, ""]))) and max(map(int, fields)) <= n


class NumberedEdges:
    """Only vertices that are mentioned are stored, so a huge declared count costs nothing."""

    def __init__(self, n: int, m: int, line: int, options: ReadOptions, notes: Notes) -> None:
        check_counts(m, n, f"line {line}: ")
        self._n, self._m, self._header, self._lines = n, m, line, array("q")
        self._options, self._notes = options, notes
        self._encoder = Encoder(options, self._locate)
        self._batch: list[tuple[str, str, str]] = []
        self._all: tuple[Encoded, Locate] | None = None

    def add(self, u: str, v: str, weight: str, line: int) -> None:
        n = self._n
        self._batch.append((vertex_number(u, n, line), vertex_number(v, n, line), weight))
        self._lines.append(line)
        if len(self._batch) == BATCH:
            self._flush()

    def add_lines(self, text: str, line: int, has_weights: bool, marks: Sequence[str] = ()) -> bool:
        """All edges, if they are many, and each line from `line` on is `[mark] u v [weight]`."""
        if self._m <= bulk.MANY_ROWS:
            return False
        from gbp2w.formats.bulk.text import coded_text

        u = 1 if marks else 0
        groups = [[u, u + 1]]
        if has_weights:
            groups.append([u + 2])
        if marks:
            groups.append([0])
        coded = coded_text(text, line_start(text, line), " ", u + 2 + has_weights, groups)
        if not coded or not are_vertex_numbers(coded[0].values, self._n):
            return False
        if marks and not set(coded[-1].values).issubset(marks):
            return False

        def locate(edge: int) -> str:
            numbers = (at for at, content in numbered_lines(text) if at >= line and content.strip())
            return f"line {next(islice(numbers, edge, None))}"

        self.add_all(coded[0], coded[1] if has_weights else None, locate)
        return True

    def add_all(self, ends: bulk.Coded, weights: bulk.Coded | None, locate: Locate) -> None:
        """Instead of `add`."""
        self._all = Encoded.of(ends, None if self._options.unweighted else weights), locate

    def finish(self, may_count_twice: bool = False) -> Instance:
        """Some collections count both directions of an edge, but list one."""
        self._flush()
        edges, locate = self._all or (self._encoder.finish(), self._locate)
        listed = len(edges)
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
        instance = build(edges, self._options, self._notes, locate)
        return with_origin(instance, declared_vertices=self._n)

    def _locate(self, edge: int) -> str:
        return f"line {self._lines[edge]}"

    def _flush(self) -> None:
        if self._batch:
            self._encoder.add(*zip(*self._batch, strict=True))
            self._batch.clear()


def weights_fact(has_weights: bool, options: ReadOptions) -> str:
    return "edge weights" if has_weights and not options.unweighted else "every weight 1"
