"""The stages from a file's bytes to its `Content`, and from a table's content to a `Grid`."""

import re
from dataclasses import dataclass, replace
from typing import Any

from gbp2w.core.rationals import typed_number
from gbp2w.reading.files.detection import binary_format, has_table_suffix, text_format
from gbp2w.reading.files.encodings import as_unicode
from gbp2w.reading.files.json_text import parse_json
from gbp2w.reading.files.opening import Blob, File, open_file
from gbp2w.reading.graphs.json_lists import json_lists
from gbp2w.reading.graphs.metis import is_metis
from gbp2w.reading.grid.grid import Grid
from gbp2w.reading.grid.labelled import labelled_lines_grid
from gbp2w.reading.grid.records import nested_grid, records_grid
from gbp2w.reading.grid.text import text_grid
from gbp2w.reading.messages import Notes, Option, Phrase, ReadError
from gbp2w.reading.options import GRAPH_FORMATS, ReadOptions

# The first line that is no comment ends in a dict, or starts with two tuples.
NETWORKX = re.compile(
    r"(?:\s*+[#%].*+)*+\s*+(?:.+[ \t,;]\{(?:'.*)?\}[ \t]*$|\(.*,.*\)[ \t]\()", re.M
)
WITH_ATTRIBUTES = {"graphml", "gexf", "gml", "json", "pajek", "networkx"}
TABLES = {"text", "xlsx", "parquet", "records", "nested", "labelled"}
# The formats that an option applies to. Elsewhere it is refused, or else gets a warning.
REFUSED_ELSEWHERE = {
    "name": (WITH_ATTRIBUTES - {"networkx"}, "formats whose nodes have attributes"),
    **dict.fromkeys(("machines", "where", "ticks", "transpose"), (TABLES, "tables")),
    "records": ({"nested", "parquet"}, "JSON and Parquet"),
    "id": (TABLES | WITH_ATTRIBUTES, "tables, and graphs with attributes"),
    "current": (TABLES | WITH_ATTRIBUTES, "tables, and graphs with attributes"),
}
IDLE_ELSEWHERE = {
    "columns": (TABLES | WITH_ATTRIBUTES, "fixes its columns"),
    "weight": (TABLES | WITH_ATTRIBUTES, "fixes its columns"),
    "split": (TABLES, "has no lists of machines"),
    "header": ({"text", "xlsx"}, "has no row of headings"),
    "comments": ({"text", "networkx"}, "has its own rules for comments"),
    "sheet": ({"xlsx"}, "has no sheets"),
    "encoding": (
        {*GRAPH_FORMATS, "text", "records", "nested", "labelled", "networkx"},
        "is not text",
    ),
}


@dataclass(frozen=True)
class Content:
    format: str  # This is one of `GRAPH_FORMATS` or `TABLES`, or "networkx" for its edge lists.
    # This is bytes for a binary format, the lists of a JSON document, and otherwise text.
    body: Any


def decode(blob: Blob, options: ReadOptions, notes: Notes) -> Content:
    content = _content(blob, options, notes)
    for name, (formats, which) in REFUSED_ELSEWHERE.items():
        if options.has(name) and content.format not in formats:
            raise ReadError(Phrase(f"{{}} is for {which}, and this is none", Option(name)))
    for name, (formats, cause) in IDLE_ELSEWHERE.items():
        is_for_the_loads = options.has_loads_file and name in ("comments", "encoding")
        if (
            getattr(options, name) is not None
            and content.format not in formats
            and not is_for_the_loads
        ):
            notes.warn(Phrase(f"{{}} has no effect: this format {cause}", Option(name)))
    return content


def _content(blob: Blob, options: ReadOptions, notes: Notes) -> Content:
    binary = binary_format(blob.data, blob.name)
    if (found := options.format or binary) in ("xlsx", "parquet"):
        return Content(str(found), blob.data)
    text = as_unicode(blob.data, options.encoding, notes)
    found = found or text_format(text, blob.name)
    if found is None and not has_table_suffix(blob.name) and is_metis(text):
        found = "metis"
    if found == "json":
        document = parse_json(text, typed_number)
        if options.records is not None:
            return Content("nested", document)
        lists = json_lists(document, options, notes)
        return Content("records" if lists.are_records else "json", lists)
    if found in (*GRAPH_FORMATS, "labelled"):
        return Content(str(found), text)
    is_free = found in (None, "edgelist") and options.machines is None and not options.ticks
    return Content("networkx" if is_free and NETWORKX.match(text, 0, 20_000) else "text", text)


def split(content: Content, options: ReadOptions, notes: Notes) -> Grid:
    """Cut a table into rows and columns. A slow library is imported only for its own format."""
    if content.format == "xlsx":
        from gbp2w.reading.grid.xlsx import sheet_grid

        return sheet_grid(content.body, options, notes)
    if content.format == "parquet":
        from gbp2w.reading.grid.parquet import parquet_grid

        return parquet_grid(content.body, options, notes)
    if content.format == "records":
        notes.facts.insert(0, "JSON records")
        return replace(records_grid(content.body.edges, options), path=content.body.path)
    if content.format == "nested":
        notes.facts.insert(0, "JSON")
        return nested_grid(content.body, options, notes)
    if content.format == "labelled":
        notes.facts.insert(0, "labelled lines")
        return labelled_lines_grid(content.body)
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
