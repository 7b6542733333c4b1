"""Solutions as files: the JSON document, or a table with a `head` column."""

from collections.abc import Hashable, Iterator
from itertools import islice
from os import PathLike
from typing import Any

from gbp2w.errors import InputError, quoted
from gbp2w.formats.json_text import parse_json
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.output.cell_text import as_text_cell
from gbp2w.formats.source import Notes, decode, read_bytes, reading
from gbp2w.formats.tables.columns import Row, end_columns, simple
from gbp2w.formats.tables.delimited import text_table
from gbp2w.formats.tables.table import SAMPLE, Table
from gbp2w.formats.tables.xlsx import sheet_table
from gbp2w.instance import Instance
from proofs_checks.errors import OrientationError


def read_solution(instance: Instance, path: str | PathLike[str], notes: Notes) -> dict[str, Any]:
    """The solution document in a file. A table of another instance is an `OrientationError`."""
    with reading(path):
        data = read_bytes(path, notes)
        if data.startswith(b"PK\x03\x04"):
            table = sheet_table(data, ReadOptions(), notes)
        elif (text := decode(data, None, notes)).lstrip().startswith(("{", "[")):
            document = parse_json(text)
            return document if isinstance(document, dict) else {"heads": document}
        else:
            table, _ = text_table(text, ReadOptions(format="csv"), notes)
        return {"heads": list(_heads(instance, table))}


def _heads(instance: Instance, table: Table) -> Iterator[Hashable]:
    """Rows are in the instance's order. Where they repeat the ends, those must agree."""
    rows = table.placed()
    header = next((row for _, row in islice(rows, SAMPLE) if "head" in map(simple, row)), None)
    if header is None:
        raise InputError("a solution is JSON, or a table with a 'head' column; this is neither")
    column, ends = [simple(cell) for cell in header].index("head"), _ends(instance, header)
    names, widest = instance.vertices, max(column, *ends, 0)
    # How this program writes each name, and how a person would.
    written = [as_text_cell(name).strip() for name in names]
    typed = [str(name).strip() for name in names]
    edges = zip(instance.u.data, instance.v.data, strict=True)
    for place, row in rows:
        if len(row) <= widest:
            raise InputError(f"{place}: the head is missing; is the file cut off?")
        if (edge := next(edges, None)) is None:
            yield row[column]  # one too many, which the count will show
            continue
        u, v = edge
        vertex = {typed[u]: u, typed[v]: v, written[u]: u, written[v]: v}.get
        if ends and {vertex(row[ends[0]].strip()), vertex(row[ends[1]].strip())} != {u, v}:
            raise OrientationError(
                f"{place} of the solution joins {quoted(row[ends[0]])} and {quoted(row[ends[1]])}, "
                f"but that edge joins {quoted(names[u])} and {quoted(names[v])}: "
                "is this another instance's solution, or in another order?"
            )
        head = vertex(row[column].strip())
        yield row[column] if head is None else names[head]


def _ends(instance: Instance, header: Row) -> tuple[int, ...]:
    names = [cell.strip() for cell in header]
    if set(instance.origin.end_columns) <= set(names):
        return tuple(names.index(name) for name in instance.origin.end_columns)
    return end_columns(header) or ()
