"""Job lists as people keep them: jobs with one machine, totals, and one column of machines."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import islice
from operator import mul

import numpy as np

from gbp2w.core.arrays import look_up
from gbp2w.errors import InputError, counted, printable, quoted
from gbp2w.formats.builder import Encoded, Locate
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import PLACEHOLDERS, SEPARATOR, as_text, is_missing, is_no_machine
from gbp2w.formats.cells.units import unit_named
from gbp2w.formats.cells.weights import as_cell, could_be_amount, kind
from gbp2w.formats.notes import Notes
from gbp2w.formats.tables.table import Layout, Row, RowTable, Table
from gbp2w.instance import Instance

TOTAL = re.compile(
    r"(?i)(grand |sub-?)?(totals?|sum|summe|gesamt|totaal|totale)\b.{0,20}|.{1,30} total:?"
)
Numbered = tuple[int, Row]


def is_total(row: Row, layout: Layout) -> bool:
    """A row that is called a total, and has no machine."""
    ends = (row[end] for end in (layout.u, layout.v) if end is not None and end < len(row))
    return any(map(_says_total, row)) and all(is_no_machine(e) or _says_total(e) for e in ends)


def _says_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(TOTAL.fullmatch(cell.strip()))


def note_total_with_machines(instance: Instance, table: Table, passed: int, notes: Notes) -> None:
    """A last row like `Total,24,all,all` is read as a job. `passed` rows before it are no edges."""
    values, ids = instance.weight_values, instance.weight_ids
    if len(instance) < 2 or values[ids[-1]] != max(values):
        return
    uses = np.bincount(ids[:-1], minlength=len(values)).tolist()
    if sum(map(mul, values, uses)) == values[ids[-1]]:
        place, row = next(table.placed(passed + len(instance) - 1))
        if any(map(_says_total, row)):
            notes.warnings.append(
                f"{place} is read as a job, but looks like a total; remove it if so"
            )


def units_row(row: list[str], layout: Layout) -> str | None:
    """The text in the weight's column, if this row below the header gives units and is no job."""
    if layout.weight is None or layout.weight >= len(row):
        return None
    text = row[layout.weight].strip()
    unit = text.strip("()[]").removeprefix("in ")
    ends = [row[end] for end in (layout.u, layout.v) if end is not None and end < len(row)]
    if unit and not could_be_amount(unit) and all(map(is_no_machine, ends)):
        return unit
    return unit if unit_named(unit) and len(text) > 1 else None  # S and M may be kinds of job


def without_missing_ends(
    edges: Encoded, table: Table, layout: Layout, notes: Notes, locate: Locate
) -> tuple[Encoded, list[int]]:
    """A job with one machine becomes a loop, and totals are dropped. Also gives the dropped."""
    no_machine = {"", *PLACEHOLDERS} if layout.is_job_list else {""}
    missing = [edges.names.index(name) for name in no_machine.intersection(edges.names)]
    if not missing:
        return edges, []
    lacks = np.isin(edges.ends, missing)
    is_total_name = np.zeros(len(edges.names), dtype=bool)
    alone = np.flatnonzero(np.bincount(edges.ends[lacks[:, ::-1]]))
    is_total_name[alone] = list(map(_says_total, look_up(edges.names, alone)))
    named_total = is_total_name[edges.ends]
    jobless = np.flatnonzero(lacks.any(axis=1) & (lacks | named_total).all(axis=1)).tolist()
    for place, row in _rows_at(table, layout, jobless):
        if not is_total(row, layout):
            raise InputError(f"{place}: the job has no machine, and the row is not called a total")
        notes.left_out.append(f"the total in {place}")
    lacks[jobless] = False
    if single := np.flatnonzero(lacks.any(axis=1)).tolist():
        if not layout.is_job_list:
            raise InputError(
                f"{locate(single[0])}: an end of the edge has no name; "
                "for a job with one machine, name it at both ends"
            )
        marks = [as_text(edges.names[i]) for i in np.unique(edges.ends[lacks])]
        meaning = "".join(f" ({quoted(mark)} means none)" for mark in marks[:3] if mark)
        notes.facts.append(f"{counted(len(single), 'job')} with one machine{meaning}")
    return edges.changed(np.where(lacks, edges.ends[:, ::-1], edges.ends), jobless), jobless


def _rows_at(table: Table, layout: Layout, edges: list[int]) -> Iterator[tuple[str, Row]]:
    rows, passed = table.placed(layout.first_row), 0
    for edge in edges:
        yield next(islice(rows, edge - passed, None))
        passed = edge + 1


