"""Shifts weight round cycles, until the split jobs and their machines form a forest.

A *link* joins a split job to a machine that has a part of it. Along a cycle, the links gain and
lose the same amount in turn, so every job stays placed and every load stays as it is.
"""

from collections import defaultdict

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.ragged import RaggedArray


def without_cycles(machines: RaggedArray, parts: Ints) -> Ints:
    """Return parts with the same sum for each job and each machine, whose links have no cycle."""
    jobs = machines.owners()
    links = np.flatnonzero((parts > 0) & (machines.filtered(parts > 0).sizes() > 1)[jobs])
    # Machine v is node v, and job j is node ~j, which is negative.
    ends = list(zip(machines.items[links].tolist(), (~jobs[links]).tolist(), strict=True))
    walk = _Walk(ends, parts[links].tolist())
    for node, _ in ends:
        walk.clear_from(node)
    shifted = parts.copy()
    shifted[links] = walk.amounts
    return shifted


class _Walk:
    """A depth-first walk. A link that leads to a dead end is on no cycle, and is not used again."""

    def __init__(self, ends: list[tuple[int, int]], amounts: list[int]) -> None:
        self._ends, self.amounts = ends, amounts
        # A link is open if it has a part, and is neither on the path nor done with.
        self._is_open = [False] * len(ends)
        self._links_at: defaultdict[int, list[int]] = defaultdict(list)
        for link in range(len(ends)):
            self._open(link)

    def clear_from(self, root: int) -> None:
        """Cancel cycles until the root is on none."""
        depth = {root: 0}  # This gives each node's place on the path.
        nodes = [root]
        path: list[int] = []  # These are the links between the nodes.
        while nodes:
            link = self._take_link_at(nodes[-1])
            if link is None:
                del depth[nodes.pop()], path[-1:]
                continue
            path.append(link)
            node = sum(self._ends[link]) - nodes[-1]
            if node not in depth:
                depth[node] = len(nodes)
                nodes.append(node)
                continue
            self._cancel(path[depth[node] :])
            del path[depth[node] :]
            while nodes[-1] != node:
                del depth[nodes.pop()]

    def _take_link_at(self, node: int) -> int | None:
        while self._links_at[node]:
            if self._is_open[link := self._links_at[node].pop()]:
                self._is_open[link] = False
                return link
        return None

    def _cancel(self, cycle: list[int]) -> None:
        """Shift as much as the losing links allow, which empties one of them."""
        amount = min(self.amounts[link] for link in cycle[::2])
        for place, link in enumerate(cycle):
            self.amounts[link] += amount if place % 2 else -amount
            if self.amounts[link]:
                self._open(link)

    def _open(self, link: int) -> None:
        self._is_open[link] = True
        for node in self._ends[link]:
            self._links_at[node].append(link)
