"""Tell a file's format by its content, and then by its name."""

import io
import re
from pathlib import PurePath

from gbp2w.errors import InputError
from gbp2w.reading.messages import Option, Phrase, ReadError

OPENING = 100_000  # A signature must lie within this many characters.
XML_PROLOG = r"(?:\s*+(?:<\?.*?\?>|<!--(?s:.*?)-->|<!DOCTYPE[^>]*+>))*+\s*+"
DIMACS_PROBLEMS = ("edge", "edges", "col", "clq", "sp", "max")
PACE_PROBLEMS = ("tw", "td", "tdp", "cep", "tww", "ds", "vc", "ocr")
PROBLEM = "|".join(DIMACS_PROBLEMS + PACE_PROBLEMS)
SIGNATURES = {
    "mtx": r"\s*+%%?(?i:MatrixMarket)",
    "gexf": rf"{XML_PROLOG}<(\w+:)?gexf",
    "graphml": r"\s*+<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|html)",
    "json": r'\s*+(\{\s*+["}]|\[\s*+[{\]]|\[\s*+\[)',
    "gml": r'(\s*+(#.*+|(Creator|Version)\s++("[^"]*+"|\S++)))*+\s*+graph\s*+\[',
    "dimacs": rf"(\s*+c.*+)*+\s*+p[ \t]+({PROBLEM})[ \t]+\d+[ \t]+\d",
    "pajek": r"(?i)(\s*+(%|\*network\b).*+)*+\s*+\*vertices[ \t]+\d",
}
SUFFIXES = {
    **{f".{name}": name for name in ("mtx", "metis", "dimacs", "graphml", "gexf", "gml", "json")},
    **dict.fromkeys((".col", ".clq", ".gr"), "dimacs"),
    ".graph": "metis",
    ".mm": "mtx",
}
TABLE_SUFFIXES = (".csv", ".tsv", ".edges", ".edgelist", ".el")
KNOWN_SUFFIXES = {*SUFFIXES, *TABLE_SUFFIXES, ".net", ".xlsx", ".parquet"}

# These formats are not read. Some would pass for an edge list, and mean something else.
UNREAD_TEXT = {
    "an LGL file": (".lgl", r"# [^\s\d]\S*\n([^\s#\d]\S*( [\d.]+)?\n)++# \S+\n[^\s#]+( [\d.]+)?\n"),
    "a Trivial Graph Format (TGF) file": (".tgf", r"[01]( [^\d\s].*)?\n(\d.*\n)++#\n\d+ \d"),
    "an adjacency list": (".adjlist .adj", r"#.*\n# GMT .*\n#"),
    "a Cytoscape SIF file": (".sif", r"(\S+[ \t](pp|pd)[ \t]\S+\n)++\Z"),
    "a Graphviz DOT file": (".dot .gv", r"(?i)\s*+(strict\s++)?(di)?graph\b[^{\n,]*+\s*+\{"),
    "a UCINET DL file": (".dl", r"(?i)\s*+dl[\s,]++n\s*+="),
    "a GUESS GDF file": (".gdf", r"\s*+nodedef>"),
    "a Tulip file": (".tlp", r"\s*+\(tlp\s"),
    "a LEDA file": (".gw .lgr", r"(\s*+#.*+)*+\s*+LEDA\.GRAPH"),
    "a graph6 or sparse6 file": (".g6 .s6", r">>(graph|sparse)6<<"),
    "a hypergraph file": (".hgr", r"(\s*+c.*+)*+\s*+p (hs|htd) \d"),
    "a YAML file": (".yaml .yml", r"%YAML "),
    "a JSON Lines file": (".jsonl .ndjson", r'\{".*\}\n\{"'),
}
LABELLED_FIELDS = re.compile(
    r"^[ \t]*+(?:[A-Za-z]++: ?[^\s:]++[ \t]++){3}[A-Za-z]++:", re.MULTILINE
)
UNREAD_BINARY = {
    b"\xd0\xcf\x11\xe0": "an old or locked Excel file; save it as xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard; unpack it first",
    b"7z\xbc\xaf\x27\x1c": "a 7z archive; unpack it first",
    b"Rar!\x1a\x07": "a RAR archive; unpack it first",
    b"ARROW1\0": "an Arrow or Feather file; save it as Parquet or CSV",
    b"\x93NUMPY": "a NumPy file; load it in Python, and pass the array to gbp2w.solve",
    b"MATLAB 5.0 MAT": "a MATLAB file; save the matrix as Matrix Market",
    b"\x89HDF\r\n": "an HDF5 file; save the edges as CSV",
    b"SQLite format 3\0": "an SQLite database; save the edges as CSV",
}


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(data: bytes, name: str) -> bool:
    """Tell whether it is xlsx: a zip archive with a list of its content types."""
    if not is_zip(data) or name.lower().endswith(".xlsx"):
        return is_zip(data)
    import zipfile

    try:
        return "[Content_Types].xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):  # It is refused as damaged later.
        return b"[Content_Types].xml" in data


def binary_format(data: bytes, name: str) -> str | None:
    for signature, what in UNREAD_BINARY.items():
        if data.startswith(signature):
            raise InputError(f"it is {what}")
    if is_workbook(data, name):
        return "xlsx"
    return "parquet" if data.startswith(b"PAR1\x15") else None


def text_format(text: str, name: str) -> str | None:
    """Name the format, or give None: a table, and METIS, have no signature."""
    opening, suffix = text[:OPENING], PurePath(name.lower()).suffix
    found = next((f for f, signature in SIGNATURES.items() if re.match(signature, opening)), None)
    if found in (None, "json") and suffix not in TABLE_SUFFIXES:
        for what, (suffixes, signature) in UNREAD_TEXT.items():
            if (found is None and suffix in suffixes.split()) or re.match(signature, opening):
                raise ReadError(
                    f"it is {what}, which gbp2w does not read",
                    Phrase(
                        "save it as CSV or GraphML, or give {} if it is something else",
                        Option("format", hint="NAME"),
                    ),
                )
    if found is None and LABELLED_FIELDS.search(opening, 0, 2000):
        raise ReadError(
            "its lines are written like 'Topic: a  Partition: 0'",
            Phrase("if tabs stand between such fields, give {}", Option("format", "labelled")),
        )
    return found or SUFFIXES.get(suffix)


def has_table_suffix(name: str) -> bool:
    return name.lower().endswith(TABLE_SUFFIXES)
