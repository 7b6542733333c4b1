"""Match a table's rows to an instance's by what they say: their id, their ends and their weight.

The table may be in any order, lack some of the jobs, or be the instance's own file.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints, look_up
from gbp2w.core.rationals import spell, to_number
from gbp2w.errors import InputError, quoted
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import as_seen, as_text, is_no_machine
from gbp2w.formats.cells.units import convert, split_unit
from gbp2w.formats.cells.weights import readings
from gbp2w.formats.output.cell_text import as_text_cell
from gbp2w.formats.tables.job_lists import is_total
from gbp2w.formats.tables.table import Layout, Table
from gbp2w.instance import Instance, job_ids, row_weights

NONE = -1  # as a position: no row, or no machine


class Job(NamedTuple):
    """What a row says. None stands for what its table has no column for."""

    id: str | None
    ends: tuple[str, str] | None
    weight: Any
    head: str

    def __str__(self) -> str:
        parts = ["a job" if self.id is None else f"the job {quoted(self.id)}"]
        if self.ends:
            parts.append(f"that joins {quoted(self.ends[0])} and {quoted(self.ends[1])}")
        if self.weight is not None:
            shown = quoted(self.weight) if isinstance(self.weight, str) else spell(self.weight)
            parts.append(f"with weight {shown}")
        return " ".join(parts)


@dataclass(frozen=True)
class Match:
    # For each of the instance's rows: the end that the table gives it; the cell's text if that is
    # neither end; or None if the table lacks the row.
    heads: list[Hashable | None]
    # The places of the table's rows that the instance lacks, or has fewer of, and what they say.
    unmatched: list[tuple[str, Job]]
    # Jobs that the table cannot tell apart, but whose weights differ, were matched in order.
    relies_on_order: bool
    by_position: bool  # The table has neither ids nor ends.


def match_rows(instance: Instance, table: Table, names: Sequence[str] = ("head",)) -> Match | None:
    """The assignment in the first of the columns `names` that the table has, if it has any."""
    found = find_header(table, names)
    if found is None:
        return None
    first_row, header, head_column = found
    id_column, ends, weight_column = _columns(instance, header, head_column)
    first, second = ends or (head_column, None)
    layout = Layout(first_row, header, len(header), first, second, weight_column)
    positions, cells = _cells(table, layout, head_column, [id_column, first, second, weight_column])

    # For each of the three things that a row can say: the instance's values, and the table's.
    vertices, weights = _Vertices(instance), row_weights(instance)
    parts: dict[str, tuple[Sequence[Any], Sequence[Any]]] = {}
    if id_column is not None:
        ids = job_ids(instance) or []
        parts["id"] = list(map(canonical, ids)), list(map(_reader_of(ids), cells[id_column]))
    if ends:
        listed = (vertices.numbers(cells[end]) for end in ends)
        parts["ends"] = _pairs(vertices.u, vertices.v), _pairs(*listed)
    if not parts:  # then only its position says which job a row is
        parts["position"] = list(range(len(instance))), list(range(len(positions)))
    if weight_column is not None:
        parts["weight"] = weights, list(map(_weight_reader(instance), cells[weight_column]))
    known, said = zip(*parts.values(), strict=True)
    edges = _equal_rows(known, said)

    def job(row: int) -> Job:
        says = {part: values[row] for part, (_, values) in parts.items()}
        pair = (cells[ends[0]][row], cells[ends[1]][row]) if ends else None
        return Job(says.get("id"), pair, says.get("weight"), cells[head_column][row])

    jobs = {positions[row]: job(row) for row in np.flatnonzero(edges == NONE).tolist()}
    rows = enumerate(table.placed(first_row)) if jobs else ()
    unmatched = [(place, jobs[at]) for at, (place, _) in rows if at in jobs]
    relies_on_order = weight_column is None and (
        len(set(zip(*known, weights, strict=True))) > len(set(zip(*known, strict=True)))
    )
    heads = _heads(instance, vertices, edges, cells[head_column])
    return Match(heads, unmatched, relies_on_order, "position" in parts)


class _Vertices:
    """Numbers for names as a table holds them. Names that it cannot tell apart share one."""

    def __init__(self, instance: Instance) -> None:
        self._number_of: defaultdict[str, int] = defaultdict(count().__next__)
        numbers = [self._number_of[canonical(name)] for name in instance.vertices]
        self.u, self.v = (np.array(numbers, np.int64)[end] for end in (instance.u, instance.v))
        self._number = cache(partial(self._read, _reader_of(instance.vertices)))

    def numbers(self, cells: list[str]) -> Ints:
        return np.fromiter(map(self._number, cells), np.int64, len(cells))

    def _read(self, name_of: Callable[[str], str], cell: str) -> int:
        name = name_of(cell)
        return (
            NONE if name not in self._number_of and is_no_machine(name) else self._number_of[name]
        )


def _pairs(u: Ints, v: Ints) -> list[int]:
    """One number for two ends, in either order. A job with one machine is a loop."""
    low, high = np.minimum(u, v), np.maximum(u, v)
    pairs: list[int] = (np.where(low == NONE, high, low) << 32 | high).tolist()
    return pairs


def _equal_rows(known: Sequence[Sequence[Any]], said: Sequence[Sequence[Any]]) -> Ints:
    """For each row of the columns `said`, the first equal row of `known` that is still free."""
    if known == said:
        return np.arange(len(known[0]))
    free: defaultdict[Hashable, list[int]] = defaultdict(list)
    for position, key in reversed(list(enumerate(zip(*known, strict=True)))):
        free[key].append(position)
    found = map(free.get, zip(*said, strict=True))
    return np.array([rows.pop() if rows else NONE for rows in found], dtype=np.int64)


def _heads(
    instance: Instance, vertices: _Vertices, edges: Ints, cells: list[str]
) -> list[Hashable | None]:
    rows = np.flatnonzero(edges != NONE)
    edges, given = edges[rows], vertices.numbers(cells)[rows]
    at_u, at_v = given == vertices.u[edges], given == vertices.v[edges]
    chosen = np.full(len(instance), NONE)
    chosen[edges] = np.where(at_u, instance.u[edges], instance.v[edges])
    heads = look_up([*instance.vertices, None], chosen)
    for at in np.flatnonzero(~at_u & ~at_v):
        heads[edges[at]] = cells[rows[at]]
    return heads


def _cells(
    table: Table, layout: Layout, head: int, others: list[int | None]
) -> tuple[list[int], dict[int, list[str]]]:
    """The positions of the rows that are not totals, and the text of these columns in them."""
    columns = sorted({head, *(column for column in others if column is not None)})
    table.check_cells(layout, columns)
    positions, rows = [], []
    for position, row in enumerate(table.rows(layout.first_row)):
        is_short = len(row) <= columns[-1]
        if (is_short or not as_text(row[head])) and is_total(row, layout):
            continue
        if is_short:
            place, _ = next(table.placed(layout.first_row + position))
            raise InputError(f"{place}: the head is missing; is the file cut off?")
        positions.append(position)
        rows.append(row)
    cells = {column: [row[column] for row in rows] for column in columns}
    if not table.delimiter:
        cells = {column: list(map(as_text, values)) for column, values in cells.items()}
    return positions, cells


def find_header(table: Table, names: Sequence[str]) -> tuple[int, list[str], int] | None:
    """The first row of data, the header, and the column with the assignment."""
    tops = [(at + 1, row) for at, (_, row) in enumerate(table.sample())]
    if table.labels is not None:
        tops = [(0, [str(label) for label in table.labels])]
    for first_row, row in tops:
        simple = [headings.simple(cell) for cell in row]
        for name in names:
            if simple.count(name) > 1:
                raise InputError(f"two columns are called {quoted(name)}; keep one")
            if name in simple:
                return first_row, [cell.strip() for cell in row], simple.index(name)
    return None


def _columns(
    instance: Instance, header: list[str], head_column: int
) -> tuple[int | None, tuple[int, int] | None, int | None]:
    """Those of the id, the ends and the weight: by the instance's names, or else by known ones."""
    origin = instance.origin
    names = ["" if i == head_column else name for i, name in enumerate(header)]

    def column(name: object) -> int | None:
        spellings = str(name).casefold(), as_text_cell(name).casefold()
        return next((i for i, cell in enumerate(names) if cell.casefold() in spellings), None)

    u, v = map(column, origin.end_columns)
    ends = headings.end_columns(names) if u is None or v is None else (u, v)
    weight = None if origin.ignores_weights else column(origin.weight_column)
    if weight is None and not origin.ignores_weights:
        known = headings.weight_columns(["" if name in origin.columns else name for name in names])
        weight = known[0] if len(known) == 1 else None
    return None if origin.id_column is None else column(origin.id_column), ends, weight


