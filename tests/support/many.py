"""Jobs with any number of machines, as (machines, weight), and their exact optima."""

from collections import Counter
from itertools import product

import mip
import numpy as np
from hypothesis import strategies as st

from gbp2w.core.ragged import RaggedArray
from gbp2w.model.instance import Instance

WEIGHTS = st.one_of(
    st.lists(st.integers(1, 12), min_size=1, max_size=2),
    st.lists(st.integers(0, 40), min_size=3, max_size=8),
)


@st.composite
def job_lists(draw, weights=WEIGHTS, most_jobs=14):
    """The first job has three or more machines, and a weight. Any other may have just one."""
    n, sizes = draw(st.integers(3, 6)), draw(weights)

    def job(fewest):
        machines = st.lists(st.integers(0, n - 1), min_size=fewest, max_size=4, unique=True)
        return draw(machines), draw(st.sampled_from(sizes))

    machines, weight = job(3)
    return [(machines, weight or 1), *(job(1) for _ in range(draw(st.integers(0, most_jobs - 1))))]


def random_jobs(seed, machines, jobs, sizes, copies=(3,)):
    random = np.random.default_rng(seed)
    return [
        (random.permutation(machines)[: random.choice(copies)].tolist(), int(random.choice(sizes)))
        for _ in range(jobs)
    ]


def instance_of(jobs):
    machines, weights = zip(*jobs, strict=True)
    names = range(max(map(max, machines)) + 1)
    return Instance(names, RaggedArray.of(machines), np.arange(len(jobs)), weights)


def makespan_of(jobs, heads):
    loads = Counter()
    for (machines, weight), head in zip(jobs, heads, strict=True):
        assert head in machines
        loads[head] += weight
    return max(loads.values())


def brute_force(jobs):
    return min(makespan_of(jobs, heads) for heads in product(*(ends for ends, _ in jobs)))


def by_mip(jobs):
    """The plain 0/1 model with zero gap. The value is recomputed in integers from the heads."""
    model = mip.Model(solver_name=mip.CBC)
    model.verbose, model.max_mip_gap, model.max_mip_gap_abs = 0, 0, 0
    makespan = model.add_var(var_type=mip.INTEGER)
    on = [{end: model.add_var(var_type=mip.BINARY) for end in ends} for ends, _ in jobs]
    for choices in on:
        model += mip.xsum(choices.values()) == 1
    for machine in {end for ends, _ in jobs for end in ends}:
        terms = (w * x[machine] for (_, w), x in zip(jobs, on, strict=True) if machine in x)
        model += mip.xsum(terms) <= makespan
    model.objective = mip.minimize(makespan)
    assert model.optimize() == mip.OptimizationStatus.OPTIMAL
    value = makespan_of(jobs, [max(x, key=lambda end: x[end].x) for x in on])
    assert abs(model.objective_value - value) < 0.5
    return value
