"""Dedicated loads: from a mapping, or from a file with a table of vertex and load, or JSON."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from gbp2w.core.arrays import first_true, look_up
from gbp2w.core.limits import check_denominator
from gbp2w.core.rationals import to_amount
from gbp2w.core.units import convert, split_unit, unit_named
from gbp2w.errors import InputError, counted, quoted
from gbp2w.model.instance import Instance, vocabulary
from gbp2w.model.names import as_text, canonical
from gbp2w.reading.content import table_or_json
from gbp2w.reading.files.opening import File, about_file
from gbp2w.reading.grid.grid import Grid, filled
from gbp2w.reading.grid.number_formats import with_shown_units
from gbp2w.reading.layout import headings
from gbp2w.reading.layout.body import refuse_faulty_cells
from gbp2w.reading.layout.header import Rows, find_header
from gbp2w.reading.layout.headings import refuse_capacity
from gbp2w.reading.layout.totals import find_totals, units_in, without_totals
from gbp2w.reading.messages import Notes, Option, Phrase, ReadError, placed, prefixed
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.review.left_out import note_unused_of_vertices
from gbp2w.reading.values.names import is_name
from gbp2w.reading.values.numbers import could_be_amount
from gbp2w.reading.values.weights import Amounts, exact_amounts, plain_amounts
from proofs_checks.graph import Number

VERTEX_NAMES = ("vertex", "node", "machine", "server", "host", "hostname", "name", "v", "id")
LOAD_WORDS = {*headings.LOADS, "used", "usage", "busy", "reserved", "existing", "work", "baseline"}


def with_loads(instance: Instance, loads: Mapping[Any, Any]) -> Instance:
    """Add these loads to those that the instance has."""
    if not loads:
        return instance
    vertex = vocabulary(instance)("vertex")
    amounts = plain_amounts(list(loads.values()), has_points=True) or [
        in_units_of(instance, value, f"{vertex} {quoted(name)}: the load")
        for name, value in loads.items()
    ]
    summed = dict(instance.loads)
    for name, amount in zip(loads, amounts, strict=True):
        summed[name] = summed[name] + amount if name in summed else amount
    check_denominator([*instance.weight_values, *summed.values()])
    vertices = list(dict.fromkeys(chain(instance.vertices, summed)))
    return replace(instance, vertices=vertices, loads=summed)


def with_given_loads(instance: Instance, loads: Any, notes: Notes) -> Instance:
    """Add loads from outside the instance. A name that it lacks may be a slip, so that is said."""
    if not hasattr(loads, "items"):
        raise InputError(f"loads must map vertices to numbers, not be {quoted(loads)}")
    refuse_capacity(getattr(loads, "name", ""))
    known, named = set(instance.vertices), {}
    for given, value in loads.items():
        if not is_name(given):
            raise InputError(f"in the loads, {quoted(given)} cannot be a name")
        if (name := vertex_named(given, known)) in named:
            raise InputError(f"the loads name {quoted(name)} twice")
        named[name] = value
    loaded = with_loads(instance, named)
    if added := loaded.vertices[len(instance.vertices) :]:
        notes.warn(
            vocabulary(instance)(
                f"the loads name {counted(len(added), 'vertex', 'vertices')} that the instance "
                f"does not, such as {quoted(added[0])}: added without edges"
            )
        )
    return loaded


def vertex_named(given: Hashable, known: set[Hashable]) -> Hashable:
    """Return the vertex that is meant. Names from a file are text, so 7 may mean "7"."""
    return str(given) if given not in known and str(given) in known else given


def in_units_of(instance: Instance, value: object, what: str) -> Number:
    """Read an amount in the weights' unit, which a bare number has already."""
    amount, unit = split_unit(value)
    number = to_amount(amount, what)
    try:
        return convert(number, unit, instance.unit or "bare numbers") if unit else number
    except InputError as error:
        raise InputError(f"{what} {error}") from None


def read_amounts(
    file: File, instance: Instance, given: ReadOptions, notes: Notes, what: str = "load"
) -> tuple[Mapping[str, Number], bool]:
    """Read each machine's load or capacity. Tell also whether the file gives them a unit."""
    column, plural = (given.load, "loads") if what == "load" else (None, "capacities")
    options = ReadOptions(
        load=column, comments=given.comments, decimal=given.decimal, encoding=given.encoding
    )
    own = Notes()
    with about_file(file):
        content = table_or_json(file, options, own)
        if isinstance(content, Grid):
            amounts, has_unit = _from_table(content, instance, options, own, what)
        elif isinstance(content, dict):
            amounts = {
                name: in_units_of(instance, value, f"{quoted(name)}: the {what}")
                for name, value in content.items()
            }
            has_unit = any(split_unit(value)[1] for value in content.values())
        else:
            raise InputError(f'{plural} in JSON are one object, like {{"a": 2}}')
    notes.warnings += [prefixed(f"in the {plural}, ", warning) for warning in own.warnings]
    notes.left_out += [f"{part} of the {plural}" for part in own.left_out]
    return amounts, has_unit


