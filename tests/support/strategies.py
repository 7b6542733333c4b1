"""Instances that reach each step. Uniformly random ones nearly always end in Step 3."""

from collections import Counter, defaultdict
from fractions import Fraction

from hypothesis import strategies as st

from gbp2w.generate import formula_gadget

STEPS = ("3", "4", "5.1", "5.2", "5.3")
BORDERS = {
    "s = kT/(k+1)": lambda r, s, t: 2 * r <= t < 2 * s and s * (t // r + 1) == t // r * t,
    "s = (k-1)T/k": lambda r, s, t: 2 * r <= t < 2 * s and s * (t // r) == (t // r - 1) * t,
    "r + s = T": lambda r, s, t: r + s == t,
    "2r = T": lambda r, s, t: 2 * r == t,
    "2s = T": lambda r, s, t: 2 * s == t,
}


def step_of(r, s, target):
    """The paper's table, in its own terms: sizes divided by T."""
    r, s, half = Fraction(r, target), Fraction(s, target), Fraction(1, 2)
    k = 1 // r
    if s <= half or r > half:
        return "3" if s <= half else "4"
    return "5.1" if s >= Fraction(k, k + 1) else "5.2" if s >= Fraction(k - 1, k) else "5.3"


SIZES = defaultdict(list)  # a step or a border -> every small (r, s, T) that has it
for t in range(2, 31):
    for s in range(2, t + 1):
        for r in range(max(1, t // 7), s):
            SIZES[step_of(r, s, t)].append((r, s, t))
            for name, holds in BORDERS.items():
                if holds(r, s, t):
                    SIZES[name].append((r, s, t))


def _other(draw, vertex, n):
    return (vertex + draw(st.integers(1, n - 1))) % n


@st.composite
def big_edges(draw, n):
    """(owner, other end): a cycle with trees on it, a tree, or any pairs. No owner comes twice."""
    shape = draw(st.sampled_from(["cycle", "tree", "any"]))
    size = draw(st.integers(2, n))
    if shape == "any":
        return [(v, _other(draw, v, n)) for v in range(size)]
    ring = draw(st.integers(2, size)) if shape == "cycle" else 1
    cycle = [(v, (v + 1) % ring) for v in range(ring)] if ring > 1 else []
    return cycle + [(v, draw(st.integers(0, v - 1))) for v in range(ring, size)]


@st.composite
def planted(draw, r, s, target):
    """Fill vertices to about the target, and sometimes one too far: OPT is at or next to it."""
    n = draw(st.integers(2, 6))
    rows = [(u, v, s) for u, v in draw(big_edges(n))]
    loads = Counter({u: s for u, _, _ in rows})
    for v in range(n):
        if draw(st.booleans()):
            own = draw(st.integers(0, target - loads[v]))
            rows.append((v, v, own))
            loads[v] += own
        while len(rows) < 14 and loads[v] + r <= target and draw(st.integers(0, 5)):
            weight = s if loads[v] + s <= target and draw(st.booleans()) else r
            rows.append((v, _other(draw, v, n), weight))
            loads[v] += weight
    for weight in draw(st.lists(st.sampled_from([r, s]), max_size=2)):
        u = draw(st.integers(0, n - 1))
        rows.append((u, _other(draw, u, n), weight))
    return draw(st.permutations(rows))


@st.composite
def fractional_points(draw, small_weights, big_weights, target):
    """Rows, and each edge's share at u, feasible for the LP and with most vertices exactly full."""
    n = draw(st.integers(2, 7))
    loads, stars, edges = Counter(), Counter(), []
    wanted = (
        [(u, v, draw(big_weights)) for u, v in draw(big_edges(n))]
        if big_weights is not None
        else []
    )
    for _ in range(draw(st.integers(1, 9))):
        u = draw(st.integers(0, n - 1))
        wanted.append((u, _other(draw, u, n), draw(small_weights)))
    for u, v, weight in wanted:
        big = 2 * weight > target
        free = [
            min(target - loads[x], (1 - stars[x]) * weight // 1 if big else weight) for x in (u, v)
        ]
        low, high = max(0, weight - free[1]), min(weight, free[0])
        if low <= high:
            split = (max(low, 1), min(high, weight - 1))
            at_u = draw(st.integers(*split) if split[0] <= split[1] else st.integers(low, high))
            edges.append((u, v, weight, at_u))
            for end, part in ((u, at_u), (v, weight - at_u)):
                loads[end] += part
                stars[end] += Fraction(part, weight) * big
    own = [(v, v, target - loads[v]) for v in range(n) if draw(st.integers(0, 5))]
    return [edge[:3] for edge in edges] + own, [edge[3] for edge in edges]


def two_weight_points(r, s, target):
    if 2 * s <= target:
        return fractional_points(st.sampled_from([r, s]), None, target)
    return fractional_points(st.just(r), st.just(s), target)


def many_weight_points(target):
    small, big = st.integers(1, target // 2), st.integers(target // 2 + 1, target)
    return fractional_points(small, big, target)


@st.composite
def aimed_at(draw, kind):
    """(rows, T) for a step or a border."""
    r, s, target = draw(st.sampled_from(SIZES[kind]))
    if 2 * r <= target and draw(st.booleans()):
        return draw(two_weight_points(r, s, target))[0], target
    return draw(planted(r, s, target)), target


@st.composite
def aimed_at_lp(draw):
    target = draw(st.integers(6, 40))
    rows, _ = draw(many_weight_points(target))
    return rows, target


def rows_of(weights, most=9, loads=None):
    ends = st.integers(0, 4)
    edge = st.tuples(ends, ends, weights).filter(lambda row: row[0] != row[1])
    loop = st.tuples(ends, weights if loads is None else loads).map(lambda pair: (pair[0], *pair))
    return st.builds(list.__add__, st.lists(edge, max_size=most), st.lists(loop, max_size=3))


def two_weights_of(numbers, most=9):
    pairs = st.lists(numbers, min_size=2, max_size=2)
    return pairs.flatmap(lambda pair: rows_of(st.sampled_from(pair), most, numbers))


PAIRS_OF_SIX = st.lists(st.integers(0, 5), min_size=2, max_size=2, unique=True)
HUGE = st.sampled_from([1, 3, 2**31 - 1, 2**32 + 7, 10**12 + 1, 10**17 + 1, 3 * 10**17 + 1, 2**70])
FRACTIONS = st.fractions(0, 5, max_denominator=12)
two_weights = st.sampled_from([*STEPS, *BORDERS]).flatmap(aimed_at).map(lambda pair: pair[0])
many_weights = aimed_at_lp().map(lambda pair: pair[0]) | rows_of(st.integers(0, 30))


@st.composite
def formulas(draw):
    """(rows, is it satisfiable?) for a formula in which each literal occurs at most twice."""
    variables = draw(st.integers(1, 4))
    left, clauses = list(draw(st.permutations(list(range(2 * variables)) * 2))), []
    while left:
        size = draw(st.integers(1, 3))
        clauses, left = [*clauses, left[:size]], left[size:]
    satisfiable = any(
        all(any(truth >> (x // 2) & 1 == x % 2 for x in clause) for clause in clauses)
        for truth in range(2**variables)
    )
    columns = (column.tolist() for column in formula_gadget(variables, clauses))
    return list(zip(*columns, strict=True)), satisfiable