def canonical(value: object) -> str:
    """Text as it is after a way through a table, which trims it and has one kind of line end."""
    return as_seen(as_text(value).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


def _reader_of(values: Iterable[object]) -> Callable[[str], str]:
    """Reads a cell that holds one of these, as this program writes it or as a person would."""
    cells = ((as_text_cell(value), as_text(value)) for value in values)
    written = {canonical(cell): canonical(text) for cell, text in cells if cell != text}

    @cache
    def read(cell: str) -> str:
        text = canonical(cell)
        return written.get(text, text)

    return read


def _weight_reader(instance: Instance) -> Callable[[str], Any]:
    """Reads a cell as one of the instance's weights, if any decimal mark makes it one."""
    known, kinds = set(instance.weight_values), instance.origin.kinds
    kind_of = _reader_of(kinds)

    @cache
    def read(cell: str) -> Any:
        if (text := kind_of(cell)) in kinds:
            return kinds[text]
        amount, unit = split_unit(text)
        numbers = []
        for reading in filter(None, readings(amount) if isinstance(amount, str) else [str(amount)]):
            with suppress(InputError):
                number = to_number(reading)
                numbers.append(
                    convert(number, unit, instance.origin.unit or "") if unit else number
                )
        return next((n for n in numbers if n in known), numbers[0] if numbers else text)

    return read
