"""Ways into the solver, and the properties that every answer must have."""

from fractions import Fraction
from pathlib import Path
from unittest.mock import patch

from hypothesis import settings

import gbp2w
from gbp2w.algorithm import records
from gbp2w.algorithm.scaling import scale
from gbp2w.audit import Audit
from gbp2w.core.arrays import integers
from gbp2w.core.problem import Problem
from gbp2w.flow import engines
from gbp2w.formats.objects import to_instance
from gbp2w.solving import decide_instance
from proofs_checks import Graph
from tests.support.oracle import makespan_of
from tests.support.strategies import step_of

ROOT = Path(__file__).parents[2]
ENGINES = ("explicit", "compact")


def is_thorough():
    return settings.default.max_examples >= 1000


def examples(factor):
    return settings(max_examples=int(factor * settings.default.max_examples))


def problem_of(rows) -> Problem:
    """In the rows' own whole units."""
    problem = scale(to_instance(rows, None, None, None))
    return problem.refined(int(problem.unit), 10**4)


def split_at(problem, at_u):
    return integers(at_u, problem.s)


def graph_of(rows, n=None):
    u, v, weights = (list(column) for column in zip(*rows, strict=True)) if rows else ([], [], [])
    n = n or max(u + v, default=-1) + 1
    return Graph(range(n), u, v, weights, [0] * n)


def on_engine(engine):
    """A context in which checked runs use this engine, whatever their size."""
    return patch.object(engines, "MOST_EXPLICIT_EDGES", {"explicit": 10**9, "compact": -1}[engine])


def traced_decision(rows, target, engine="explicit"):
    log = []

    def auditor(problem):
        audit = Audit(problem)
        return lambda record: (audit(record), log.append(record))

    with on_engine(engine):
        return decide_instance(to_instance(rows, None, None, None), target, auditor), log


def moves_in(log):
    return [record.kind for record in log if isinstance(record, records.Move)]


def weights_in(rows):
    return sorted({weight for u, v, weight in rows if u != v and weight})


def ratio_for(rows):
    return Fraction(7, 4) if len(weights_in(rows)) > 2 else Fraction(3, 2)


def assert_decision(rows, target, best):
    """The load bound and FAIL correctness, against the optimum `best`. Returns what was reached.

    Both engines decide. Their flows may differ, but not their minimum cuts.
    """
    runs = [traced_decision(rows, target, engine) for engine in ENGINES]
    (explicit, _), (compact, _) = runs
    assert (explicit.status == "fail") == (compact.status == "fail")
    assert explicit.prices == compact.prices
    return {entry for run in runs for entry in _assert_run(rows, target, best, *run)}


def _assert_run(rows, target, best, solution, log):
    sizes = weights_in(rows)
    if solution.step not in ("2", "LP") and sizes:
        assert solution.step == step_of(sizes[0], sizes[-1], target)
    if solution.status == "fail":
        assert target < solution.lower_bound <= best
    else:
        limit = {"3": target + max(sizes, default=0), "4": target}.get(solution.step)
        limit = ratio_for(rows) * target if limit is None else limit
        assert solution.target == target
        assert makespan_of(rows, solution.heads) == solution.makespan <= limit
    assert gbp2w.verify(rows, solution)
    return {(solution.step, solution.status == "fail"), *moves_in(log)}


def assert_solution(rows, solution, best):
    assert solution.lower_bound <= best <= solution.makespan
    assert makespan_of(rows, solution.heads) == solution.makespan
    assert solution.guarantee == ratio_for(rows)
    assert solution.makespan <= solution.guarantee * solution.lower_bound
    assert (solution.status == "optimal") == (solution.makespan == solution.lower_bound)
    assert gbp2w.verify(rows, solution.to_dict())
