"""Why the makespan cannot be below the bound, in a sentence that the certificate proves.

Prices are often unequal, and a proof need not be a count or a sum. So the sentence gives the
certificate's conclusion, and offers no arithmetic as the reason.
"""

import numpy as np

from gbp2w.bottleneck import find_bottleneck
from gbp2w.core.arrays import Ints, look_up
from gbp2w.core.rationals import spell
from gbp2w.errors import counted, listed, printable
from gbp2w.instance import Instance
from gbp2w.loads import dedicated_loads
from gbp2w.solution import Solution
from proofs_checks.graph import Number

MOST_NAMES = 8  # more are counted


def why(solution: Solution) -> str | None:
    instance, bound = solution.instance, spell(solution.lower_bound)
    bottleneck = find_bottleneck(solution)
    vertices, rows = bottleneck.vertices, bottleneck.rows
    if len(vertices) == 0:
        return None
    if len(rows) == 0:
        has = "has" if len(vertices) == 1 else "each have"
        return f"{_machines(instance, vertices, 'and')} {has} a dedicated load of at least {bound}"
    weight = spell(_total_weight(instance, rows))
    if len(rows) == 1:
        jobs, outcome = f"a job of weight {weight}", "whichever takes it"
    else:
        jobs = f"{counted(len(rows), 'job')} of total weight {weight}"
        outcome = "however they are shared out, one machine"
    sentence = (
        f"{jobs} can run only on {_machines(instance, vertices, 'or')}; "
        f"{outcome} has a load of at least {bound}"
    )
    if any(look_up(dedicated_loads(instance), vertices)):
        sentence += ", dedicated load included"
    return sentence


def _machines(instance: Instance, vertices: Ints, joint: str) -> str:
    if len(vertices) > MOST_NAMES:
        return counted(len(vertices), "machine")
    return listed([printable(instance.vertices[vertex]) for vertex in vertices], joint)


def _total_weight(instance: Instance, rows: Ints) -> Number:
    uses = np.bincount(instance.weight_ids[rows], minlength=len(instance.weight_values)).tolist()
    return sum(weight * used for weight, used in zip(instance.weight_values, uses, strict=True))
