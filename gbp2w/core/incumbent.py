"""The incumbent: the best orientation and the best lower bound that a search has found so far."""

from collections.abc import Callable
from fractions import Fraction
from math import floor

from gbp2w.core.arrays import Ints
from gbp2w.core.bound import Bound, BoundByCases
from gbp2w.core.budget import Budget
from gbp2w.core.problem import Problem


class Incumbent:
    """Methods offer it whatever they find, and it keeps what is better.

    So it is a whole answer at every moment, and a search can be stopped anywhere.
    """

    def __init__(self, problem: Problem, heads: Ints, bound: Bound, allows_cases: bool = False):
        self.problem, self.bound = problem, bound
        self.heads, self.makespan = heads, problem.makespan(heads)
        self.allows_cases = allows_cases  # Only then may the answer's proof have cases.
        self.by_cases = BoundByCases(0, [])
        self.phase = ""  # This says what the search is doing, for a line of progress.
        self.listeners: list[Callable[[], None]] = []  # Each is called at every change.

    @property
    def proof(self) -> Bound | BoundByCases:
        """The highest bound that the answer may state."""
        uses_cases = self.allows_cases and self.by_cases.value > self.bound.value
        return self.by_cases if uses_cases else self.bound

    @property
    def lowest_possible(self) -> int:
        """No makespan below this is worth looking for, even if the answer may not say why."""
        return max(self.bound.value, self.by_cases.value)

    @property
    def gap(self) -> int:
        return self.makespan - self.lowest_possible

    @property
    def is_guaranteed(self) -> bool:
        return self.makespan <= self.problem.guarantee * self.proof.value

    @property
    def is_optimal(self) -> bool:
        return self.makespan <= self.proof.value

    def within(self, gap: Fraction | None) -> int:
        """Return the highest makespan that is within a relative gap of the proved bound."""
        return floor(self.proof.value * (1 + (gap or 0)))

    def offer_heads(self, heads: Ints) -> None:
        if (makespan := self.problem.makespan(heads)) < self.makespan:
            self.heads, self.makespan = heads, makespan
            self.enter(self.phase)

    def replace_heads(self, heads: Ints) -> None:
        """Take an orientation that is preferred for another reason than its makespan."""
        self.heads, self.makespan = heads, self.problem.makespan(heads)

    def offer_bound(self, bound: Bound) -> None:
        if bound.value > self.bound.value:
            self.bound = bound
            self.enter(self.phase)

    def offer_cases(self, bound: BoundByCases) -> None:
        if bound.value > self.by_cases.value:
            self.by_cases = bound
            self.enter(self.phase)

    def enter(self, phase: str) -> None:
        self.phase = phase
        for listener in self.listeners:
            listener()

    def spend_for_guarantee(self, budget: Budget, work: int = 0) -> None:
        """Spend work that the guarantee may need. A time limit yields to that; Ctrl-C does not."""
        if self.is_guaranteed or budget.interrupted:
            budget.spend(work)
