"""DIMACS: `p edge n m`, then `e u v [weight]` or `a u v weight`, and `n v load`.

PACE's form has other problems' names, and edges without a letter.
"""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from gbp2w.core.limits import check_counts
from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, quoted
from gbp2w.reading.files.detection import DIMACS_PROBLEMS, PACE_PROBLEMS
from gbp2w.reading.graphs import numbered
from gbp2w.reading.graphs.numbered import WordLines
from gbp2w.reading.messages import Notes, placed
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.shapes.job_table import JobTable
from proofs_checks.graph import Number


def read(text: str, options: ReadOptions, notes: Notes) -> JobTable:
    lines = WordLines(text, "c")
    problem, n, m, has_order = _header(lines)
    first_words = lines.words.take(lines.first)
    is_marked = first_words.where(lambda word: word in ("e", "a"))
    widths = lines.widths - is_marked
    is_edge = (is_marked | first_words.where(str.isdigit)) & ((widths == 2) | (widths == 3))
    is_order = has_order & (lines.widths == 1) & (np.arange(len(lines)) <= n)
    loads = _loads(lines, np.flatnonzero(~is_edge & ~is_order)[1:].tolist(), problem, n, notes)
    rows = np.flatnonzero(is_edge)
    has_weights = bool(len(rows) and widths[rows[0]] == 3)
    for row in rows[widths[rows] != 2 + has_weights][:1]:
        raise InputError(f"{lines.place(row)}: some edges have a weight, and some do not")
    jobs = lines.edges((lines.first + is_marked)[rows], has_weights, n, options)

    name = "PACE" if problem in PACE_PROBLEMS else "DIMACS"
    notes.facts[:0] = [name, numbered.weights_fact(jobs)]
    if has_order:
        notes.left_out.append("the order of the vertices")
    if name == "DIMACS" and m and m == 2 * len(jobs):  # Some collections count each edge twice.
        mismatch = numbered.count_mismatch(m, len(jobs), lines.place(0))
        notes.warn(f"{mismatch}: it counts each in both directions, or the file is cut off")
    else:
        numbered.check_edge_count(m, len(jobs), lines.place(0))
    return replace(jobs, loads=loads)


def _header(lines: WordLines) -> tuple[str, int, int, bool]:
    """Return the problem, the vertices, the edges, and whether an order of the vertices follows."""
    fields, place = lines.fields(0), lines.place(0)
    problem = fields[1] if len(fields) > 3 and fields[0] == "p" else ""
    sizes = numbered.counts(fields[2:], place) if problem in DIMACS_PROBLEMS + PACE_PROBLEMS else []
    has_order = problem == "ocr" and len(sizes) == 4  # The fourth number is that order's cutwidth.
    # The first two numbers count the sides of a bipartite graph.
    if problem == "ocr" and len(sizes) in (3, 4):
        sizes = [sizes[0] + sizes[1], sizes[2]]
    if len(sizes) != 2:
        raise InputError(f"{place}: a DIMACS graph starts with a line like p edge 7 11")
    with placed(place):
        check_counts(sizes[1], sizes[0])
    return problem, sizes[0], sizes[1], has_order


def _loads(
    lines: WordLines, rows: list[int], problem: str, n: int, notes: Notes
) -> dict[Hashable, Number]:
    """Read the rows that are no edges."""
    loads: dict[Hashable, Number] = {}
    for row in rows:
        fields, place = lines.fields(row), lines.place(row)
        if fields[0] != "n" or len(fields) != 3:
            raise InputError(f"{place}: {quoted(' '.join(fields))} is not like e 1 2")
        if problem != "max":
            vertex = numbered.vertex_number(fields[1], n, place)
            loads[vertex] = loads.get(vertex, 0) + to_amount(fields[2], f"{place}: the load")
    if problem == "max":
        notes.leave_out("the source and the sink, in line", lines.numbers[rows].tolist())
    if loads:
        notes.facts.append("n lines as dedicated loads")
    return loads
