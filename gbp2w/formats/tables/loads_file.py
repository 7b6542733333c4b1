"""`--loads FILE`: a table of vertex and load, or a JSON object from one to the other."""

from collections.abc import Mapping, Sequence
from typing import Any

from gbp2w.core.arrays import look_up
from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.accounting import LOADS, account_for_vertices, refuse_capacity
from gbp2w.formats.builder import in_units_of
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import all_as_seen, all_as_text, as_seen, as_text
from gbp2w.formats.cells.units import convert
from gbp2w.formats.cells.weights import CellError, as_cells, could_be_amount, to_amounts
from gbp2w.formats.files.json_text import parse_json
from gbp2w.formats.files.source import File, reading
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.job_lists import is_total, may_be_totals
from gbp2w.formats.tables.side_files import table_or_json
from gbp2w.formats.tables.table import Layout, Table, filled
from gbp2w.model.instance import Instance
from proofs_checks.graph import Number

Entries = tuple[list[str], list[Any], Sequence[int]]  # vertices, their loads' cells, their rows
VERTEX_NAMES = ("vertex", "node", "machine", "server", "host", "hostname", "name", "v", "id")
LOAD_WORDS = {*LOADS, "used", "usage", "busy", "reserved", "existing", "work", "baseline"}


def read_loads(
    file: File, instance: Instance, given: ReadOptions, notes: Notes
) -> Mapping[str, Number]:
    options = ReadOptions(
        load=given.load, comments=given.comments, decimal=given.decimal, encoding=given.encoding
    )
    own = Notes()
    with reading(file):
        content = table_or_json(file, options, own)
        if not isinstance(content, str):
            loads = _from_table(content, instance, options, own)
        elif isinstance(listed := parse_json(content), dict):
            loads = {
                name: in_units_of(instance, load, f"vertex {quoted(name)}: the load")
                for name, load in listed.items()
            }
        else:
            raise InputError('loads in JSON are one object, like {"a": 2}')
    notes.warnings += [f"in the loads, {warning}" for warning in own.warnings]
    notes.left_out += [f"{part} of the loads" for part in own.left_out]
    return loads


def _from_table(
    table: Table, instance: Instance, options: ReadOptions, notes: Notes
) -> dict[str, Number]:
    layout = _layout(table, options, notes)
    vertex, load = layout.u, layout.weight or 0
    table.check_cells(layout, (vertex, load))
    vertices = list(map(str, instance.vertices))
    spelling = dict(zip(all_as_seen(vertices), vertices, strict=True))
    regular = _regular_entries(table, layout, spelling)
    names, cells, rows = regular or _entries(table, layout, spelling, notes)

    def place(entry: int) -> str:
        return next(table.placed(layout.first_row + rows[entry]))[0]

    wanted = instance.origin.unit
    stated = headings.unit_in(layout.header[load]) if layout.header else None
    try:
        amounts, unit = to_amounts(
            as_cells(cells), options, notes.warnings, table.decimals, stated or wanted, "load"
        )
    except CellError as error:
        raise InputError(f"{place(error.position)}: {error}") from None
    if unit and not wanted and not stated:
        raise InputError(f"the loads are in {unit}, but the weights have no unit")
    loads = dict(zip(names, amounts, strict=True))
    if len(loads) == len(names) and (unit == wanted or not wanted):
        return loads
    loads = {}
    for entry, (name, amount) in enumerate(zip(names, amounts, strict=True)):
        if name in loads:
            raise InputError(f"{place(entry)}: vertex {quoted(name)} is listed twice")
        try:
            loads[name] = convert(amount, unit, wanted) if unit and wanted else amount
        except InputError as error:
            raise InputError(f"{place(entry)}: the load {error}") from None
    return loads


def _regular_entries(table: Table, layout: Layout, spelling: dict[str, str]) -> Entries | None:
    """What `_entries` gives, if the table is large and each row is a vertex and its load."""
    coded = table.coded(layout, [[layout.u], [layout.weight or 0]])
    if not coded or len(table.labels or ()) > layout.width or may_be_totals(coded[0].values).any():
        return None
    (given, ids), (cells, cell_ids) = coded
    seen = all_as_seen(all_as_text(given))
    names = look_up(list(map(spelling.get, seen, seen)), ids[:, 0])
    return names, look_up(cells, cell_ids[:, 0]), range(len(ids))


def _entries(table: Table, layout: Layout, spelling: dict[str, str], notes: Notes) -> Entries:
    vertex, load = layout.u, layout.weight or 0
    names, cells, rows = [], [], []
    for position, (place, row) in enumerate(table.placed(layout.first_row)):
        texts = list(map(as_text, row))
        if (
            len(row) <= max(vertex, load)
            or filled(texts[layout.width :])
            or not texts[vertex].strip()
        ):
            raise InputError(
                f"{place}: {counted(filled(texts), 'field')}, not a vertex and its load"
            )
        name = as_seen(texts[vertex])
        if name not in spelling and is_total(row, layout):
            notes.left_out.append(f"the total in {place}")
            continue
        rows.append(position)
        names.append(spelling.get(name, name))
        cells.append(row[load])
    return names, cells, rows


def _layout(table: Table, options: ReadOptions, notes: Notes) -> Layout:
    """Its `u` is the vertex's column, and its `weight` the load's."""
    tops = [(place, row, at + 1) for at, (place, row) in enumerate(table.sample()[:10])]
    if table.labels is not None:
        tops = [("the header", [str(label) for label in table.labels], 0)]
    for place, row, first_row in tops:
        if any(could_be_amount(cell.strip()) for cell in row):
            break
        try:
            found = _columns([cell.strip() for cell in row], options, notes)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        if found:
            return Layout(first_row, row, len(row), found[0], None, found[1])
    return Layout(0, None, 2, 0, None, 1)


def _columns(header: list[str], options: ReadOptions, notes: Notes) -> tuple[int, int] | None:
    names = [headings.simple(cell) for cell in header]
    if filled(header) < 2:
        return None
    vertices = [names.index(name) for name in VERTEX_NAMES if name in names]
    vertices += [i for i, name in enumerate(header) if headings.is_machine(name)]
    others = [i for i, name in enumerate(names) if name and i not in vertices[:1]]
    given = [i for i in others if options.load and names[i] == headings.simple(options.load)]
    loads = given or [i for name in LOADS for i in others if names[i] == name][:1]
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
            raise InputError("cannot tell the load's column; call it 'load', or give --load NAME")
        loads = others[:1]
        notes.warnings.append(
            f"the column {quoted(header[others[0]])} is taken for work that each machine has "
            f"already; if so, name it with --load NAME"
        )
    others.remove(loads[0])
    if not vertices and len(others) != 1:
        raise InputError("cannot tell the vertex's column; call it 'vertex'")
    vertex = vertices[0] if vertices else others.pop()
    account_for_vertices([header[i] for i in others], "column", True, notes)
    return vertex, loads[0]
