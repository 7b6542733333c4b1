"""The bound on the moves: held against its definition, and against every plan."""

from fractions import Fraction
from itertools import product
from math import ceil, gcd

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks import Claims, Graph, check_claims
from proofs_checks.errors import MovesError, NumberError
from proofs_checks.moves import MovePrices, Moves, check_moves, least_moves

N = 3
JOB = st.tuples(st.lists(st.integers(0, N - 1), min_size=1, unique=True), st.integers(0, 6))
# Five jobs of weight 2 are on a. Within a load of 6, two must go.
FIVE = Graph("ab", [0] * 5, [1] * 5, [2] * 5, [0, 0])
START, HEADS, PRICES = [0] * 5, [0, 0, 0, 1, 1], MovePrices(2, {0: 1})


def loads_of(jobs, own, heads):
    taken = [(head, weight) for (_, weight), head in zip(jobs, heads, strict=True)]
    return [own[v] + sum(weight for head, weight in taken if head == v) for v in range(N)]


def moves_of(start, heads):
    return sum(home not in (-1, head) for home, head in zip(start, heads, strict=True))


def by_definition(jobs, own, start, heads, prices):
    move, square = prices.move, prices.square
    price, loads = [prices.machines.get(v, 0) for v in range(N)], loads_of(jobs, own, heads)
    grain = gcd(*(weight for ends, weight in jobs if len(ends) > 1))
    total = sum(
        min(price[v] * weight + move * (home not in (-1, v)) for v in ends)
        for (ends, weight), home in zip(jobs, start, strict=True)
    )
    for v in range(N):
        lowest = own[v] + sum(weight for ends, weight in jobs if ends == [v])
        possible = range(lowest, max(loads) + 1, grain) if grain else [lowest]
        total -= max(price[v] * (load - own[v]) - square * load**2 for load in possible)
        total -= square * loads[v] ** 2
    return max(0, ceil(Fraction(total, move)))


@st.composite
def cases(draw):
    jobs = draw(st.lists(JOB, max_size=5))
    own = draw(st.lists(st.integers(0, 5), min_size=N, max_size=N))
    start = [draw(st.integers(-1, N - 1)) for _ in jobs]
    heads = [draw(st.sampled_from(ends)) for ends, _ in jobs]
    machines = draw(st.dictionaries(st.integers(0, N - 1), st.integers(0, 30)))
    return (
        jobs,
        own,
        start,
        heads,
        MovePrices(draw(st.integers(1, 40)), machines, draw(st.integers(0, 2))),
    )


def graph_of(jobs, own, unit=1):
    weights, loads = [weight * unit for _, weight in jobs], [load * unit for load in own]
    return Graph.of_jobs("abc", [ends for ends, _ in jobs], weights, loads)


@given(cases())
def test_the_bound_is_as_defined_and_no_plan_as_good_has_fewer_moves(case):
    jobs, own, start, heads, prices = case
    least = least_moves(graph_of(jobs, own), start, heads, prices)
    assert least == by_definition(*case)
    given_loads = loads_of(jobs, own, heads)
    for other in product(*(ends for ends, _ in jobs)):
        loads = loads_of(jobs, own, other)
        is_as_even = sum(x * x for x in loads) <= sum(x * x for x in given_loads)
        if max(loads) <= max(given_loads) and (is_as_even or not prices.square):
            assert moves_of(start, other) >= least


@pytest.mark.parametrize("unit", [1, Fraction(1, 3)])
@pytest.mark.parametrize("own", [0, 1, 4])
def test_a_price_on_squares_proves_the_moves_that_even_loads_take(unit, own):
    jobs, loads = [([0, 1], 2)] * 6, [own, own, 50]
    level, square = own + 6, 2
    machines = {0: 1 + square * (2 * level - 2), 1: square * (2 * level - 2)}
    prices = MovePrices(2, {v: int(y / unit) for v, y in machines.items()}, int(square / unit**2))
    graph, start, heads = graph_of(jobs, loads, unit), [0] * 6, [0, 0, 0, 1, 1, 1]
    assert least_moves(graph, start, heads, prices) == 3
    assert least_moves(graph, start, heads, prices._replace(square=0)) == 0


