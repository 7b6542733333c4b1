"""`--exact`: ask python-mip about the targets between the proven bound and the best makespan.

python-mip is a general solver of integer programs. It may hang, print or crash, so it runs in a
child process. Its orientations are checked again in integers. Its "impossible" has no proof, and
is only ever reported as its claim.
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

from gbp2w.core.arrays import Ints, largest
from gbp2w.core.budget import Budget
from gbp2w.core.graphs import components
from gbp2w.core.incumbent import Incumbent
from gbp2w.core.problem import Problem
from gbp2w.errors import InputError
from gbp2w.improve.complete.mip_model import Model, build_model
from gbp2w.improve.polygons import highest_load_within
from gbp2w.improve.reductions import reduce
from proofs_checks.errors import ClaimError

CHILD = Path(__file__).with_name("mip_child.py")


class SolverError(Exception):
    """python-mip gave no usable answer."""


class WrongOrientationError(SolverError):
    """python-mip said that a target is possible, but its orientation does not meet it."""


def has_mip() -> bool:
    with suppress(ImportError):
        return find_spec("mip") is not None
    return False


def require_mip() -> None:
    if not has_mip():
        raise InputError(
            "the exact solver needs python-mip: run pip install '.[exact]' in gbp2w's folder, "
            "or pip install mip"
        )


def consult_mip(best: Incumbent, budget: Budget) -> tuple[int, str | None]:
    """Improve `best`. Return the bound that python-mip claims, and a warning if it fell short."""
    if best.makespan <= best.bound.value:
        return best.makespan, None
    best.enter("python-mip")
    if best.is_optimal:
        return best.makespan, _second_opinion(best, budget)
    return _close_gap(best, budget)


def _second_opinion(best: Incumbent, budget: Budget) -> str | None:
    """A proof by cases says that the makespan is optimal. Warn if python-mip says otherwise."""
    try:
        # The optimum is proved already, so this is worth only a sixth of the time that is left.
        with budget.keeping(5 / 6):
            heads = orient_within(best.problem, best.makespan - 1, best.heads, budget)
    except WrongOrientationError:
        return (
            "python-mip disagrees with the checked proof: it claims a lower makespan, "
            "but its orientation does not have one. The proof stands"
        )
    except (SolverError, MemoryError):
        return None  # It has no opinion.
    if heads is not None:
        raise ClaimError("python-mip found a makespan below the bound that was proved by cases")
    return None


def _close_gap(best: Incumbent, budget: Budget) -> tuple[int, str | None]:
    problem, floor, turn = best.problem, best.proof.value, 0
    while floor < best.makespan:
        # The best orientation is often optimal, so every other question is just that.
        target = (floor + best.makespan - 1) // 2 if turn % 2 else best.makespan - 1
        turn += 1
        try:
            worth_asking = highest_load_within(problem, target) >= floor
            heads = orient_within(problem, target, best.heads, budget) if worth_asking else None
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


def orient_within(problem: Problem, target: int, start: Ints, budget: Budget) -> Ints | None:
    """Return an orientation within the target, or None if python-mip says that there is none.

    It is asked only about the components that are left overloaded once the clear jobs are settled.
    """
    heads, rest = reduce(problem, target, start)
    if largest(rest.q) > target:
        return None
    component = components(rest.u[rest.machines.owners()], rest.machines.items, rest.n)
    is_hard = np.isin(component[rest.u], component[rest.loads(heads[rest.edges]) > target])
    if (part := rest.only(np.flatnonzero(is_hard))).m:
        if not budget.can_afford(3000 * part.m):  # Writing the model cannot be interrupted.
            raise SolverError("ran out of time")
        edges = rest.edges[is_hard]
        finished, values = _ask(build_model(part, target, heads[edges]), budget)
        if values is None or values[-1]:
            if finished:
                return None
            raise SolverError("ran out of time" if values else "gave up without an answer")
        is_taken = np.array(values[: part.end_count], bool)
        heads[edges[part.machines.owners()[is_taken]]] = part.machines.items[is_taken]
    if problem.makespan(heads) > target:
        raise WrongOrientationError("gave an orientation that does not meet its target")
    return heads


def _ask(model: Model, budget: Budget) -> tuple[bool, list[int] | None]:
    try:
        # On Windows, a child that was just killed may still hold the folder.
        with tempfile.TemporaryDirectory(prefix="gbp2w-", ignore_cleanup_errors=True) as folder:
            return _ask_in(Path(folder), model, budget)
    except OSError as error:  # There is no temporary space, or no new process.
        raise SolverError(f"could not be started ({error.strerror or error})") from None


def _ask_in(folder: Path, model: Model, budget: Budget) -> tuple[bool, list[int] | None]:
    question, answer = folder / "model.json", folder / "answer.json"
    question.write_text(json.dumps(vars(model)))
    seconds = min(max(budget.seconds_left(), 1), 10**7)  # CBC needs a finite limit.
    search_path = os.pathsep.join(map(os.path.abspath, sys.path))  # We found python-mip there.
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
                if not budget.can_afford():
                    raise SolverError("was stopped" if budget.interrupted else "ran out of time")
                with suppress(subprocess.TimeoutExpired):
                    child.wait(timeout=0.05)
        finally:
            child.kill()
    try:
        said = json.loads(answer.read_text())
    except (OSError, ValueError):
        raise SolverError(f"died with exit status {child.returncode}") from None
    return said["finished"], said["values"]