def _from_table(
    grid: Grid, instance: Instance, options: ReadOptions, notes: Notes, what: str
) -> tuple[dict[str, Number], bool]:
    body, vertex, load, stated = _located(grid, options, notes, what)
    vertices = [str(name) for name in instance.vertices]
    spelling = dict(zip(canonical(vertices), vertices, strict=True))
    names = body.column(vertex).converted(canonical)
    is_total = find_totals(body, [vertex], None) & ~names.where(spelling.__contains__)
    as_typed = without_totals(body, is_total, notes)
    body = with_shown_units(as_typed, load, notes)
    refuse_faulty_cells(body, [vertex, load])
    names = body.column(vertex).merged(
        [spelling.get(n, n) for n in canonical(body.column(vertex).values)]
    )
    if (row := first_true((body.widths <= max(vertex, load)) | ~names.where(bool))) is not None:
        _refuse_row(body, row)
    if (row := first_true(names.codes != np.arange(len(names)))) is not None:
        raise InputError(f"{body.place(row)}: {quoted(names[row])} is listed twice")

    wanted = instance.unit
    given = body.column(load)
    has_unit = bool(stated) or any(split_unit(cell)[1] for cell in given.values)

    def place(row: int) -> str:
        return body.place(row) + ("" if what == "load" else f", machine {quoted(names[row])}")

    amounts = Amounts(given, place, body.decimals, stated or wanted)
    cells, numbers, unit = exact_amounts(amounts, options, notes, what)
    if unit and not wanted and not stated:
        if body is as_typed:
            raise InputError(
                f"the {'loads' if what == 'load' else 'capacities'} are in {unit}, but the "
                "jobs have no unit; state theirs in the heading, as in 'size (B)'"
            )
        notes.warn(f"the numbers are shown in {unit}, so the jobs count as {unit} too")
    if unit and wanted and unit != wanted and numbers:
        try:
            numbers = [convert(number, unit, wanted) for number in numbers]
        except InputError as error:
            raise InputError(f"{body.place(0)}: the load {error}") from None
    return dict(zip(names.values, look_up(numbers, cells.codes), strict=True)), has_unit


def _located(
    grid: Grid, options: ReadOptions, notes: Notes, what: str
) -> tuple[Grid, int, int, str | None]:
    """Return the rows below the header, the vertex's column, the load's, and the loads' unit."""

    def is_header(rows: Rows, at: int) -> bool:
        has_amount = any(could_be_amount(cell.strip()) for row in rows[: at + 1] for cell in row)
        with placed(grid.place(at)):
            return at < 10 and not has_amount and bool(_columns(rows[at], options, Notes(), what))

    header = find_header(grid, [is_header])
    columns = header and _columns(header.names, options, notes, what)
    body, width = (
        (grid.below(header.first_row), len(header.names)) if header and columns else (grid, 2)
    )
    vertex, load = columns or (0, 1)
    unit = headings.unit_in(header.names[load]) if header and columns else None
    if columns and len(body) and (stated := units_in(body.top[0], load, [vertex])):
        notes.left_out.append(f"the units in {body.place(0)}")
        body, unit = body.below(1), unit_named(stated)
    for row in np.flatnonzero(body.widths > width).tolist():
        if filled([as_text(cell) for cell in body.row(row)[width:]]):
            _refuse_row(body, row)
    return body, vertex, load, unit


def _refuse_row(body: Grid, row: int) -> None:
    fields = counted(filled([as_text(cell) for cell in body.row(row)]), "field")
    raise InputError(f"{body.place(row)}: {fields}, not a name and its number")


def _columns(
    header: Sequence[str], options: ReadOptions, notes: Notes, what: str
) -> tuple[int, int] | None:
    header = [cell.strip() for cell in header]
    names = [headings.normalised(cell) for cell in header]
    if filled(header) < 2:
        return None
    vertices = [names.index(name) for name in VERTEX_NAMES if name in names]
    vertices += [i for i, name in enumerate(header) if headings.is_machine(name)]
    others = [i for i, name in enumerate(names) if name and i not in vertices[:1]]
    if what == "capacity":
        return _capacity_columns(header, vertices[:1], others, notes)
    given = [i for i in others if options.load and names[i] == headings.normalised(options.load)]
    loads = given or [i for name in headings.LOADS for i in others if names[i] == name][:1]
    loads = loads or [
        i
        for i in others
        if LOAD_WORDS & {*headings.words(header[i])} and not headings.is_capacity(header[i])
    ]
    if len(loads) != 1:
        for i in others:
            refuse_capacity(header[i])
        if not vertices:
            return None
        if len(others) != 1:
            advice = Phrase("or give {}", Option("load", hint="NAME"))
            raise ReadError("cannot tell the load's column", "call it 'load'", advice)
        loads, name = others[:1], header[others[0]]
        notes.warn(
            f"the column {quoted(name)} is taken for work that each machine has already",
            Phrase("if so, name it with {}", Option("load", name)),
        )
    others.remove(loads[0])
    if not vertices and len(others) != 1:
        raise InputError("cannot tell the column with the names; call it 'machine' or 'vertex'")
    vertex = vertices[0] if vertices else others.pop()
    note_unused_of_vertices([header[i] for i in others], "column", True, notes)
    return vertex, loads[0]


def _capacity_columns(
    header: list[str], vertices: list[int], others: list[int], notes: Notes
) -> tuple[int, int]:
    if vertices and vertices[0] > 0 and len(header) == 2 and not headings.is_capacity(header[0]):
        # In `box,disk`, the one known word is as likely to head the capacities.
        raise InputError("cannot tell the columns; call them 'machine' and 'capacity'")
    named = [i for i in others if headings.normalised(header[i]).startswith("capacit")]
    named = named or [i for i in others if headings.is_capacity(header[i])] or others
    rest = [i for i in others if i not in named]
    if len(named) != 1 or (not vertices and len(rest) != 1):
        raise InputError("cannot tell the columns; call them 'machine' and 'capacity'")
    if left_out := rest if vertices else []:
        notes.warn(f"the column {quoted(header[left_out[0]])} is left out")
    return (vertices or rest)[0], named[0]
