"""Text tables as instances, with the habits of SNAP and KONECT."""

import re
from dataclasses import replace

from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.formats.tables.delimited import split_text
from gbp2w.formats.tables.edges import note_declared_edges, read_table
from gbp2w.formats.tables.text_table import SPACE, TextTable
from gbp2w.model.instance import Instance, with_origin

# The first line that is no comment ends in a dict, or starts with two tuples.
NETWORKX = re.compile(
    r"(?:\s*+[#%].*+)*+\s*+(?:.+[ \t,;]\{(?:'.*)?\}[ \t]*$|\(.*,.*\)[ \t]\()", re.M
)
KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
DECLARED_EDGES = re.compile(r"#.*\bEdges: *(\d{1,18})\b|% *(\d{1,18}) \d+ \d+$")
DECLARED_VERTICES = re.compile(r"#.*\bNodes: *(\d{1,18})\b|% *\d+ (\d{1,18}) \2$")


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    if options.format in (None, "edgelist") and NETWORKX.match(text, 0, 20_000):
        from gbp2w.formats.graphs import networkx_lines

        return networkx_lines.read(text, options, notes)
    table, opening = split_text(text, options, notes)
    if konect := KONECT.match(opening[0]) if opening else None:
        notes.facts[0] = "KONECT edge list"
        options = replace(options, header=options.header or False)
        if options.columns is None and len(next(table.rows(), ())) == 4:
            options = replace(options, columns=(1, 2, 3))  # the fourth is a time
        if konect[1] == "bip":
            notes.facts.append("bipartite, so L and R go before the two sides' numbers")
            table = _with_sides(table)
    instance = read_table(table, options, notes)
    for match in filter(None, map(DECLARED_EDGES.match, opening)):
        note_declared_edges("a comment", int(match[1] or match[2]), instance, notes)
    for match in filter(None, map(DECLARED_VERTICES.match, opening)):
        instance = with_origin(instance, declared_vertices=int(match[1] or match[2]))
    return instance


def _with_sides(table: TextTable) -> TextTable:
    """KONECT numbers each side of a bipartite graph from 1."""
    gap = "[ \t]" if table.delimiter == SPACE else re.escape(table.delimiter)
    first_two = re.compile(rf"^[ \t]*+([^\s,;|]++)({gap}++ *+)(?=\S)", re.MULTILINE)
    return TextTable(first_two.sub(r"L\1\2R", table.text), table.delimiter, table.comment_above)
