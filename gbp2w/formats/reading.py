"""Tell a file's format by its content and its name, and read it."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from os import PathLike, fspath
from pathlib import PurePath
from typing import Any

from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import with_given_loads
from gbp2w.formats.directions import merge_directions, note_both_directions
from gbp2w.formats.options import DIMACS_PROBLEMS, FORMATS, ReadOptions
from gbp2w.formats.source import Notes, decode, read_bytes, reading
from gbp2w.formats.tables.table import read_table
from gbp2w.formats.weights import parse_weight_map
from gbp2w.instance import Instance

# Each has a function `read(text, options, notes)`, and is imported only when it is needed.
MODULES = {
    "mtx": "matrix_market",
    "metis": "metis",
    "dimacs": "dimacs",
    "graphml": "graphml",
    "gml": "gml",
    "json": "node_link",
}
SIGNATURES = {
    "mtx": r"\s*+%%?(?i:MatrixMarket)",
    "graphml": r"\s*+<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|html)",
    "json": r'\s*+(\{\s*+["}]|\[\s*+[{\]]|\[\s*+\[)',
    "gml": r'(\s*+(#.*+|(Creator|Version)\s++("[^"]*+"|\S++)))*+\s*+graph\s*+\[',
    "dimacs": rf"(\s*+c.*+)*+\s*+p[ \t]+({'|'.join(DIMACS_PROBLEMS)})[ \t]+\d+[ \t]+\d",
}
SUFFIXES = {
    **{f".{name}": name for name in MODULES},
    ".graph": "metis",
    ".mm": "mtx",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".gr": "dimacs",
}
TABLE_SUFFIXES = (".csv", ".tsv", ".edges", ".edgelist", ".el")
OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_instance(
    path: str | PathLike[str],
    options: ReadOptions,
    loads: Mapping[Any, Any] | str | PathLike[str] | None = None,
) -> Instance:
    _check(options)
    notes = Notes()
    with reading(path):
        name = PurePath(fspath(path).lower().removesuffix(".gz"))
        instance = parse(read_bytes(path, notes), name.suffix, options, notes)
    if options.merge_directions:
        instance = merge_directions(instance, notes)
    else:
        note_both_directions(instance, notes)
    if isinstance(loads, str | PathLike):
        from gbp2w.formats.tables.loads_file import read_loads

        loads = read_loads(loads, options, notes)
    said = replace(instance.origin, description=", ".join(notes.facts), warnings=(*notes.warnings,))
    instance = replace(instance, origin=said)
    return with_given_loads(instance, loads) if loads else instance


def parse(data: bytes, suffix: str, options: ReadOptions, notes: Notes) -> Instance:
    if data.startswith(OLD_EXCEL):
        raise InputError("it is an old or locked Excel file; save it as xlsx or CSV")
    if options.format == "xlsx" or (options.format is None and data.startswith(b"PK\x03\x04")):
        from gbp2w.formats.tables.xlsx import sheet_table

        return read_table(sheet_table(data, options, notes), options, notes)
    text = decode(data, options.encoding, notes)
    del data
    found = options.format or _detect(text, suffix)
    return _read_as(found, text, options, notes)


def _read_as(found: str, text: str, options: ReadOptions, notes: Notes) -> Instance:
    name = f"graphs.{MODULES[found]}" if found in MODULES else "tables.edge_list"
    module = import_module(f"gbp2w.formats.{name}")
    instance: Instance = module.read(text, options, notes)
    return instance


def _detect(text: str, suffix: str) -> str:
    for found, signature in SIGNATURES.items():
        if re.compile(signature).match(text, 0, 100_000):
            return found
    if suffix in SUFFIXES:
        return SUFFIXES[suffix]
    if suffix not in TABLE_SUFFIXES and _is_metis(text):
        widths = {len(line.split()) for line in text.split("\n") if not line.startswith("%")}
        if widths - {0} in ({2}, {3}):
            raise InputError("it could be METIS or an edge list; give --format metis or edgelist")
        return "metis"
    return "table"


def _is_metis(text: str) -> bool:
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