def with_two_columns(table: Table, layout: Layout, notes: Notes) -> tuple[Table, Layout]:
    """A table with one column of machines, as one with a row for each job and two such columns."""
    header, column = layout.header or [], layout.u
    rows: list[Numbered] = []
    for number, row in islice(table.numbered(), layout.first_row, None):
        if is_total(row, layout):
            notes.left_out.append(f"the total in {table.unit} {number}")
        else:
            rows.append((number, table.regular(row, layout, f"{table.unit} {number}")))
    is_plural = header[column].lower().endswith("s")
    listed = [_machines(row[column], is_plural) for _, row in rows]
    if any(len(machines) > 1 for machines in listed):
        notes.facts.append("several in a cell")
    else:
        rows, listed = _join_copies(rows, listed, layout, table.unit, notes)
    paired: list[Numbered] = []
    for (number, row), machines in zip(rows, listed, strict=True):
        if len(machines) > 2:
            raise InputError(
                f"{table.unit} {number}: the job has the machines {quoted(machines, 60)}, "
                "but a job has at most two"
            )
        paired.append((number, [*row[:column], *[*machines, "", ""][:2], *row[column + 1 :]]))
    names = [*header[:column], f"{header[column]}1", f"{header[column]}2", *header[column + 1 :]]
    weight = layout.weight + 1 if layout.weight and layout.weight > column else layout.weight
    wider = replace(
        layout, first_row=0, header=names, width=len(names), v=column + 1, weight=weight
    )
    return RowTable(paired, table.unit, table.decimals), wider


def _machines(cell: object, is_plural: bool) -> list[object]:
    """The names in `a;b`, `[a, b]` or a list. Spaces and slashes split only under a plural."""
    if isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        return sorted(cell, key=str) if isinstance(cell, set | frozenset) else list(cell)
    if not isinstance(cell, str) or is_no_machine(cell):
        return [] if is_no_machine(cell) else [cell]
    text = cell.strip()
    if text[0] + text[-1] in ("[]", "()", "{}"):
        text = text[1:-1]
    splits_at_spaces = is_plural and not SEPARATOR.search(text)
    parts = (
        re.split(r"\s+(?:and|or)\s+|[\s/+&]+", text) if splits_at_spaces else SEPARATOR.split(text)
    )
    return [name for part in parts if not is_no_machine(name := part.strip().strip("'\""))]


def _join_copies(
    rows: list[Numbered], listed: list[list[object]], layout: Layout, unit: str, notes: Notes
) -> tuple[list[Numbered], list[list[object]]]:
    """The rows that name one job become one, which keeps the first one's other cells."""
    header, weight = layout.header or [], layout.weight
    key = _job_columns(rows, layout)
    if not key:
        if rows:
            notes.warnings.append(
                f"every job has one machine, in {quoted(header[layout.u])}, so there is no choice "
                "to make: is a column missing?"
            )
        return rows, listed
    notes.facts.append(
        f"a row for each copy of a {' and '.join(printable(header[i]) for i in key)}"
    )
    jobs: dict[Hashable, tuple[int, list[object], list[object]]] = {}
    for (number, row), machines in zip(rows, listed, strict=True):
        job = tuple(as_text(row[i]).strip() for i in key)
        if not all(job):
            raise InputError(f"{unit} {number}: the copy does not say which job it is of")
        first, cells, known = jobs.setdefault(job, (number, list(row), []))
        known += machines
        if len(known) > 2:
            raise InputError(
                f"{unit} {number}: {quoted(' '.join(job))} has a third copy, but a job has at "
                "most two machines"
            )
        if weight is None or is_missing(row[weight]) or row[weight] == "":
            continue
        if not as_text(cells[weight]).strip():
            cells[weight] = row[weight]
        elif kind(as_cell(cells[weight])) != kind(as_cell(row[weight])):
            raise InputError(
                f"{unit} {number}: {quoted(' '.join(job))} has the weight {quoted(row[weight])}, "
                f"but {quoted(cells[weight])} in {unit} {first}; a job weighs the same on both"
            )
    return [(n, cells) for n, cells, _ in jobs.values()], [known for *_, known in jobs.values()]


def _job_columns(rows: list[Numbered], layout: Layout) -> list[int]:
    """Those that name a job together, as topic and partition do. A row's own number does not."""
    repeating = [
        i
        for i, name in enumerate(layout.header or [])
        if i not in (layout.u, layout.weight)
        and (headings.is_job(name) or headings.simple(name) in (*headings.IDS, "index"))
        and len({as_text(row[i]).strip() for _, row in rows}) < len(rows)
    ]
    own = headings.id_column([n if headings.is_job(n) else "" for n in layout.header or []])
    return repeating if own is None or own in repeating else []
