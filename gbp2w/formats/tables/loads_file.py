"""`--loads FILE`: a table of vertex and load, or a JSON object from one to the other."""

from collections.abc import Mapping

from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.accounting import LOADS, account_for_vertices, refuse_capacity
from gbp2w.formats.builder import in_units_of
from gbp2w.formats.cells import headings
from gbp2w.formats.cells.names import as_seen, as_text
from gbp2w.formats.cells.units import convert
from gbp2w.formats.cells.weights import CellError, as_cells, could_be_amount, to_amounts
from gbp2w.formats.files.json_text import parse_json
from gbp2w.formats.files.source import File, reading
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.job_lists import is_total
from gbp2w.formats.tables.side_files import table_or_json
from gbp2w.formats.tables.table import Layout, Table, filled
from gbp2w.instance import Instance
from proofs_checks.graph import Number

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
    spelling = {as_seen(str(name)): str(name) for name in instance.vertices}
    places, names, cells = [], [], []
    for place, row in table.placed(layout.first_row):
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
        places.append(place)
        names.append(spelling.get(name, name))
        cells.append(row[load])
    wanted = instance.origin.unit
    stated = headings.unit_in(layout.header[load]) if layout.header else None
    try:
        amounts, unit = to_amounts(
            as_cells(cells), options, notes.warnings, table.decimals, stated or wanted, "load"
        )
    except CellError as error:
        raise InputError(f"{places[error.position]}: {error}") from None
    if unit and not wanted and not stated:
        raise InputError(f"the loads are in {unit}, but the weights have no unit")
    loads: dict[str, Number] = {}
    for place, name, amount in zip(places, names, amounts, strict=True):
        if name in loads:
            raise InputError(f"{place}: vertex {quoted(name)} is listed twice")
        try:
            loads[name] = convert(amount, unit, wanted) if unit and wanted else amount
        except InputError as error:
            raise InputError(f"{place}: the load {error}") from None
    return loads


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
