"""`--exact`: ask python-mip about the targets between the proven bound and the best makespan.

Its orientations are rechecked in integers. Its "impossible" is only ever reported as its claim.
"""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import connected_components

from gbp2w.core.arrays import Ints, largest
from gbp2w.core.clock import Clock
from gbp2w.core.graphs import adjacency
from gbp2w.core.problem import Problem
from gbp2w.errors import InputError
from gbp2w.improve.best import Best
from gbp2w.improve.complete.mip_model import Model, build_model
from gbp2w.improve.orientations.as_graph import JobVertices
from gbp2w.improve.polygons import Polygons
from gbp2w.improve.reductions import reduce
from proofs_checks.errors import ClaimError

SECOND_OPINION_SECONDS = 10  # the optimum is proved already, so do not wait long
CHILD = Path(__file__).with_name("mip_child.py")
SECONDS_PER_EDGE = 3e-5  # to build and write a model, which cannot be interrupted
LONGEST_SECONDS = 10**7  # stands for no limit, as CBC needs a finite one
POLL_SECONDS = 0.05  # between looks at the clock while the child runs


class SolverError(Exception):
    """python-mip gave no usable answer."""


class WrongOrientationError(SolverError):
    """python-mip said that a target is possible, but its orientation does not meet it."""


def has_mip() -> bool:
    try:
        return find_spec("mip") is not None
    except ImportError:
        return False


def require_mip() -> None:
    if not has_mip():
        raise InputError(
            "the exact solver needs python-mip: run pip install '.[exact]' in gbp2w's folder, "
            "or pip install mip"
        )


def consult_mip(best: Best, clock: Clock) -> tuple[int, str | None]:
    """Improve `best`. Return the bound that python-mip claims, and a warning if it fell short."""
    if best.makespan <= best.bound.value:
        return best.makespan, None
    best.enter("python-mip")
    if best.optimal:
        return best.makespan, _second_opinion(best, clock)
    return _close_gap(best, clock)


def _second_opinion(best: Best, clock: Clock) -> str | None:
    """A proof by cases says that the makespan is optimal. Warn if python-mip says otherwise."""
    try:
        with clock.at_most(SECOND_OPINION_SECONDS):
            heads = orient_within(best.problem, best.makespan - 1, best.heads, clock)
    except WrongOrientationError:
        return (
            "python-mip disagrees with the checked proof: it claims a lower makespan, "
            "but its orientation does not have one. The proof stands"
        )
    except (SolverError, MemoryError):
        return None  # no opinion
    if heads is not None:
        raise ClaimError("python-mip found a makespan below the bound that was proved by cases")
    return None


def _close_gap(best: Best, clock: Clock) -> tuple[int, str | None]:
    problem, floor, turn = best.problem, best.proof.value, 0
    while floor < best.makespan:
        # The best orientation is often optimal, so every other question is just that.
        target = (floor + best.makespan - 1) // 2 if turn % 2 else best.makespan - 1
        turn += 1
        try:
            worth_asking = problem.many_weights or Polygons(problem, target).highest_load() >= floor
            heads = orient_within(problem, target, best.heads, clock) if worth_asking else None
        except SolverError as error:
            return floor, f"python-mip {error}; this is the best certified answer"
        except MemoryError:
            return floor, "python-mip's model ran out of memory; this is the best certified answer"
        if heads is None:
            floor = target + 1
        else:
            best.offer_heads(heads)
    if floor > best.makespan:
        return best.proof.value, "python-mip contradicted itself; its bound is left out"
    return floor, None


def orient_within(problem: Problem, target: int, start: Ints, clock: Clock) -> Ints | None:
    """An orientation of makespan <= target, or None if there is said to be none."""
    if not problem.is_graph:
        jobs = JobVertices(problem, target)
        found = orient_within(jobs.graph, jobs.target, jobs.oriented(start), clock)
        return None if found is None else jobs.assigned(found == jobs.graph.u, otherwise=start)
    reduced = reduce(problem, target, start)
    heads, rest = reduced.heads, reduced.rest
    if largest(rest.q) > target:
        return None
    _, component = connected_components(adjacency(rest.u, rest.v, rest.n), directed=False)
    overloaded = np.isin(component[rest.u], component[rest.loads(heads[rest.edges]) > target])
    edges = rest.edges[overloaded]
    if len(edges):
        if not clock.allows(SECONDS_PER_EDGE * len(edges)):
            raise SolverError("ran out of time")
        part = rest.only(np.flatnonzero(overloaded)).without_idle_vertices()
        local = np.where(heads[edges] == problem.u[edges], part.u, part.v)
        finished, values = _ask(build_model(part, target, local), clock)
        if values is None or values[-1]:
            if finished:
                return None
            raise SolverError("ran out of time" if values else "gave up without an answer")
        heads[edges] = np.where(values[: len(edges)], problem.u[edges], problem.v[edges])
    if problem.makespan(heads) > target:
        raise WrongOrientationError("gave an orientation that does not meet its target")
    return heads


def _ask(model: Model, clock: Clock) -> tuple[bool, list[int] | None]:
    try:
        # On Windows, a child that was just killed may still hold the folder.
        with tempfile.TemporaryDirectory(prefix="gbp2w-", ignore_cleanup_errors=True) as folder:
            return _ask_in(Path(folder), model, clock)
    except OSError as error:  # no temporary space, or no new process
        raise SolverError(f"could not be started ({error.strerror or error})") from None


def _ask_in(folder: Path, model: Model, clock: Clock) -> tuple[bool, list[int] | None]:
    question, answer = folder / "model.json", folder / "answer.json"
    question.write_text(json.dumps(vars(model)))
    seconds = min(max(clock.left(), 1), LONGEST_SECONDS)
    search_path = os.pathsep.join(map(os.path.abspath, sys.path))  # where we found python-mip
    with subprocess.Popen(
        [sys.executable, "-P", CHILD, question, answer, str(seconds)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=folder,
        env=os.environ | {"PYTHONPATH": search_path},
        # Ctrl-C is for the parent to handle. POSIX reads the first of these, Windows the second.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    ) as child:
        try:
            while child.returncode is None:
                if not clock.allows():
                    raise SolverError("was stopped" if clock.interrupted else "ran out of time")
                with suppress(subprocess.TimeoutExpired):
                    child.wait(POLL_SECONDS)
        finally:
            child.kill()
    try:
        said = json.loads(answer.read_text())
    except (OSError, ValueError):
        raise SolverError(f"died with exit status {child.returncode}") from None
    return said["finished"], said["values"]
