"""The stage that goes from a table's `Content` to a `Grid`. Slow libraries load only if needed."""

from typing import Any

from gbp2w.reading.content import Content
from gbp2w.reading.files.detection import binary_format
from gbp2w.reading.files.encodings import as_unicode
from gbp2w.reading.files.json_text import parse_json
from gbp2w.reading.files.opening import File, open_file
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.records import records_grid
from gbp2w.reading.grid.text import text_grid
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import ReadOptions


def split(content: Content, options: ReadOptions, notes: Notes) -> Grid:
    if content.format == "xlsx":
        from gbp2w.reading.grid.xlsx import sheet_grid

        return sheet_grid(content.body, options, notes)
    if content.format == "parquet":
        from gbp2w.reading.grid.parquet import parquet_grid

        return parquet_grid(content.body, options, notes)
    if content.format == "records":
        notes.facts.insert(0, "JSON records")
        return records_grid(content.body, options)
    return text_grid(content.body, options, notes)


def table_or_json(file: File, options: ReadOptions, notes: Notes) -> Any:
    """Open a file that goes with an instance, such as loads. Give a `Grid`, or its JSON's value."""
    blob = open_file(file, notes)
    if binary := binary_format(blob.data, blob.name):
        return split(Content(binary, blob.data), options, notes)
    text = as_unicode(blob.data, options.encoding, notes)
    if text.lstrip().startswith(("{", "[")):
        return parse_json(text)
    return split(Content("text", text), options, notes)
