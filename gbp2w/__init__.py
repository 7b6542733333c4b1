"""Graph balancing with a checkable proof in every answer.

>>> import gbp2w
>>> solution = gbp2w.solve([("a", "b", 5), ("b", "c", 2), ("a", "c", 2)])
>>> solution.makespan, solution.status
(5, 'optimal')

The interface is the names in `__all__`, `__version__`, and the modules `steps` and `testing`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gbp2w.pickling import old_modules

__version__ = "0.4.0"

__all__ = [
    "CheckError",
    "Explanation",
    "InputError",
    "Instance",
    "Interrupted",
    "Progress",
    "Solution",
    "Verdict",
    "decide",
    "explain",
    "read",
    "solve",
    "verify",
]

old_modules.install()

if TYPE_CHECKING:
    from gbp2w.api.decide import decide
    from gbp2w.api.explain import explain
    from gbp2w.api.read import read
    from gbp2w.api.solve import solve
    from gbp2w.api.verify import verify
    from gbp2w.errors import InputError
    from gbp2w.explanation.explanation import Explanation
    from gbp2w.model.instance import Instance
    from gbp2w.model.progress import Interrupted, Progress
    from gbp2w.model.solution import Solution
    from gbp2w.model.verdict import Verdict
    from proofs_checks import CheckError
else:
    # Names are imported at their first use. So the command line starts before NumPy loads, and can
    # report a failure to load it, which Python would end with status 1.
    _MODULES = {
        "CheckError": "proofs_checks",
        "Explanation": "gbp2w.explanation.explanation",
        "InputError": "gbp2w.errors",
        "Instance": "gbp2w.model.instance",
        "Interrupted": "gbp2w.model.progress",
        "Progress": "gbp2w.model.progress",
        "Solution": "gbp2w.model.solution",
        "Verdict": "gbp2w.model.verdict",
        "decide": "gbp2w.api.decide",
        "explain": "gbp2w.api.explain",
        "read": "gbp2w.api.read",
        "solve": "gbp2w.api.solve",
        "verify": "gbp2w.api.verify",
    }

    def __getattr__(name: str) -> object:
        if name in ("steps", "testing"):
            return import_module(f"gbp2w.{name}")
        if name not in _MODULES:
            raise AttributeError(f"module 'gbp2w' has no attribute {name!r}")
        globals()[name] = getattr(import_module(_MODULES[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
