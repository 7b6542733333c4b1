"""The searches on jobs with any number of machines."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gbp2w
from gbp2w.algorithm.scaling import scale
from gbp2w.core.budget import Budget
from gbp2w.improve.bounds import ascent
from gbp2w.improve.complete.branching import Branching
from gbp2w.improve.complete.mip import orient_within
from gbp2w.improve.guarantee import by_flows
from gbp2w.improve.schedule import METHODS
from gbp2w.run.certify import certify
from tests.improve.searches import search_on_problem
from tests.support.many import brute_force, by_mip, instance_of, job_lists, makespan_of, random_jobs

HUGE = st.integers(1, 10**45) | st.fractions(Fraction(1, 99), 99, max_denominator=99)
SEARCHES = ["flips", "chains", "exchanges", "message passing"]


def search_on(jobs):
    """It starts with every job on its first machine."""
    problem = scale(instance_of(jobs))
    return search_on_problem(problem, heads=problem.u)


def checked(jobs, search):
    return certify(instance_of(jobs), search.problem, search.best.heads, search.best.proof, None)


@given(job_lists())
def test_solve_on_many_machines_against_python_mip(jobs):
    optimum = by_mip(jobs)
    auto, branch = (gbp2w.solve(instance_of(jobs), method=method) for method in ("auto", "branch"))
    assert auto.lower_bound <= optimum <= makespan_of(jobs, auto.heads) <= 2 * auto.lower_bound
    assert branch.lower_bound == optimum == makespan_of(jobs, branch.heads)
    assert auto.guarantee == 2
    assert gbp2w.verify(instance_of(jobs), branch.to_dict()).status == "optimal"


@given(job_lists(st.lists(HUGE, min_size=1, max_size=5), most_jobs=6))
def test_solve_on_many_machines_with_huge_and_fractional_weights(jobs):
    solution = gbp2w.solve(instance_of(jobs))
    assert solution.lower_bound <= brute_force(jobs) <= makespan_of(jobs, solution.heads)


@given(job_lists())
def test_the_flow_alone_meets_the_guarantee_and_is_exact_with_one_weight(jobs):
    search = search_on(jobs)
    by_flows(search, has_time=True)
    solution = checked(jobs, search)
    assert solution.makespan <= 2 * solution.lower_bound
    assert search.problem.r < search.problem.s or solution.status == "optimal"


@given(job_lists(most_jobs=8))
def test_branching_on_many_machines_finds_an_assignment_or_a_proof(jobs):
    search, optimum = search_on(jobs), brute_force(jobs)
    for target in (int(optimum / search.problem.unit) - 1, int(optimum / search.problem.unit)):
        if search.best.lowest_possible <= target < search.best.makespan:
            Branching(search, target).run(10**9)
    solution = checked(jobs, search)
    assert solution.lower_bound == solution.makespan == optimum


@pytest.mark.parametrize("method", SEARCHES)
def test_each_search_comes_near_the_bound_on_many_machines(method):
    jobs = random_jobs(1, *((16, 64) if method != "exchanges" else (4, 80)), range(1, 30))
    search = search_on(jobs)
    ascent.improve(search)
    assert search.best.makespan > 1.1 * search.best.lowest_possible
    METHODS[method](search)
    assert checked(jobs, search).ratio < Fraction(103, 100)


@pytest.mark.parametrize("sizes", [(3, 7), range(5, 30), range(10**7, 10**8, 10**7 + 3)])
def test_python_mip_decides_a_target_on_many_machines(sizes):
    jobs = random_jobs(2, 4, 7, sizes, (2, 3, 4))
    problem, optimum = scale(instance_of(jobs)), brute_force(jobs)
    assert problem.unit == 1
    assert orient_within(problem, optimum - 1, problem.u, Budget()) is None
    assert makespan_of(jobs, orient_within(problem, optimum, problem.u, Budget())) == optimum


def test_a_part_starts_from_the_wholes_greedy_assignment():
    problem = scale(instance_of([([5, 3, 4], 2), ([5, 4], 2), ([5, 4, 3, 1], 1), ([0], 1)]))
    part = problem.only(np.array([1, 2]))
    assert part.greedy.tolist() == [4, 3]
    assert part.without_idle_vertices().greedy.tolist() == [2, 1]


def test_without_time_the_guarantee_of_two_still_holds():
    """Greedy puts each job on the first of equals, and so ends with 4 where 1 is possible."""
    jobs = [([i, i + step], 1) for step in (1, 2, 4, 8) for i in range(0, 16, 2 * step)]
    jobs.append(([16, 17, 18], 1))
    assert makespan_of(jobs, scale(instance_of(jobs)).greedy) == 4
    solution = gbp2w.solve(instance_of(jobs), time_limit=1e-9)
    assert solution.makespan <= solution.guarantee * solution.lower_bound == 2


def test_an_interrupt_leaves_a_checked_answer_on_many_machines():
    jobs = random_jobs(3, 30, 90, range(1, 1000))

    def interrupt(progress):
        if progress.phase == "ascent":
            raise KeyboardInterrupt

    with pytest.raises(gbp2w.Interrupted) as raised:
        gbp2w.solve(instance_of(jobs), progress=interrupt)
    assert makespan_of(jobs, raised.value.solution.heads) == raised.value.solution.makespan


def test_a_start_on_many_machines_moves_only_for_a_lower_makespan():
    jobs = random_jobs(4, 8, 30, (3, 7))
    first = gbp2w.solve(instance_of(jobs), start=[ends[1] for ends, _ in jobs])
    assert first.status == "optimal"
    assert first.makespan < first.start_makespan
    assert gbp2w.solve(instance_of(jobs), start=first.heads).moved == []


def test_a_job_may_list_two_thousand_machines():
    jobs = [(np.roll(np.arange(2000), i).tolist(), 5 + i % 3) for i in range(9)]
    solution = gbp2w.solve([{"size": w, "machines": ends} for ends, w in jobs])
    assert (solution.status, solution.makespan) == ("optimal", 7)
