"""Match a table's rows to an instance's by what they say: their id, their ends and their weight.

The table may be in any order, lack some of the jobs, or be the instance's own file.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, compress, count, repeat
from operator import itemgetter, ne
from types import NoneType
from typing import Any, NamedTuple

import numpy as np

from gbp2w.core.arrays import Ints, blocks, look_up, objects
from gbp2w.core.rationals import format_number, to_number
from gbp2w.errors import InputError, quoted
from gbp2w.formats.bulk.columns import Coded
from gbp2w.formats.bulk.numbering import Numbering
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import INVISIBLE, as_seen, as_text, is_no_machine
from gbp2w.formats.cells.units import convert, split_unit
from gbp2w.formats.cells.weights import plain_amounts, readings
from gbp2w.formats.files.source import with_newlines
from gbp2w.formats.output.cell_text import as_texts, replaced, without_formulas
from gbp2w.formats.tables.job_lists import is_total
from gbp2w.formats.tables.table import Layout, Table
from gbp2w.model.instance import Instance, job_ids

NONE = -1  # as a position: no row, or no machine
REPLACED = ("\r", *map(chr, INVISIBLE))  # the characters that `canonical` does not keep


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
            shown = (
                quoted(self.weight) if isinstance(self.weight, str) else format_number(self.weight)
            )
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


def match_rows(
    instance: Instance, table: Table, names: Sequence[str] = ("head",), most: int | None = None
) -> Match | None:
    """The assignment in the first of the columns `names` that the table has, if it has any.

    Only the first `most` of the unmatched rows are listed.
    """
    found = find_header(table, names)
    if found is None:
        return None
    first_row, header, head_column = found
    id_column, ends, weight_column = _columns(instance, header, head_column)
    first, second = ends or (head_column, None)
    layout = Layout(first_row, header, len(header), first, second, weight_column)
    groups = {"names": [head_column, *(ends or ())], "id": [id_column], "weight": [weight_column]}
    positions, cells = _cells(table, layout, {k: g for k, g in groups.items() if None not in g})

    # For each of the three things that a row can say: the instance's values, and the table's.
    vertices = _Vertices(instance)
    named = vertices.numbers(cells["names"])  # each row's head, and its ends
    parts: dict[str, tuple[Ints, Ints]] = {}
    if id_column is not None:
        ids, (texts, at) = job_ids(instance) or [], cells["id"]
        parts["id"] = objects(all_canonical(ids)), objects(_as_written(ids, texts))[at[:, 0]]
    if ends:
        parts["ends"] = _pairs(vertices.u, vertices.v), _pairs(named[:, 1], named[:, 2])
    if not parts:  # then only its position says which job a row is
        parts["position"] = np.arange(len(instance)), np.arange(len(positions))
    # Equal weights share a number. They are known by their text, as a fraction is slow to hash.
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    spelled = as_texts(instance.weight_values)
    weights = _numbered(numbers, spelled)[instance.weight_ids]
    if weight_column is not None:
        texts, at = cells["weight"]
        if not instance.origin.kinds and all(map(numbers.__contains__, texts)):  # as in an answer
            amounts = replaced(texts, spelled, instance.weight_values)
        else:
            amounts = _amounts(instance, texts)
            texts = as_texts(amounts)
        parts["weight"] = weights, _numbered(numbers, texts)[at[:, 0]]
    known, said = zip(*parts.values(), strict=True)
    edges = _equal_rows(known, said)

    def job(row: int) -> Job:
        head, *pair = cells["names"].row(row)
        return Job(
            None if id_column is None else parts["id"][1][row],
            (pair[0], pair[1]) if ends else None,
            None if weight_column is None else amounts[cells["weight"].ids[row, 0]],
            head,
        )

    jobs = {positions[row]: job(row) for row in np.flatnonzero(edges == NONE)[:most].tolist()}
    span = range(min(jobs, default=0), max(jobs, default=NONE) + 1)
    rows = zip(span, table.placed(first_row + span.start), strict=False)
    unmatched = [(place, jobs[at]) for at, (place, _) in rows if at in jobs]
    relies_on_order = (
        weight_column is None
        and bool(weights.any())
        and _row_numbers([*known, weights]).max() > _row_numbers(known).max()
    )
    heads = _heads(instance, vertices, edges, named[:, 0], cells["names"])
    return Match(heads, unmatched, relies_on_order, "position" in parts)


class _Vertices:
    """Numbers for names as a table holds them. Names that it cannot tell apart share one."""

    def __init__(self, instance: Instance) -> None:
        self._number_of: defaultdict[str, int] = defaultdict(count().__next__)
        self._names = instance.vertices
        numbers = _numbered(self._number_of, all_canonical(instance.vertices))
        self.u, self.v = numbers[instance.u], numbers[instance.v]

    def numbers(self, cells: Coded) -> Ints:
        """A name that the instance lacks gets a new one, unless it means no machine."""
        names = _as_written(self._names, cells.values)
        numbers = np.fromiter(map(self._number_of.get, names, repeat(NONE)), np.int64, len(names))
        for at in np.flatnonzero(numbers == NONE).tolist():
            if not is_no_machine(names[at]):
                numbers[at] = self._number_of[names[at]]
        return numbers[cells.ids]


def _numbered(numbers: Mapping[Any, int], values: Sequence[Hashable]) -> Ints:
    return np.fromiter(map(numbers.__getitem__, values), np.int64, len(values))


def _pairs(u: Ints, v: Ints) -> Ints:
    """One number for two ends, in either order. A job with one machine is a loop."""
    low, high = np.minimum(u, v), np.maximum(u, v)
    pairs: Ints = np.where(low == NONE, high, low) << 32 | high
    return pairs


def _row_numbers(columns: Sequence[Ints]) -> Ints:
    """From 0 up. Equal rows share one."""
    words = [_first_places(column) if column.dtype == object else column for column in columns]
    rows, numbering = np.array(words, np.int64).view(np.uint64), Numbering()
    numbers = np.empty(len(columns[0]), np.int64)
    for block in blocks(len(numbers)):
        numbers[block] = numbering.numbers(rows[:, block])
    return numbers


def _first_places(texts: Ints) -> Ints:
    """For each text, where it first stands."""
    firsts: dict[str, int] = {}
    return np.fromiter(map(firsts.setdefault, texts, count()), np.int64, len(texts))


def _equal_rows(known: Sequence[Ints], said: Sequence[Ints]) -> Ints:
    """For each row of the columns `said`, the first equal row of `known` that is still free."""
    if all(map(np.array_equal, known, said)):
        return np.arange(len(known[0]))
    numbers = _row_numbers([np.concatenate(pair) for pair in zip(known, said, strict=True)])
    offered, wanted = np.split(numbers, [len(known[0])])
    # In sorted order, the k-th row that wants a number gets the k-th row that offers it.
    offers, wants = np.argsort(offered, kind="stable"), np.argsort(wanted, kind="stable")
    offered, wanted = offered[offers], wanted[wants]
    turns = np.arange(len(wanted)) - np.searchsorted(wanted, wanted)
    places = np.searchsorted(offered, wanted) + turns
    is_met = places < np.searchsorted(offered, wanted, side="right")
    edges = np.full(len(wanted), NONE)
    edges[wants[is_met]] = offers[places[is_met]]
    return edges


def _heads(
    instance: Instance, vertices: _Vertices, edges: Ints, given: Ints, cells: Coded
) -> list[Hashable | None]:
    rows = np.flatnonzero(edges != NONE)
    edges, given = edges[rows], given[rows]
    chosen = np.full(len(instance), NONE)
    chosen[edges] = np.select(
        [given == vertices.u[edges], given == vertices.v[edges]],
        [instance.u[edges], instance.v[edges]],
        default=len(instance.vertices) + cells.ids[rows, 0],  # the cell's own text
    )
    return look_up([*instance.vertices, *cells.values, None], chosen)


def _cells(
    table: Table, layout: Layout, groups: dict[str, Any]
) -> tuple[Sequence[int], dict[str, Coded]]:
    """The positions of the rows that are not totals, and the text of these columns in them."""
    head, columns = groups["names"][0], sorted(chain.from_iterable(groups.values()))
    table.check_cells(layout, columns)
    if table.delimiter and (coded := table.coded(layout, list(groups.values()))):
        names, ids = coded[0]
        if "" not in names or names.index("") not in ids[:, 0]:  # a total has no head
            return range(len(ids)), dict(zip(groups, coded, strict=True))
    # Only a row that is short, or has no head, may be a total.
    rows = list(table.rows(layout.first_row))
    is_whole = np.fromiter(map(len, rows), np.int64) > columns[-1]
    heads = _all_text(list(map(itemgetter(head), compress(rows, is_whole))))
    is_job = is_whole.copy()
    is_job[is_whole] = list(map(bool, heads))
    for position in np.flatnonzero(~is_job).tolist():
        is_job[position] = not is_total(rows[position], layout)
        if is_job[position] and not is_whole[position]:
            place, _ = next(table.placed(layout.first_row + position))
            raise InputError(f"{place}: the head is missing; is the file cut off?")
    rows = list(compress(rows, is_job))

    def coded_group(group: list[int]) -> Coded:
        cells = zip(*(map(itemgetter(column), rows) for column in group), strict=True)
        return Coded.of(_all_text(list(chain.from_iterable(cells))), len(group))

    return np.flatnonzero(is_job).tolist(), {part: coded_group(g) for part, g in groups.items()}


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
        spellings = str(name).casefold(), without_formulas([str(name)])[0].casefold()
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
    return as_seen(with_newlines(as_text(value)))


def _all_text(values: Sequence[object]) -> list[str]:
    are_plain = set(map(type, values)) <= {int, str, NoneType}
    return as_texts(values) if are_plain else list(map(as_text, values))


def all_canonical(values: Sequence[object]) -> list[str]:
    texts = _all_text(values)
    together = "\n".join(texts)
    if any(map(together.__contains__, REPLACED)) or not unicodedata.is_normalized("NFC", together):
        return list(map(canonical, texts))
    return list(map(str.strip, texts))


def _as_written(values: Sequence[object], cells: list[str]) -> list[str]:
    """Reads cells that hold these values, as this program writes them or as a person would."""
    texts = all_canonical(cells)
    if "'" not in "".join(texts) and set(map(type, values)) <= {int, str, NoneType}:
        return texts  # none was kept from being a formula
    pair = without_formulas(as_texts(values, fraction=str)), _all_text(values)
    differs = list(map(ne, *pair))
    written, meant = (all_canonical(list(compress(each, differs))) for each in pair)
    return replaced(texts, written, meant)


def _amounts(instance: Instance, cells: list[str]) -> list[Any]:
    """Reads each cell as one of the instance's weights, if any decimal mark makes it one."""
    known, kinds = set(instance.weight_values), instance.origin.kinds
    if not kinds and (plain := plain_amounts(cells, has_points=True)) and known.issuperset(plain):
        return plain

    def read(text: str) -> Any:
        if text in kinds:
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

    return list(map(read, _as_written(list(kinds), cells)))
