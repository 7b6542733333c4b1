"""Job lists with a start, and their exact plans, from code that shares nothing with the solver."""

from collections import Counter
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import mip
import numpy as np
from hypothesis import strategies as st

import gbp2w

NAMES = "abcde"


class Cluster(NamedTuple):
    machines: list  # for each job
    sizes: list
    start: list
    dedicated: dict

    def records(self):
        jobs = enumerate(zip(self.machines, self.sizes, strict=True))
        return [{"job": f"j{i}", "size": size, "machines": own} for i, (own, size) in jobs]

    def solve(self, **options):
        return gbp2w.solve(self.records(), loads=self.dedicated, start=self.start, **options)

    def verify(self, solution):
        return gbp2w.verify(self.records(), solution, loads=self.dedicated, start=self.start)

    def loads(self, heads):
        loads = Counter({name: 0 for own in self.machines for name in own} | self.dedicated)
        for size, head in zip(self.sizes, heads, strict=True):
            loads[head] += size
        return loads

    def moves(self, heads):
        return sum(old not in (None, new) for old, new in zip(self.start, heads, strict=True))

    def every_plan(self):
        """Yield each plan's loads, from the highest down, and its moves."""
        for heads in product(*self.machines):
            yield sorted(self.loads(heads).values(), reverse=True), self.moves(heads)

    def fewest_moves(self, limit):
        """Ask python-mip, which is to be trusted only with small whole sizes."""
        model = mip.Model(solver_name=mip.CBC)
        model.verbose, model.max_mip_gap = 0, 0
        takes = [{v: model.add_var(var_type=mip.BINARY) for v in own} for own in self.machines]
        for job in takes:
            model += mip.xsum(job.values()) == 1
        for v in {name for own in self.machines for name in own}:
            load = mip.xsum(
                w * job[v] for w, job in zip(self.sizes, takes, strict=True) if v in job
            )
            model += load <= limit - self.dedicated.get(v, 0)
        stays = (job[old] for job, old in zip(takes, self.start, strict=True) if old)
        model.objective = mip.maximize(mip.xsum(stays))
        assert model.optimize() == mip.OptimizationStatus.OPTIMAL
        heads = [max(job, key=lambda v, job=job: job[v].x) for job in takes]
        assert max(self.loads(heads).values()) <= limit
        return self.moves(heads)


@st.composite
def clusters(draw, sizes, most_jobs=7):
    own = st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True)
    machines = draw(st.lists(own, min_size=1, max_size=most_jobs))
    start = [draw(st.sampled_from([own[0], *own, None])) for own in machines]
    names = sorted({name for own in machines for name in own})
    dedicated = draw(st.dictionaries(st.sampled_from(names), st.integers(0, 12), max_size=2))
    return Cluster(machines, [draw(sizes) for _ in machines], start, dedicated)


SMALL_SIZES = st.integers(0, 20)
ODD_SIZES = st.integers(1, 10**30) | st.integers(1, 40).map(lambda top: Fraction(top, 7))
ONE_WEIGHT = st.sampled_from([1, 3, Fraction(5, 2), 10**25]).flatmap(lambda w: clusters(st.just(w)))
ANY = clusters(SMALL_SIZES) | clusters(ODD_SIZES) | ONE_WEIGHT


def generated(machines, jobs, copies, largest, seed=0):
    """Each job runs on its first machine."""
    random = np.random.default_rng(seed)
    lists = [[f"m{v}" for v in random.permutation(machines)[:copies]] for _ in range(jobs)]
    sizes = random.integers(1, largest + 1, jobs).tolist()
    return Cluster(lists, sizes, [own[0] for own in lists], {})
