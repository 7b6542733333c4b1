"""What `solve` hands over before it ends: news of the search, or its answer after Ctrl-C."""

from typing import NamedTuple

from gbp2w.model.solution import Solution
from proofs_checks.graph import Number


class Progress(NamedTuple):
    """The state of a search, which `solve` passes to its `progress` function at each change.

    Attributes
    ----------
    phase : str
        What the search is doing, in words for people. They may change between releases.
    makespan, lower_bound : number
        The best so far. They are checked only when the search ends.

    Examples
    --------
    >>> import gbp2w
    >>> seen = []
    >>> _ = gbp2w.solve([("a", "b", 2)] * 5, progress=seen.append)
    >>> seen[-1].makespan, seen[-1].lower_bound
    (6, 6)
    """

    phase: str
    makespan: Number
    lower_bound: Number


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `solve`. It ends a program as any `KeyboardInterrupt` does, unless caught.

    Attributes
    ----------
    solution : Solution
        The best answer so far, checked. In a notebook, it is ``sys.last_value.solution``.

    Examples
    --------
    >>> import gbp2w
    >>> def press_ctrl_c(progress):
    ...     raise KeyboardInterrupt
    >>> try:
    ...     solution = gbp2w.solve([("a", "b", 2)] * 5, progress=press_ctrl_c)
    ... except gbp2w.Interrupted as stop:
    ...     solution = stop.solution
    >>> solution.makespan, solution.warnings
    (6, ('interrupted: this is the best answer so far',))
    """

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        self.solution = solution

    def __str__(self) -> str:
        return f"the best answer so far, of makespan {self.solution.makespan}, is in .solution"
