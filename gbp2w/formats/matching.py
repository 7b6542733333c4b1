"""Match a table's rows to an instance's by what they say: their id, their ends and their weight.

The table may be in any order, lack some of the jobs, or be the instance's own file.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import repeat
from typing import Any, NamedTuple

from gbp2w.core.arrays import look_up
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


class Job(NamedTuple):
    """What a row says. None stands for what its table has no column for."""

    id: str | None
    ends: tuple[str, str] | None  # in alphabetical order
    weight: Any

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


def match_rows(instance: Instance, table: Table, names: Sequence[str] = ("head",)) -> Match | None:
    """The assignment in the first of the columns `names` that the table has, if it has any."""
    found = _header(table, names)
    if found is None:
        return None
    first_row, header, head_column = found
    id_column, ends, weight_column = _columns(instance, header, head_column)
    first, second = ends or (head_column, None)
    layout = Layout(first_row, header, len(header), first, second, weight_column)
    used = [c for c in (head_column, id_column, first, second, weight_column) if c is not None]
    table.check_cells(layout, used)

    name_of, weight_of = _reader_of(instance.vertices), _weight_reader(instance)
    texts = [_canonical(name) for name in instance.vertices]
    ids = job_ids(instance) if id_column is not None else None
    id_of = _reader_of(ids or ())
    u, v = look_up(texts, instance.u), look_up(texts, instance.v)
    weights = row_weights(instance)
    # Without ids or ends, only its position says which job a row is.
    keys = zip(
        map(_canonical, ids) if ids else repeat(None),
        ((a, b) if a <= b else (b, a) for a, b in zip(u, v, strict=True)) if ends else repeat(None),
        repeat(None) if weight_column is None else weights,
        repeat(None, len(instance)) if ids or ends else range(len(instance)),
        strict=False,
    )
    waiting: defaultdict[Hashable, list[int]] = defaultdict(list)
    for edge, key in reversed(list(enumerate(keys))):
        waiting[key].append(edge)
    relies_on_order = weight_column is None and any(
        len({weights[edge] for edge in edges}) > 1 for edges in waiting.values() if len(edges) > 1
    )

    heads: list[Hashable | None] = [None] * len(instance)
    unmatched, known, widest = [], set(texts), max(used)
    for position, (place, row) in enumerate(table.placed(first_row)):
        if len(row) <= widest:
            if is_total(row, layout):
                continue
            raise InputError(f"{place}: the head is missing; is the file cut off?")
        pair = (
            _pair(name_of(as_text(row[ends[0]])), name_of(as_text(row[ends[1]])), known)
            if ends
            else None
        )
        said = (
            id_of(as_text(row[id_column or 0])) if ids else None,
            pair,
            None if weight_column is None else weight_of(as_text(row[weight_column])),
        )
        if edges := waiting.get((*said, None if ids or ends else position)):
            edge, head = edges.pop(), name_of(as_text(row[head_column]))
            end = instance.u if head == u[edge] else instance.v if head == v[edge] else None
            heads[edge] = head if end is None else instance.vertices[end[edge]]
        elif not is_total(row, layout):
            unmatched.append((place, Job(*said)))
    return Match(heads, unmatched, relies_on_order)


def _header(table: Table, names: Sequence[str]) -> tuple[int, list[str], int] | None:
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


def _canonical(value: object) -> str:
    """Text as it is after a way through a table, which trims it and has one kind of line end."""
    return as_seen(as_text(value).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


def _reader_of(values: Iterable[object]) -> Callable[[str], str]:
    """Reads a cell that holds one of these, as this program writes it or as a person would."""
    written = {
        _canonical(cell): _canonical(v)
        for v in values
        if (cell := as_text_cell(as_text(v))).startswith("'")
    }

    @cache
    def read(cell: str) -> str:
        text = _canonical(cell)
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


def _pair(a: str, b: str, known: set[str]) -> tuple[str, str]:
    """A job with one machine is a loop."""
    if a not in known and is_no_machine(a):
        a = b
    elif b not in known and is_no_machine(b):
        b = a
    return (a, b) if a <= b else (b, a)
