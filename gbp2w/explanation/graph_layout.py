"""Where vertices, edges and their labels go. Points are complex numbers."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import sqrt

from gbp2w.explanation.scene import Drawing
from gbp2w.explanation.svg import clipped, width_of

Box = tuple[complex, float, float]  # centre, width, height
LABEL_HEIGHT, VERTEX_HEIGHT = 15, 26
PARALLEL_GAP = 40
LAYOUT_TRIES = 12


@dataclass(frozen=True)
class Curve:
    start: complex
    control: complex
    end: complex

    def at(self, t: float) -> complex:
        return (1 - t) ** 2 * self.start + 2 * t * (1 - t) * self.control + t**2 * self.end


def overlap(first: Box, second: Box) -> float:
    offset = first[0] - second[0]
    across = (first[1] + second[1]) / 2 - abs(offset.real)
    down = (first[2] + second[2]) / 2 - abs(offset.imag)
    return max(across, 0) * max(down, 0)


class Layout:
    def __init__(self, drawing: Drawing) -> None:
        size = 440 + 14 * max(0, len(drawing.edges) - 8) + 8 * max(0, len(drawing.dedicated) - 6)
        widths = {name: max(26, width_of(clipped(name)) + 12) for name in drawing.dedicated}
        margin = max(widths.values(), default=0) / 2 + 16
        points = _spread(drawing)
        self.vertices: dict[str, Box] = {
            name: (point * (size / 2 - margin), widths[name], VERTEX_HEIGHT)
            for name, point in points.items()
        }
        self.curves = dict(self._curves(drawing))
        self._samples = {
            row: [curve.at(i / 30) for i in range(31)] for row, curve in self.curves.items()
        }
        everything = [0j, *(box[0] for box in self.vertices.values())]
        everything += [point for points in self._samples.values() for point in points]
        reach = max(size / 2, *(abs(point.real) + 36 for point in everything))
        top, bottom = min(p.imag for p in everything) - 28, max(p.imag for p in everything) + 28
        self.corner, self.width, self.height = complex(-reach, top), 2 * reach, bottom - top

    def _curves(self, drawing: Drawing) -> Iterator[tuple[int, Curve]]:
        """Parallel edges fan out, and a bundle bends round any vertex in its way."""
        bundles: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
        for row, edge in drawing.edges.items():
            bundles[min(edge.u, edge.v), max(edge.u, edge.v)].append(row)
        for (a, b), rows in bundles.items():
            start, end = self.vertices[a][0], self.vertices[b][0]
            normal = (end - start) * 1j / (abs(end - start) or 1)
            gap = PARALLEL_GAP if len(rows) < 6 else PARALLEL_GAP * 0.7
            others = [box for name, box in self.vertices.items() if name not in (a, b)]
            fans = [
                [
                    Curve(
                        start,
                        (start + end) / 2 + 2 * normal * (bend + gap * (i - (len(rows) - 1) / 2)),
                        end,
                    )
                    for i in range(len(rows))
                ]
                for bend in (0, 24, -24, 44, -44)
            ]
            fan = min(fans, key=lambda curves: _crossings(curves, others))
            for row, curve in zip(rows, fan, strict=True):
                forward = drawing.edges[row].u == a
                yield row, curve if forward else Curve(curve.end, curve.control, curve.start)

    def place(self, row: int, text: str, near: float, taken: list[Box]) -> Box:
        """The clearest spot on an edge, close to the fraction `near` of its length."""
        others = [p for other, points in self._samples.items() if other != row for p in points]
        reach = 14 if near == 0.5 else 7

        def cost(step: int) -> float:
            spot = self.curves[row].at(near + step / 50), width_of(text) + 6, LABEL_HEIGHT + 3
            covered = sum(overlap(spot, other) for other in taken)
            return 10 * covered + sum(overlap(spot, (p, 3, 3)) for p in others) + abs(step)

        step = min(range(-reach, reach + 1), key=cost)
        taken.append((self.curves[row].at(near + step / 50), width_of(text) + 2, LABEL_HEIGHT))
        return taken[-1]


def _crossings(curves: list[Curve], boxes: list[Box]) -> int:
    spots = [(curve.at(i / 20), 22, 22) for curve in curves for i in range(21)]
    return sum(overlap(spot, box) > 0 for spot in spots for box in boxes)


def _spread(drawing: Drawing) -> dict[str, complex]:
    """Points in the unit square, at distances like those in the graph, and wider than high."""
    import networkx as nx

    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(drawing.dedicated)
    graph.add_edges_from((edge.u, edge.v) for edge in drawing.edges.values())
    if len(graph) < 2:
        return dict.fromkeys(graph, 0j)
    hops = dict(nx.all_pairs_shortest_path_length(graph))
    # A root makes long paths curl, which leaves their edges room for labels.
    distance = {a: {b: hops[a].get(b, sqrt(len(graph))) ** 0.75 for b in graph} for a in graph}
    starts = (nx.random_layout(graph, seed=seed) for seed in range(LAYOUT_TRIES))
    found = (nx.kamada_kawai_layout(graph, distance, start) for start in starts)
    layouts = (_upright({name: complex(*xy) for name, xy in points.items()}) for points in found)
    return min(layouts, key=lambda points: _clutter(points, list(graph.edges)))


def _upright(points: dict[str, complex]) -> dict[str, complex]:
    a, b = max(combinations(points.values(), 2), key=lambda pair: abs(pair[0] - pair[1]))
    turned = {name: (point - (a + b) / 2) / (b - a) for name, point in points.items()}
    reach = max(max(abs(point.real), abs(point.imag)) for point in turned.values())
    return {name: point / reach for name, point in turned.items()}


def _clutter(points: dict[str, complex], edges: list[tuple[str, str]]) -> float:
    """Crossings, and then how close the closest vertices are."""

    def parts(edge: tuple[str, str], other: tuple[str, str]) -> bool:
        along = (points[edge[1]] - points[edge[0]]).conjugate()
        first, second = (((points[end] - points[edge[0]]) * along).imag for end in other)
        return first * second < -1e-9

    crossings = sum(parts(e, f) and parts(f, e) for e, f in combinations(edges, 2))
    return crossings + 0.5 / (0.01 + min(abs(a - b) for a, b in combinations(points.values(), 2)))
