"""The stage that goes from a file's bytes to its `Content`: the encoding, and the format."""

import re
from dataclasses import dataclass
from typing import Any

from gbp2w.core.rationals import typed_number
from gbp2w.reading.files.detection import binary_format, has_table_suffix, text_format
from gbp2w.reading.files.encodings import as_unicode
from gbp2w.reading.files.json_text import parse_json
from gbp2w.reading.files.opening import Blob
from gbp2w.reading.graphs.json_lists import json_lists
from gbp2w.reading.graphs.metis import is_metis
from gbp2w.reading.messages import Option, Phrase, ReadError
from gbp2w.reading.notes import Notes
from gbp2w.reading.options import GRAPH_FORMATS, ReadOptions

# The first line that is no comment ends in a dict, or starts with two tuples.
NETWORKX = re.compile(
    r"(?:\s*+[#%].*+)*+\s*+(?:.+[ \t,;]\{(?:'.*)?\}[ \t]*$|\(.*,.*\)[ \t]\()", re.M
)
WITH_ATTRIBUTES = {"graphml", "gexf", "gml", "json", "pajek", "networkx"}
TABLES = {"text", "xlsx", "parquet", "records"}
# The formats that an option applies to. Elsewhere it is refused, or else gets a warning.
REFUSED_ELSEWHERE = {
    "name": (WITH_ATTRIBUTES - {"networkx"}, "formats whose nodes have attributes"),
    "machines": (TABLES, "tables"),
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
    "encoding": ({*GRAPH_FORMATS, "text", "records", "networkx"}, "is not text"),
}


@dataclass(frozen=True)
class Content:
    format: str  # of `GRAPH_FORMATS`; "networkx" for its edge lists; or one of `TABLES`
    body: Any  # bytes for a binary format, the lists of a JSON document, and otherwise text

    @property
    def is_table(self) -> bool:
        return self.format in TABLES


def decode(blob: Blob, options: ReadOptions, notes: Notes) -> Content:
    content = _content(blob, options, notes)
    for name, (formats, which) in REFUSED_ELSEWHERE.items():
        if getattr(options, name) is not None and content.format not in formats:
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
        lists = json_lists(parse_json(text, typed_number), options, notes)
        return Content("records", lists.edges) if lists.are_records else Content("json", lists)
    if found in GRAPH_FORMATS:
        return Content(str(found), text)
    is_free = found in (None, "edgelist") and options.machines is None
    return Content("networkx" if is_free and NETWORKX.match(text, 0, 20_000) else "text", text)
