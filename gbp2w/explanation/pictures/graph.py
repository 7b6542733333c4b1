"""The graph at one moment. Thickness, dashes, arrows and bands carry the meaning, not colour."""

from typing import Any

from gbp2w.errors import counted
from gbp2w.explanation.pictures.layout import NEAR_U, NEAR_V, Arrow, Box, Curve, Layout
from gbp2w.explanation.pictures.svg import (
    BLUE,
    GOLD,
    INK,
    VERTEX_FILL,
    box,
    element,
    numeral,
    picture,
)
from gbp2w.explanation.scene import Drawing, Scene
from proofs_checks.graph import Number


def legend(drawing: Drawing, scene: Scene) -> str:
    """Explain those marks that this scene shows."""
    split = [0 < at_u < drawing.edges[row].weight for row, at_u in scene.at_u.items()]
    counts = "units" if _slots(scene) else "weight"
    parts = [f"Edges show their {counts}, and thick ones are "]
    parts[0] += "the heaviest." if scene.target is None else "big."
    if any(drawing.dedicated.values()):
        parts.append("q is a dedicated load.")
    if not all(split):
        parts.append("An arrow points at the end that takes the edge.")
    if any(split):
        parts.append(f"A dashed edge is split, with each end's {counts} in a box.")
    if any(scene.marked.values()):
        parts.append("A wide band marks the edges that move, and their arrows show which way.")
    elif scene.marked:
        parts.append("A wide band marks the edges of the proof.")
    return " ".join(parts)


def draw_graph(drawing: Drawing, layout: Layout, scene: Scene) -> str:
    bands, strokes = [], []
    heaviest = max((edge.weight for edge in drawing.edges.values()), default=0)
    sizes: dict[int, Number] = {row: edge.weight for row, edge in drawing.edges.items()}
    sizes |= _slots(scene)
    shares = []
    for row, (u, v, weight) in drawing.edges.items():
        curve, at_u = layout.curves[row], scene.at_u.get(row)
        thick = weight == heaviest if scene.target is None else 2 * weight > scene.target
        head, colour, dashes = scene.marked.get(row), INK, None
        if at_u is not None and 0 < at_u < weight:
            colour, dashes, share = BLUE, "7 4", at_u / weight * sizes[row]
            shares += [(row, numeral(share), NEAR_U), (row, numeral(sizes[row] - share), NEAR_V)]
        elif at_u is not None:
            head = u if at_u else v
        if row in scene.marked:
            bands.append(_path(curve, stroke=GOLD, stroke_width=16, data_marked=row))
        width = 4.5 if thick else 1.4
        strokes.append(_path(curve, stroke=colour, stroke_width=width, stroke_dasharray=dashes))
        if head is not None:
            strokes.append(_arrowhead(layout.arrows[row, head], colour, 15 if thick else 11))
    texts = _edge_texts(drawing, scene)
    taken = list(layout.edge_labels(texts))
    labels = [_boxed(spot, text, stroke="none") for spot, text in zip(taken, texts, strict=True)]
    for row, text, near in shares:
        taken.append(layout.place(row, f" {text}", near, taken))
        labels.append(_boxed(taken[-1], text, stroke=BLUE, rx=2))
    for name, spot in layout.vertices.items():
        fill = GOLD if name in scene.focus else VERTEX_FILL
        outline = 3 if name in scene.focus else 1.5
        vertex = _boxed(spot, layout.vertex_texts[name], rx=13, fill=fill, stroke_width=outline)
        labels.append(element("g", inner=element("title", name) + vertex))
    shift = f"translate({_xy(-layout.corner)})"
    group = element("g", inner="".join(bands + strokes + labels), transform=shift)
    return picture(layout.width, layout.height, "The graph", [group])


def _slots(scene: Scene) -> dict[int, int]:
    """Return each edge's units if the scene's flow counts slots, for the graph to show."""
    if scene.flow is None or scene.flow["units"] != "slots":
        return {}
    return {entry["edge"]: entry["units"] for entry in scene.flow["edges"]}


def _edge_texts(drawing: Drawing, scene: Scene) -> tuple[str, ...]:
    texts = {
        row: f"{drawing.tag(row)}: {numeral(edge.weight)}" for row, edge in drawing.edges.items()
    }
    texts |= {
        row: f"{drawing.tag(row)}: {counted(units, 'unit')}" for row, units in _slots(scene).items()
    }
    for entry in (scene.certificate or {}).get("prices", ()):
        texts[entry["edge"]] += f"\nprice {numeral(entry['price'])}"
    return tuple(texts.values())


def _boxed(spot: Box, text: str, **style: Any) -> str:
    return box(spot.centre.real, spot.centre.imag, text, spot.width, spot.height, **style)


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


def _path(curve: Curve, **style: Any) -> str:
    d = f"M{_xy(curve.start)}Q{_xy(curve.control)} {_xy(curve.end)}"
    return element("path", None, "", d=d, fill="none", **style)


def _arrowhead(arrow: Arrow, colour: str, length: int) -> str:
    tip, back = arrow.tip, arrow.direction * length
    corners = (tip, tip - back * (1 + 0.48j), tip - back * (1 - 0.48j))
    return element("polygon", points=" ".join(map(_xy, corners)), fill=colour)
