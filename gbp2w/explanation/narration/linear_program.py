"""The LP of Lemma 4, or of more weights, written out."""

from collections.abc import Mapping
from fractions import Fraction

from gbp2w.algorithm.records import Step
from gbp2w.explanation.scene import Blocks, Drawing, Edge, Table, short

SHARES = (
    "Let x(e,v) >= 0 be the share of edge e that its end v takes. An edge's two shares add up to "
    "1. At each vertex, the load constraint keeps the load within T. The star constraint allows "
    "it one big edge in all, as two would pass T."
)
TREES = (
    "The paper has a tree constraint for each tree of big edges: the shares that its leaves take "
    "of their own edges add up to at least the number of leaves less 1. The stars imply them all. "
    "Add the stars of the tree's inner vertices, and take away 1 for each edge between two of them."
)


def about_lp(
    step: str, drawing: Drawing | None, target: Fraction, forced: Mapping[int, str]
) -> Blocks:
    """Write out the LP. The `forced` edges have become dedicated load at their heads."""
    blocks: Blocks = [SHARES]
    edges = {row: e for row, e in drawing.edges.items() if row not in forced} if drawing else {}
    if drawing and edges:
        blocks.append(_constraints(drawing, edges, target, forced))
    if step == Step.LEMMA_4:
        blocks.append(TREES)
        big = {row: edge for row, edge in edges.items() if 2 * edge.weight > target}
        if drawing and (example := _tree_constraint(drawing, big)):
            blocks.append(example)
    return blocks


def _share(drawing: Drawing, row: int, vertex: str) -> str:
    return f"x(e{row},{drawing.names[vertex]})"


def _constraints(
    drawing: Drawing, edges: dict[int, Edge], target: Fraction, forced: Mapping[int, str]
) -> Table:
    rows = [["at", "kind", "constraint"]]
    for vertex, dedicated in drawing.dedicated.items():
        own = {row: edge.weight for row, edge in edges.items() if vertex in (edge.u, edge.v)}
        if not own:
            continue
        dedicated += sum(drawing.edges[row].weight for row in forced if forced[row] == vertex)
        terms = [f"{short(weight)} {_share(drawing, row, vertex)}" for row, weight in own.items()]
        if dedicated:
            terms.insert(0, short(dedicated))
        rows.append([drawing.names[vertex], "load", f"{' + '.join(terms)} <= {short(target)}"])
        star = [_share(drawing, row, vertex) for row in own if 2 * own[row] > target]
        if len(star) > 1:
            rows.append(["", "star", f"{' + '.join(star)} <= 1"])
    return rows


def _tree_constraint(drawing: Drawing, big: dict[int, Edge]) -> str | None:
    """Derive a tree constraint from the stars, if the instance has a path of three big edges."""

    def onward(row: int, vertex: str) -> list[tuple[int, str]]:
        others = ((other, e) for other, e in big.items() if other != row and vertex in (e.u, e.v))
        return [(other, edge.v if edge.u == vertex else edge.u) for other, edge in others]

    for middle, (u, v, _) in big.items():
        for first, start in onward(middle, u):
            for last, end in onward(middle, v):
                if first != last:
                    at_u, at_v = _share(drawing, middle, u), _share(drawing, middle, v)
                    inner = _share(drawing, first, u), _share(drawing, last, v)
                    outer = _share(drawing, first, start), _share(drawing, last, end)
                    return (
                        f"Take the path e{first}, e{middle}, e{last}. Two stars give {inner[0]} + "
                        f"{at_u} <= 1 and {at_v} + {inner[1]} <= 1. As {at_u} + {at_v} = 1, their "
                        f"sum leaves {inner[0]} + {inner[1]} <= 1. So the path's two leaves take "
                        f"{outer[0]} + {outer[1]} >= 1, which is its tree constraint."
                    )
    return None
