"""DIMACS: `p edge n m`, then `e u v [weight]` or `a u v weight`, and `n v load`."""

from gbp2w.core.rationals import to_amount
from gbp2w.errors import InputError, quoted
from gbp2w.formats.builder import with_loads
from gbp2w.formats.graphs.numbered import NumberedEdges, counts, fields_by_line
from gbp2w.formats.options import DIMACS_PROBLEMS, ReadOptions
from gbp2w.formats.source import Notes
from gbp2w.instance import Instance
from proofs_checks.graph import Number


def read(text: str, options: ReadOptions, notes: Notes) -> Instance:
    rest = ((line, fields) for line, fields in fields_by_line(text, "c") if fields)
    line, fields = next(rest, (1, []))
    if len(fields) != 4 or fields[0] != "p" or fields[1] not in DIMACS_PROBLEMS:
        raise InputError(f"line {line}: a DIMACS graph starts with a line like p edge 7 11")
    n, m = counts(fields[2:], line)
    edges, is_flow = NumberedEdges(n, m, line, options, notes), fields[1] == "max"
    loads: dict[str, Number] = {}
    width = None
    for line, fields in rest:
        if fields[0] in ("e", "a") and len(fields) in (3, 4):
            width = width or len(fields)
            if len(fields) != width:
                raise InputError(f"line {line}: some edges have a weight, and some do not")
            edges.add(fields[1], fields[2], fields[3] if width == 4 else "1", line)
        elif fields[0] != "n" or len(fields) != 3:
            raise InputError(f"line {line}: {quoted(' '.join(fields))} is not like e 1 2")
        elif not is_flow:  # there, n marks the source and the sink
            vertex = edges.vertex(fields[1], line)
            loads[vertex] = loads.get(vertex, 0) + to_amount(fields[2], f"line {line}: the load")
    notes.facts[:0] = ["DIMACS", "edge weights" if width == 4 else "every weight 1"]
    notes.facts += ["n lines as dedicated loads"] * bool(loads)
    return with_loads(edges.finish(), loads)
