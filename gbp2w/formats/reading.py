"""A file as an Instance: unpack it, tell its format, and hand it to that format's reader."""

import re
from contextlib import suppress
from importlib import import_module
from typing import Any

from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import with_given_loads
from gbp2w.formats.cells.weights import parse_weight_map
from gbp2w.formats.directions import merge_directions, note_both_directions
from gbp2w.formats.files.detection import binary_format, has_table_suffix, text_format
from gbp2w.formats.files.source import File, decode, lines, read_bytes, reading
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import FORMATS, GRAPH_FORMATS, ReadOptions
from gbp2w.model.instance import Instance

# Each has a function `read(content, options, notes)`, and is imported only when it is needed.
MODULES = {
    "xlsx": "tables.xlsx",
    "parquet": "tables.parquet",
    "mtx": "graphs.matrix_market",
    "metis": "graphs.metis",
    "dimacs": "graphs.dimacs",
    "pajek": "graphs.pajek",
    "graphml": "graphs.graphml",
    "gexf": "graphs.gexf",
    "gml": "graphs.gml",
    "json": "graphs.node_link",
}
TEXT_TABLES = "tables.edge_list"
WITH_ATTRIBUTES = ("graphml", "gexf", "gml", "json", "pajek")


def read_instance(file: File, options: ReadOptions, loads: Any, notes: Notes) -> Instance:
    """`loads` is a mapping, a file that holds one, or None. The caller attaches the notes."""
    _check(options)
    with reading(file):
        instance = parse(file, options, notes)
    if not len(instance):
        notes.warnings.append("there are no edges")
    if options.merge_directions:
        instance = merge_directions(instance, notes)
    elif not instance.origin.is_job_list:
        note_both_directions(instance, options, notes)
    if loads is not None and not hasattr(loads, "items"):
        from gbp2w.formats.tables.loads_file import read_loads

        loads = read_loads(loads, instance, options, notes)
    elif options.load is not None and not instance.loads:
        notes.warnings.append("--load has no effect: this file has no dedicated loads")
    return instance if loads is None else with_given_loads(instance, loads, notes)


def parse(file: File, options: ReadOptions, notes: Notes) -> Instance:
    data, name = read_bytes(file, notes)
    binary = binary_format(data, name)
    if (found := options.format or binary) in ("xlsx", "parquet"):
        return _read_as(found, data, options, notes)
    text = decode(data, options.encoding, notes)
    del data
    found = found or text_format(text, name)
    if found is None and not has_table_suffix(name) and _is_metis(text):
        widths = {len(line.split()) for line in lines(text) if not line.startswith("%")}
        if widths - {0} in ({2}, {3}):
            raise InputError(
                "it could be METIS or an edge list; give --format metis or --format edgelist"
            )
        found = "metis"
    return _read_as(found, text, options, notes)


def _read_as(
    found: str | None, content: str | bytes, options: ReadOptions, notes: Notes
) -> Instance:
    if options.name is not None and found not in WITH_ATTRIBUTES:
        raise InputError("--name is for formats whose nodes have attributes, and this has none")
    if found in GRAPH_FORMATS and found not in WITH_ATTRIBUTES:
        for flag, given in (("--columns", options.columns), ("--weight", options.weight)):
            if given is not None:
                notes.warnings.append(f"{flag} has no effect: this format fixes its columns")
    module = import_module(f"gbp2w.formats.{MODULES.get(found or '', TEXT_TABLES)}")
    instance: Instance = module.read(content, options, notes)
    return instance


def _is_metis(text: str) -> bool:
    """Has it about a line for each vertex that its first line counts, and do they agree?"""
    header = re.match(r"(?:\s*+%.*+)*+\s*+(\d{1,9})(?:[ \t]+\d+){1,3}[ \t]*\n", text)
    if header and 0 < int(header[1]) <= text.count("\n") <= int(header[1]) + text.count("%") + 10:
        with suppress(InputError):
            return len(_read_as("metis", text, ReadOptions(), Notes())) > 0
    return False


def _check(options: ReadOptions) -> None:
    if options.format not in (None, *FORMATS):
        raise InputError(f"the format {quoted(options.format)} is not one of {', '.join(FORMATS)}")
    if options.decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be . or , and not {quoted(options.decimal)}")
    parse_weight_map(options.weight_map)
