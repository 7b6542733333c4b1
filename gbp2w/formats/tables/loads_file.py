"""`--loads FILE`: a table of vertex and load, or a JSON object from one to the other."""

from collections.abc import Mapping
from os import PathLike

from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, counted, quoted
from gbp2w.formats.json_text import parse_json
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes, decode, read_bytes, reading
from gbp2w.formats.tables.columns import Row, filled, simple
from gbp2w.formats.tables.delimited import text_table
from gbp2w.formats.tables.xlsx import sheet_table
from gbp2w.formats.weights import CellError, could_be_number, with_decimal_points
from proofs_checks.graph import Number

LOAD_NAMES = ("load", "loads", "dedicatedload", "dedicated", "q", "weight")
VERTEX_NAMES = ("vertex", "node", "machine", "server", "host", "name", "v", "id")


def read_loads(path: str | PathLike[str], given: ReadOptions, notes: Notes) -> Mapping[str, Number]:
    options = ReadOptions(decimal=given.decimal, comments=given.comments)
    own = Notes()
    with reading(path):
        data = read_bytes(path, own)
        if data.startswith(b"PK\x03\x04"):
            table = sheet_table(data, options, own)
        elif (text := decode(data, given.encoding, own)).lstrip().startswith("{"):
            listed = parse_json(text).items()
            return {
                name: to_amount(load, f"vertex {quoted(name)}: the load") for name, load in listed
            }
        else:
            table, _ = text_table(text, options, own)
        notes.warnings += [f"in the loads, {warning}" for warning in own.warnings]
        return _loads(list(table.placed()), options, table.delimiter == ";")


def _loads(
    rows: list[tuple[str, Row]], options: ReadOptions, semicolons: bool
) -> dict[str, Number]:
    vertex, load, width, rows = _layout(rows)
    for place, row in rows:
        if len(row) <= max(vertex, load) or filled(row[width:]) or not row[vertex].strip():
            raise InputError(f"{place}: {counted(filled(row), 'field')}, not a vertex and its load")
    try:
        cells = with_decimal_points([row[load] for _, row in rows], options.decimal, semicolons)
    except CellError as error:
        raise InputError(f"{rows[error.position][0]}: {error}") from None
    loads: dict[str, Number] = {}
    for (place, row), cell in zip(rows, cells, strict=True):
        name = row[vertex].strip()
        if name in loads:
            raise InputError(f"{place}: vertex {quoted(name)} is listed twice")
        loads[name] = to_amount(cell, f"{place}: the load")
    return loads


def _layout(rows: list[tuple[str, Row]]) -> tuple[int, int, int, list[tuple[str, Row]]]:
    """The columns of the vertex and the load, the width, and the rows below any header."""
    for at, (place, row) in enumerate(rows[:10]):
        if any(map(could_be_number, row)):
            break
        names = [simple(cell) for cell in row]
        load = next((names.index(name) for name in LOAD_NAMES if name in names), None)
        if load is not None and filled(row) > 1:
            others = [i for i, name in enumerate(names) if name and i != load]
            named = [names.index(name) for name in VERTEX_NAMES if name in names]
            if not named and len(others) != 1:
                raise InputError(f"{place}: cannot tell the vertex's column; call it 'vertex'")
            return (named or others)[0], load, len(row), rows[at + 1 :]
        if len(row) == 2 and names[0] in VERTEX_NAMES[:-2]:
            return 0, 1, 2, rows[at + 1 :]
    return 0, 1, 2, rows
