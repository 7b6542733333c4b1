"""Other ways to solve, on the plain 0/1 model with default settings. Each has its own process,
which OR-Tools and python-mip cannot share.

As a script: python peers.py PEER FILE SECONDS. Its last line is JSON: the makespan, recomputed
from the orientation, and the peer's own bound.
"""

import json
import math
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

Array = Any
Answer = tuple[Array | None, float | None]  # heads, bound
Watch = Callable[[float, float], None]  # is told a makespan and a bound


def _matrix(u: Array, v: Array, w: Array, q: Array) -> tuple[Any, Array]:
    """Loads are matrix @ x + constant, where x is 1 for an edge that goes to u."""
    from scipy.sparse import csr_array

    ends = np.concatenate([u, v]), np.tile(np.arange(len(w)), 2)
    constant = q.copy()
    np.add.at(constant, v, w)
    return csr_array((np.concatenate([w, -w]), ends), (len(q), len(w))), constant


def _rows(*problem: Array) -> list[tuple[list[tuple[int, int]], int]]:
    matrix, constant = _matrix(*problem)
    terms = list(zip(matrix.indices.tolist(), matrix.data.tolist(), strict=True))
    return [
        (terms[matrix.indptr[i] : matrix.indptr[i + 1]], int(c)) for i, c in enumerate(constant)
    ]


def greedy(u: Array, v: Array, w: Array, q: Array, seconds: float) -> Answer:
    loads, heads = q.tolist(), u.copy()
    for edge in np.argsort(-w, kind="stable").tolist():
        heads[edge] = u[edge] if loads[u[edge]] <= loads[v[edge]] else v[edge]
        loads[heads[edge]] += w[edge]
    return heads, None


def cp_sat(u: Array, v: Array, w: Array, q: Array, seconds: float, watch: Watch | None) -> Answer:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_bool_var("") for _ in w]
    makespan = model.new_int_var(0, int(w.sum() + q.max()), "")
    for terms, constant in _rows(u, v, w, q):
        model.add(sum(factor * x[edge] for edge, factor in terms) + constant <= makespan)
    model.minimize(makespan)
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model, watch and _cp_sat_watcher(solver, watch)) not in (
        cp_model.OPTIMAL,
        cp_model.FEASIBLE,
    ):
        return None, None
    return np.where([solver.value(each) for each in x], u, v), solver.best_objective_bound


def _cp_sat_watcher(solver: Any, watch: Watch) -> Any:
    from ortools.sat.python import cp_model

    class Watcher(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        makespan = math.inf

        def on_solution_callback(self) -> None:
            self.makespan = self.objective_value
            watch(self.makespan, self.best_objective_bound)

    watcher = Watcher()
    solver.best_bound_callback = lambda bound: watch(watcher.makespan, bound)
    return watcher


def highs(u: Array, v: Array, w: Array, q: Array, seconds: float) -> Answer:
    from scipy import optimize, sparse

    matrix, constant = _matrix(u, v, w, q)
    result = optimize.milp(
        np.append(np.zeros(len(w)), 1),
        integrality=np.ones(len(w) + 1, dtype=int),
        bounds=optimize.Bounds(0, np.append(np.ones(len(w)), np.inf)),
        constraints=optimize.LinearConstraint(
            sparse.hstack([matrix, sparse.csr_array(-np.ones((len(q), 1)))]), ub=-constant
        ),
        options={"time_limit": seconds},
    )
    if result.x is None:
        return None, None
    return np.where(result.x[:-1] > 0.5, u, v), result.mip_dual_bound


def cbc(u: Array, v: Array, w: Array, q: Array, seconds: float) -> Answer:
    import mip

    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    x, makespan = (
        [model.add_var(var_type=mip.BINARY) for _ in w],
        model.add_var(var_type=mip.INTEGER),
    )
    for terms, constant in _rows(u, v, w, q):
        model.add_constr(
            mip.xsum(factor * x[edge] for edge, factor in terms) + constant <= makespan
        )
    model.objective = mip.minimize(makespan)
    model.optimize(max_seconds=seconds)
    if not model.num_solutions:
        return None, None
    return np.where([each.x > 0.5 for each in x], u, v), model.objective_bound


def sagemath(u: Array, v: Array, w: Array, q: Array, seconds: float) -> Answer:
    """It takes a simple graph and no time limit, and returns only what it holds to be optimal."""
    import passagemath_graphs  # noqa: F401  It sets up the modules of `sage`.
    from sage.graphs.graph import Graph

    edges = list(zip(u.tolist(), v.tolist(), w.tolist(), strict=True))
    arcs = Graph(edges).minimum_outdegree_orientation(use_edge_labels=True)
    heads = np.where([arcs.has_edge(a, b) for a, b, _ in edges], u, v)  # An arc loads its tail.
    return heads, np.bincount(heads, w).max()


def chszlablib(u: Array, v: Array) -> int:
    """Exact for one weight on a simple graph. It reports the makespan itself."""
    from chszlablib import Graph, Orientation

    tails, heads = np.concatenate([u, v]), np.concatenate([v, u])
    first = np.concatenate([[0], np.cumsum(np.bincount(tails))])
    graph = Graph.from_csr(first, heads[np.lexsort((heads, tails))])
    return int(Orientation.orient_edges(graph).max_out_degree)


def main(peer: str, path: str, seconds: str, watch: Watch | None = None) -> dict[str, int | None]:
    u, v, w = np.loadtxt(path, dtype=np.int64, delimiter=",", skiprows=1).T
    if peer == "chszlablib":
        return dict.fromkeys(("makespan", "lower_bound"), chszlablib(u, v))
    loads, is_edge = np.zeros(max(u.max(), v.max()) + 1, dtype=np.int64), u != v
    np.add.at(loads, u[~is_edge], w[~is_edge])
    solvers: dict[str, Callable[..., Answer]] = {"greedy": greedy, "HiGHS": highs, "CBC": cbc}
    solvers["SageMath"] = sagemath
    solve = partial(cp_sat, watch=watch) if peer == "CP-SAT" else solvers[peer]
    heads, bound = solve(u[is_edge], v[is_edge], w[is_edge], loads, float(seconds))
    if heads is None:
        return {}
    np.add.at(loads, heads, w[is_edge])
    own_bound = math.ceil(bound - 1e-6) if bound is not None and bound > 0 else None
    return {"makespan": int(loads.max()), "lower_bound": own_bound}


if __name__ == "__main__":
    print(f"\n{json.dumps(main(sys.argv[1], sys.argv[2], sys.argv[3]))}")
