"""Why the makespan cannot be below the bound, in a sentence that the certificate proves.

Prices are often unequal, and a proof need not be a count or a sum. So the sentence gives the
certificate's conclusion, and offers no arithmetic as the reason.
"""

from gbp2w.core.arrays import Ints
from gbp2w.core.units import with_unit
from gbp2w.errors import counted, listed, printable
from gbp2w.model.instance import Instance, job_ids
from gbp2w.model.loads import dedicated_loads, total_weight
from gbp2w.model.solution import Solution, find_bottleneck

MOST_NAMES = 8  # More names than this are only counted.


def why(solution: Solution) -> str | None:
    instance = solution.instance
    bound = with_unit(solution.lower_bound, instance.unit)
    vertices, rows = find_bottleneck(solution)
    if len(vertices) == 0:
        return None
    if len(rows) == 0:
        has = "has" if len(vertices) == 1 else "each have"
        return f"{_machines(instance, vertices, 'and')} {has} a dedicated load of at least {bound}"
    outcome = "whichever takes it" if len(rows) == 1 else "however they are shared out, one machine"
    sentence = (
        f"{_jobs(instance, rows)} can run only on {_machines(instance, vertices, 'or')}; "
        f"{outcome} has a load of at least {bound}"
    )
    if dedicated_loads(instance).numerators[vertices].any():
        sentence += ", dedicated load included"
    return sentence


def _jobs(instance: Instance, rows: Ints) -> str:
    weight = with_unit(total_weight(instance, rows), instance.unit)
    names = [printable(job) for job in job_ids(instance, rows[:MOST_NAMES]) if job is not None]
    if len(rows) == 1:
        return f"job {names[0]}, of weight {weight}," if names else f"a job of weight {weight}"
    if len(names) == len(rows):
        return f"jobs {listed(names)}, of total weight {weight},"
    return f"{counted(len(rows), 'job')} of total weight {weight}"


def _machines(instance: Instance, vertices: Ints, joint: str) -> str:
    if len(vertices) > MOST_NAMES:
        return counted(len(vertices), "machine")
    return listed([printable(instance.vertices[vertex]) for vertex in vertices], joint)
