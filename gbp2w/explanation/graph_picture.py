"""The graph at one moment. Thickness, dashes, arrows and bands carry the meaning, not colour."""

from typing import Any

from gbp2w.explanation.graph_layout import Box, Curve, Layout, overlap
from gbp2w.explanation.scene import Drawing, Scene
from gbp2w.explanation.svg import BLUE, GOLD, INK, box, brief, clipped, element, picture

LEGEND = (
    "Thick edges are big, thin ones small. An arrow points at the end that takes the edge. "
    "A dashed edge is split, with each end's share in a box. "
    "A wide band marks the current move, or the certificate's edges."
)


def draw_graph(drawing: Drawing, layout: Layout, scene: Scene) -> str:
    bands, strokes, labels = [], [], []
    taken = list(layout.vertices.values())
    lightest = min((edge.weight for edge in drawing.edges.values()), default=0)
    shares = []
    for row, (u, v, weight) in drawing.edges.items():
        curve, at_u = layout.curves[row], scene.at_u.get(row)
        big = weight > lightest if scene.target is None else 2 * weight > scene.target
        split = at_u is not None and 0 < at_u < weight
        colour = BLUE if split else INK
        if row in scene.moved or row in scene.prices:
            bands.append(_path(curve, stroke=GOLD, stroke_width=16, data_marked=row))
        dashes = "7 4" if split else None
        strokes.append(
            _path(curve, stroke=colour, stroke_width=4.5 if big else 1.4, stroke_dasharray=dashes)
        )
        head = scene.moved.get(row) if split or at_u is None else u if at_u else v
        if head is not None:
            towards = Curve(curve.end, curve.control, curve.start) if head == u else curve
            arrow, spot = _arrow(towards, layout.vertices[head], colour, big)
            strokes.append(arrow)
            taken.append(spot)
        if split and at_u is not None:
            shares += [(row, brief(at_u), 0.26), (row, brief(weight - at_u), 0.74)]
    for row, text, near in shares:
        labels.append(_boxed(layout.place(row, f" {text}", near, taken), text, stroke=BLUE, rx=2))
    for row, edge in drawing.edges.items():
        text = (
            f"e{row}: {f'price {scene.prices[row]}' if row in scene.prices else brief(edge.weight)}"
        )
        labels.append(_boxed(layout.place(row, text, 0.5, taken), text, stroke="none"))
    for name, spot in layout.vertices.items():
        vertex = _boxed(spot, clipped(name), rx=13, fill="#eef2f6", stroke_width=1.5)
        labels.append(element("g", inner=element("title", name) + vertex))
    shift = f"translate({-layout.corner.real:.1f} {-layout.corner.imag:.1f})"
    group = element("g", inner="".join(bands + strokes + labels), transform=shift)
    return picture(layout.width, layout.height, "The graph", [group])


def _boxed(spot: Box, text: str, **style: Any) -> str:
    return box(spot[0].real, spot[0].imag, text, spot[1], spot[2], **style)


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


def _path(curve: Curve, **style: Any) -> str:
    d = f"M{_xy(curve.start)}Q{_xy(curve.control)} {_xy(curve.end)}"
    return element("path", None, "", d=d, fill="none", **style)


def _arrow(curve: Curve, head: Box, colour: str, big: bool) -> tuple[str, Box]:
    """An arrowhead a little before the head's outline."""
    t = next(
        (i / 100 for i in range(100, 50, -1) if not overlap((curve.at(i / 100), 10, 10), head)), 0.5
    )
    tip, step = curve.at(t), curve.at(t) - curve.at(t - 0.04)
    back = step / (abs(step) or 1) * (15 if big else 11)
    corners = (tip, tip - back * (1 + 0.48j), tip - back * (1 - 0.48j))
    shape = element("polygon", points=" ".join(map(_xy, corners)), fill=colour)
    return shape, (tip - back / 2, 14, 14)
