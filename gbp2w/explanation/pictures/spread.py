"""Points for a small graph's vertices, at distances like those in the graph.

This is stress majorization (Gansner, Koren and North, 2004), from several starts at once.
networkx's layout of that kind took many times longer than the run that is to be told.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path

from gbp2w.explanation.scene import Drawing

Points = NDArray[np.complex128]
# These are enough for the examples to come out without needless crossings.
STARTS, ROUNDS = 16, 120
CURL = 0.75  # This power of the distances bends long paths, which leaves their labels room.


def spread(drawing: Drawing) -> dict[str, complex]:
    """Place the vertices within the square from -1 - 1j to 1 + 1j, wider than high."""
    names, n = list(drawing.dedicated), len(drawing.dedicated)
    if n < 2:
        return dict.fromkeys(names, 0j)
    pairs = {(names.index(edge.u), names.index(edge.v)) for edge in drawing.edges.values()}
    u, v = np.array(sorted(pairs), dtype=int).reshape(-1, 2).T
    adjacent = np.zeros((n, n))
    adjacent[u, v] = 1
    hops = shortest_path(adjacent, directed=False)
    distance = np.where(np.isinf(hops), np.sqrt(n), hops) ** CURL
    layouts = map(_upright, _relaxed(distance))
    best = min(layouts, key=lambda points: _clutter(points, u, v))
    return dict(zip(names, best.tolist(), strict=True))


def _relaxed(distance: NDArray[np.float64]) -> Points:
    """Move each vertex, again and again, halfway to where the others want it on average."""
    n = len(distance)
    weight = (1 - np.eye(n)) / (distance + np.eye(n)) ** 2
    random = np.random.default_rng(0)
    points = random.normal(size=(STARTS, n)) + 1j * random.normal(size=(STARTS, n))
    for _ in range(ROUNDS):
        apart = points[:, :, None] - points[:, None, :]
        wanted = points[:, None, :] + apart * (distance / (abs(apart) + 1e-9))
        points = (points + (weight * wanted).sum(axis=2) / weight.sum(axis=1)) / 2
    return points


def _upright(points: Points) -> Points:
    gaps = abs(points[:, None] - points)
    a, b = points[list(np.unravel_index(gaps.argmax(), gaps.shape))]
    turned = (points - (a + b) / 2) / (b - a)
    return np.asarray(turned / max(abs(turned.real).max(), abs(turned.imag).max()))


def _clutter(points: Points, u: NDArray[np.int64], v: NDArray[np.int64]) -> float:
    """Rate a layout by its crossings, and then by how close its closest vertices are."""
    start, along = points[u][:, None], (points[v] - points[u]).conjugate()[:, None]
    parts = ((points[u] - start) * along).imag * ((points[v] - start) * along).imag < -1e-9
    closest = abs(points[:, None] - points)[np.triu_indices(len(points), 1)].min()
    return float((parts & parts.T).sum() / 2 + 0.5 / (0.01 + closest))
