"""DIMACS: `p edge n m`, then `e u v [weight]` or `a u v weight`, and `n v load`.

PACE's form has other problems' names, and edges without a letter.
"""

from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import with_loads
from gbp2w.formats.files.detection import DIMACS_PROBLEMS, PACE_PROBLEMS
from gbp2w.formats.graphs.numbered import (
    NumberedEdges,
    counts,
    fields_by_line,
    vertex_number,
    weights_fact,
)
from gbp2w.formats.notes import Notes
from gbp2w.formats.options import ReadOptions
from gbp2w.model.instance import Instance
from proofs_checks.graph import Number

EDGE_MARKS = ("e", "a")


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    rest = fields_by_line(text, "c")
    line, fields = next(rest, (1, []))
    problem = fields[1] if len(fields) > 3 and fields[0] == "p" else None
    sizes = counts(fields[2:], line) if problem in DIMACS_PROBLEMS + PACE_PROBLEMS else []
    if problem == "ocr" and len(sizes) == 3:  # the two sides of a bipartite graph
        sizes = [sizes[0] + sizes[1], sizes[2]]
    if len(sizes) != 2:
        raise InputError(f"line {line}: a DIMACS graph starts with a line like p edge 7 11")
    n, m = sizes
    edges = NumberedEdges(n, m, line, options, notes)
    loads: dict[str, Number] = {}
    width, terminals = None, []
    for line, fields in rest:
        if is_bare := fields[0].isdigit():
            fields.insert(0, "e")
        if fields[0] in EDGE_MARKS and len(fields) in (3, 4):
            if width is None:
                width = len(fields)
                if edges.add_lines(text, line, width == 4, () if is_bare else EDGE_MARKS):
                    break
            if len(fields) != width:
                raise InputError(f"line {line}: some edges have a weight, and some do not")
            edges.add(fields[1], fields[2], fields[3] if width == 4 else "1", line)
        elif fields[0] != "n" or len(fields) != 3:
            raise InputError(f"line {line}: {quoted(' '.join(fields))} is not like e 1 2")
        elif problem == "max":
            terminals.append(line)
        else:
            vertex = vertex_number(fields[1], n, line)
            loads[vertex] = loads.get(vertex, 0) + to_amount(fields[2], f"line {line}: the load")
    name = "PACE" if problem in PACE_PROBLEMS else "DIMACS"
    notes.facts[:0] = [name, weights_fact(width == 4, options)]
    notes.leave_out("the source and the sink, in line", terminals)
    if loads:
        notes.facts.append("n lines as dedicated loads")
    return with_loads(edges.finish(may_count_twice=name == "DIMACS"), loads)
