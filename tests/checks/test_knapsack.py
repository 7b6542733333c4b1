"""best(v) is exact within its allowance of states, and past it a bound that is never too low."""

from fractions import Fraction
from math import floor, gcd

from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.knapsack import best, knapsack
from tests.support.oracle import best_by_enumeration
from tests.support.runs import examples, seeded


def items_of(weights, prices):
    return st.lists(st.tuples(weights, prices), max_size=9)


def by_rate(items):
    return sorted(items, key=lambda item: Fraction(item[1], item[0]), reverse=True)


def relaxed(items, room):
    """One item over half the room at most, the others in fractions, and no room that none can use.

    With `simple_bounds`, this is what the first release allowed a vertex.
    """
    fitting = [(w, p) for w, p in items if 0 < w <= room]
    room -= room % gcd(*(w for w, _ in fitting))
    most = 0
    for weight, worth in [(0, 0), *(item for item in fitting if 2 * item[0] > room)]:
        for w, p in by_rate(item for item in fitting if 2 * item[0] <= room):
            part = min(w, room - weight)
            weight, worth = weight + part, worth + Fraction(p * part, w)
        most = max(most, floor(worth))
    return most + sum(p for w, p in items if w == 0)


def simple_bounds(items, room):
    yield sum(p for _, p in items)
    if all(w for w, _ in items):
        yield max((room * p // w for w, p in items), default=0)


def assert_best(items, room):
    """Returns whether the fallback is above the truth here."""
    truth = best_by_enumeration(items, room)
    assert best(items, room, min(2 ** len(items), room + 1)) == truth
    fitting = [(w, p) for w, p in items if 0 < w <= room]
    if len({w for w, _ in fitting}) <= 2 or not any(p for _, p in fitting):
        assert best(items, room, 0) == truth
        return False
    fallback = best(items, room, 0)
    assert type(fallback) is int
    assert truth <= fallback == relaxed(items, room) <= min(simple_bounds(items, room))
    assert {best(items, room, states) for states in (1, 2, 4)} <= {truth, fallback}
    return fallback > truth


@examples(2)
@given(
    st.lists(st.integers(1, 9), min_size=2, max_size=2).flatmap(
        lambda pair: items_of(st.sampled_from([0, *pair]), st.integers(0, 12))
    ),
    st.integers(0, 40),
)
def test_best_equals_enumeration_for_two_weights(items, room):
    assert best(items, room, 0) == best_by_enumeration(items, room)


@examples(3)
@given(st.sampled_from([15, 10**30]), st.sampled_from([12, 10**30]), st.data())
def test_best_is_exact_for_any_weights_and_its_fallback_is_never_too_low(weight, price, data):
    items = data.draw(items_of(st.integers(0, weight), st.integers(0, price)))
    assert_best(items, data.draw(st.integers(0, 3 * weight)))


def test_the_same_where_many_items_have_nearly_the_same_rate():
    random, above = seeded(), 0
    for _ in range(600):
        step, rate = random.choice([1, 1, 2, 3]), random.choice([0, 1, 1, 3])
        weights = [step * random.randint(0, 9) for _ in range(random.randint(0, 7))]
        items = [(w, w * rate // 3 + random.randint(0, 2)) for w in weights]
        above += assert_best(items, random.randint(0, 20 * step))
    assert above > 5


def test_rates_are_ordered_exactly():
    """Some of these differ by less than 1 / room. In a coarser order the fallback is too low."""
    assert_best([(8, 1), (10, 1), (18, 1), (19, 2), (25, 3)], 52)
    assert_best([(20, 1), (15, 1), (15, 1), (14, 1), (10, 1)], 40)
    assert_best([(4, 2), (5, 1), (5, 1), (5, 2), (5, 3), (7, 3), (9, 2)], 16)
    huge = 10**20
    assert_best([(3, 3 * huge), (2, 2 * huge + 1), (4, 4 * huge + 3), (4, 4 * huge + 3)], 8)


def test_states_that_cannot_win_are_dropped():
    """The most states that each of these needs."""
    for items, room, states in [
        ([(1, 1), (2, 2), (4, 4)], 9, 8),  # every choice could still fill the room
        ([(1, 1), (2, 2), (4, 4), (8, 8)], 7, 8),  # one that is full ends the search
        ([(2, 2), (2, 2), (2, 2)], 7, 4),  # each weight is kept once
        ([(2, 4), (3, 4), (4, 4)], 8, 3),  # a heavier one must be worth more
        ([(1, 2), (1, 1), (1, 1)], 2, 2),  # one that can only equal the best is no use
        ([(3, 8), (5, 2), (6, 2), (4, 1)], 9, 2),  # nor is one with too little room left
    ]:
        assert knapsack(items, room, states) == best_by_enumeration(items, room)
        assert knapsack(items, room, states - 1) is None


def test_the_knapsack_gives_up_as_soon_as_it_has_too_many_states():
    """Every choice has a weight of its own, and none fills the room: each item doubles the list."""
    items = iter([(2**i, 2**i) for i in range(1, 15)])
    assert knapsack(items, 2**14 + 1, 2**6) is None
    assert next(items) == (2**8, 2**8)
