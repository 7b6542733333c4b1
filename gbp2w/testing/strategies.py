"""Hypothesis strategies for instances on which a step is hard.

A uniformly random instance nearly always ends in Step 3, with room to spare. So these first choose
weights and a target in the step's range, and then fill the vertices to about that target. Some
draws hide an orientation or a fractional one, so that a wrong FAIL shows. Others hide a flow that
halves the big edges, so that a bad rounding shows, or a network that admits too much.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction

from hypothesis import strategies as st

from gbp2w.errors import InputError, listed, quoted

Row = tuple[int, int, int]
Case = tuple[list[Row], int]
STEPS = ("3", "4", "5.1", "5.2", "5.3")


def step_of(r: int, s: int, target: int) -> str:
    """Choose the step by the paper's table, in its own terms: all sizes are divided by T."""
    light, heavy, k = Fraction(r, target), Fraction(s, target), target // r
    if heavy <= Fraction(1, 2) or light > Fraction(1, 2):
        return "3" if heavy <= Fraction(1, 2) else "4"
    return "5.1" if heavy >= Fraction(k, k + 1) else "5.2" if heavy >= Fraction(k - 1, k) else "5.3"


# These are all the (r, s, T) that are drawn, smallest first, as Hypothesis shrinks towards those.
SIZES = [(r, s, t) for t in range(2, 31) for s in range(2, t + 1) for r in range(max(1, t // 7), s)]
SIZES_OF = {step: [sizes for sizes in SIZES if step_of(*sizes) == step] for step in STEPS}


def decisions(step: str | None = None, paper_loads: bool = False) -> st.SearchStrategy[Case]:
    """Draw `(rows, target)`: an instance with exactly two weights, and a T for it.

    Rows are (u, v, weight) in small whole numbers, and a loop is dedicated load. No weight and no
    dedicated load is above T.

    Parameters
    ----------
    step : {"3", "4", "5.1", "5.2", "5.3"}, optional
        Every draw is a case of this step. Without it, each step has its share.
    paper_loads : bool, default False
        Whether each loop weighs r or s, so that a dedicated load is a sum of those, as in the
        paper. Otherwise it is any whole number.

    Returns
    -------
    hypothesis.strategies.SearchStrategy

    Raises
    ------
    InputError
        If there is no such step.

    Examples
    --------
    >>> import gbp2w, hypothesis
    >>> from gbp2w.testing import decisions
    >>> rows, target = hypothesis.find(decisions("5.2"), lambda case: True)
    >>> gbp2w.decide(rows, target).step
    '5.2'
    """
    if step is not None and str(step) not in STEPS:
        raise InputError(
            f"step must be {listed([*map(quoted, STEPS), 'None'], 'or')}, not {quoted(step)}"
        )
    return st.one_of(
        [
            with_sizes(SIZES_OF[each], paper_loads)
            for each in STEPS
            if step is None or each == str(step)
        ]
    )


@st.composite
def with_sizes(draw: st.DrawFn, sizes: Sequence[Row], paper_loads: bool = False) -> Case:
    """Draw a case with one of these (r, s, T), in which both weights occur."""
    kind = draw(st.sampled_from(KINDS))
    if kind in (halved, blocked):
        # A rounding has the least to spare where s is nearly T, and a vertex has few slots.
        k = draw(st.sampled_from([3, 2])) if kind is halved else 2
        sizes = [(r, s, t) for r, s, t in sizes if 2 * (t - s) < r and t // r == k] or sizes
    if kind is blocked:
        sizes = [(r, s, t) for r, s, t in sizes if 2 * (s - t // r // 2 * r) > t] or sizes
    r, s, target = draw(st.sampled_from(sizes))
    rows = draw(kind(r, s, target))
    # The hidden orientation must not be the one that takes each edge's first end.
    rows = [(v, u, w) if draw(st.booleans()) else (u, v, w) for u, v, w in rows]
    # A weight that is missing gets an edge apart from all others, which leaves the rest as hard.
    for weight in sorted({r, s} - {w for u, v, w in rows if u != v}):
        last = max((max(u, v) for u, v, _ in rows), default=0)
        rows.append((last + 1, last + 2, weight))
    if paper_loads:
        loops = [(v, load) for u, v, load in rows if u == v]
        rows = [row for row in rows if row[0] != row[1]]
        for v, load in loops:
            heavy = draw(st.integers(0, load // s))
            rows += [(v, v, s)] * heavy + [(v, v, r)] * ((load - heavy * s) // r)
    return [row for row in rows if row[2]], target


def _other_than(vertex: int, n: int) -> st.SearchStrategy[int]:
    return st.integers(1, n - 1).map(lambda step: (vertex + step) % n)


@st.composite
def big_edges(draw: st.DrawFn, n: int) -> list[tuple[int, int]]:
    """Draw a cycle with trees on it, a tree, or any pairs. No first end comes twice."""
    shape, size = draw(st.sampled_from(["cycle", "tree", "any"])), draw(st.integers(2, n))
    if shape == "any":
        return [(v, draw(_other_than(v, n))) for v in range(size)]
    ring = draw(st.integers(2, size)) if shape == "cycle" else 1
    cycle = [(v, (v + 1) % ring) for v in range(ring)] if ring > 1 else []
    return cycle + [(v, draw(st.integers(0, v - 1))) for v in range(ring, size)]


@st.composite
def planted(draw: st.DrawFn, r: int, s: int, target: int) -> list[Row]:
    """Draw edges whose first ends take them within the target, and up to two edges too many."""
    n = draw(st.integers(2, 6))
    rows = [(u, v, s) for u, v in draw(big_edges(n))]
    loads = Counter({u: s for u, _, _ in rows})
    for v in range(n):
        if draw(st.booleans()):
            rows.append((v, v, draw(st.integers(0, target - loads[v]))))
            loads[v] += rows[-1][2]
        while len(rows) < 14 and loads[v] + r <= target and draw(st.integers(0, 5)):
            weight = s if loads[v] + s <= target and draw(st.booleans()) else r
            rows.append((v, draw(_other_than(v, n)), weight))
            loads[v] += weight
    for weight in draw(st.lists(st.sampled_from([r, s]), max_size=2)):
        u = draw(st.integers(0, n - 1))
        rows.append((u, draw(_other_than(u, n)), weight))
    return list(draw(st.permutations(rows)))


@st.composite
def halved(draw: st.DrawFn, r: int, s: int, target: int) -> list[Row]:
    """Draw s-edges that are halved, and r-edges in all other slots.

    The r-edges lead to a full vertex, so the flow must halve the s-edges, and rounds as badly as
    any can. In some draws each vertex has an r-edge too many, so that only a network with too much
    capacity succeeds.
    """
    n, k, excess = draw(st.integers(2, 6)), target // r, draw(st.sampled_from([0, 0, 0, 1]))
    # An even k splits evenly, so edges must meet to compete. An odd k is hardest on lone edges.
    rows, units = [(v - 1, v, s) for v in range(1, n, 1 + k % 2)], [0] * n
    for u, v, _ in rows:
        units[u] += k // 2
        units[v] += k - k // 2
    load = draw(st.sampled_from([target - s, 0]))
    for v in range(n):
        rows += [(v, n, r)] * (k - units[v] + excess)
        rows.append((v, v, load))
    return [*rows, (n, n, target)]


def blocked(r: int, s: int, target: int) -> st.SearchStrategy[list[Row]]:
    """Draw an s-edge whose ends each have room for half of its units, and no more."""
    slots = target // r - target // r // 2
    return st.just([(0, 1, s), *((v, v, target - slots * r) for v in (0, 1))])


@st.composite
def crowded(draw: st.DrawFn, r: int, s: int, target: int) -> list[Row]:
    """Draw vertices that are all nearly full by their dedicated loads, and r-edges between them."""
    loops = [(v, v, target - draw(st.integers(0, r))) for v in (0, 1)]
    return loops + [(0, 1, r)] * draw(st.integers(1, 2 * (target // r)))


def fractional(r: int, s: int, target: int) -> st.SearchStrategy[list[Row]]:
    if 2 * r > target:
        return planted(r, s, target)
    return two_weight_points(r, s, target).map(lambda point: point[0])


@st.composite
def fractional_points(
    draw: st.DrawFn, small: st.SearchStrategy[int], big: st.SearchStrategy[int] | None, target: int
) -> tuple[list[Row], list[int]]:
    """Draw rows, and each edge's weight at u: a solution of LP1 with most vertices exactly full."""
    n = draw(st.integers(2, 7))
    loads, stars, rows, parts = [0] * n, [Fraction(0)] * n, [], []
    wanted = [] if big is None else [(u, v, draw(big)) for u, v in draw(big_edges(n))]
    for u in draw(st.lists(st.integers(0, n - 1), min_size=1, max_size=9)):
        wanted.append((u, draw(_other_than(u, n)), draw(small)))
    for u, v, weight in wanted:
        is_big = 2 * weight > target
        at_u, at_v = (min(target - loads[x], (1 - stars[x] * is_big) * weight // 1) for x in (u, v))
        if (low := weight - at_v) <= at_u:
            split = max(low, 1), min(at_u, weight - 1)  # An edge is split if it can be.
            part = draw(st.integers(*split) if split[0] <= split[1] else st.integers(low, at_u))
            rows.append((u, v, weight))
            parts.append(part)
            for end, amount in (u, part), (v, weight - part):
                loads[end] += amount
                stars[end] += Fraction(amount, weight) * is_big
    return rows + [(v, v, target - loads[v]) for v in range(n) if draw(st.integers(0, 5))], parts


def two_weight_points(
    r: int, s: int, target: int
) -> st.SearchStrategy[tuple[list[Row], list[int]]]:
    if 2 * s <= target:
        return fractional_points(st.sampled_from([r, s]), None, target)
    return fractional_points(st.just(r), st.just(s), target)


KINDS: list[Callable[[int, int, int], st.SearchStrategy[list[Row]]]] = [
    halved,
    planted,
    blocked,
    halved,
    crowded,
    fractional,
    halved,
    planted,
    blocked,
]
