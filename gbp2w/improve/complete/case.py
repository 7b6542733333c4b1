"""One case of a complete search: the edges that are decided, and what follows from them."""

import numpy as np

from gbp2w.core.problem import Problem


class Case:
    """Decisions are taken back in the opposite order to that in which they were made."""

    def __init__(self, problem: Problem, target: int) -> None:
        self.ends = problem.machines.tuples()
        self._weight: list[int] = problem.w.tolist()
        self.room: list[int] = (target - problem.q).tolist()
        self.is_open = np.ones(problem.m, dtype=bool)
        self.heads: dict[int, int] = {}  # These are in the order in which they were decided.
        self._open_weight: list[int] = problem.at_all_ends(problem.w).tolist()
        self._edges_at: list[list[int]] = [[] for _ in self.room]  # The heaviest come first.
        for edge in np.argsort(-problem.w, kind="stable").tolist():
            for end in self.ends[edge]:
                self._edges_at[end].append(edge)
        self._changed = list(range(problem.n))  # These vertices have yet to be looked at.

    def decide(self, edge: int, head: int) -> None:
        self.heads[edge] = head
        self._count(edge, head, -self._weight[edge])
        self._changed += self.ends[edge]

    def undo_until(self, decisions: int) -> None:
        while len(self.heads) > decisions:
            edge, head = self.heads.popitem()
            self._count(edge, head, self._weight[edge])

    def misfit(self) -> tuple[int, int] | None:
        """Find an open edge that fits at most one end, and an end that it does not fit.

        On the way, a vertex that has room for all its open edges takes them. No other vertex is the
        worse for that, so a proof need not mention it.
        """
        while self._changed:
            vertex = self._changed[-1]
            edges = [edge for edge in self._edges_at[vertex] if edge not in self.heads]
            for edge in edges:
                if self.fits(edge, vertex):
                    break
                if sum(self.fits(edge, end) for end in self.ends[edge]) <= 1:
                    return edge, vertex
            self._changed.pop()
            if self._open_weight[vertex] <= self.room[vertex]:
                for edge in edges:
                    self.decide(edge, vertex)
        return None

    def fits(self, edge: int, end: int) -> bool:
        return self._weight[edge] <= self.room[end]

    def _count(self, edge: int, head: int, change: int) -> None:
        self.is_open[edge] = change > 0
        self.room[head] += change
        for end in self.ends[edge]:
            self._open_weight[end] += change
