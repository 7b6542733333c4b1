"""The guarantee of 2, for jobs with any number of machines."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.algorithm.scaling import scale
from gbp2w.guarantees.forest import without_cycles
from gbp2w.guarantees.many_machines import give_to_children
from gbp2w.run.paper import decide_instance
from proofs_checks.steps import forest
from tests.support.many import brute_force, by_mip, instance_of, job_lists, makespan_of, random_jobs

ANY_NUMBER = st.integers(1, 10**30) | st.fractions(Fraction(1, 50), 50, max_denominator=50)


def assert_decision(jobs, target, optimum):
    decision = gbp2w.decide(instance_of(jobs), target)
    weights = {weight for machines, weight in jobs if weight and len(machines) > 1}
    assert decision.lower_bound <= optimum
    if decision.status == "fail":
        assert target < decision.lower_bound
    else:
        assert (decision.step, decision.guarantee) == ("LST", 2)
        extra = max(weights) if len(weights) > 1 else 0
        assert makespan_of(jobs, decision.heads) <= target + extra <= 2 * target


@given(job_lists())
def test_decisions_on_many_machines_against_python_mip(jobs):
    optimum = by_mip(jobs)
    for target in {optimum // 2, 3 * optimum // 4, optimum - 1, optimum, optimum + 1}:
        assert_decision(jobs, target, optimum)
    solution = gbp2w.solve(instance_of(jobs), method="paper")
    assert solution.lower_bound <= optimum <= solution.makespan <= 2 * solution.lower_bound


@given(job_lists(st.lists(ANY_NUMBER, min_size=1, max_size=4), most_jobs=6))
def test_decisions_on_many_machines_with_huge_and_fractional_weights(jobs):
    optimum = brute_force(jobs)
    for target in (optimum * Fraction(6, 7), optimum, optimum * 10**30):
        assert_decision(jobs, target, optimum)


@given(st.integers(0, 10**6), st.integers(3, 12), st.integers(1, 25))
def test_any_spread_becomes_a_forest_with_the_same_loads_and_is_rounded(seed, n, m):
    """A flow seldom has many cycles, so these parts are drawn."""
    random, jobs = np.random.default_rng(seed), random_jobs(seed, n, m, [1], (2, 3, 4))
    problem = scale(instance_of([([0, 1, 2], 1), *jobs]))
    machines = problem.machines
    parts = random.integers(0, 6, len(machines.items))
    parts[machines.offsets[:-1]] += 1
    shifted = without_cycles(machines, parts)
    assert shifted.min() >= 0
    assert not shifted[parts == 0].any()
    for groups in (machines.items, machines.owners()):
        assert np.array_equal(np.bincount(groups, shifted), np.bincount(groups, parts))
    held = [dict.fromkeys(ends, 1) for ends in machines.filtered(shifted > 0).tuples()]
    forest.check_forest(problem.for_checks(), held)
    heads = give_to_children(problem, shifted).tolist()
    forest.check_one_extra_job(problem.for_checks(), held, heads)


@pytest.mark.parametrize(
    ("target", "kinds"),
    [(3, "SpreadFound Refuted"), (4, "SpreadFound ForestRounded Oriented")],
)
def test_a_run_on_many_machines_reports_all_that_it_does(target, kinds):
    log, jobs = [], [([0, 1, 2], weight) for weight in (3, 3, 3, 2)]
    decide_instance(instance_of(jobs), target, lambda _: log.append)
    assert [type(record).__name__ for record in log] == ["StepChosen", *kinds.split()]


def test_one_weight_is_exact_where_a_float_would_round_the_room_up():
    jobs = [([0, 1, 2], 10**30)] * 4 + [([3], 1)]
    assert gbp2w.decide(instance_of(jobs), 2 * 10**30 - 1).status == "fail"


def test_a_fail_prices_only_the_jobs_that_cannot_leave_the_full_machines():
    decision = gbp2w.decide(instance_of([([0, 1, 2], 2)] * 4 + [([2, 3, 4], 1)]), 2)
    assert (decision.prices, decision.bottleneck) == ([2, 2, 2, 2, 0], [0, 1, 2])


def test_a_job_of_weight_0_does_not_cost_a_graph_its_guarantee():
    decision = gbp2w.decide(instance_of([([0, 1, 2], 0), ([0, 1], 2), ([2], 1)]), 2)
    assert (decision.step, decision.guarantee) == ("4", Fraction(3, 2))


def test_loads_past_64_bits_at_a_machine_that_no_job_lists_first_or_last():
    jobs = [([2 * i + 1, 0, 2 * i + 2], 2**58 + i) for i in range(40)]
    assert scale(instance_of(jobs)).makespan(np.zeros(40, int)) == sum(w for _, w in jobs)
