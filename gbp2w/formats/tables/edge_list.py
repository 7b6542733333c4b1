"""Text tables as instances, with the habits of SNAP, KONECT and networkx."""

import ast
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from gbp2w.errors import InputError, quoted
from gbp2w.formats.graphs.attributed import Attributed
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.source import Notes, lines
from gbp2w.formats.tables.columns import Row
from gbp2w.formats.tables.delimited import text_table
from gbp2w.formats.tables.table import Table, read_table
from gbp2w.instance import Attributes, Instance

WITH_DICT = re.compile(r"[ \t]*([^\s,]+)[ \t,]+([^\s,]+)[ \t,]+(\{.*)")
FIRST_WITH_DICT = re.compile(r"^[ \t]*[^\s,#%][^\s,]*[ \t,]+[^\s,]+[ \t,]+\{(?:'|\})", re.MULTILINE)
NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")
KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
DECLARED_EDGES = re.compile(r"#.*\bEdges: *(\d{1,18})\b|% *(\d{1,18}) \d+ \d+$")
LONGEST_DICT = 10_000


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    if options.format in (None, "edgelist") and FIRST_WITH_DICT.search(text, 0, 5000):
        return _read_with_dicts(text, options, notes)
    table, opening = text_table(text, options, notes)
    konect = KONECT.match(opening[0]) if opening else None
    if konect:
        notes.facts[0] = "KONECT edge list"
        first = next(table.placed(), None)
        if first and len(first[1]) == 4 and options.columns is None:
            options = replace(options, columns=(1, 2, 3))  # the fourth is a time
        if konect[1] == "bip":
            notes.facts.append("bipartite, so L and R go before the two sides' numbers")
            table = _with_sides(table)
    instance = read_table(table, options, notes)
    for match in filter(None, map(DECLARED_EDGES.match, opening)):
        declared = int(match[1] or match[2])
        if declared != len(instance):
            notes.warnings.append(
                f"a comment declares {declared:,} edges, but there are {len(instance):,}: "
                "is the file cut off?"
            )
    return instance


def _with_sides(table: Table) -> Table:
    """KONECT numbers each side of a bipartite graph from 1."""

    def rows() -> Iterator[Row]:
        return ([f"L{r[0]}", f"R{r[1]}", *r[2:]] if len(r) > 1 else r for r in table.rows())

    return replace(table, rows=rows)


def _read_with_dicts(text: str, options: ReadOptions, notes: Notes) -> Instance:
    """networkx's `a b {'weight': 3}`. Its own reader would cut a name at `#`."""
    notes.facts.insert(0, "networkx edge list")
    graph, parse = Attributed(), cache(_literal_dict)
    for number, line in enumerate(lines(text), 1):
        match = WITH_DICT.match(line)
        if line.lstrip().startswith(("#", "%")) and (options.comments or not match):
            continue
        attributes = parse(match[3]) if match else None
        if match and attributes is not None:
            graph.add_edge(match[1], match[2], attributes, number)
        elif line.strip():
            raise InputError(
                f"line {number}: {quoted(line.strip())} is not like a b {{'weight': 3}}"
            )
    return graph.to_instance(options, notes)


def _literal_dict(text: str) -> Attributes | None:
    if len(text) > LONGEST_DICT:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            value = ast.literal_eval(NUMPY_SCALAR.sub(r"\1", text))
    except (SyntaxError, ValueError, TypeError, MemoryError, RecursionError):
        return None
    return {str(key): item for key, item in value.items()} if isinstance(value, dict) else None
