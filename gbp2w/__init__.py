"""Graph balancing with a checkable proof in every answer.

>>> import gbp2w
>>> solution = gbp2w.solve([("a", "b", 5), ("b", "c", 2), ("a", "c", 2)])
>>> solution.makespan, solution.status
(5, 'optimal')

The names in `__all__` are the whole public interface.
"""

from gbp2w.api.decide import decide
from gbp2w.api.read import read
from gbp2w.api.solve import solve
from gbp2w.api.verify import verify
from gbp2w.errors import InputError
from gbp2w.instance import Instance
from gbp2w.solution import Solution
from gbp2w.verdict import Verdict
from proofs_checks import CheckError

__all__ = [
    "CheckError",
    "InputError",
    "Instance",
    "Solution",
    "Verdict",
    "decide",
    "read",
    "solve",
    "verify",
]