@pytest.mark.parametrize("ends", [[0], [0, 1]])
@pytest.mark.parametrize("square", [0, 1, 3])
def test_each_machine_collects_at_its_best_possible_load(ends, square):
    # The forced moves keep the bound above 0, so that every unit shows in it.
    jobs, start, heads = [(ends, 3)] * 3 + [([2], 0)] * 200, [0] * 203, [0] * 3 + [2] * 200
    for own, highest, price in product((1, 2), (11, 12, 13), range(0, 60, 7)):
        case = jobs, [own, own, highest], start, heads, MovePrices(1, {0: price, 1: 5}, square)
        assert least_moves(graph_of(*case[:2]), *case[2:]) == by_definition(*case)


def test_the_peak_is_exact_among_long_numbers():
    load = 10**30 + 1
    graph = Graph("ab", [0], [1], [1], [load - 1, 2 * load])
    prices = MovePrices(1, {0: 2 * load, 1: 4 * load}, 1)
    assert least_moves(graph, [1], [0], prices) == 1


def test_without_choices_only_forced_moves_are_proved():
    graph = Graph("ab", [0, 1], [0, 1], [1, 2], [0, 0])
    assert least_moves(graph, [1, 0], [0, 1], MovePrices(1, {0: 1})) == 2
    assert least_moves(Graph("", [], [], [], []), [], [], MovePrices(1, {})) == 0


@pytest.mark.parametrize("least", [0, 1, 2])
def test_a_bound_up_to_the_proved_one_is_accepted(least):
    assert check_claims(FIVE, Claims(HEADS, moves=Moves(START, 2, least, PRICES))) == 6


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"made": 1}, "^the moves are stated as 1, but are 2$"),
        ({"made": 3}, "stated as 3"),
        ({"start": [0, 0, 0, -1, 0]}, "but are 1"),
        ({"least": 3}, "^the prices prove only 2 moves, not 3$"),
        ({"prices": MovePrices(2, {})}, "only 0 moves"),
        ({"start": [0] * 4}, "^the start has 4 machines for 5 jobs$"),
        ({"prices": MovePrices(0, {0: 1})}, "^a move's price must be above 0$"),
        ({"prices": MovePrices(2, {0: 1, 1: -1})}, "^the moves' numbers must be whole, from 0$"),
        ({"prices": MovePrices(2, {0: 1}, -1)}, "whole"),
        ({"prices": MovePrices(2.0, {0: 1})}, "whole"),
        ({"least": float("nan")}, "whole"),
        ({"made": 2.0}, "whole"),
    ],
)
def test_a_false_claim_is_refused(change, message):
    moves = Moves(START, 2, 2, PRICES)._replace(**change)
    with pytest.raises(MovesError, match=message):
        check_claims(FIVE, Claims(HEADS, moves=moves))


def test_the_start_and_the_heads_must_be_positions():
    with pytest.raises(NumberError, match=r"^the heads must"):
        check_moves(FIVE, [0.5] * 5, Moves(START, 2, 2, PRICES))
    with pytest.raises(NumberError, match=r"^the start must"):
        check_moves(FIVE, HEADS, Moves([0.5] * 5, 2, 2, PRICES))


@pytest.mark.parametrize(("start", "heads"), [(START[1:], HEADS), (START, HEADS[1:])])
def test_no_bound_is_given_for_a_start_or_heads_that_lack_a_job(start, heads):
    with pytest.raises(ValueError, match="shorter"):
        least_moves(FIVE, start, heads, PRICES)


def test_a_fail_has_no_moves():
    moves = Moves(START, 0, 0, PRICES)
    claims = Claims(None, [1] * 5, "fail", lower_bound=6, target=5, moves=moves)
    with pytest.raises(MovesError, match=r"^there are no heads, so there are no moves$"):
        check_claims(FIVE, claims)
