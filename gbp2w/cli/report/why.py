"""Why the makespan cannot be below the bound, in a sentence that the certificate proves.

Prices are often unequal, and a proof need not be a count or a sum. So the sentence gives the
certificate's conclusion, and offers no arithmetic as the reason.
"""

from gbp2w.core.arrays import Ints
from gbp2w.core.units import readable
from gbp2w.errors import counted, listed, printable
from gbp2w.model.instance import Instance, job_ids
from gbp2w.model.loads import dedicated_loads, total_weight
from gbp2w.model.solution import Solution, find_bottleneck
from gbp2w.model.vocabulary import Say

MOST_NAMES = 8  # More names than this are only counted.


def why(solution: Solution, say: Say) -> str | None:
    instance, (vertices, rows) = solution.instance, find_bottleneck(solution)
    # If the bottleneck is the whole of a larger instance, there is nothing to point at.
    if len(vertices) == 0 or MOST_NAMES < len(vertices) == len(instance.vertices):
        return None
    names = [printable(instance.vertices[vertex]) for vertex in vertices[:MOST_NAMES]]
    if len(vertices) > MOST_NAMES:
        names = [say(counted(len(vertices), "vertex", "vertices"))]
    if len(rows) == 0:
        return f"on {listed(names)}, the dedicated load alone reaches the lower bound"
    outcome = (
        "whichever takes it" if len(rows) == 1 else "however they are shared out, one of these"
    )
    sentence = f"{_jobs(instance, rows, say)} can go only to {listed(names, 'or')}; {outcome} "
    with_own = dedicated_loads(instance).numerators[vertices].any()
    return f"{sentence}reaches the lower bound{', dedicated load included' if with_own else ''}"


def _jobs(instance: Instance, rows: Ints, say: Say) -> str:
    weight = readable(total_weight(instance, rows), instance.unit)
    of_weight = say(f"of {'total ' * (len(rows) > 1)}weight {weight}")
    names = [printable(job) for job in job_ids(instance, rows[:MOST_NAMES]) if job is not None]
    if len(names) == len(rows):
        return f"{listed(names)}, {of_weight},"
    return f"{say(counted(len(rows), 'edge'))} {of_weight}"
