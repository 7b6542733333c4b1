"""From a start: never worse, the start itself if that is best, and otherwise few moves."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w import generate
from gbp2w.core.clock import Clock
from gbp2w.model.solution import head_positions
from gbp2w.run.solve import Settings, solve_instance
from tests.improve.searches import SMALL, generated
from tests.support.oracle import makespan_of, optimum


def solve_from(instance, start, method="auto"):
    return solve_instance(instance, Settings(method, seed=1, start=np.array(start, int)), Clock())


@given(SMALL, st.data(), st.sampled_from(["auto", "paper"]))
def test_the_answer_is_never_worse_than_the_start_and_moves_only_to_gain(rows, data, method):
    instance = gbp2w.decide(rows, 0).instance
    start = [data.draw(st.sampled_from(ends)) for ends in zip(instance.u, instance.v, strict=True)]
    heads = [instance.vertices[vertex] for vertex in start]
    solution = solve_from(instance, start, method)
    assert solution.makespan < makespan_of(rows, heads) or solution.heads == heads
    assert method == "paper" or solution.makespan == optimum(rows)


def test_new_jobs_are_placed_without_moving_others_if_they_fit():
    rows = [("a", "b", 4), ("a", "b", 4), ("b", "c", 3), ("a", "c", 1)]
    instance = gbp2w.decide(rows, 0).instance
    assert solve_from(instance, [1, 0, -1, -1]).heads == ["b", "a", "c", "c"]


DISTURBED = {
    "uniform": generated(4000),
    "planted": generated(4000, family=generate.planted, heavy=6),
    "near its threshold": generated(
        3000, 1, light=17, heavy=40, heavy_share=0.3, edges_per_vertex=5
    ),
    "dense": generated(4000, light=7, heavy=31, heavy_share=0.2, edges_per_vertex=20),
}


@pytest.mark.parametrize("name", DISTURBED)
def test_an_optimum_with_one_percent_flipped_comes_back_with_few_moves(name):
    optimal = gbp2w.solve(DISTURBED[name])
    instance, start = optimal.instance, head_positions(optimal).copy()
    flipped = np.random.default_rng(0).choice(len(start), len(start) // 100, replace=False)
    start[flipped] = (instance.u + instance.v - start)[flipped]
    solution = solve_from(instance, start)
    assert (solution.status, solution.makespan) == ("optimal", optimal.makespan)
    assert 0 < np.count_nonzero(head_positions(solution) != start) <= len(start) // 20
