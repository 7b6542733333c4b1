"""From a start: as good as was asked for, by few moves, with a bound on them that holds."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w import generate
from gbp2w.model.solution import head_positions
from tests.improve.searches import generated as generated_graph
from tests.plan.clusters import ANY, ONE_WEIGHT, SMALL_SIZES, Cluster, clusters, generated

GAPS = st.sampled_from([None, 0, Fraction(1, 10), Fraction(3, 4)])
METHODS = st.sampled_from(["auto", "paper", "branch"])


@given(clusters(SMALL_SIZES, most_jobs=12), GAPS)
def test_the_moves_and_their_bound_against_python_mip(cluster, gap):
    plan = cluster.solve(gap=gap)
    fewest = cluster.fewest_moves(plan.makespan)
    assert plan.least_moves <= fewest <= len(plan.moved) <= fewest + 1
    assert cluster.verify(plan).least_moves == plan.least_moves


@given(ANY, GAPS)
def test_the_makespan_is_within_the_gap_or_else_the_best(cluster, gap):
    plan, plans = cluster.solve(gap=gap), list(cluster.every_plan())
    optimum = min(loads[0] for loads, _ in plans)
    allowed = optimum * Fraction(1001, 1000) if gap is None else optimum
    assert plan.makespan <= max(allowed, plan.lower_bound * (1 + (gap or 0)))
    assert plan.least_moves <= min(moves for loads, moves in plans if loads[0] <= plan.makespan)


@given(ONE_WEIGHT, GAPS)
def test_with_one_weight_the_moves_are_proved_fewest(cluster, gap):
    plan = cluster.solve(gap=gap)
    fewest = min(moves for loads, moves in cluster.every_plan() if loads[0] <= plan.makespan)
    assert plan.least_moves == len(plan.moved) == fewest


@given(ANY, GAPS, METHODS, st.booleans())
def test_a_plan_solved_again_moves_nothing(cluster, gap, method, even):
    options = {"gap": gap, "method": method, "even": even}
    plan = cluster.solve(**options)
    assert cluster._replace(start=plan.heads).solve(**options).heads == plan.heads


@given(ANY, METHODS)
def test_jobs_move_only_to_gain(cluster, method):
    start = [own[0] for own in cluster.machines]
    plan = cluster._replace(start=start).solve(method=method)
    assert plan.makespan < plan.start_makespan or plan.heads == start


@given(clusters(SMALL_SIZES) | ONE_WEIGHT, st.integers(0, 3))
def test_max_moves_gives_the_lowest_makespan_within_them(cluster, most):
    plan = cluster.solve(max_moves=most)
    assert len(plan.moved) <= most
    assert plan.makespan == min(loads[0] for loads, moves in cluster.every_plan() if moves <= most)
    assert cluster.verify(plan)


@pytest.mark.parametrize("copies", [2, 3])
def test_a_cluster_needs_little_more_than_the_bound_on_its_moves(copies):
    cluster = generated(12, 1200, copies, 10**9)
    close, loose = (cluster.solve(gap=gap) for gap in (None, "2%"))
    assert close.ratio < 1.002 and loose.ratio <= 1.02
    assert len(loose.moved) < len(close.moved) <= 1.2 * close.least_moves + 2
    half = cluster.solve(max_moves=len(close.moved) // 2)
    assert len(half.moved) <= len(close.moved) // 2
    assert close.makespan < half.makespan < half.start_makespan
    assert cluster._replace(start=close.heads).solve().moved == []


@pytest.mark.parametrize("largest", [1000, 10**10])
def test_small_plans_are_proved_to_have_the_fewest_moves(largest):
    plans = [generated(6, 60, 3, largest, seed).solve(gap="1%") for seed in range(5)]
    assert sum(plan.least_moves == len(plan.moved) for plan in plans) >= 4


def test_prices_on_jobs_cover_the_jobs_that_must_move_and_those_without_a_choice():
    cluster = generated(6, 40, 2, 1000, seed=1)
    extra = [("none", 0, ["m5", "m0"]), ("one", 70, ["m5", "m1"]), ("fixed", 30, ["m2"])]
    records = cluster.records() + [{"job": j, "size": w, "machines": own} for j, w, own in extra]
    options = {"start": [*cluster.start, "m5", "m5", "m2"], "exclude": ["m5"]}
    plan = gbp2w.solve(records, gap="2%", **options)
    document = plan.to_dict()
    assert document["format"] == "gbp2w-solution/4" and plan.least_moves == len(plan.moved)
    options["start"].reverse()
    assert gbp2w.verify(records[::-1], document, **options).least_moves == plan.least_moves
    document["moves"]["job_prices"] = [0] * len(records)
    assert not gbp2w.verify(records[::-1], document, **options)


def test_a_plan_with_prices_on_jobs_can_be_held_against_the_optimum():
    cluster = generated(4, 16, 2, 1000)
    document = cluster.solve().to_dict()
    assert "job_prices" in document["moves"]
    assert (
        gbp2w.verify(cluster.records(), document, start=cluster.start, exact=True).true_ratio == 1
    )


def test_a_proved_optimum_is_reached_though_it_leaves_no_slack():
    plan = generated(10, 1000, 3, 1000).solve()
    assert plan.status == "optimal" and len(plan.moved) < 150


def test_new_jobs_are_placed_without_moving_others_if_they_fit():
    cluster = Cluster([*map(list, ["ab", "ab", "bc", "ac"])], [4, 4, 3, 1], [*"ba", None, None], {})
    assert cluster.solve().heads == ["b", "a", "c", "c"]


DISTURBED = {
    "uniform": generated_graph(4000),
    "planted": generated_graph(4000, family=generate.planted, heavy=6),
    "near its threshold": generated_graph(
        3000, 1, light=17, heavy=40, heavy_share=0.3, edges_per_vertex=5
    ),
    "dense": generated_graph(4000, light=7, heavy=31, heavy_share=0.2, edges_per_vertex=20),
}


@pytest.mark.parametrize("name", DISTURBED)
def test_an_optimum_with_one_percent_flipped_comes_back_with_few_moves(name):
    optimal = gbp2w.solve(DISTURBED[name])
    instance, start = optimal.instance, head_positions(optimal).copy()
    flipped = np.random.default_rng(0).choice(len(start), len(start) // 100, replace=False)
    start[flipped] = (instance.u + instance.v - start)[flipped]
    plan = gbp2w.solve(instance, start=[instance.vertices[vertex] for vertex in start])
    assert (plan.status, plan.makespan) == ("optimal", optimal.makespan)
    assert 0 < len(plan.moved) <= len(flipped)
