"""Instances to try things on. Each family gives exactly the number of edges asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isqrt
from typing import TextIO

import numpy as np
from numpy.random import Generator

from gbp2w.core.arrays import Ints

Rows = tuple[Ints, Ints, Ints]  # These are the columns u, v and weight. A loop is a dedicated load.
TIGHT = ((2, 0, 1), (2, 0, 2), (2, 1, 2), (1, 0, 1))


@dataclass(frozen=True)
class Shape:
    light: int = 2
    heavy: int = 5
    heavy_share: float = 0.25
    # Draw any whole weight from light to heavy, instead of just those two.
    every_weight: bool = False
    edges_per_vertex: int = 4

    def vertices(self, m: int) -> int:
        return max(2, m // self.edges_per_vertex)

    def weights(self, m: int, rng: Generator) -> Ints:
        if self.every_weight:
            return rng.integers(self.light, self.heavy, m, endpoint=True)
        return np.where(rng.random(m) < self.heavy_share, self.heavy, self.light)


def random(m: int, shape: Shape, rng: Generator) -> Rows:
    u = rng.integers(shape.vertices(m), size=m)
    return u, _others(u, shape.vertices(m), rng), shape.weights(m, rng)


def power_law(m: int, shape: Shape, rng: Generator) -> Rows:
    """The vertex of rank i is an end with a chance in proportion to i to the power -0.6."""
    n = shape.vertices(m)
    running = np.cumsum(np.arange(1, n + 1) ** -0.6)
    u, v = np.searchsorted(running, rng.random((2, m)) * running[-1])
    return u, np.where(u == v, _others(u, n, rng), v), shape.weights(m, rng)


def planted(m: int, shape: Shape, rng: Generator) -> Rows:
    """Hides an orientation of makespan heavy + 2 * light, with nearly every vertex full."""
    takes_heavy = rng.random(m) < 0.6
    alone = min(m, (shape.heavy + 2 * shape.light) // shape.light)
    lights = np.where(takes_heavy, 2, alone) - (rng.random(m) < 0.1)
    ends = np.cumsum(lights + takes_heavy)
    owner = np.searchsorted(ends, np.arange(m), side="right")
    is_heavy = takes_heavy[owner] & (np.arange(m) == ends[owner] - 1)
    other = _others(owner, max(2, int(owner.max(initial=0)) + 1), rng)
    swap, order = rng.random(m) < 0.5, rng.permutation(m)
    u, v = np.where(swap, other, owner), np.where(swap, owner, other)
    return u[order], v[order], np.where(is_heavy, shape.heavy, shape.light)[order]


def grid(m: int, shape: Shape, rng: Generator, width: int | None = None) -> Rows:
    """Row after row, each cell joined to the cells left of it and above it."""
    width = width or isqrt(m // 2) + 1
    cell = np.repeat(np.arange(m + width + 1), 2)
    is_left = np.arange(len(cell)) % 2 == 0
    exists = np.where(is_left, cell % width > 0, cell >= width)
    neighbour = cell - np.where(is_left, 1, width)
    return neighbour[exists][:m], cell[exists][:m], shape.weights(m, rng)


def satisfiability(m: int, shape: Shape, rng: Generator) -> Rows:
    """A random formula in which each literal occurs twice. OPT is 2 if it is satisfiable, or 3."""
    variables = m // 5
    literals = rng.permutation(np.repeat(np.arange(2 * variables), 2)).tolist()
    clauses, start = [], 0
    while len(literals) - start >= 2:
        size = 2 if rng.random() < 0.2 else 3
        clauses.append(literals[start : start + size])
        start += size
    return _padded(formula_gadget(variables, clauses), m)


def formula_gadget(variables: int, clauses: list[list[int]]) -> Rows:
    """Literals 2i and 2i + 1 share an edge of weight 2, and the one that takes it is false.

    A clause has an edge of weight 1 to each of its literals, and no room for them all.
    """
    rows = [(2 * i, 2 * i + 1, 2) for i in range(variables)]
    for clause, literals in enumerate(clauses, 2 * variables):
        rows += [(clause, literal, 1) for literal in literals]
        if len(literals) < 3:
            rows.append((clause, clause, 3 - len(literals)))
    u, v, w = np.array(rows, dtype=np.int64).reshape(-1, 3).T
    return u, v, w


def tight(m: int, shape: Shape, rng: Generator) -> Rows:
    """Copies of a small graph on which GB2W's makespan is 3 and the optimum is 2."""
    u, v, w = np.tile(np.array(TIGHT).T, m // len(TIGHT))
    offset = np.arange(len(u)) // len(TIGHT) * (np.array(TIGHT)[:, :2].max() + 1)
    return _padded((u + offset, v + offset, w), m)


FAMILIES: dict[str, Callable[[int, Shape, Generator], Rows]] = {
    "random": random,
    "power-law": power_law,
    "planted": planted,
    "grid": grid,
    "sat": satisfiability,
    "tight": tight,
}


def with_dedicated_loads(rows: Rows, most: int, rng: Generator) -> Rows:
    """Give each vertex a load from 0 to `most`."""
    loads = rng.integers(0, most, _vertex_count(rows), endpoint=True)
    loaded = np.flatnonzero(loads)
    return _joined(rows, (loaded, loaded, loads[loaded]))


def write_rows(rows: Rows, file: TextIO) -> None:
    file.write("u,v,weight\n")
    for start in range(0, len(rows[0]), 100_000):
        columns = (column[start : start + 100_000].tolist() for column in rows)
        file.write("".join(map("{},{},{}\n".format, *columns)))


def _others(ends: Ints, n: int, rng: Generator) -> Ints:
    """For each end, any other vertex."""
    drawn = rng.integers(n - 1, size=len(ends))
    others: Ints = drawn + (drawn >= ends)
    return others


def _padded(rows: Rows, m: int) -> Rows:
    """Make up the count with edges of weight 1 that touch nothing else."""
    u = _vertex_count(rows) + 2 * np.arange(m - np.count_nonzero(rows[0] != rows[1]))
    return _joined(rows, (u, u + 1, np.ones_like(u)))


def _vertex_count(rows: Rows) -> int:
    return int(max(rows[0].max(initial=-1), rows[1].max(initial=-1))) + 1


def _joined(first: Rows, second: Rows) -> Rows:
    u, v, w = (np.concatenate(pair) for pair in zip(first, second, strict=True))
    return u, v, w
