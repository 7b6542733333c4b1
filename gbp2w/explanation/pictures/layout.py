"""Where vertices, edges and their labels go. Points are complex numbers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbp2w.explanation.pictures.spread import Points, spread
from gbp2w.explanation.pictures.svg import LINE_HEIGHT, numeral, width_of
from gbp2w.explanation.scene import Drawing

VERTEX_HEIGHT = 26
PARALLEL_GAP = 40
# A bundle of edges may swerve by this much. The least is tried first.
BENDS = (0, 24, -24, 44, -44, 70, -70, 100, -100)
# The weight that each end holds, and the edge's label, stand at these fractions of its length.
NEAR_U, MIDDLE, NEAR_V = 0.24, 0.5, 0.76
ALONG = np.linspace(0, 1, 31)  # A curve is sampled at these fractions of its length.


class Box(NamedTuple):
    centre: complex
    width: float
    height: float


class Curve(NamedTuple):
    start: complex
    control: complex
    end: complex

    def at(self, t: Any) -> Any:
        """Return the point at a fraction of the way, or the points at an array of fractions."""
        return (1 - t) ** 2 * self.start + 2 * t * (1 - t) * self.control + t**2 * self.end

    def reversed(self) -> "Curve":
        return Curve(self.end, self.control, self.start)


class Arrow(NamedTuple):
    tip: complex
    direction: complex  # Its length is 1.


class Layout:
    """It is worked out once for a drawing, so that nothing jumps between scenes."""

    def __init__(self, drawing: Drawing) -> None:
        self.vertex_texts = {
            name: drawing.names[name] + (f"\nq = {numeral(q)}" if q else "")
            for name, q in drawing.dedicated.items()
        }
        sizes = {name: _size(text) for name, text in self.vertex_texts.items()}
        widest = max(width for width, _ in sizes.values())
        size = 440 + 14 * max(0, len(drawing.edges) - 8) + 8 * max(0, len(sizes) - 6)
        size += int(max(0, widest - 50) * min(len(sizes) / 2, 5))  # Long names need room too.
        self.vertices = {
            name: Box(
                point * (size - widest - 44) / 2,
                max(VERTEX_HEIGHT, sizes[name][0] + 12),
                sizes[name][1] + VERTEX_HEIGHT - LINE_HEIGHT,
            )
            for name, point in spread(drawing).items()
        }
        self.curves = dict(sorted(self._curves(drawing)))
        self.arrows = {
            (row, head): _arrow(curve, self.vertices[head])
            for row, (u, v, _) in drawing.edges.items()
            for head, curve in ((u, self.curves[row].reversed()), (v, self.curves[row]))
        }
        self._samples = {row: curve.at(ALONG) for row, curve in self.curves.items()}
        self._edge_labels: dict[tuple[str, ...], list[Box]] = {}
        self._costs: dict[tuple[int, float, float, float], tuple[Points, Any]] = {}
        points = np.concatenate(
            [[b.centre for b in self.vertices.values()], *self._samples.values()]
        )
        reach = max(size / 2, abs(points.real).max() + 44)
        top, bottom = points.imag.min() - 32, points.imag.max() + 32
        self.corner, self.width, self.height = complex(-reach, top), 2 * reach, bottom - top

    def _curves(self, drawing: Drawing) -> Iterator[tuple[int, Curve]]:
        """Yield each edge's curve.

        Parallel edges fan out, and bend round any vertex in their way.
        """
        bundles: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
        for row, edge in drawing.edges.items():
            bundles[min(edge.u, edge.v), max(edge.u, edge.v)].append(row)
        for (a, b), rows in bundles.items():
            start, end = self.vertices[a].centre, self.vertices[b].centre
            normal = (end - start) * 1j / (abs(end - start) or 1)
            gap = PARALLEL_GAP if len(rows) < 6 else PARALLEL_GAP * 0.8
            offsets = [gap * (i - (len(rows) - 1) / 2) for i in range(len(rows))]
            others = [box for name, box in self.vertices.items() if name not in (a, b)]
            fans = [
                [Curve(start, (start + end) / 2 + 2 * normal * (bend + x), end) for x in offsets]
                for bend in BENDS
            ]
            fan = min(fans, key=lambda curves: _collisions(curves, others))
            for row, curve in zip(rows, fan, strict=True):
                yield row, curve if drawing.edges[row].u == a else curve.reversed()

    def edge_labels(self, texts: tuple[str, ...]) -> list[Box]:
        """Choose a spot near the middle of each edge, in the order of `curves`."""
        if texts not in self._edge_labels:
            spots: list[Box] = []
            for row, text in zip(self.curves, texts, strict=True):
                spots.append(self.place(row, text, MIDDLE, spots))
            # The first labels chose without knowing of the later ones.
            for i, (row, text) in enumerate(zip(self.curves, texts, strict=True)):
                spots[i] = self.place(row, text, MIDDLE, spots[:i] + spots[i + 1 :])
            self._edge_labels[texts] = spots
        return self._edge_labels[texts]

    def place(self, row: int, text: str, near: float, taken: Sequence[Box]) -> Box:
        """Choose the clearest spot on an edge, close to the fraction `near` of its length."""
        width, height = _size(text)
        key = row, near, width, height
        if key not in self._costs:
            self._costs[key] = self._candidates(*key)
        centres, cost = self._costs[key]
        cost = cost + 10 * _covered(centres, width + 6, height + 3, taken)
        return Box(complex(centres[cost.argmin()]), width + 2, height + 1)

    def _candidates(self, row: int, near: float, width: float, height: float) -> tuple[Points, Any]:
        """List spots along an edge, with a cost for how much each covers of the graph itself."""
        steps = np.arange(-14, 15) if near == MIDDLE else np.arange(-7, 8)
        shares = self.curves[row].at(np.array([NEAR_U, NEAR_V] if near == MIDDLE else []))
        centres = self.curves[row].at(near + steps / 50)
        lines = np.array([p for other, p in self._samples.items() if other != row]).ravel()
        arrows = np.array([tip - 7 * direction for tip, direction in self.arrows.values()])
        size = width + 6, height + 3
        return centres, (
            20 * _covered(centres, *size, list(self.vertices.values()))
            + 2 * _overlaps(centres, *size, arrows, 12, 12)
            + _overlaps(centres, *size, shares, 16, 8)
            + _overlaps(centres, *size, lines, 3, 3)
            + 2 * abs(steps)
        )


def _size(text: str) -> tuple[float, float]:
    return width_of(text), LINE_HEIGHT * (text.count("\n") + 1)


def _overlaps(
    centres: Points, width: float, height: float, others: Points, widths: Any, heights: Any
) -> NDArray[np.float64]:
    """Return, for a box at each of the centres, the area that it shares with the other boxes."""
    offset = centres[:, None] - others
    across = np.maximum((width + widths) / 2 - abs(offset.real), 0)
    down = np.maximum((height + heights) / 2 - abs(offset.imag), 0)
    return np.asarray((across * down).sum(axis=1))


def _covered(
    centres: Points, width: float, height: float, boxes: Sequence[Box]
) -> NDArray[np.float64]:
    others, widths, heights = np.array(boxes, dtype=complex).reshape(-1, 3).T
    return _overlaps(centres, width, height, others, widths.real, heights.real)


def _collisions(curves: list[Curve], boxes: list[Box]) -> int:
    points = np.concatenate([curve.at(ALONG) for curve in curves])
    return int(np.count_nonzero(_covered(points, 22, 22, boxes)))


def _arrow(curve: Curve, head: Box) -> Arrow:
    """Place an arrow's tip a little before the outline of its head."""
    backwards = np.linspace(1, 0.5, 51)
    is_clear = _covered(curve.at(backwards), 10, 10, [head]) == 0
    t = float(backwards[is_clear.argmax()]) if is_clear.any() else 0.5
    step = curve.at(t) - curve.at(t - 0.04)
    return Arrow(curve.at(t), step / (abs(step) or 1))
