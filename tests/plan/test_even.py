"""Even loads below the makespan."""

from fractions import Fraction
from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from tests.plan.clusters import ANY, ONE_WEIGHT, Cluster, generated


@given(ONE_WEIGHT)
def test_with_one_weight_the_loads_are_least_from_the_top_by_moves_proved_fewest(cluster):
    plan = cluster.solve(even=True)
    loads = sorted(plan.loads.values(), reverse=True)
    assert (loads, len(plan.moved)) == min(cluster.every_plan())
    assert cluster.verify(plan).least_moves == len(plan.moved)


def lowerings(cluster, heads):
    """Yield, for each move and swap, the fuller machine's load before it and after."""
    loads, jobs = (
        cluster.loads(heads),
        list(zip(cluster.machines, cluster.sizes, heads, strict=True)),
    )
    steps = [(v, x, size) for own, size, v in jobs for x in own]
    for (own, size, v), (others, returned, x) in permutations(jobs, 2):
        if x in own and v in others:
            steps.append((v, x, size - returned))
    for v, x, amount in steps:
        if loads[v] > loads[x]:
            yield loads[v], max(loads[v] - amount, loads[x] + amount)


@given(ANY, st.sampled_from([0, Fraction(1, 10)]))
def test_no_move_or_swap_is_left_that_gains_more_than_the_gap(cluster, gap):
    plan = cluster.solve(even=True, gap=gap)
    assert all(before <= after * (1 + gap) for before, after in lowerings(cluster, plan.heads))
    assert plan.makespan <= cluster.solve(gap=gap).makespan
    assert cluster.verify(plan)


@given(ANY, st.integers(0, 2))
def test_evening_keeps_to_max_moves(cluster, most):
    assert len(cluster.solve(even=True, max_moves=most).moved) <= most


def beside_a_hot_job(sizes):
    machines = [["hot", "cold"], *[["a", "b"]] * len(sizes)]
    return Cluster(machines, [10 * sum(sizes), *sizes], [own[0] for own in machines], {})


def test_a_hot_job_leaves_the_others_alone_unless_asked():
    cluster = beside_a_hot_job([1, 2, 3, 4])
    assert cluster.solve().moved == []
    loads = cluster.solve(even=True).loads
    assert loads["a"] == loads["b"] == 5


def test_jobs_that_are_each_below_the_gap_are_evened_too():
    loads = beside_a_hot_job([1, 2] * 200).solve(even=True, gap="5%").loads
    assert loads["b"] < loads["a"] < 1.15 * loads["b"]


def test_evening_needs_no_start():
    cluster = generated(6, 60, 2, 1)
    plan = gbp2w.solve(cluster.records(), loads={"hot": 100}, even=True)
    assert sorted(plan.loads.values()) == [10] * 6 + [100]
    assert plan.least_moves is None
