"""What Matrix Market, METIS and DIMACS share: lines of words, vertices 1 to n, and counts."""

import re
from collections.abc import Callable

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.column import Column
from gbp2w.errors import InputError, quoted
from gbp2w.model.origin import Origin
from gbp2w.reading.grid.tokenizing import word_cells
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.values.lists import in_rows_of
from gbp2w.reading.values.weights import Amounts

PLAIN_NUMBERS = re.compile(r"(?:[1-9][0-9]{0,17}+\n)*+")


class WordLines:
    """The lines that are neither blank nor comments. Row r's words begin at `first[r]`."""

    def __init__(self, text: str, comment: str) -> None:
        cells = word_cells(text)
        is_comment = cells.first_bytes() == ord(comment)
        rows = np.flatnonzero(~is_comment)
        self.numbers, self.comment_numbers = cells.numbers[rows], cells.numbers[is_comment]
        self.widths = cells.widths[rows]
        self.first = np.cumsum(self.widths) - self.widths
        self.words = cells.coded(rows, None)

    def __len__(self) -> int:
        return len(self.widths)

    def fields(self, row: int) -> list[str]:
        if row >= len(self):
            return []
        return [self.words[at] for at in range(self.first[row], self.first[row] + self.widths[row])]

    def place(self, row: int) -> str:
        return f"line {self.numbers[row] if row < len(self) else 1}"

    def place_of_word(self, word: int) -> str:
        return self.place(int(np.searchsorted(self.first, word, side="right")) - 1)

    def vertices(self, words: Ints, n: int) -> Column:
        """Read the words at these positions as the names of vertices."""
        names = self.words.take(words)
        is_plain = PLAIN_NUMBERS.fullmatch("\n".join([*names.values, ""]))
        if is_plain and max(map(int, names.values), default=0) <= n:
            return names
        for at, name in enumerate(names.values):
            if not is_vertex(name, n):
                vertex_number(name, n, self.place_of_word(words[names.first_row(at)]))
        return names.merged([name.lstrip("0") for name in names.values])

    def edges(self, firsts: Ints, has_weights: bool, n: int, options: ReadOptions) -> JobTable:
        """Read an edge from each of these positions on: two ends, and perhaps a weight."""
        ends = self.vertices(np.column_stack([firsts, firsts + 1]).ravel(), n)
        weights = self.words.take(firsts + 2) if has_weights else None
        return numbered_jobs(
            ends, weights, lambda edge: self.place_of_word(firsts[edge]), n, options
        )


def numbered_jobs(
    ends: Column, weights: Column | None, place: Callable[[int], str], n: int, options: ReadOptions
) -> JobTable:
    """Make the jobs. Only vertices that are mentioned are stored, so a huge n costs nothing."""
    amounts = None if weights is None or options.unweighted else Amounts(weights, place)
    return JobTable(in_rows_of(2, ends), amounts, place, Origin(declared_vertices=n))


def is_count(field: str) -> bool:
    return field.isascii() and field.isdigit() and len(field) <= 30


def is_vertex(field: str, n: int) -> bool:
    return is_count(field) and 1 <= int(field) <= n


def counts(fields: list[str], place: str) -> list[int]:
    for field in fields:
        if not is_count(field):
            raise InputError(f"{place}: {quoted(field)} stands where a count should")
    return [int(field) for field in fields]


def vertex_number(field: str, n: int, place: str) -> str:
    if not is_vertex(field, n):
        raise InputError(f"{place}: {quoted(field)} is not a vertex from 1 to {n}")
    return field.lstrip("0")


def count_mismatch(declared: int, listed: int, place: str) -> str:
    return f"{place}: the header declares {declared:,} edges, but there are {listed:,}"


def check_edge_count(declared: int, listed: int, place: str) -> None:
    if listed != declared:
        cut_off = "; is the file cut off?" if listed < declared else ""
        raise InputError(count_mismatch(declared, listed, place) + cut_off)


def weights_fact(jobs: JobTable) -> str:
    return "every weight 1" if jobs.weights is None else "edge weights"
