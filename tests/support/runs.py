"""Ways into the solver, and the properties that every answer must have."""

from fractions import Fraction
from pathlib import Path
from random import Random
from unittest.mock import patch

from hypothesis import settings

import gbp2w
from gbp2w.algorithm import records
from gbp2w.algorithm.scaling import scale
from gbp2w.core.arrays import integers
from gbp2w.core.problem import Problem
from gbp2w.reading.objects import read_object
from gbp2w.reading.options import ReadOptions
from gbp2w.run import paper
from gbp2w.run.audit import Audit
from gbp2w.run.paper import decide_instance
from gbp2w.testing.strategies import step_of
from proofs_checks import Graph
from tests.support.oracle import makespan_of

ROOT = Path(__file__).parents[2]
ENGINES = ("explicit", "compact")


def is_thorough():
    return not settings.default.derandomize


def examples(factor):
    return settings(max_examples=int(factor * settings.default.max_examples))


def seeded():
    """For instances that are too large to draw through Hypothesis. Seeded as its profile is."""
    return Random(None if is_thorough() else 0)


def to_instance(graph, loads=None, **options):
    """Read an object as `solve` does, without solving it."""
    return read_object(graph, ReadOptions(loads=loads, **options))


def problem_of(rows) -> Problem:
    """In the rows' own whole units."""
    problem = scale(to_instance(rows))
    return problem.refined(int(problem.unit), 10**4)


def split_at(problem, at_u):
    return integers(at_u, problem.s)


def graph_of(rows, n=None):
    u, v, weights = (list(column) for column in zip(*rows, strict=True)) if rows else ([], [], [])
    n = n or max(u + v, default=-1) + 1
    return Graph(range(n), u, v, weights, [0] * n)


def on_engine(engine):
    """A context in which checked runs use this engine, whatever their size."""
    return patch.object(paper, "MOST_EXPLICIT_EDGES", {"explicit": 10**9, "compact": -1}[engine])


def traced_decision(rows, target, engine="explicit"):
    log = []

    def auditor(problem):
        audit = Audit(problem)
        return lambda record: (audit(record), log.append(record))

    with on_engine(engine):
        return decide_instance(to_instance(rows), target, auditor), log


def moves_in(log):
    return [record.kind for record in log if isinstance(record, records.Move)]


def weights_in(rows):
    return sorted({weight for u, v, weight in rows if u != v and weight})


def ratio_for(rows):
    return Fraction(7, 4) if len(weights_in(rows)) > 2 else Fraction(3, 2)


def assert_decision(rows, target, best):
    """The load bound and FAIL correctness of `decide`, against the optimum `best`.

    Both engines decide. Their flows may differ, but not their minimum cuts.
    """
    explicit, compact = (traced_decision(rows, target, engine)[0] for engine in ENGINES)
    assert (explicit.status == "fail") == (compact.status == "fail")
    assert explicit.prices == compact.prices
    for solution in (explicit, compact):
        assert solution.target == target
        if solution.status == "fail":
            assert target < solution.lower_bound <= best
        else:
            assert makespan_of(rows, solution.heads) == solution.makespan
        assert_promise(rows, target, best, solution.step, solution.makespan)
        assert gbp2w.verify(rows, solution)


def assert_promise(rows, target, best, step, makespan):
    """The step is the paper's, and keeps its lemma's word. A FAIL has no makespan."""
    sizes = weights_in(rows)
    if step not in ("2", "LP") and sizes:
        assert step == step_of(sizes[0], sizes[-1], target)
    if makespan is None:
        assert target < best
    elif step == "3":
        assert makespan <= target + max(sizes, default=0)
    elif step == "4":
        assert makespan <= target
    else:
        assert makespan <= ratio_for(rows) * target


def assert_solution(rows, solution, best):
    assert solution.lower_bound <= best <= solution.makespan
    assert makespan_of(rows, solution.heads) == solution.makespan
    assert solution.guarantee == ratio_for(rows)
    assert solution.makespan <= solution.guarantee * solution.lower_bound
    assert (solution.status == "optimal") == (solution.makespan == solution.lower_bound)
    assert gbp2w.verify(rows, solution.to_dict())
