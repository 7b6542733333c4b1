"""The search by chains of moves."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gbp2w.core import compiled
from gbp2w.core.arrays import integers, sum_by
from gbp2w.core.budget import Budget, OutOfTimeError
from gbp2w.core.problem import Problem
from gbp2w.core.ragged import RaggedArray
from gbp2w.improve.orientations.chains import Chains
from tests.improve.searches import search_on_problem


def chains_on(lists, weights, heads, n, budget=None, **more):
    machines, w = RaggedArray.of(lists), integers(weights, sum(weights))
    ends, rows = (machines.firsts(), machines.lasts()), np.arange(len(w))
    problem = Problem(
        range(n), *ends, w, np.zeros(n, w.dtype), Fraction(1), rows, all_ends=machines
    )
    search = search_on_problem(problem, heads=np.array(heads))
    search.budget = budget or search.budget
    return Chains(search, search.best.heads, **more)


def cluster(n, m, copies):
    random = np.random.default_rng(0)
    lists = [random.choice(n, copies, replace=False).tolist() for _ in range(m)]
    return lists, random.integers(1, 1000, m).tolist(), [machines[0] for machines in lists]


def test_a_swap_leaves_only_the_difference():
    chains = chains_on([[0, 1]] * 4, [10, 10, 9, 9], [0, 0, 1, 1], 2)
    assert chains.fit(np.array([19, 19]), 1000)
    assert sorted(chains.heads[:2]) == sorted(chains.heads[2:]) == [0, 1]


@pytest.mark.parametrize("rooms", [[18, 19], [-1, 100]])
def test_it_gives_up_on_rooms_that_are_too_small(rooms):
    assert not chains_on([[0, 1]] * 4, [10, 10, 9, 9], [0, 0, 1, 1], 2).fit(np.array(rooms), 1000)


@pytest.mark.parametrize("copies", [2, 3, 20])
def test_it_comes_within_a_hundredth_of_the_mean_load(copies):
    lists, weights, heads = cluster(20, 400, copies)
    chains, room = chains_on(lists, weights, heads, 20), sum(weights) * 101 // 2000
    assert chains.fit(np.full(20, room), 10**6)
    assert np.bincount(chains.heads, weights).max() <= room


def test_needless_moves_are_taken_back():
    homes = np.array([0, 0, 0, 1])
    chains = chains_on([[0, 1]] * 4, [5, 4, 3, 2], [1, 0, 1, 0], 2, homes=homes)
    assert chains.fit(np.array([8, 8]), 1000)
    assert chains.moves == 3
    assert chains.save_moves(10_000)
    assert chains.moves == np.count_nonzero(chains.heads != homes) == 1


@given(st.data(), st.sampled_from([20, 10**30]))
def test_what_is_said_to_fit_does(data, heaviest):
    machines = st.lists(st.integers(0, 3), min_size=1, max_size=4, unique=True)
    lists = data.draw(st.lists(machines, min_size=1, max_size=8))
    weights = integers([data.draw(st.integers(1, heaviest)) for _ in lists], 8 * heaviest)
    homes = np.array([data.draw(st.sampled_from([-1, *machines])) for machines in lists])
    rooms = sum_by(np.array([machines[-1] for machines in lists]), weights, 4)
    chains = chains_on(lists, weights.tolist(), [each[0] for each in lists], 4, homes=homes)
    if chains.fit(rooms, 500):
        before = chains.moves
        assert (sum_by(chains.heads, weights, 4) <= rooms).all()
        assert chains.save_moves(500) == (sum_by(chains.heads, weights, 4) <= rooms).all()
        assert chains.moves <= before
    assert RaggedArray.of(lists).has(chains.heads).all()
    assert chains.moves == np.count_nonzero((homes >= 0) & (homes != chains.heads))


def test_long_weights_fit_exactly_and_no_further():
    big = 10**30 + 7
    for room, fits in ((big, True), (big - 1, False)):
        chains = chains_on([[0, 1]] * 2, [big, big // 3], [0, 0], 2)
        assert chains.fit(np.array([room, room]), 1000) == fits


def test_compiled_and_plain_loops_agree(monkeypatch):
    lists, weights, homes = cluster(8, 80, 3)
    found = []
    for worth_compiling in (10**12, 0):
        monkeypatch.setattr(compiled, "_compiled", {})
        monkeypatch.setattr(compiled, "WORTH_COMPILING", worth_compiling)
        chains = chains_on(lists, weights, homes, 8, homes=np.array(homes))
        assert chains.fit(np.full(8, sum(weights) * 102 // 800), 10**5)
        chains.save_moves(10**5)
        found.append(chains.heads.tolist())
    assert found[0] == found[1]


def test_it_stops_when_the_time_is_up():
    chains = chains_on([[0, 1]] * 2, [1, 1], [0, 0], 2, Budget(deadline=0))
    with pytest.raises(OutOfTimeError):
        chains.fit(np.array([1, 1]), 1000)
