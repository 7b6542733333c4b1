"""Pajek's .net. networkx's reader would reorder the edges, use floats, and drop later sections."""

import re
from collections.abc import Iterator
from dataclasses import replace

from gbp2w.core.limits import check_counts
from gbp2w.core.rationals import looks_numeric
from gbp2w.errors import InputError, quoted
from gbp2w.model.origin import Origin
from gbp2w.reading.directions import matrix_edges
from gbp2w.reading.files.lines import numbered_lines
from gbp2w.reading.graphs.attributed import Attributed
from gbp2w.reading.graphs.numbered import counts, vertex_number
from gbp2w.reading.messages import Notes, placed
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from gbp2w.reading.values.weight_map import compared_as

FIELD = re.compile(r'"((?:\\"(?=.*")|[^"])*)"|(\S+)')
RELATION = re.compile(r"\d+:")  # The number of a relation may stand before an edge.
# Any further fields of a line are for drawing.
USED_FIELDS = {"*vertices": 2, "*edges": 3, "*arcs": 3}
Lines = list[tuple[int, list[str]]]
Edge = tuple[str, str, str | None, int]  # An edge is its two ends, its weight and its line.


def read(text: str, options: ReadOptions, notes: Notes) -> JobTable:
    graph, n, first_side, skipped = Attributed(), None, 0, []
    for line, (name, *arguments), rest in _sections(text):
        if name == "*vertices" and n is None and arguments:
            n, *sides = counts(arguments[:2], f"line {line}")
            first_side = sum(sides)
            with placed(f"line {line}"):
                check_counts(vertices=n)
            for at, (number, *more) in rest:
                values = {"label": more[0]} if more else {}
                graph.add_vertex(vertex_number(number, n, f"line {at}"), values, f"line {at}")
        elif name in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix") and n is not None:
            edges = (
                _matrix(rest, n, first_side, line, notes)
                if name == "*matrix"
                else _listed(name, rest)
            )
            for u, v, weight, at in edges:
                ends = vertex_number(u, n, f"line {at}"), vertex_number(v, n, f"line {at}")
                graph.add_edge(*ends, {} if weight is None else {"weight": weight}, at)
        elif name != "*network" or n is not None:
            raise InputError(
                f"line {line}: {quoted(name)} is out of place; a Pajek file may hold one network, "
                "as *Vertices n and then its edges"
            )
        if name in USED_FIELDS:
            skipped += [at for at, fields in rest if len(fields) > USED_FIELDS[name]]
    if n is None:
        raise InputError("it has no line like *Vertices 7, so it is not Pajek")
    if skipped:
        notes.left_out.append(f"the fields after a label or a weight, as in line {skipped[0]}")
    for end in (*graph.u, *graph.v):
        graph.vertices.setdefault(end, {})
    graph.prefer_labels()
    graph.fill_in_weights()
    jobs = graph.to_jobs(options, notes)
    return replace(jobs, origin=Origin(declared_vertices=n))


def _sections(text: str) -> list[tuple[int, list[str], Lines]]:
    """Give each one's line, that line's fields, and the lines below it."""
    sections: list[tuple[int, list[str], Lines]] = []
    for number, line in numbered_lines(text):
        if line.lstrip().startswith("*"):
            sections.append((number, line.lower().split(), []))
        elif line.strip() and not line.lstrip().startswith("%"):
            if not sections or sections[-1][1][0] == "*network":
                raise InputError(f"line {number}: Pajek starts with a line like *Vertices 7")
            sections[-1][2].append(
                (
                    number,
                    [inside.replace('\\"', '"') or word for inside, word in FIELD.findall(line)],
                )
            )
    return sections


def _listed(section: str, rest: Lines) -> Iterator[Edge]:
    for line, fields in rest:
        u, *more = fields[1:] if len(fields) > 1 and RELATION.fullmatch(fields[0]) else fields
        if section.endswith("list"):
            yield from ((u, v, None, line) for v in more)
        elif not more:
            raise InputError(f"line {line}: the edge has one end; is the file cut off?")
        else:
            # What is not a weight is a drawing hint, which comes with a value: c Red.
            is_weight = len(more) == 2 or (len(more) > 2 and looks_numeric(more[1]))
            yield u, more[0], more[1] if is_weight else None, line


def _matrix(rest: Lines, n: int, first_side: int, line: int, notes: Notes) -> list[Edge]:
    """Read a matrix. A two-mode network's has a row for one side, and a column for the other."""
    cells = [(cell, at) for at, fields in rest for cell in fields]
    rows, columns = first_side or n, n - first_side
    if len(cells) != rows * columns:
        raise InputError(
            f"line {line}: the matrix has {len(cells):,} values, not {rows * columns:,}"
        )
    used = [i for i, (cell, _) in enumerate(cells) if compared_as(cell) != 0]
    u, v = [i // columns + 1 for i in used], [i % columns + first_side + 1 for i in used]
    edges = matrix_edges(u, v, [compared_as(cells[i][0]) for i in used], notes)
    return [(str(u[e]), str(v[e]), cells[used[e]][0], cells[used[e]][1]) for e in edges]
