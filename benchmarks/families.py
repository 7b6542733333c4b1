"""The benchmark's instances.

As a script: python -m benchmarks.families NAME EDGES SEED FILE [PREFIX]
"""

import sys
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from gbp2w import generate
from gbp2w.core.arrays import Ints
from gbp2w.generate import Rows, Shape

Family = Callable[[int, Generator], Rows]
Weights = Callable[[int, Generator], Ints]


def _shaped(make: Callable[[int, Shape, Generator], Rows], shape: Shape) -> Family:
    return lambda m, rng: make(m, shape, rng)


def _preloaded(m: int, rng: Generator) -> Rows:
    return generate.with_dedicated_loads(generate.random(m, Shape(4, 9, 0.3), rng), 14, rng)


def _shuffled(u: Ints, v: Ints, rng: Generator, shape: Shape) -> Rows:
    """Neither the names nor the order of the rows give the structure away."""
    names, order = rng.permutation(max(u.max(), v.max()) + 1), rng.permutation(len(u))
    return names[u][order], names[v][order], shape.weights(len(u), rng)


def _ring(m: int, rng: Generator) -> Rows:
    u = np.arange(m) // 3
    return _shuffled(u, (u + 1) % (u[-1] + 1), rng, Shape())


def _path(m: int, rng: Generator) -> Rows:
    u = np.arange(m) // 2
    return _shuffled(u, u + 1, rng, Shape(1000, 1001, 0.5))


def _road(m: int, rng: Generator) -> Rows:
    return _shuffled(*generate.grid(m, Shape(), rng, width=3)[:2], rng, Shape())


def _star(m: int, rng: Generator) -> Rows:
    return _shuffled(np.zeros(m, dtype=np.int64), np.arange(m) // 3 + 1, rng, Shape())


def _components(m: int, rng: Generator) -> Rows:
    """Ten edges on four vertices each."""
    first, end = np.arange(m) // 10 * 4, rng.integers(4, size=m)
    return _shuffled(first + end, first + (end + rng.integers(1, 4, m)) % 4, rng, Shape())


def _simple(m: int, rng: Generator) -> Rows:
    """One weight and no parallel edges, as the exact orientation wants."""
    u, v, _ = generate.power_law(m, Shape(edges_per_vertex=5), rng)
    u, v = np.unique(np.sort([u, v], axis=0), axis=1)
    return u, v, np.ones_like(u)


def _log_normal(m: int, rng: Generator) -> Ints:
    return np.ceil(rng.lognormal(5, 0.7, m)).astype(np.int64)


def _three_sizes(m: int, rng: Generator) -> Ints:
    return np.asarray(rng.choice([3, 7, 16], m, p=[0.5, 0.3, 0.2]))


def _random(weights: Weights, edges_per_vertex: int) -> Family:
    """On at least three vertices, however few the edges."""

    def make(m: int, rng: Generator) -> Rows:
        shape = Shape(edges_per_vertex=min(edges_per_vertex, m // 3))
        return *generate.random(m, shape, rng)[:2], weights(m, rng)

    return make


def _hosts(weights: Weights) -> Family:
    """A ring of two machines, and one more for every hundred jobs."""

    def make(m: int, rng: Generator) -> Rows:
        machines = 2 + m // 100
        u = rng.integers(machines, size=m)
        return u, (u + 1) % machines, weights(m, rng)

    return make


def _up_to(most: int) -> Weights:
    return Shape(1, most, every_weight=True).weights


GENERAL: dict[str, Family] = {
    "uniform": _shaped(generate.random, Shape(2, 5, 0.25)),
    "sparse": _shaped(generate.random, Shape(3, 7, 0.3, edges_per_vertex=2)),
    "dense": _random(Shape(7, 31, 0.2).weights, 20),
    "power-law": _shaped(generate.power_law, Shape(3, 10, 0.3, edges_per_vertex=5)),
    "planted": _shaped(generate.planted, Shape(2, 6)),
    "grid": _shaped(generate.grid, Shape(2, 5, 0.3)),
    "preloaded": _preloaded,
    "1..1000": _shaped(generate.random, Shape(1, 1000, every_weight=True)),
}
NEAR_THRESHOLD: dict[str, Family] = {
    "17 and 40": _random(Shape(17, 40, 0.3).weights, 5),
    "3 and 5": _random(Shape(3, 5, 0.5).weights, 2),
    "1..100": _random(_up_to(100), 4),
}
SMALL_ONLY: dict[str, Family] = {
    "hosts": _hosts(Shape(9, 64, 0.3).weights),
    "hosts, log-normal": _hosts(_log_normal),
    "1..100, sparse": _random(_up_to(100), 2),
    "1..1000, dense": _random(_up_to(1000), 10),
    "3, 7 and 16": _random(_three_sizes, 3),
    "log-normal": _random(_log_normal, 4),
}
AWKWARD: dict[str, Family] = {
    "ring": _ring,
    "path": _path,
    "road": _road,
    "star": _star,
    "components": _components,
}
FAMILIES = GENERAL | NEAR_THRESHOLD | SMALL_ONLY | AWKWARD | {"one weight": _simple}


def write(name: str, edges: int, seed: int, path: str, prefix: str = "") -> None:
    """`prefix` turns the vertices' numbers into names."""
    u, v, w = FAMILIES[name](edges, np.random.default_rng(seed))
    if prefix:
        u, v = (np.strings.add(prefix, ends.astype(str)) for ends in (u, v))
    with open(path, "w") as file:
        generate.write_rows((u, v, w), file)


if __name__ == "__main__":
    write(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), *sys.argv[4:])
