"""Solutions as files: the JSON document, or a table with a `head` column."""

from collections.abc import Hashable
from typing import Any

from gbp2w.errors import InputError, counted
from gbp2w.formats.files.json_text import parse_json
from gbp2w.formats.files.source import File, reading
from gbp2w.formats.heads import edge_name
from gbp2w.formats.matching import match_rows
from gbp2w.formats.notes import Notes, reworded, without_flags
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.side_files import table_or_json
from gbp2w.formats.tables.table import Table
from gbp2w.model.instance import Instance
from proofs_checks.errors import OrientationError

OTHER_INSTANCE = "is this another instance's solution?"


def read_solution(instance: Instance, file: File, notes: Notes) -> dict[str, Any]:
    """The solution document in a file. A table of another instance is an `OrientationError`."""
    with reading(file), reworded(notes, without_flags):
        content = table_or_json(file, ReadOptions(format="csv"), notes)
        if not isinstance(content, str):
            return {"heads": _heads(instance, content, notes)}
        document = parse_json(content)
        return document if isinstance(document, dict) else {"heads": document}


def _heads(instance: Instance, table: Table, notes: Notes) -> list[Hashable]:
    match = match_rows(instance, table, most=1)
    if match is None:
        raise InputError("a solution is JSON, or a table with a 'head' column; this is neither")
    if match.unmatched:
        place, job = match.unmatched[0]
        raise OrientationError(
            f"{place} of the solution has {job}, but the instance has no such job, or no more of "
            f"them: {OTHER_INSTANCE}"
        )
    if lacking := match.heads.count(None):
        first = edge_name(instance, match.heads.index(None))
        raise OrientationError(
            f"there are {counted(len(instance) - lacking, 'head')} for "
            f"{counted(len(instance), 'edge')}, and none for {first}: {OTHER_INSTANCE}"
        )
    if match.relies_on_order:
        notes.warnings.append(
            "the solution has no weights or ids to tell apart jobs between the same machines, "
            "so those are taken in the instance's order"
        )
    return match.heads
