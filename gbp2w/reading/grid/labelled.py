"""Reads `--format labelled`: lines of `Label: value` fields between tabs, as Kafka prints them."""

import re

import numpy as np

from gbp2w.errors import InputError, quoted
from gbp2w.reading.files.lines import numbered_lines
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.object_cells import ObjectCells

FIELD = re.compile(r"([^:]+):(.*)")


def labelled_lines_grid(text: str) -> Grid:
    """Make a row of each line, and a column of each label. A field that a line lacks is empty."""
    records = {
        number: _record(number, line) for number, line in numbered_lines(text) if line.strip()
    }
    labels = list(dict.fromkeys(label for record in records.values() for label in record))
    columns = [[record.get(label, "") for record in records.values()] for label in labels]
    return Grid.of(ObjectCells(columns, np.array(list(records))), labels=labels, unit="line")


def _record(number: int, line: str) -> dict[str, str]:
    record: dict[str, str] = {}
    for field in filter(None, map(str.strip, line.split("\t"))):
        if not (match := FIELD.fullmatch(field)):
            raise InputError(f"line {number}: {quoted(field)} is not like 'Label: value'")
        if (label := match[1].strip()) in record:
            raise InputError(f"line {number}: the label {quoted(label)} stands twice")
        record[label] = match[2].strip()
    return record
