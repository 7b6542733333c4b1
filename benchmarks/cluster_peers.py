"""General solvers on a file from `clusters`, with a 0/1 variable for each copy of each job.

As a script: python cluster_peers.py PEER FILE SECONDS. It prints what `peers` does.
"""

import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np

Array = Any
Answer = tuple[Array | None, float]  # each variable's value, and the peer's own bound


def cp_sat(job: Array, machine: Array, size: Array, seconds: float) -> Answer:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_bool_var("") for _ in job]
    makespan = model.new_int_var(0, int(size.sum()), "")
    for each in np.unique(job):
        model.add_exactly_one(x[i] for i in np.flatnonzero(job == each))
    for each in np.unique(machine):
        model.add(sum(int(size[i]) * x[i] for i in np.flatnonzero(machine == each)) <= makespan)
    model.minimize(makespan)
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, 0
    return np.array([solver.value(each) for each in x]), solver.best_objective_bound


def highs(job: Array, machine: Array, size: Array, seconds: float) -> Answer:
    from scipy import optimize, sparse

    x, n = np.arange(len(job)), machine.max() + 1
    placed = sparse.csr_array((np.ones(len(x)), (job, x)), (job.max() + 1, len(x) + 1))
    loads = sparse.hstack(
        [sparse.csr_array((size, (machine, x))), sparse.csr_array(-np.ones((n, 1)))]
    )
    result = optimize.milp(
        np.append(np.zeros(len(x)), 1),
        integrality=np.ones(len(x) + 1, dtype=int),
        bounds=optimize.Bounds(0, np.append(np.ones(len(x)), np.inf)),
        constraints=[
            optimize.LinearConstraint(placed, 1, 1),
            optimize.LinearConstraint(loads, ub=0),
        ],
        options={"time_limit": seconds},
    )
    return (None, 0) if result.x is None else (np.rint(result.x[:-1]), result.mip_dual_bound or 0)


def main(peer: str, path: str, seconds: str) -> dict[str, int]:
    rows = [line.split(",") for line in Path(path).read_text().splitlines()[1:]]
    copies = [
        (job, int(name.removeprefix("m")), int(size))
        for job, (size, names) in enumerate(rows)
        for name in names.split(";")
    ]
    job, machine, size = np.array(copies).T
    x, bound = {"CP-SAT": cp_sat, "HiGHS": highs}[peer](job, machine, size, float(seconds))
    if x is None:
        return {}
    return {
        "makespan": int(np.bincount(machine, size * x).max()),
        "lower_bound": math.ceil(bound - 1e-6),
    }


if __name__ == "__main__":
    print(f"\n{json.dumps(main(*sys.argv[1:]))}")
