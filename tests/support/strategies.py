"""Instances that reach each step. Uniformly random ones nearly always end in Step 3."""

from hypothesis import strategies as st

from gbp2w.generate import formula_gadget
from gbp2w.testing.strategies import SIZES as ALL_SIZES
from gbp2w.testing.strategies import SIZES_OF, STEPS, decisions, fractional_points, with_sizes

BORDERS = {
    "s = kT/(k+1)": lambda r, s, t: 2 * r <= t < 2 * s and s * (t // r + 1) == t // r * t,
    "s = (k-1)T/k": lambda r, s, t: 2 * r <= t < 2 * s and s * (t // r) == (t // r - 1) * t,
    "r + s = T": lambda r, s, t: r + s == t,
    "2r = T": lambda r, s, t: 2 * r == t,
    "2s = T": lambda r, s, t: 2 * s == t,
}


# For each step and each border between steps, these are all the small (r, s, T) that have it.
SIZES = SIZES_OF | {
    name: [each for each in ALL_SIZES if holds(*each)] for name, holds in BORDERS.items()
}


def aimed_at(kind):
    """(rows, T) for a step or a border."""
    return with_sizes(SIZES[kind]) if kind in BORDERS else decisions(kind)


def many_weight_points(target):
    small, big = st.integers(1, target // 2), st.integers(target // 2 + 1, target)
    return fractional_points(small, big, target)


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
