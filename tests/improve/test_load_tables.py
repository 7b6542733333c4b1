"""The tables' bound holds at any prices, and a beam that is wide enough misses nothing."""

import os
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gbp2w.core.budget import Budget
from gbp2w.improve.load_tables import LoadTables, by_machine
from tests.improve.searches import generated
from tests.plan.clusters import generated as generated_cluster
from tests.support.runs import ROOT, problem_of

EDGE = st.tuples(st.integers(0, 3), st.integers(4, 5), st.integers(1, 40))


@given(
    st.lists(EDGE, min_size=1, max_size=8), st.integers(0, 80), st.sampled_from([4, 999]), st.data()
)
def test_the_bound_and_the_beam_against_brute_force(rows, limit, cells, data):
    """Each job's first machine is free, and its second costs 1."""
    problem, random = problem_of(rows), np.random.default_rng(0)
    costs = [
        sum(flips)
        for flips in product((0, 1), repeat=problem.m)
        if problem.makespan(np.where(flips, problem.v, problem.u)) <= limit
    ]
    rooms, move_costs = limit - problem.q, np.tile([0.0, 1.0], problem.m)
    tables = LoadTables(problem, by_machine(problem), rooms, move_costs, cells, Budget())
    prices = data.draw(st.lists(st.floats(0, 3), min_size=problem.m, max_size=problem.m))
    tables.ascend(np.array(prices), goal=problem.m, rounds=data.draw(st.sampled_from([1, 30])))
    heads = tables.beam_search(problem.m, 2**problem.m, random)
    if not costs:
        assert heads is None
        return
    assert tables.least_cost <= min(costs) == np.count_nonzero(heads != problem.u)
    assert problem.makespan(heads) <= limit


def hard_graph():
    rows = generated(100, light=1, heavy=1000, every_weight=True)
    return "u,v,weight\n" + "".join(f"{u},{v},{weight}\n" for u, v, weight in rows), []


def hard_plan(*options):
    cluster = generated_cluster(8, 100, 3, 10**9)
    rows = zip(cluster.sizes, map(";".join, cluster.machines), strict=True)
    text = "size,machines\n" + "".join(f"{size},{machines}\n" for size, machines in rows)
    return text, ["--machines", "machines", "--current", "machines", *options]


@pytest.mark.parametrize(
    ("text", "options"),
    [hard_graph(), hard_plan(), hard_plan("--max-moves", "5"), hard_plan("--even-counts")],
    ids=["graph", "plan", "few moves", "rules"],
)
def test_a_hundred_jobs_never_load_the_compiler(text, options, tmp_path):
    (tmp_path / "jobs.csv").write_text(text)
    command = [sys.executable, "-X", "importtime", "-m", "gbp2w", "solve", "jobs.csv", *options]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0 and "| numpy" in " ".join(run.stderr.split())
    assert "numba" not in run.stderr
