"""Writes any instance in the plain form, which docs/lean.md describes."""

import json
import re
from collections.abc import Hashable, Sequence
from typing import TextIO

from gbp2w.core.column import Column
from gbp2w.core.rationals import format_number
from gbp2w.model.instance import Instance
from gbp2w.model.names import json_name
from gbp2w.write.csv_file import write_csv
from proofs_checks.graph import Number

Row = tuple[tuple[str, ...], Number]  # A row is its machines and its weight.
ADDED = "dedicated load"  # A row that the input did not have gets this note.
BARE_NAME = re.compile(r"\w[\w.:-]*")  # No reader can take a part of such a name for a separator.


def plain_name(name: Hashable) -> str:
    """Spell a name as a solution's heads do, an integer by its digits."""
    return str(json_name(name))


def plain_rows(instance: Instance) -> list[Row]:
    """List the input's rows in their order, and then a loop for each other dedicated load."""
    loops = [((name,), load) for name, load in instance.loads.items() if load]
    return [(tuple(map(plain_name, ends)), weight) for ends, weight in (*instance.jobs(), *loops)]


def write_plain(rows: Sequence[Row], input_rows: int, file: TextIO) -> None:
    """Write `plain_rows`. Those past `input_rows` get a note, as no solution has their heads."""
    machines = [ends for ends, _ in rows]
    if any(len(ends) > 2 for ends in machines):
        cells = {"machines": _as_lists(machines)}
    else:
        cells = {"u": [ends[0] for ends in machines], "v": [ends[-1] for ends in machines]}
    cells["weight"] = [format_number(weight) for _, weight in rows]
    if len(rows) > input_rows:
        cells["note"] = [""] * input_rows + [ADDED] * (len(rows) - input_rows)
    write_csv({heading: Column.of(texts) for heading, texts in cells.items()}, file)


def _as_lists(machines: Sequence[tuple[str, ...]]) -> list[str]:
    if all(map(BARE_NAME.fullmatch, set().union(*machines))):
        return [";".join(ends) for ends in machines]
    return [json.dumps(ends, ensure_ascii=False) for ends in machines]
