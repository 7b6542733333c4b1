"""Keep the best makespan, but move few jobs from where they are today.

The fewest moves are as hard to find as the optimum itself. So each method that can lean towards the
start makes an attempt, moves that turn out needless are taken back, and the nearest result wins.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from gbp2w.core.arrays import Ints
from gbp2w.core.clock import OutOfTimeError
from gbp2w.improve.orientations import counts
from gbp2w.improve.orientations.exchanges import Exchanges
from gbp2w.improve.orientations.local_search import LocalSearch
from gbp2w.improve.orientations.message_passing import MessagePassing
from gbp2w.improve.search import Search

MOST_ATTEMPTS, ATTEMPT_EDGES = 32, 4000  # flips try again while their edges add up to less
LEANINGS = (5.0, 3.0, 1.0)  # the log-odds that a job stays, for message passing
PULLS = (0.3, 0.1, 0.02)  # what it is worth that an s-edge stays, in r-edges, for counts
LONGEST_CHAIN = 8


class Start:
    def __init__(self, search: Search, today: Ints) -> None:
        """`today` has each edge's head, or -1 for a new job."""
        problem = search.problem
        self._search, self._today, self._is_new = search, today, today < 0
        # New jobs are placed greedily, on top of the others.
        old = np.flatnonzero(~self._is_new)
        new = problem.after_orienting(old, today[old])
        self.heads = today.astype(np.int64)
        self.heads[new.edges] = new.own_greedy.heads

    def come_near(self) -> None:
        """Replace the best orientation by one that is as good, and nearer to the start."""
        best = self._search.best
        if best.problem.makespan(self.heads) <= best.makespan:
            best.replace_heads(self.heads)
            return
        best.enter("fewer moves")
        target = best.makespan
        # Each overloaded vertex must lose a job, and no move serves two of them.
        old_loads = best.problem.only(np.flatnonzero(~self._is_new)).loads(
            self._today[~self._is_new]
        )
        least = np.count_nonzero(old_loads > target)
        with suppress(OutOfTimeError):
            for attempt in self._attempts(target):
                if attempt is not None and best.problem.makespan(attempt) <= best.makespan:
                    heads = self._without_needless_moves(attempt, best.makespan)
                    if self._moves(heads) <= self._moves(best.heads):
                        best.replace_heads(heads)
                if self._moves(best.heads) <= least:
                    return

    def _attempts(self, target: int) -> Iterator[Ints | None]:
        search, problem = self._search, self._search.problem
        search.effort, flips = 1, LocalSearch(search)
        found = search.best.heads
        for _ in range(min(MOST_ATTEMPTS, 1 + ATTEMPT_EDGES // problem.m)):
            yield flips.mend(self.heads, target)
        yield found
        if not problem.is_graph:
            return
        towards_u = np.where(self._is_new, 0, np.where(self._today == problem.u, 1, -1))
        yield Exchanges(search).fit(target, self.heads)
        for pull in PULLS:
            yield (heads := counts.fit(search, target, self.heads, pull * ~self._is_new))
            if heads is not None:
                break
        messages = MessagePassing(search, flips)
        for leaning in LEANINGS:
            yield (heads := messages.fit_near(target, self.heads, leaning * towards_u))
            if heads is not None:
                break

    def _moves(self, heads: Ints) -> int:
        return int(np.count_nonzero((heads != self._today) & ~self._is_new))

    def _without_needless_moves(self, heads: Ints, target: int) -> Ints:
        """Send a job back. If it does not fit there, send back one that moved there, and so on."""
        problem, heads = self._search.problem, heads.copy()
        room = (target - problem.loads(heads)).tolist()
        moved = np.flatnonzero((heads != self._today) & ~self._is_new)
        columns = (column[moved].tolist() for column in (heads, self._today, problem.w))
        moves = dict(zip(moved.tolist(), zip(*columns, strict=True), strict=True))
        guests: defaultdict[int, dict[int, None]] = defaultdict(dict)  # moved jobs, by their heads
        for edge, (head, _, _) in moves.items():
            guests[head][edge] = None

        def send_back(edge: int, depth: int, tried: set[int]) -> bool:
            head, home, weight = moves[edge]
            tried.add(edge)
            room[head], room[home] = room[head] + weight, room[home] - weight
            others = (e for e in guests[home] if e not in tried and moves[e][2] >= -room[home])
            if room[home] >= 0 or (depth and any(send_back(e, depth - 1, tried) for e in others)):
                del guests[head][edge]
                heads[edge] = home
                return True
            room[head], room[home] = room[head] - weight, room[home] + weight
            return False

        for _ in range(2):  # the first pass makes room for more
            for edge, (head, _, _) in moves.items():
                if edge in guests[head] and self._search.clock.allows():
                    send_back(edge, LONGEST_CHAIN, set())
        return heads
